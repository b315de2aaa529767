package atlas

import (
	"cmp"
	"image/color"
	"slices"
	"time"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/tracks"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/numbering"
)

// The keys of the marks that are no party.
const ownKey, groundKey = -1, -2

// mark is whatever can be selected and measured to: a party, the user's radio, or a point on the ground.
type mark struct {
	key       int64
	name      string
	simulated bool
	// placed is false for a party that has raised an alarm, but never said where it is.
	placed   bool
	position content.Position
	point    geo.Point
	// party is nil for the other two.
	party *party
	// alarm is the latest that nobody has acknowledged, if waiting is set, and else the latest of all, or zero.
	alarm   time.Time
	waiting bool
	// surveyed is set for a point of a survey, which is named by its readings.
	surveyed bool
}

func (m *mark) place(at content.Position) *mark {
	m.placed, m.position, m.point = true, at, geo.Project(at)
	return m
}

func groundMark(at geo.Point) *mark {
	return (&mark{key: groundKey, name: words.T("Point on the map")}).place(at.Position())
}

// title says in words that a mark belongs to a drill.
func (m *mark) title() string {
	if m.simulated {
		return m.name + " " + words.T("SIM")
	}
	return m.name
}

// fix returns the latest report of a mark that is a party.
func (m *mark) fix() (tracks.Fix, bool) {
	if m.party == nil {
		return tracks.Fix{}, false
	}
	return m.party.Last()
}

func (m *mark) alarmed() bool { return !m.alarm.IsZero() }

// colour is the same for a mark, its track and its name. Neighbouring addresses differ.
func (m *mark) colour() color.RGBA {
	switch c := &look.Colours; {
	case m.waiting:
		return c.Bad
	case m.party == nil:
		return c.Text
	default:
		// The series' pink is too like an alarm.
		return c.Series[[...]int{0, 1, 2, 3, 5}[m.key>>1%5]]
	}
}

// model is what the parts of the screen share.
type model struct {
	desk    *desk.Desk
	memory  *memory
	changed func()
	layer   *layer

	// marks has the waiting alarms first, then the user's radio, then the rest by name.
	marks  []*mark
	hidden int
	// loaded is set by the first reading, and fault by one that failed.
	loaded bool
	fault  error
	// Each may be nil. Ranges are from start, or with none from own.
	own, selected, start *mark
	onAir                map[tracks.Who]liveAlarm
}

func (m *model) take(found reading, f filter, err error) {
	d := m.desk
	m.marks, m.own, m.hidden, m.loaded, m.fault = make([]*mark, 0, len(found.parties)+1), nil, found.hidden, true, err
	if fix := d.Console.Fix(true); fix != nil && f.takes(fix.Simulated) {
		m.own = (&mark{key: ownKey, name: words.T("My position"), simulated: fix.Simulated}).place(fix.Position)
		m.marks = append(m.marks, m.own)
	}
	for _, p := range found.parties {
		m.marks = append(m.marks, m.markOf(p))
	}
	m.sort()
	m.selected, m.start = m.current(m.selected), m.current(m.start)
}

// peer is for a party of BeiDou's.
func (p *party) peer() post.Peer {
	return post.Peer{Bearer: post.BeiDou, Address: p.Card, Simulated: p.Simulated}
}

func (m *model) markOf(p *party) *mark {
	made := &mark{key: int64(p.Address) << 1, party: p, simulated: p.Simulated}
	switch {
	case p.Card != "":
		// Its key lies above every radio's.
		made.key, made.name = (1<<32+int64(post.CardOf(&post.Message{Peer: p.peer()})))<<1, words.Join(m.desk.PeerName(p.peer()), words.T("BeiDou"))
	case p.Simulated:
		made.name = m.desk.Party(&p.Address, p.Number, false)
	default:
		// A real radio must not take the name of a drill's.
		made.name = cmp.Or(m.desk.Book.Name(numbering.Address(p.Address), false), report.Label(&p.Address, p.Number))
	}
	if p.Simulated {
		made.key++
	}
	if fix, placed := p.Last(); placed {
		made.place(fix.Position)
	}
	for _, at := range p.Alarms {
		if waiting := !m.memory.acknowledged(p.Who, at); waiting || !made.waiting {
			made.alarm, made.waiting = at, waiting
		}
	}
	return made
}

// sort puts a real alarm before any drill's, and a newer before an older.
func (m *model) sort() {
	rank := func(of *mark) int {
		return slices.Index([]bool{of.waiting && !of.simulated, of.waiting, of.key == ownKey, true}, true)
	}
	slices.SortFunc(m.marks, func(a, b *mark) int {
		order := cmp.Compare(rank(a), rank(b))
		if order == 0 && a.waiting {
			order = b.alarm.Compare(a.alarm)
		}
		return cmp.Or(order, cmp.Compare(a.name, b.name), cmp.Compare(a.key, b.key))
	})
}

// current returns the latest state of a mark, or nil for one that has gone.
func (m *model) current(old *mark) *mark {
	if old == nil || old.key == groundKey {
		return old
	}
	if i := slices.IndexFunc(m.marks, func(now *mark) bool { return now.key == old.key }); i >= 0 {
		return m.marks[i]
	}
	return nil
}

func (m *model) choose(selected *mark) {
	m.selected = selected
	m.changed()
}

// rangedFrom returns where a mark's range is measured from, or nil.
func (m *model) rangedFrom(to *mark) *mark {
	from := cmp.Or(m.start, m.own)
	if from == nil || to == nil || from == to || !from.placed || !to.placed {
		return nil
	}
	// The place of an emulated radio says nothing of how far a real one is.
	if m.start == nil && to.party != nil && to.simulated != from.simulated {
		return nil
	}
	return from
}
