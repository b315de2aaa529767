package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// MaxSeats is twice the largest class that has been measured.
	MaxSeats = 200
	// Instructor is the name of the dispatcher's console that a class adds.
	Instructor = "instructor"

	// Seats with no model start in fleet 20, at unit 301. They are spread so far about their model's place.
	firstSeat, seatSpreadKm = 102, 0.4
	// A seat's BeiDou card is its prefix, and then its place in the class.
	cardsInArea = 10_000
	usualPrefix = 328
)

// Roster says who is in a class. It is stored in the class's record.
type Roster struct {
	// Prefix moves the network to another area, and is zero to leave it.
	Prefix int `json:"prefix,omitempty"`
	// Open counts the seats that anyone with the code may take.
	Open   int      `json:"open,omitempty"`
	People []Listed `json:"people,omitempty"`
	Groups []Listed `json:"groups,omitempty"`
}

// Listed is a person or a talkgroup of a roster.
type Listed struct {
	Name   string `json:"name"`
	Number string `json:"number"`
	Card   int    `json:"card,omitempty"`
}

// Prefix returns that of the network's own numbers.
func (s *Scenario) Prefix() int {
	for i := range s.Radios {
		if prefix, ok := s.Radios[i].Party.Address.Prefix(); ok {
			return prefix
		}
	}
	return usualPrefix
}

// Seat gives the scenario a radio for each of a roster's seats, and a console for the instructor.
func (s *Scenario) Seat(r Roster) error {
	if count := len(r.People) + r.Open; count < 1 || count > MaxSeats {
		return fault.New(ErrScenario, "a class has 1 to %d seats, not %d", MaxSeats, count)
	} else if len(s.Radios) == 0 {
		return fault.New(ErrScenario, "the scenario %s has no radio", s.Name)
	}
	s.flatten()
	if err := s.moveTo(cmp.Or(r.Prefix, s.Prefix())); err != nil {
		return err
	}
	model, _ := s.Find(cmp.Or(s.Trainee, s.Operator, s.Radios[0].Name), IsRadio)
	fleet := s.Radios[model.Index]
	fleet.MaySelect = slices.Concat(fleet.MaySelect, s.addGroups(r.Groups))
	fleet.Seat, fleet.Impostor, fleet.Enrolled, fleet.Count, fleet.Spread = true, "", true, len(r.People)+r.Open, seatSpreadKm
	fleet.Name, fleet.Alias = s.unusedName("trainee", "-1"), "学员"
	if s.Trainee != "" {
		s.Radios[model.Index].On, s.Radios[model.Index].Model = false, true
	}
	taken := s.yieldTo(r.People)
	for i := range fleet.Count {
		seat := fleet.member(i)
		if seat.Card = s.Prefix()*cardsInArea + i + 1; i < len(r.People) {
			seat.Number, seat.Card = r.People[i].Number, cmp.Or(r.People[i].Card, seat.Card)
		} else {
			seat.Number = taken.next(numbering.InPrefix(s.Prefix(), firstSeat))
		}
		s.Radios = append(s.Radios, seat)
	}
	s.flatten()
	s.addInstructor()
	return s.check()
}

// flatten lets the scenario be checked again, by making each radio of a fleet one in its own right.
func (s *Scenario) flatten() {
	for i := range s.Radios {
		if r := &s.Radios[i]; r.Count > 0 {
			if r.Count = 0; r.Alias != "" {
				r.Alias += r.Name[strings.LastIndex(r.Name, "-"):]
			}
		}
	}
}

func (s *Scenario) unusedName(name, ending string) string {
	for _, used := s.names[nameKey(name+ending)]; used; _, used = s.names[nameKey(name+ending)] {
		name += "+"
	}
	return name
}

// moveTo gives every number of the network's area another prefix.
func (s *Scenario) moveTo(prefix int) error {
	if err := numbering.CheckPrefix(prefix); err != nil {
		return err
	}
	own := regexp.MustCompile(`\b` + strconv.Itoa(s.Prefix()) + `(\d{3,5})\b`)
	move := func(texts ...*string) {
		for _, text := range texts {
			*text = own.ReplaceAllString(*text, strconv.Itoa(prefix)+"${1}")
		}
	}
	number := func(written *string, party dial.Party) {
		if own.MatchString(party.Number) {
			*written = party.Number
			move(written)
		}
	}
	for _, u := range s.Users() {
		number(&u.Number, u.Party)
	}
	for i := range s.Groups {
		number(&s.Groups[i].Number, s.Groups[i].Party)
	}
	for i := range s.Relays {
		number(&s.Relays[i].Number, s.Relays[i].Party)
	}
	for i := range s.Radios {
		r := &s.Radios[i]
		r.Shortcuts = slices.Clone(r.Shortcuts)
		for k := range r.Shortcuts {
			move(&r.Shortcuts[k])
		}
		move(&r.EmergencyTo)
	}
	s.eachStep(func(step *Step) { move(&step.From, &step.To, &step.Group, &step.Keys) })
	return s.check()
}

func (s *Scenario) eachStep(do func(*Step)) {
	lists := [][]Step{s.Steps}
	for i := range s.Tasks {
		do(&s.Tasks[i].Check)
		lists = append(lists, s.Tasks[i].Cue, s.Tasks[i].Reply, s.Tasks[i].Model)
	}
	for _, list := range lists {
		for i := range list {
			do(&list[i])
		}
	}
}

// addGroups returns the names of a roster's groups. One that the scenario has already keeps its name.
func (s *Scenario) addGroups(groups []Listed) (names []string) {
	for _, g := range groups {
		i := slices.IndexFunc(s.Groups, func(own Group) bool { return own.Party.Number == g.Number })
		if i < 0 {
			i = len(s.Groups)
			name := s.unusedName(g.Name, "")
			s.Groups, s.names[nameKey(name)] = append(s.Groups, Group{Name: name, Number: g.Number}), Entity{}
		}
		names = append(names, s.Groups[i].Name)
	}
	return names
}

// numbers holds those that are in use.
type numbers map[string]bool

func (taken numbers) next(from numbering.Address) string {
	for ; ; from++ {
		if number := service.Profile.Label(from, false); !taken[number] {
			taken[number] = true
			return number
		}
	}
}

// yieldTo gives a new number to each of the scenario's stations that has a listed person's.
func (s *Scenario) yieldTo(people []Listed) numbers {
	listed, taken := numbers{}, numbers{}
	for _, p := range people {
		listed[p.Number], taken[p.Number] = true, true
	}
	var own []*string
	for i := range s.Radios {
		s.Radios[i].Number, own = s.Radios[i].Party.Number, append(own, &s.Radios[i].Number)
	}
	for i := range s.Relays {
		s.Relays[i].Number, own = s.Relays[i].Party.Number, append(own, &s.Relays[i].Number)
	}
	for _, number := range own {
		taken[*number] = true
	}
	for _, number := range own {
		if listed[*number] {
			*number = taken.next(numbering.InPrefix(s.Prefix(), firstSeat+MaxSeats))
		}
	}
	return taken
}

func (s *Scenario) addInstructor() {
	const firstConsole = 100
	console := Terminal{User: User{Name: s.unusedName(Instructor, ""), Alias: "教员", Card: s.Prefix() * cardsInArea}}
	for i := firstConsole; console.Number == "" || slices.ContainsFunc(s.Terminals, func(t Terminal) bool { return t.Party.Number == console.Number }); i++ {
		console.Number = fmt.Sprintf("%d%d", s.Prefix(), i)
	}
	s.Terminals, s.Console = append(s.Terminals, console), console.Name
}

// Briefing returns what a trainee's laptop may know of the scenario: no key, step or answer.
func (s *Scenario) Briefing() *Scenario {
	b := &Scenario{
		Name: s.Name, Title: s.Title, TitleZH: s.TitleZH, Network: s.Network, Sites: s.Sites, Groups: s.Groups, Relays: s.Relays, Console: s.Console,
		Radios: slices.Clone(s.Radios), Terminals: slices.Clone(s.Terminals),
	}
	b.flatten()
	for _, u := range b.Users() {
		u.Key, u.Encrypt = "", false
	}
	return b
}

// Adopt checks a briefing, with the radio of its reader in it. That one's groups are in its programming.
func (s *Scenario) Adopt(own Radio) error {
	own.Group, own.MaySelect, own.Hears, own.Background, own.Sites, own.Shortcuts, own.EmergencyTo, own.Count = "", nil, nil, nil, nil, nil, "", 0
	if i := slices.IndexFunc(s.Radios, func(r Radio) bool { return r.Party == own.Party }); i >= 0 {
		s.Radios[i] = own
	} else {
		own.Name = own.Number
		s.Radios = append(s.Radios, own)
	}
	s.Operator, s.Trainee, s.Steps, s.Tasks, s.Traffic = own.Name, "", nil, nil, Traffic{}
	return s.check()
}

// Aliases returns the alias of each name that has one.
func (s *Scenario) Aliases() map[string]string {
	aliases := map[string]string{}
	for _, u := range s.Users() {
		aliases[u.Name] = u.Alias
	}
	for _, g := range s.Groups {
		aliases[g.Name] = g.Alias
	}
	for _, site := range s.Sites {
		aliases[site.Name] = site.Alias
	}
	maps.DeleteFunc(aliases, func(_, alias string) bool { return alias == "" })
	return aliases
}
