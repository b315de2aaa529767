// Package satellite is a BeiDou terminal as a bearer: it keeps the card's interval and radio silence,
// turns messages into the dialect's sentences, and tells the post what comes.
package satellite

import (
	"cmp"
	"sync"
	"time"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/host"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/storage"
)

// What a card is taken to allow, where neither it nor the user says.
const (
	UsualInterval   = time.Minute
	UsualCharacters = 40
)

// The limits of those two. The shortest message still holds an SOS with its position.
const (
	MaxInterval     = time.Hour
	LeastCharacters = 20
	MaxCharacters   = beidou.MaxBits / 16
)

// Limits are the user's. Each is zero for the usual.
type Limits struct {
	Interval   time.Duration
	Characters int
}

// Place is where the user is.
type Place struct {
	content.Position
	// Height is above the ellipsoid, and nil where it is not known.
	Height *float64
}

// Link is the bearer. Any goroutine may call it.
type Link struct {
	// These are set before a terminal is attached. Place returns nil for none, and Alarm is told of each SOS that comes.
	Office *post.Office
	Place  func(simulated bool) *Place
	Alarm  func(from post.Peer)

	db *storage.DB

	// The terminal calls back under its own lock, so mu is never held while calling it.
	mu       sync.Mutex
	terminal *cable.Terminal
	limits   Limits
	// holds are the real terminal's and the emulated one's.
	holds map[bool]*hold
	// last is the latest sending of each kind, and latest that of any.
	last   map[string]sending
	latest sending
	fault  error
}

type hold struct {
	storage.Hold
	unsaved bool
	// refusal is why the terminal last did not send, at refusedAt.
	refusal   beidou.Reason
	refusedAt time.Time
}

type sending struct {
	post.Confirmation
	kind string
	at   time.Time
}

// New returns a link with no terminal. The database may be nil.
func New(db *storage.DB) *Link {
	l := &Link{db: db, holds: map[bool]*hold{false: {}, true: {}}, Place: func(bool) *Place { return nil }, Alarm: func(post.Peer) {}}
	for simulated, h := range l.holds {
		if db != nil {
			var err error
			h.Hold, err = db.Hold(simulated)
			l.fault = cmp.Or(l.fault, err)
		}
		// From here on the wait is counted on a clock that nobody can set, and one that was set back cannot lengthen it.
		h.From, h.Wait = time.Now(), min(h.Wait, h.left())
	}
	return l
}

func (h *hold) left() time.Duration { return max(h.Wait-time.Since(h.From), 0) }

func (h *hold) set(wait time.Duration) { h.From, h.Wait, h.unsaved = time.Now(), wait, true }

// Attach takes a terminal in place of any other, or with nil only gives that up. One goroutine calls it.
func (l *Link) Attach(config *cable.TerminalConfig) {
	old := l.Terminal()
	if old != nil && config != nil && old.TerminalConfig == *config {
		return
	} else if old != nil {
		old.Close()
	}
	var next *cable.Terminal
	if config != nil {
		next = cable.NewTerminal(*config, func(s beidou.Sentence) { l.hear(s, next.Status().Emulated) })
	}
	l.locked(func() { l.terminal, l.last, l.latest = next, map[string]sending{}, sending{} })
	if next != nil {
		next.Start()
	}
}

func (l *Link) locked(do func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	do()
}

// Terminal returns nil for none.
func (l *Link) Terminal() (t *cable.Terminal) {
	l.locked(func() { t = l.terminal })
	return t
}

// SetLimits gives what the card does not tell.
func (l *Link) SetLimits(limits Limits) { l.locked(func() { l.limits = limits }) }

// SetSilent starts or ends radio silence, in which only an SOS is sent. It outlasts a restart.
func (l *Link) SetSilent(silent bool) {
	simulated := l.State().Simulated
	l.locked(func() { l.holds[simulated].Silent, l.holds[simulated].unsaved = silent, true })
}

// State is a link at one moment.
type State struct {
	// Terminal is nil with none. Simulated is false only for one that may be real.
	Terminal         *cable.TerminalStatus
	Ready, Simulated bool
	Limits
	// FromCard says that the interval is the card's own.
	FromCard bool
	// Wait is until the next message may go. Refusal is why the last did not, until one does.
	Wait    time.Duration
	Silent  bool
	Refusal beidou.Reason
	Fault   error
}

// State never waits.
func (l *Link) State() State {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := State{Simulated: true, Fault: l.fault, Limits: Limits{
		min(max(cmp.Or(l.limits.Interval, UsualInterval), time.Second), MaxInterval), min(max(cmp.Or(l.limits.Characters, UsualCharacters), LeastCharacters), MaxCharacters),
	}}
	if l.terminal != nil {
		s.Terminal = l.terminal.Status()
		s.Ready, s.Simulated = s.Terminal.Link == host.Ready, s.Terminal.Emulated
		if card := s.Terminal.Card; card != nil && card.Interval > 0 {
			s.Interval, s.FromCard = card.Interval, true
		}
	}
	h := l.holds[s.Simulated]
	s.Wait, s.Silent, s.Refusal = h.left(), h.Silent, h.refusal
	return s
}

// Speaks reports whether the terminal is ready, in a dialect.
func (s State) Speaks(dialect beidou.Dialect) bool { return s.Ready && s.Terminal.Dialect == dialect }

// Own is for the post. Until a terminal has answered, it is not known to be real or emulated.
func (l *Link) Own() post.Peer {
	if s := l.State(); s.Ready {
		return post.CardPeer(s.Terminal.Own, s.Simulated)
	}
	return post.Peer{}
}

// Measure is for the post.
func (l *Link) Measure() post.Measure {
	return post.Measure{
		Room: l.State().Characters * beidou.CharacterBits, Check: beidou.CheckText,
		Size: func(text string) int { return beidou.NewText(text).AirBits() },
	}
}

// CheckCode returns the digits of a code message, which is never split.
func (l *Link) CheckCode(digits string) (string, error) {
	code, err := beidou.NewCode(digits)
	if room := l.Measure().Room; err == nil && code.AirBits() > room {
		err = fault.New(post.ErrMessage, "the code is too long: the card takes %d digits", room/4)
	}
	return code.Code, err
}

// Takes is for the post. After a refusal that names no wait it pauses, and for an SOS only briefly.
func (l *Link) Takes(kind string) bool {
	s, pause := l.State(), 3*time.Second
	if !post.IsRescue(kind) && kind != post.EndSilence {
		pause = map[beidou.Reason]time.Duration{beidou.Silenced: 30 * time.Second, beidou.Suppressed: 15 * time.Second}[s.Refusal] + 5*time.Second
	}
	var refusedAt time.Time
	l.locked(func() { refusedAt = l.holds[s.Simulated].refusedAt })
	return s.Ready && s.Wait == 0 && (!s.Silent || post.IsRescue(kind)) && time.Since(refusedAt) > pause
}

// Save stores the holds that have changed. It suits a few calls a second.
func (l *Link) Save() {
	for _, simulated := range []bool{false, true} {
		var h hold
		l.locked(func() { h, l.holds[simulated].unsaved = *l.holds[simulated], false })
		if h.unsaved && l.db != nil {
			err := l.db.SetHold(simulated, h.Hold)
			l.locked(func() { l.fault, l.holds[simulated].unsaved = err, l.holds[simulated].unsaved || err != nil })
		}
	}
}
