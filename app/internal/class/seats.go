package class

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/time/rate"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
)

// seat is a trainee's place in the class. It outlasts the lessons. A visitor's has no radio, and the index -1.
type seat struct {
	record.Trainee
	visit
	listed bool
	// ticket is the hash of its laptop's, and nil while the seat is free.
	ticket []byte
	// member is nil while the laptop is away, for the reason in parting.
	member  *member
	parting Parting
	lost    int64
	mailbox []*letter
	// joins and letters bound how often its laptop may do either, well above a person's pace.
	joins, letters *rate.Limiter
}

func (s *seat) renewAllowances() {
	const atOnce = 10
	s.joins, s.letters = rate.NewLimiter(rate.Every(redialEvery), atOnce), rate.NewLimiter(rate.Every(cable.DrillCard.Interval/2), atOnce)
}

// arrangeSeats gives each seat its radio in the present scenario.
func (h *Host) arrangeSeats() {
	index := 0
	for i := range h.scenario.Radios {
		spec := &h.scenario.Radios[i]
		if !spec.Seat && (!h.alone() || spec.Name != h.Radio) {
			continue
		}
		if index == len(h.seats) {
			h.seats = append(h.seats, &seat{listed: index < len(h.class.Roster.People)})
		}
		s := h.seats[index]
		s.renewAllowances()
		if s.Seat, s.Radio, s.Number = index, spec.Name, spec.Party.Number; s.listed {
			s.Name = h.class.Roster.People[index].Name
		}
		s.visit, index = visit{Address: spec.Party.Address, Alias: spec.Alias, Card: spec.Card}, index+1
	}
}

func (h *Host) findSeat(fits func(*seat) bool) *seat {
	if i := slices.IndexFunc(h.seats, fits); i >= 0 {
		return h.seats[i]
	}
	return nil
}

func (h *Host) seatOf(radio string) *seat {
	return h.findSeat(func(s *seat) bool { return s.Radio == radio })
}

// alias is what the seat's radio sends with its speech.
func (s *seat) alias() string { return cmp.Or(s.Name, s.Alias) }

func sameName(a, b string) bool {
	return a != "" && strings.EqualFold(plain(norm.NFC.String(a)), plain(norm.NFC.String(b)))
}

// claim finds a laptop its seat.
func (h *Host) claim(hi *hello) (*seat, Parting) {
	hash := sha256.Sum256(hi.Ticket)
	name, number := strings.TrimSpace(hi.Name), plain(hi.Number)
	own := h.findSeat(func(s *seat) bool { return bytes.Equal(s.ticket, hash[:]) })
	switch {
	case len([]rune(name)) > MaxName || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return nil, badName
	case own != nil && !hi.Rejoining && number != "" && number != own.Number:
		return nil, taken
	case own != nil:
		return own, ""
	case hi.Rejoining:
		return nil, Removed
	case h.door.Locked:
		return nil, locked
	}
	s, refusal := h.freeSeat(name, number)
	if refusal != "" {
		return nil, refusal
	}
	if !s.listed && s.Name != name {
		s.Name, s.lost = name, 0
		h.emptyMailbox(s)
		h.with(func(run *sim.Sim) { run.SetMarks(s.Radio, nil) })
	}
	s.ticket = hash[:]
	h.keep(record.Entry{Claim: &record.Claim{Seat: s.Seat, Name: s.Name, Ticket: s.ticket}})
	return s, ""
}

func (h *Host) freeSeat(name, number string) (*seat, Parting) {
	named := slices.DeleteFunc(slices.Clone(h.seats), func(s *seat) bool { return !sameName(name, s.Name) })
	s := h.findSeat(func(s *seat) bool { return s.Number == number })
	switch {
	case number != "" && s == nil:
		return nil, noSeat
	case s == nil && len(named) > 1:
		return nil, ambiguous
	case s == nil && len(named) == 1:
		s = named[0]
	case (s == nil || !s.listed) && (len(named) > 0 && named[0] != s || h.isScenarios(name)):
		return nil, taken
	case s == nil:
		return h.openSeat()
	}
	if s.ticket != nil || s.listed && name != "" && !sameName(name, s.Name) {
		return nil, taken
	}
	return s, ""
}

// isScenarios reports whether a name is that of a dispatcher, a partner or a seat.
func (h *Host) isScenarios(name string) bool {
	return slices.ContainsFunc(h.scenario.Users(), func(u *scenario.User) bool { return sameName(name, u.Name) || sameName(name, u.Alias) })
}

// openSeat prefers one that nobody has had. A nameless trainee who has left with no results is the last to lose theirs.
func (h *Host) openSeat() (*seat, Parting) {
	unmarked := func(s *seat) (none bool) {
		h.with(func(run *sim.Sim) { none = !slices.ContainsFunc(run.Marks(s.Radio), sim.Mark.Over) })
		return none
	}
	s := cmp.Or(
		h.findSeat(func(s *seat) bool { return !s.listed && s.ticket == nil && s.parting == "" && s.Name == "" }),
		h.findSeat(func(s *seat) bool { return !s.listed && s.ticket == nil }),
		h.findSeat(func(s *seat) bool {
			return !s.listed && s.member == nil && s.parting == Left && s.Name == "" && unmarked(s)
		}))
	switch {
	case s != nil:
		return s, ""
	case h.class.Roster.Open == 0:
		return nil, unlisted
	default:
		return nil, full
	}
}

// Remove sends a trainee away, and frees their seat. Their results are kept.
func (h *Host) Remove(radio string) {
	h.act(func() {
		s := h.seatOf(radio)
		if s == nil || s.ticket == nil {
			return
		}
		if s.member != nil {
			h.part(s.member, Removed)
		} else {
			h.notePresence(s, Removed)
		}
		if s.ticket = nil; h.peering.link != nil {
			h.peering.link.conn.Tell(note{Recall: s.Address})
		}
		h.keep(record.Entry{Claim: &record.Claim{Seat: s.Seat, Name: s.Name}})
	})
}

func (h *Host) notePresence(s *seat, change Parting) {
	s.parting = change
	h.keep(record.Entry{Presence: &record.Presence{Trainee: s.Trainee, Change: string(change)}})
}
