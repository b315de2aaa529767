package grid

import (
	"math"
	"math/cmplx"
	"time"

	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/profile"
)

// holdTime is how long a good burst settles the width. After it, all three receivers listen again.
const holdTime = 120 * time.Millisecond

// Listener decodes a source's carrier, whatever its width.
type Listener struct {
	Source *Source
	// Emit is given what is decoded. Burst may be nil, or is given each burst, damaged ones too.
	Emit  func(monitor.Event)
	Burst func(powermodem.Reception)
	// Width is that of the last good burst, or zero.
	Width         burst.Width
	Good, Damaged int

	ears    []*ear
	iq      []complex64
	mixed   []complex64
	turn    complex128
	samples int64
	goodAt  time.Duration
}

type ear struct {
	*powermodem.Receiver
	width burst.Width
	// monitors are of the downlink and the uplink, which share a TDD carrier.
	monitors [2]monitor.Monitor
	resting  bool
}

// NewListener listens for each width that the source's rate can hold.
func NewListener(s *Source, p *profile.Profile, measure bool, emit func(monitor.Event)) *Listener {
	l := &Listener{Source: s, Emit: emit, iq: make([]complex64, int(s.Rate/50)), turn: 1}
	for _, w := range burst.Widths {
		if s.Rate >= w.SymbolRate() {
			e := &ear{Receiver: powermodem.NewReceiver(w, p, s.Rate), width: w, monitors: [2]monitor.Monitor{{Width: w, Emit: emit}, {Width: w, Emit: emit}}}
			e.Measure, l.ears = measure, append(l.ears, e)
		}
	}
	return l
}

// Hz returns the carrier's frequency, or its offset where the centre is unknown.
func (l *Listener) Hz() int64 { return int64(math.Round(l.Source.CentreHz + l.Source.OffsetHz)) }

// Time returns how much of the source has been decoded.
func (l *Listener) Time() time.Duration {
	return time.Duration(float64(l.samples) / l.Source.Rate * float64(time.Second))
}

// Read waits for the next samples, and says how many were lost before them. They last until the next call.
func (l *Listener) Read() (iq []complex64, lost int64, err error) {
	n, lost, err := l.Source.read(l.iq)
	return l.iq[:n], lost, err
}

// Take decodes samples.
func (l *Listener) Take(iq []complex64, lost int64) {
	l.samples += lost
	if l.Source.OffsetHz != 0 {
		step := cmplx.Rect(1, -2*math.Pi*l.Source.OffsetHz/l.Source.Rate)
		l.mixed = l.mixed[:0]
		for _, x := range iq {
			l.mixed, l.turn = append(l.mixed, complex64(complex128(x)*l.turn)), l.turn*step
		}
		iq = l.mixed
	}
	for _, e := range l.ears {
		found := func(r powermodem.Reception) { l.found(e, r) }
		if e.resting || lost > 0 {
			e.Flush(l.Time(), found)
		}
		if e.resting = l.Width != 0 && e.width != l.Width && l.Time()-l.goodAt < holdTime; !e.resting {
			e.Push(iq, found)
		}
	}
	l.samples += int64(len(iq))
}

// Finish takes a burst that ends with the source.
func (l *Listener) Finish() {
	for _, e := range l.ears {
		e.Flush(l.Time(), func(r powermodem.Reception) { l.found(e, r) })
	}
}

func (l *Listener) found(e *ear, r powermodem.Reception) {
	switch {
	case r.Burst == nil && e.width != l.Width:
		return // one width can look like a damaged burst of another
	case r.Burst == nil:
		l.Damaged++
	default:
		way := 0
		if l.Width, l.goodAt, l.Good = e.width, r.At, l.Good+1; r.Burst.Uplink {
			way = 1
		}
		e.monitors[way].Take(r.At, r.Burst)
	}
	if l.Burst != nil {
		l.Burst(r)
	}
}
