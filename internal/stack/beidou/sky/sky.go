// Package sky is an emulated BeiDou terminal, and the service and the other users that it reaches. It is
// built from the interface's texts, and knows nothing of the real system behind them.
package sky

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/content"
)

// The cast. Every other card and telephone is switched on, and never writes.
const (
	Own beidou.Address = 1000001 + iota
	// Echo sends back whatever it gets.
	Echo
	// Away is switched off at first, so its messages wait in its mailbox.
	Away
	// Boat and Team are subordinates, with positions.
	Boat
	Team
)

const (
	// MaxMailbox is the most messages that wait for one card.
	MaxMailbox = 100
	// maxUsers bounds those whose receipts are kept.
	maxUsers = 1000
)

// Config describes the terminal's card and the service.
type Config struct {
	// Dialect is empty to answer each sentence in its own.
	Dialect beidou.Dialect
	Card    beidou.Address
	// Interval is between two sendings, Characters the longest Chinese message, and Delay one way through the service.
	Interval, Delay time.Duration
	Characters      int
	// NMEA has the terminal tell its position each second.
	NMEA bool
	// Start is the time at which the clock was zero.
	Start time.Time
	// Tell may be nil.
	Tell func(Event)
	// Forward, if set, carries messages and reports to the users who are not of the cast. It answers
	// whether the recipient had it, and again once one that waited has been collected.
	Forward func(s beidou.Sentence, answer func(had bool))
}

// Event is something that has reached another user, or their mailbox.
type Event struct {
	Time     time.Duration
	From, To beidou.Address
	// Sentence is as the recipient's terminal would give it.
	Sentence beidou.Sentence
	Waiting  bool
}

type user struct {
	off, silenced bool
	position      *content.Position
	mailbox       []letter
	// receipts are the times at which the terminal sent what the user has had.
	receipts []time.Time
}

type letter struct {
	beidou.Delivery
	sent time.Time
}

type timer struct {
	at  time.Duration
	run func()
}

// Sky belongs to one goroutine, which steps it.
type Sky struct {
	Config
	// Position is the terminal's, and nil with no fix. Fault is empty for none.
	Position *content.Position
	Fault    Fault
	// Unreachable is like NoLock, for when Forward cannot work.
	Unreachable bool

	now    time.Duration
	timers []timer
	users  map[beidou.Address]*user
	serial int
	terminal
}

// Place is where the terminal starts, beside the demo's network.
var Place = content.Position{Lat: 30.64, Lon: 104.06}

// New returns a terminal that is switched on. What the config leaves out is a usual card's.
func New(c Config) *Sky {
	c.Card, c.Characters = cmp.Or(c.Card, Own), cmp.Or(c.Characters, 40)
	s := &Sky{Config: c, Position: new(Place), users: map[beidou.Address]*user{
		Away: {off: true}, Boat: {position: &content.Position{Lat: 30.662, Lon: 104.081}}, Team: {position: &content.Position{Lat: 30.668, Lon: 104.039}},
	}}
	if s.speaking = cmp.Or(c.Dialect, beidou.Standard); c.Dialect == beidou.Module {
		s.beams = beidou.BeamOutput{Beam: beidou.AllBeams, Every: time.Second}
	}
	return s
}

func (s *Sky) time() time.Time { return s.Start.Add(s.now) }

func (s *Sky) user(card beidou.Address) *user {
	u := s.users[card]
	if u == nil {
		if u = (&user{}); len(s.users) < maxUsers || card == s.Card {
			s.users[card] = u
		}
	}
	return u
}

func (s *Sky) after(delay time.Duration, run func()) {
	s.timers = append(s.timers, timer{s.now + delay, run})
}

// Step moves the clock on.
func (s *Sky) Step(now time.Duration) {
	s.now = now
	for {
		i := slices.IndexFunc(s.timers, func(t timer) bool { return t.at <= now })
		if i < 0 {
			break
		}
		run := s.timers[i].run
		s.timers = slices.Delete(s.timers, i, i+1)
		run()
	}
	s.emptyMailbox(s.Card)
	s.stepTerminal()
}

func (s *Sky) tell(e Event) {
	if e.Time = s.now; s.Tell != nil {
		s.Tell(e)
	}
}

func (s *Sky) reachable(card beidou.Address) bool {
	return !s.user(card).off && (card != s.Card || s.Fault != NoLock && s.Fault != NoCard)
}

// Switch turns a user's terminal on or off. One that comes on gets its mailbox.
func (s *Sky) Switch(card beidou.Address, on bool) {
	s.user(card).off = !on
	s.after(s.Delay, func() { s.emptyMailbox(card) })
}

// IsOn reports whether a user's terminal is.
func (s *Sky) IsOn(card beidou.Address) bool { return !s.user(card).off }

func (s *Sky) emptyMailbox(card beidou.Address) {
	for u := s.user(card); len(u.mailbox) > 0 && s.reachable(card); {
		l := u.mailbox[0]
		u.mailbox, l.Mailbox = u.mailbox[1:], true
		s.deliver(l)
	}
}

// post reports whether the recipient had the letter at once.
func (s *Sky) post(l letter) bool {
	if s.reachable(l.To) {
		s.deliver(l)
		return true
	}
	u := s.user(l.To)
	u.mailbox = latest.Append(u.mailbox, MaxMailbox, l)
	s.tell(Event{From: l.From, To: l.To, Sentence: &l.Delivery, Waiting: true})
	return false
}

func (s *Sky) deliver(l letter) {
	if l.From == s.Card {
		s.noteReceipt(l)
	}
	if l.To == s.Card {
		s.say(&l.Delivery)
		return
	}
	if s.tell(Event{From: l.From, To: l.To, Sentence: &l.Delivery}); l.To == Echo && !s.user(Echo).silenced {
		s.Write(Echo, l.Content)
	}
}

func (s *Sky) noteReceipt(l letter) {
	u := s.user(l.To)
	u.receipts = latest.Append(u.receipts, beidou.MaxReceipts, l.sent)
}

func (s *Sky) forwards(to beidou.Address) bool {
	return s.Forward != nil && to != s.Card && to != Echo && to != Away
}

// carry tells once whether the recipient of the terminal's letter had it at once.
func (s *Sky) carry(l letter, tell func(had bool)) {
	if !s.forwards(l.To) {
		tell(s.post(l))
		return
	}
	told := false
	s.Forward(&l.Delivery, func(had bool) {
		if had {
			s.noteReceipt(l)
		}
		if !told {
			told = true
			tell(had)
		}
	})
}

// Receive takes what another emulated terminal has forwarded to this one.
func (s *Sky) Receive(sentence beidou.Sentence) {
	if message, ok := sentence.(*beidou.Delivery); ok {
		s.post(letter{*message, s.time()})
	} else if report, ok := sentence.(*beidou.Report); ok && s.speaking != beidou.Standard {
		s.Write(report.From, beidou.NewText(report.Plain()))
	} else {
		s.downlink(sentence)
	}
}

// Write has another user send the terminal a message.
func (s *Sky) Write(from beidou.Address, c beidou.Content) {
	l := letter{beidou.Delivery{From: from, To: s.Card, Time: beidou.ClockOf(s.time()), Content: c}, s.time()}
	s.after(s.Delay, func() { s.post(l) })
}

// CallForHelp has another user send the terminal an SOS, or cancel it. The two dialects with no sentence for
// that get it as a plain message.
func (s *Sky) CallForHelp(from beidou.Address, note string, cancel bool) {
	w := beidou.Whereabouts{Rescue: true, Kind: beidou.CallForHelp, Position: s.user(from).position}
	if w.SetNote(note); cancel {
		w.Kind = beidou.CancelCall
	}
	if s.speaking != beidou.Standard {
		s.Write(from, beidou.NewText(w.Plain()))
		return
	}
	report := &beidou.Report{From: from, To: s.Card, Time: beidou.ClockOf(s.time()), Whereabouts: w}
	s.after(s.Delay, func() { s.downlink(report) })
}

// downlink gives the terminal something that has no mailbox.
func (s *Sky) downlink(sentence beidou.Sentence) {
	if s.reachable(s.Card) {
		s.say(sentence)
	}
}

// serve is the centre's part in a request that the terminal sent at a time.
func (s *Sky) serve(request beidou.Sentence, sent time.Time) {
	s.serial++
	serial := s.serial % 32
	acknowledge := func(subject beidou.Subject) {
		s.downlink(&beidou.Acknowledgement{Card: s.Card, Subject: subject, Serial: serial})
	}
	switch r := request.(type) {
	case *beidou.Request:
		s.carry(letter{beidou.Delivery{From: s.Card, To: r.To, Time: beidou.ClockOf(sent), Content: r.Content}, sent}, func(had bool) {
			if r.Confirm && had {
				s.downlink(&beidou.Confirmation{From: s.Card, Serial: serial})
			} else if r.Confirm {
				acknowledge(beidou.OfUndelivered)
			}
		})
	case *beidou.ReportRequest:
		report := &beidou.Report{From: s.Card, To: r.To, Time: beidou.ClockOf(sent), Whereabouts: r.Whereabouts}
		if s.tell(Event{From: s.Card, To: r.To, Sentence: report}); r.To == s.Card {
			s.downlink(report)
		} else if s.forwards(r.To) {
			s.Forward(report, func(bool) {})
		}
		if r.Rescue {
			acknowledge(beidou.OfRescue)
			s.downlink(&beidou.Report{From: r.To, To: s.Card, Time: beidou.ClockOf(s.time()), Instruction: beidou.RescueReceipt, Whereabouts: beidou.Whereabouts{Rescue: true}})
		}
	case *beidou.PositionQuery:
		if u := s.user(r.About); u.position != nil && !u.off && !u.silenced {
			s.downlink(&beidou.Located{Report: beidou.Report{From: r.About, To: s.Card, Time: beidou.ClockOf(s.time()), Whereabouts: beidou.Whereabouts{Position: u.position}}})
		}
	case *beidou.ReceiptQuery:
		s.downlink(&beidou.Receipts{From: s.Card, To: r.About, Sent: s.user(r.About).receipts})
	case *beidou.PowerReport:
		if r.Kind == beidou.PowerOn {
			acknowledge(beidou.OfPowerOn)
			s.downlink(subordinates)
		}
	case *beidou.Silence:
		for _, card := range r.Cards {
			s.user(card).silenced = !r.End
		}
		acknowledge(beidou.OfSilence)
	}
}

var subordinates = &beidou.Subordinates{Members: []beidou.Subordinate{{Card: Boat, BeiDou3: true}, {Card: Team}}}
