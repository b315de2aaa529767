package post

import (
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/storage"
)

// journalSource names the operator's own messages in the log.
const journalSource = "radio"

// journal copies each whole message to the log, since a monitor hears only the downlink, and only in the clear.
type journal struct {
	db      *storage.DB
	own     func() Peer
	session *storage.Session
	start   time.Time
	waiting []storage.Entry
}

func (j *journal) note(now time.Time, m *Message) {
	if j.start.IsZero() {
		j.start = now
	}
	own := AddressOf(j.own().Address)
	event := &monitor.Message{
		Place: monitor.Place{Time: now.Sub(j.start), Profile: service.Profile}, Text: Text(m),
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
	record := report.FromEvent(event)
	record.Simulated = m.Simulated
	j.waiting = append(j.waiting, report.Entry(event, &record))
}

func (j *journal) flush() (err error) {
	if len(j.waiting) == 0 {
		return nil
	}
	if j.session == nil {
		if j.session, err = j.db.Begin(storage.Source{Name: journalSource, Simulated: true, Start: j.start}); err != nil {
			return err
		}
	}
	if err = j.session.Add(j.waiting); err == nil {
		j.waiting = nil
	}
	return err
}
