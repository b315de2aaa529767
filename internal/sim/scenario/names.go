package scenario

import (
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/stack/pdt/service"
)

const maxName = 40

func nameKey(name string) string { return strings.ToLower(strings.TrimSpace(name)) }

func (s *Scenario) define(e Entity, alias string) error {
	key := nameKey(e.Name)
	_, taken := s.names[key]
	switch {
	case key == "":
		return fault.New(ErrScenario, "a name is missing")
	case len([]rune(e.Name)) > maxName || len([]rune(alias)) > maxName || strings.ContainsFunc(e.Name+alias, unicode.IsControl):
		return fault.New(ErrScenario, "a name or an alias has at most %d characters, on one line", maxName)
	case taken:
		return fault.New(ErrScenario, "the name %q is already taken", e.Name)
	}
	s.names[key] = e
	return nil
}

// Find returns what a name stands for, which must be of one of some classes.
func (s *Scenario) Find(name string, classes Class) (Entity, error) {
	e, known := s.names[nameKey(name)]
	if known && e.Class&classes != 0 {
		return e, nil
	}
	var fitting []string
	for _, other := range s.names {
		if other.Class&classes != 0 {
			fitting = append(fitting, other.Name)
		}
	}
	if slices.Sort(fitting); known {
		return e, fault.New(ErrScenario, "%q is the wrong kind of thing here; %v", name, suggest("", fitting))
	}
	return e, fault.New(ErrScenario, "nothing is named %.40q; %v", name, suggest(name, fitting))
}

// Home returns what a user's short numbers leave out.
func (s *Scenario) Home(own numbering.Address) dial.Home {
	if _, numbered := own.Number(false); !numbered && len(s.Radios) > 0 {
		own = s.Radios[0].Party.Address
	}
	return dial.Home{Address: own, Province: s.Network.Province, Ministry: s.Network.Ministry}
}

// Party returns who a name stands for, or a number as a user would dial it.
func (s *Scenario) Party(nameOrNumber string, classes Class, user numbering.Address) (dial.Party, error) {
	if _, named := s.names[nameKey(nameOrNumber)]; named || nameOrNumber == "" || strings.ContainsFunc(nameOrNumber, unicode.IsLetter) {
		e, err := s.Find(nameOrNumber, classes)
		return e.Party, err
	}
	return s.readNumber(s.Home(user), nameOrNumber)
}

// Numbers returns the profile that holds the addresses which the scenario gives.
func (s *Scenario) Numbers() *profile.Profile { return s.numbers }

func (s *Scenario) readNumber(home dial.Home, number string) (dial.Party, error) {
	if strings.TrimSpace(number) == "" {
		return dial.Party{}, fault.New(ErrScenario, "a number is missing")
	}
	if ip, err := netip.ParseAddr(strings.TrimSpace(number)); err == nil && ip.Is4() {
		return dial.Party{Kind: dial.IP, Address: service.IP, Number: ip.String(), Digits: ip.String()}, nil
	}
	party, err := dial.ParseParty(s.numbers, home, number)
	if err != nil {
		return party, err
	}
	return party, checkAddress(party)
}

func checkAddress(party dial.Party) error {
	if party.Address == 0 {
		return fault.New(ErrScenario, "no formula gives %s an address; a group with such a number needs the key address", party.Number)
	}
	return nil
}

// Addresses returns the addresses of named groups. The names must have been checked.
func (s *Scenario) Addresses(groups ...string) (addresses []numbering.Address) {
	for _, name := range groups {
		addresses = append(addresses, s.names[nameKey(name)].Party.Address)
	}
	return addresses
}

// LAIs is Addresses for sites.
func (s *Scenario) LAIs(sites []string) (lais []uint16) {
	for _, name := range sites {
		lais = append(lais, uint16(s.Sites[s.names[nameKey(name)].Index].LAI))
	}
	return lais
}

func (s *Scenario) findAll(classes Class, names ...string) error {
	for _, name := range names {
		if _, err := s.Find(name, classes); err != nil {
			return err
		}
	}
	return nil
}
