// Package exchange is the switch control centre of YJ/T 43.1 5.1.2, with its dispatchers and its
// gateways. It keeps track of radios, sets calls up, and passes speech and messages on.
package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

// Settings are what network management can change while the exchange runs.
type Settings struct {
	// HangTime holds a call's channel between talkers.
	HangTime time.Duration
	// TalkLimit bounds one press of PTT, and CallLimit a whole call (YJ/T 43.1 6.4.1.20).
	TalkLimit, CallLimit time.Duration
	RingTime, QueueTime  time.Duration
	// Heartbeat is how long a radio may be silent before it is checked.
	Heartbeat   time.Duration
	QueueLength int
}

// DefaultSettings returns the settings of a new exchange.
func DefaultSettings() Settings {
	return Settings{
		HangTime: 8 * time.Second, TalkLimit: time.Minute, CallLimit: 5 * time.Minute,
		RingTime: 30 * time.Second, QueueTime: 30 * time.Second, Heartbeat: 5 * time.Minute, QueueLength: 32,
	}
}

// Authenticator is the authentication centre, as the exchange uses it (the SE interface).
type Authenticator interface {
	Challenge(radio numbering.Address, airKey *security.Key) []byte
	Check(radio numbering.Address, challenge, answer []byte) security.Verdict
	Sign(radio numbering.Address, order string, challenge uint32) uint32
}

// Config describes an exchange.
type Config struct {
	Settings
	Directory *Directory
	// Centre is nil for a network without authentication, and AirKey for one without air encryption.
	Centre Authenticator
	AirKey *security.Key
	// Province and Ministry are the prefixes of the home all-calls, or zero.
	Province, Ministry int
	Emit               func(station.Event)
	// Overhear may be nil. It is given all speech, as it was sent.
	Overhear func(pdu.Voice, link.VoiceFrames)
}

// Counters are the figures of performance management.
type Counters struct {
	Registrations, Calls, Queued, Refused, PreEmpted, Messages, FailedAuthentications int
}

// Exchange is a state machine, stepped once a slot.
type Exchange struct {
	Config
	// master is set for a site's own exchange, which starts from a copy of it at each cut.
	master *Directory
	now    time.Duration
	beatAt time.Duration

	cells     []*cell
	users     []*user
	byAddress map[numbering.Address]*user
	terminals []*Terminal
	// conversing holds the users that have dialogs.
	conversing []*user
	calls      []*call
	campaigns  []*Campaign
	// trunk is nil while there is no other exchange.
	trunk *Trunk

	lastCall int
	counters Counters
	faults   []Fault
}

// New returns an exchange with no sites.
func New(config Config) *Exchange {
	return &Exchange{Config: config, byAddress: map[numbering.Address]*user{}}
}

// Attach puts a site under the exchange.
func (x *Exchange) Attach(s *site.Site) {
	c := &cell{x: x, up: true}
	c.link, x.cells = s.Connect(c), append(x.cells, c)
}

// AttachLocal makes the exchange the site's own, which takes over while its link is cut.
func (x *Exchange) AttachLocal(s *site.Site) {
	c := &cell{x: x}
	c.link, x.cells, x.master = s.ConnectLocal(c), append(x.cells, c), x.Directory
}

func (x *Exchange) emit(e station.Event) {
	e.Time = x.now
	x.Emit(e)
}

// Step moves the exchange on to a time.
func (x *Exchange) Step(now time.Duration) {
	x.now = now
	if now >= x.beatAt {
		x.beatAt = now + site.BeatEvery
		for _, c := range x.cells {
			c.beat()
		}
		x.checkSilentUsers()
	}
	for _, t := range x.terminals {
		t.step()
	}
	for _, c := range x.campaigns {
		c.step()
	}
	x.campaigns = slices.DeleteFunc(x.campaigns, (*Campaign).Over)
	x.stepDialogs()
	x.serveQueue()
	// A call that ends stays in the list until the end of the step.
	for _, c := range x.calls {
		c.step()
	}
	x.calls = slices.DeleteFunc(x.calls, func(c *call) bool { return c.phase == over })
}

// Idle reports whether no call is left, and no radio is being waited for.
func (x *Exchange) Idle() bool {
	return len(x.calls)+len(x.campaigns) == 0 && !slices.ContainsFunc(x.conversing, func(u *user) bool { return u.cell != nil })
}

// Finish ends every call, so that each has its record.
func (x *Exchange) Finish() {
	for _, c := range x.calls {
		c.end(station.Released)
	}
}
