// Package host is the computer's end of GA/T 1366 clause 8. It works a radio on a cable, and tells of
// it as an emulated mobile station would. No real radio has been tried.
package host

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/station"
)

// Config describes a radio, and where its news goes. Each function may be nil.
type Config struct {
	// Rate is tried first. With none, that of the standard is.
	Rate int
	// Own is the radio's address, which no command asks for. With none, it is learnt from what the radio is sent.
	Own  numbering.Address
	Emit func(station.Event)
	// Log is given each line, and each message's data. Routine marks a poll and its reply.
	Log func(text string, sent, routine bool)
}

// Link is how the cable stands.
type Link string

// The links.
const (
	Unplugged Link = "unplugged"
	Searching Link = "searching"
	Ready     Link = "ready"
)

// Status is what the radio has told of itself. A pointer is nil for what it has not.
type Status struct {
	Link Link
	Rate int
	// Sweeps counts how often every rate has been tried in vain.
	Sweeps                 int
	Maker, Model, Firmware string
	// Emulated says that the radio is one of this project's.
	Emulated bool
	Own      numbering.Address

	LevelDBm *float64
	// BERClass and Battery are the codes of tables 54 and 53.
	BERClass, Noise, Battery *int
	Position                 *content.Position
	Satellites               int
}

// Radio belongs to one goroutine, which steps it.
type Radio struct {
	config Config
	now    time.Duration
	status Status
	// Encrypt asks for end-to-end encryption of calls and messages.
	Encrypt bool

	link
	reader
	output []byte

	selected numbering.Address
	plug     *otap.Plug
	statuses []otap.Text
	// hadSignal tells a radio that has lost its network from one that never measures.
	hadSignal bool
	polls     []*poll

	call *call
	// gone is the instance of the last call that ended, whose late lines mean nothing.
	gone int
	// spent is set when a press of PTT has been refused or cut off, and needs a new one.
	pressed, spent bool
	// stranded is the instance of a call in which the radio may have been left sending.
	stranded int

	letter *letter
	// held keeps what has come until it is known whether the radio is a real one.
	held    []station.Event
	berTest *berTest
}

// New returns a radio that is not plugged in.
func New(config Config) *Radio {
	return &Radio{config: config, plug: &otap.Plug{}, status: Status{Link: Unplugged, Rate: config.Rate, Own: config.Own}}
}

// Status returns what the radio has told of itself.
func (r *Radio) Status() Status { return r.status }

// Home is what the radio's short numbers leave out.
func (r *Radio) Home() dial.Home { return dial.Home{Address: r.status.Own} }

// Rate is that to which the port is set before the output is sent.
func (r *Radio) Rate() int { return cmp.Or(r.status.Rate, at.DefaultRate) }

// Output returns what is to be sent, once.
func (r *Radio) Output() (data []byte) {
	data, r.output = r.output, nil
	return data
}

// Step moves the clock on, and sends what is due. It follows each call of the radio's other methods, and comes often.
func (r *Radio) Step(now time.Duration) {
	if r.now = now; r.status.Link == Unplugged {
		return
	}
	r.stepArrival()
	if !r.found {
		r.search()
		return
	}
	r.stepCall()
	r.stepLetter()
	r.stepPolls()
	r.stepRequests()
}

func (r *Radio) emit(e station.Event) {
	const maxHeld = 1000
	switch e.Time = r.now; {
	case r.status.Link == Searching && e.Kind != station.Refused && len(r.held) < maxHeld:
		r.held = append(r.held, e)
	case r.config.Emit != nil:
		r.config.Emit(e)
	}
}

func (r *Radio) releaseHeld() {
	for held := r.held; len(held) > 0; held = held[1:] {
		if r.held = nil; r.config.Emit != nil {
			r.config.Emit(held[0])
		}
	}
}

func (r *Radio) log(text string, sent, routine bool) {
	if r.config.Log != nil {
		r.config.Log(text, sent, routine)
	}
}

// usable reports whether the radio can be worked, and refuses an event's action where it cannot.
func (r *Radio) usable(refusal station.Event) bool {
	if r.status.Link != Ready {
		refusal.Kind, refusal.Cause = station.Refused, station.Unplugged
		r.emit(refusal)
	}
	return r.status.Link == Ready
}

// State returns as much of a mobile station's state as clause 8 tells.
func (r *Radio) State() mobile.State {
	s := mobile.State{Activity: mobile.Off, Selected: r.selected, Encrypt: r.Encrypt, Plug: r.plug, BER: mobile.Unmeasured, Battery: 1}
	if r.status.Link != Ready {
		return s
	}
	s.Activity, s.Position, s.OutOfService = mobile.Idle, r.status.Position, r.hadSignal && r.status.LevelDBm == nil
	if level := r.status.LevelDBm; level != nil {
		s.LevelDBm = *level
	}
	if class := r.status.BERClass; class != nil {
		s.BER, _ = at.LeastBER(*class)
	}
	if level := r.status.Battery; level != nil {
		s.Battery, _ = at.Charge(*level)
	}
	switch c := r.call; {
	case c != nil:
		s.Activity, s.Call, s.Talker, s.Emergency = c.activity(), r.partiesOf(c), c.talker, c.Emergency
	case r.letter != nil:
		s.Activity = mobile.Asking
	case s.OutOfService:
		s.Activity = mobile.Hunting
	}
	return s
}

// setStatuses replaces the plug, which others may hold.
func (r *Radio) setStatuses(list []otap.Text) {
	if !slices.Equal(list, r.plug.Statuses) {
		r.plug = &otap.Plug{Statuses: list}
	}
}
