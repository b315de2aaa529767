package cli

import (
	"slices"
	"sync"
	"time"

	"pdtdesk/app/internal/console"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
	"pdtdesk/internal/storage"
)

// maxHeardBursts is ten minutes of a call's speech.
const maxHeardBursts = 10_000

// heard prints a trainee's calls and messages, with the keys of decode.
type heard struct {
	lines  *printer
	logger *workstation.Logger
	start  time.Time

	// version is the post's, and told holds the messages that have been printed.
	version int
	told    map[int64]bool

	mu     sync.Mutex
	call   *monitor.Call
	bursts int
}

func newHeard(db *storage.DB, lines *printer) (h *heard, err error) {
	h = &heard{lines: lines, start: time.Now(), told: map[int64]bool{}}
	h.logger, err = workstation.NewLogger(db, storage.Source{Name: "class", Simulated: true, Start: h.start})
	return h, err
}

func (h *heard) close() error { return h.logger.Close(true) }

func (h *heard) print(event monitor.Event, reword func(*report.Record)) *report.Record {
	record := report.FromEvent(event)
	record.Simulated = true
	reword(&record)
	h.lines.add(&record, record.Line())
	return &record
}

func (h *heard) tell(e *sim.Event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	switch now := time.Since(h.start); {
	case e.Kind == station.Connected:
		h.bursts, h.call = 0, &monitor.Call{
			Place: service.Place(now, station.Down(e.Channel), 0), Parties: e.Parties, Channel: e.Channel, Emergency: e.Emergency, Broadcast: e.Broadcast,
		}
	case e.Kind == station.PTTGranted && h.call != nil:
		h.noteTalker(pdu.Voice{Parties: e.Parties, CallOptions: e.CallOptions})
	case e.Kind == station.Ended && h.call != nil:
		h.call.End = now
		h.logger.Add(h.call, h.print(h.call, func(*report.Record) {}))
		h.call = nil
	}
}

func (h *heard) noteTalker(talker pdu.Voice) {
	c := h.call
	if c.Heard, c.Encrypted = true, c.Encrypted || talker.Encrypted; !slices.Contains(c.Talkers, talker.Src) {
		c.Talkers = append(c.Talkers, talker.Src)
	}
}

func (h *heard) speech(talker pdu.Voice, frames link.VoiceFrames) {
	h.mu.Lock()
	defer h.mu.Unlock()
	c := h.call
	if h.bursts++; c == nil || h.bursts > maxHeardBursts {
		return
	}
	h.noteTalker(talker)
	// The radio has deciphered the frames, which a recording could not say.
	if talker.Encrypted {
		return
	} else if len(c.Speech) == 0 || c.Speech[len(c.Speech)-1].Voice != talker {
		c.Speech = append(c.Speech, monitor.Transmission{Talker: monitor.Talker{Voice: talker}, Start: time.Since(h.start)})
	}
	c.Speech[len(c.Speech)-1].Frames = append(c.Speech[len(c.Speech)-1].Frames, frames)
}

// eachNew gives each whole message that has come, once.
func (h *heard) eachNew(office *post.Office, take func(*post.Message)) {
	const among = 100
	summary := office.Summary()
	if summary.Version == h.version {
		return
	}
	h.version = summary.Version
	for _, c := range summary.Conversations {
		thread, _ := office.Thread(c.Last.Peer, among) // closing the console tells of a database that fails
		for i := range thread {
			if m := &thread[i]; m.Sender != "" && m.Reason == "" && !h.told[m.ID] && !slices.Contains(m.Pieces, "") {
				h.told[m.ID] = true
				take(m)
			}
		}
	}
}

// skipStored keeps the messages of an earlier run from being printed again.
func (h *heard) skipStored(office *post.Office) { h.eachNew(office, func(*post.Message) {}) }

func (h *heard) tellMessages(c *console.Console) {
	h.eachNew(c.Post, func(m *post.Message) {
		event := post.Event(m, c.Radio.Own)
		event.Place = service.Place(time.Since(h.start), station.Down(c.Radio.Channel), 1)
		h.print(event, func(r *report.Record) {
			if post.BySatellite(m) {
				r.SetCards(post.CardOf(m), post.CardOf(&post.Message{Peer: c.Satellite.Own()}))
			}
		})
	})
}
