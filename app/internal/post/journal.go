package post

import (
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/storage"
)

// journalSource names the run of the operator's own messages, where no drill is being logged.
const journalSource = "radio"

// journal copies each whole message to the log, since a monitor hears only the downlink, and only in the clear.
type journal struct {
	db      *storage.DB
	own     func() Peer
	waiting []monitor.Message
}

func (j *journal) note(m *Message) {
	own := AddressOf(j.own().Address)
	event := monitor.Message{
		Place: monitor.Place{Profile: service.Profile}, Text: Text(m),
		Parties: pdu.Parties{Src: own, Dst: AddressOf(m.Address), Group: m.Group},
	}
	if m.Sender != "" {
		if event.Src = AddressOf(m.Sender); !m.Group {
			event.Dst = own
		}
	}
	if m.Status != nil {
		event.Status = uint16(*m.Status)
	}
	j.waiting = append(j.waiting, event)
}

func (j *journal) flush(now time.Time) error {
	if len(j.waiting) == 0 {
		return nil
	}
	session, at, err := j.db.JoinDrill(storage.Source{Name: journalSource, Simulated: true, Start: now})
	if err != nil {
		return err
	}
	var entries []storage.Entry
	for _, event := range j.waiting {
		event.Time = at
		record := report.FromEvent(&event)
		record.Simulated, record.Own = true, true
		entries = append(entries, report.Entry(&event, &record))
	}
	if err = session.Add(entries); err == nil {
		j.waiting = nil
	}
	return err
}
