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
	db  *storage.DB
	own func() Peer
	// waiting holds the real ones and a drill's apart.
	waiting map[bool][]monitor.Message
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
	j.waiting[m.Simulated] = append(j.waiting[m.Simulated], event)
}

func (j *journal) flush(now time.Time) error {
	for simulated, events := range j.waiting {
		if err := j.write(events, storage.Source{Name: journalSource, Simulated: simulated, Start: now}); err != nil {
			return err
		}
		delete(j.waiting, simulated)
	}
	return nil
}

func (j *journal) write(events []monitor.Message, source storage.Source) (err error) {
	var session *storage.Session
	var at time.Duration
	if source.Simulated {
		session, at, err = j.db.JoinDrill(source)
	} else {
		session, err = j.db.Begin(source)
	}
	if err != nil {
		return err
	}
	var entries []storage.Entry
	for _, event := range events {
		event.Time = at
		record := report.FromEvent(&event)
		record.Simulated, record.Own = source.Simulated, true
		entries = append(entries, report.Entry(&event, &record))
	}
	if err = session.Add(entries); err == nil && !source.Simulated {
		_ = session.Finish() // the entries are stored, and must not be again
	}
	return err
}
