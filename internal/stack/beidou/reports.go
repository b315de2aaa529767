package beidou

import (
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/content"
)

// The most data in a rescue and in a position report, in bits (tables 5 and 13).
const (
	MaxRescueBits = 468
	MaxReportBits = 636
)

// RescueKind is what a rescue message asks for.
type RescueKind int

// The kinds.
const (
	CallForHelp RescueKind = iota + 1
	CancelCall
	Identify
)

// RescueReceipt is the instruction with which the centre answers a call for help (table 5).
const RescueReceipt = 1

// Whereabouts is what rescue messages and position reports share.
type Whereabouts struct {
	Rescue bool
	// Position is nil where there is none. In a request that has the terminal use its own.
	Position *content.Position
	// Height is above the ellipsoid, in metres.
	Height *float64
	// Kind is a rescue's, and zero in the centre's own.
	Kind RescueKind
	// Data is hexadecimal. The standard leaves its meaning to the user.
	Data string
}

// Note returns the data where it reads as text.
func (w *Whereabouts) Note() string {
	if text, valid := TextOf(w.Data); valid && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\n' }) {
		return text
	}
	return ""
}

// SetNote makes a text the data.
func (w *Whereabouts) SetNote(text string) { w.Data = hexOf(text) }

func (w *Whereabouts) place(f *fields) {
	f.position(&w.Position, true)
	f.measure(&w.Height)
}

// payload is a length in bits and then the data. A terminal may leave empty the fields of the other service.
func (w *Whereabouts) payload(f *fields) {
	most := MaxReportBits
	if w.Rescue {
		most = MaxRescueBits
	}
	if f.skipEmpty(); !f.writing && f.left() == 0 {
		return
	}
	stated := 4 * len(w.Data)
	if integer(f, &stated, 0, most); f.writing || f.left() > 0 {
		f.field(w.Data, func(text string) bool {
			w.Data = strings.ToUpper(text)
			return isHex(text)
		})
	}
	if f.skipEmpty(); f.err == nil && (stated > 4*len(w.Data) || stated <= 4*len(w.Data)-8) {
		f.fail(fault.New(ErrLength, "the message has %d bits, and says that it has %d", 4*len(w.Data), stated))
	}
}

// Report is a call for help or a position that has come: EPI (table 5).
type Report struct {
	From, To Address
	Time     Clock
	Whereabouts
	// Instruction is the rescue centre's, or zero.
	Instruction int
}

func (r *Report) layout(f *fields) {
	f.address(&r.From, 1, MaxCard)
	f.address(&r.To, 1, MaxCard)
	f.flag(&r.Rescue, "2", "1")
	f.clock(&r.Time, toHundredths)
	if r.place(f); r.Rescue {
		optional(f, &r.Kind, Identify)
		optional(f, &r.Instruction, 4)
	}
	r.payload(f)
}

// optional is a code from 1, whose field is empty for none.
func optional[T ~int](f *fields, value *T, most T) {
	if f.writing && *value == 0 {
		f.fixed("")
	} else {
		integer(f, value, 0, most)
	}
}

// Located answers a position query: SHZ, with the layout of EPI (6.3.3).
type Located struct{ Report }

// ReportRequest asks a terminal to call for help or to report its position: EPQ (table 13).
type ReportRequest struct {
	To              Address
	Frequency, Rate int
	Every           time.Duration
	Whereabouts
}

func (r *ReportRequest) layout(f *fields) {
	f.address(&r.To, 1, MaxCard)
	f.flag(&r.Rescue, "2", "1")
	integer(f, &r.Frequency, 0, maxFrequency)
	integer(f, &r.Rate, 1, 4)
	f.seconds(&r.Every, time.Second, 1, maxRepeat)
	if r.place(f); r.Rescue {
		integer(f, &r.Kind, CallForHelp, Identify)
	}
	r.payload(f)
}

// The kinds of power report (table 17).
const (
	PowerOn = iota + 1
	PowerOff
	StillOn
)

// PowerReport tells the centre that the terminal is on or off: OFQ (table 17).
type PowerReport struct{ Kind, Frequency int }

func (p *PowerReport) layout(f *fields) {
	integer(f, &p.Kind, PowerOn, StillOn)
	integer(f, &p.Frequency, 0, maxFrequency)
}

// Silence asks the centre to silence some cards, or to end that: KSQ (table 18).
type Silence struct {
	End       bool
	Frequency int
	Cards     []Address
}

func (s *Silence) layout(f *fields) {
	f.flag(&s.End, "0", "1")
	integer(f, &s.Frequency, 0, maxFrequency)
	list(f, &s.Cards, 1, 63, func(a *Address) { f.address(a, 1, MaxCard) })
}

// Subordinate is a card that a managing terminal commands.
type Subordinate struct {
	Card    Address
	BeiDou3 bool
}

// Subordinates is ICZ (table 11).
type Subordinates struct{ Members []Subordinate }

func (s *Subordinates) layout(f *fields) {
	list(f, &s.Members, 0, MaxLine, func(m *Subordinate) {
		f.address(&m.Card, 1, MaxCard)
		f.flag(&m.BeiDou3, "N", "Y")
	})
}
