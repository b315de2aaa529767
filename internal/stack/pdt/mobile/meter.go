package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
)

// SuperframeTime is how long the six bursts of a voice superframe take.
const SuperframeTime = burst.SuperframeBursts * burst.FrameTime

// Unmeasured stands for a bit error rate that is not known.
const Unmeasured = -1

// BERReading is one output of a bit error test (8.6.2).
type BERReading struct {
	// BER is the share of wrong bits in the latest whole count, or Unmeasured.
	BER float64
	// Fresh is set where the reading ends a count.
	Fresh bool
	// Payload is a superframe's speech, or nil.
	Payload []byte
}

// meter counts the errors in the bits whose sent values the receiver can tell: syncs, and what the codes corrected.
type meter struct {
	errors, compared float64
	heardAt          time.Duration
	test             *berTest
}

type berTest struct {
	superframes int
	report      func(BERReading)

	payload                 []byte
	count, errors, compared int
	latest                  float64
	heardAt                 time.Duration
}

// TestBER reports after each superframe of speech, with a new rate after so many. With none it stops.
func (m *Mobile) TestBER(superframes int, report func(BERReading)) {
	if m.meter.test = nil; superframes > 0 {
		m.meter.test = &berTest{superframes: superframes, report: report, latest: Unmeasured, heardAt: m.now}
	}
}

func (e *meter) hear(now time.Duration, b *burst.Received) {
	// About the last two seconds count.
	const kept = 0.97
	if now-e.heardAt > lossTime {
		e.errors, e.compared = 0, 0
	}
	e.errors, e.compared, e.heardAt = kept*e.errors+float64(b.Errors), kept*e.compared+float64(b.Compared), now
	if e.test != nil && (b.Kind == burst.VoiceSync || b.Kind == burst.VoiceEmbedded) {
		e.test.hear(now, b)
	}
}

func (e *meter) rate(now time.Duration) float64 {
	if e.compared == 0 || now-e.heardAt > lossTime {
		return Unmeasured
	}
	return e.errors / e.compared
}

func (t *berTest) hear(now time.Duration, b *burst.Received) {
	if b.Kind == burst.VoiceSync {
		t.payload = nil
	}
	t.payload, t.heardAt = append(t.payload, b.Voice[:]...), now
	if t.errors, t.compared = t.errors+b.Errors, t.compared+b.Compared; len(t.payload) < burst.SuperframeBursts*len(b.Voice) {
		return
	}
	reading := BERReading{Payload: t.payload}
	if t.payload, t.count = nil, t.count+1; t.count == t.superframes {
		t.latest, reading.Fresh = float64(t.errors)/float64(t.compared), true
		t.count, t.errors, t.compared = 0, 0, 0
	}
	reading.BER = t.latest
	t.report(reading)
}

// step tells when a whole count's time has passed with no speech.
func (t *berTest) step(now time.Duration) {
	if t != nil && now-t.heardAt > time.Duration(t.superframes)*SuperframeTime {
		t.heardAt, t.latest, t.payload = now, Unmeasured, nil
		t.report(BERReading{BER: Unmeasured, Fresh: true})
	}
}
