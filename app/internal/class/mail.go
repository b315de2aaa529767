package class

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
	"pdtdesk/internal/stack/pdt/numbering"
)

// letter is a BeiDou message or report between two computers.
type letter struct {
	ID int64
	// Sentence is as the recipient's terminal would give it.
	Sentence []byte
	Waited   bool
	// From is the sender's radio, between hosts.
	From numbering.Address `json:",omitempty"`

	// answer may be nil.
	answer func(had bool)
	// gone is set once a laptop has sent it.
	gone bool
}

// receipt answers a letter: at once, and again when one that had to wait has been collected.
type receipt struct {
	ID  int64
	Had bool
}

// mail is the host's part of the emulated BeiDou service.
type mail struct {
	// awaited holds what takes the receipts of the letters that have gone to the linked host.
	awaited map[int64]func(had bool)
	lastID  int64
}

// newID stays above those of before a restart.
func (m *mail) newID() int64 {
	m.lastID = max(m.lastID+1, time.Now().UnixMicro())
	return m.lastID
}

// newSky returns a terminal whose messages go to post, which must not wait.
func newSky(u *scenario.User, post func(*letter)) (terminal *cable.Sky) {
	config := cable.DrillCard
	config.Card, config.Forward = beidou.Address(u.Card), func(s beidou.Sentence, answer func(bool)) {
		if line, err := beidou.Write(s, beidou.Standard); err == nil {
			post(&letter{Sentence: []byte(line), answer: func(had bool) { terminal.With(func(*sky.Sky) { answer(had) }) }})
		}
	}
	terminal = cable.NewSky(config)
	return terminal
}

// open returns a letter's sentence, and where its cards are. The sentence is nil for a damaged letter.
func (l *letter) open() (s beidou.Sentence, from, to *beidou.Address) {
	for _, line := range beidou.ReadLine(string(l.Sentence), beidou.Standard) {
		switch s := line.Sentence.(type) {
		case *beidou.Delivery:
			s.Mailbox = l.Waited
			return s, &s.From, &s.To
		case *beidou.Report:
			return s, &s.From, &s.To
		}
	}
	return nil, nil, nil
}

func (l *letter) tell(had bool) {
	if l.answer != nil {
		l.answer(had)
	}
}

func handTo(terminal *cable.Sky, l *letter) {
	if s, _, _ := l.open(); s != nil {
		terminal.With(func(t *sky.Sky) { t.Receive(s) })
	}
}

// postOwn is called under the terminal's lock, which the stepping goroutine may be waiting for.
func (h *Host) postOwn(l *letter) {
	go h.later(func() {
		l.From = h.own.Party.Address
		h.post(l, false)
	})
}

// postFrom lets a laptop write only from its own card.
func (h *Host) postFrom(m *member, l *letter) {
	s := m.seat
	switch sentence, from, _ := l.open(); {
	case sentence == nil:
		h.part(m, Garbled)
	case int(*from) != s.Card:
		h.part(m, Borrowed)
	case !s.letters.Allow():
		h.part(m, Flooding)
	default:
		h.post(&letter{Sentence: l.Sentence, From: s.Address, answer: func(had bool) {
			if s.member != nil {
				s.member.conn.Tell(note{Receipt: &receipt{l.ID, had}})
			}
		}}, false)
	}
}

func (h *Host) userWith(fits func(*scenario.User) bool) *scenario.User {
	users := h.scenario.Users()
	if i := slices.IndexFunc(users, fits); i >= 0 {
		return users[i]
	}
	return &scenario.User{}
}

// post notes a letter in the network's events, and sends it on. A card that nobody holds takes it.
func (h *Host) post(l *letter, fromPeer bool) {
	sentence, _, to := l.open()
	if sentence == nil {
		return
	}
	text, distress := "", false
	if message, ok := sentence.(*beidou.Delivery); ok {
		text = cmp.Or(message.Text, message.Code)
	} else if report, ok := sentence.(*beidou.Report); ok {
		text, distress = report.Plain(), report.Rescue
	}
	user := h.userWith(func(u *scenario.User) bool { return u.Card == int(*to) })
	h.with(func(run *sim.Sim) { run.Relayed(l.From, user.Party.Address, text, distress) })
	h.route(l, int(*to), user.Name != "" || fromPeer, fromPeer)
}

func (h *Host) route(l *letter, card int, ours, fromPeer bool) {
	link := h.peering.link
	seats := slices.Concat(h.seats, link.guests())
	i := slices.IndexFunc(seats, func(s *seat) bool { return s.Card == card })
	switch {
	case card == cmp.Or(h.own.Card, int(sky.Own)):
		handTo(h.Sky, l)
		l.tell(true)
	case link != nil && !fromPeer && (i < 0 && !ours || i >= 0 && seats[i].member == nil && seats[i].parting == Roamed):
		l.ID = h.mail.newID()
		h.mail.awaited[l.ID] = l.tell
		link.conn.Tell(note{Letter: l})
	case i >= 0:
		h.store(seats[i], l)
	default:
		l.tell(true)
	}
}

// postScripted carries a simulated partner's message. A laptop's own has gone by post already.
func (h *Host) postScripted(e *sim.Event) {
	by := func(address numbering.Address) *scenario.User {
		return h.userWith(func(u *scenario.User) bool { return u.Party.Address == address })
	}
	from, to := by(e.Src), by(e.Dst)
	if from == h.own || from.Card == 0 || to.Card == 0 || h.seatOf(from.Name) != nil {
		return
	}
	message := &beidou.Delivery{From: beidou.Address(from.Card), To: beidou.Address(to.Card), Time: beidou.ClockOf(time.Now()), Content: beidou.NewText(e.Text)}
	if line, err := beidou.Write(message, beidou.Standard); err == nil {
		h.route(&letter{Sentence: []byte(line), From: e.Src}, to.Card, true, false)
	}
}

// store keeps a letter until its laptop says that it has it.
func (h *Host) store(s *seat, l *letter) {
	if len(s.mailbox) >= sky.MaxMailbox {
		h.keep(record.Entry{Collected: s.mailbox[0].ID})
		s.mailbox = s.mailbox[1:]
	}
	l.ID, s.mailbox = h.mail.newID(), append(s.mailbox, l)
	if h.keep(record.Entry{Letter: &record.Letter{ID: l.ID, Seat: s.Seat, Sentence: l.Sentence}}); s.member != nil {
		s.member.conn.Tell(note{Letter: l})
	} else {
		s.holdMailbox()
	}
}

// holdMailbox tells the senders that their letters wait.
func (s *seat) holdMailbox() {
	for _, l := range s.mailbox {
		if !l.Waited {
			l.Waited = true
			l.tell(false)
		}
	}
}

func (s *seat) offerMailbox() {
	for _, l := range s.mailbox {
		s.member.conn.Tell(note{Letter: l})
	}
}

func (h *Host) collected(s *seat, id int64) {
	if i := slices.IndexFunc(s.mailbox, func(l *letter) bool { return l.ID == id }); i >= 0 {
		s.mailbox[i].tell(true)
		s.mailbox = slices.Delete(s.mailbox, i, i+1)
		h.keep(record.Entry{Collected: id})
	}
}

// emptyMailbox keeps one trainee's letters from the next in that seat.
func (h *Host) emptyMailbox(s *seat) {
	for _, l := range s.mailbox {
		h.keep(record.Entry{Collected: l.ID})
	}
	s.mailbox = nil
}
