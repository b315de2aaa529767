package post

import (
	"cmp"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/storage"
)

// journalSource names the run of the operator's own messages, where no drill is being logged.
const journalSource = "radio"

// journal copies each whole message to the log, since a monitor hears only the downlink, and only in the clear.
type journal struct {
	db        *storage.DB
	own, card func() Peer
	// waiting holds the real ones and a drill's apart.
	waiting map[bool][]report.Record
}

// Event returns a whole message of the radio at an address, as a monitor would report it.
func Event(m *Message, own numbering.Address) *monitor.Message {
	event := &monitor.Message{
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
	return event
}

func (j *journal) note(m *Message) {
	record := report.FromEvent(Event(m, AddressOf(j.own().Address)))
	if record.Simulated, record.Own = m.Simulated, true; BySatellite(m) && !j.reword(&record, m) {
		return
	}
	j.waiting[m.Simulated] = append(j.waiting[m.Simulated], record)
}

// reword makes a record BeiDou's, and reports whether it is worth keeping. Only others' positions are for the Map.
func (j *journal) reword(r *report.Record, m *Message) bool {
	var from beidou.Address
	if j.card != nil {
		from, _ = beidou.ParseAddress(j.card().Address) // the terminal may not have told
	}
	to, place := CardOf(m), PositionOf(m)
	if m.Sender != "" {
		from, to = to, from
	}
	r.SetCards(from, to)
	r.Status = nil
	switch m.Kind {
	case "", Code:
		if m.Status != nil {
			r.Status = new(uint16(*m.Status))
		}
	case SOS, CancelSOS, Position:
		w := beidou.Whereabouts{Rescue: IsRescue(m.Kind), Position: place, Kind: map[string]beidou.RescueKind{CancelSOS: beidou.CancelCall}[m.Kind]}
		if w.SetNote(r.Text); m.Sender == "" || place == nil {
			r.Text = w.Plain()
		} else {
			r.Event, r.Lat, r.Lon = report.Position, new(report.Round(place.Lat, 6)), new(report.Round(place.Lon, 6))
		}
		r.SOS = m.Sender != "" && m.Kind == SOS
	default:
		return false
	}
	return true
}

func (j *journal) flush(now time.Time) error {
	for simulated, records := range j.waiting {
		if err := j.write(records, storage.Source{Name: cmp.Or(records[0].Bearer, journalSource), Simulated: simulated, Start: now}); err != nil {
			return err
		}
		delete(j.waiting, simulated)
	}
	return nil
}

func (j *journal) write(records []report.Record, source storage.Source) (err error) {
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
	for _, record := range records {
		record.T = new(report.Round(at.Seconds(), 4))
		entries = append(entries, report.Entry(&monitor.Message{Place: monitor.Place{Time: at}}, &record))
	}
	if err = session.Add(entries); err == nil && !source.Simulated {
		_ = session.Finish() // the entries are stored, and must not be again
	}
	return err
}
