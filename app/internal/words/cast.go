package words

import (
	"cmp"
	"strings"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
)

type address struct {
	numbering.Address
	group bool
}

// Cast turns a scenario's names and addresses into what the user reads. Its zero value knows nobody.
type Cast struct {
	// Shown holds each name in the language that was in use when the cast was made.
	Shown map[string]string
	// Labels holds the names that the radios start with for the groups.
	Labels    map[numbering.Address]string
	byAddress map[address]string
	byLAI     map[uint16]string
}

// NewCast returns the cast of a scenario.
func NewCast(s *scenario.Scenario) *Cast {
	c := &Cast{map[string]string{scenario.TheNetwork: T("exchange")}, map[numbering.Address]string{}, map[address]string{}, map[uint16]string{}}
	add := func(name, alias string, party dial.Party) {
		c.Shown[name] = Either(name, alias)
		if at := (address{party.Address, party.Group}); at.Address != 0 && !service.IsGateway(at.Address) && c.byAddress[at] == "" {
			c.byAddress[at] = name
		}
	}
	for _, site := range s.Sites {
		add(site.Name, site.Alias, dial.Party{})
		c.byLAI[uint16(site.LAI)] = site.Name
	}
	for _, g := range s.Groups {
		add(g.Name, g.Alias, g.Party)
		c.Labels[g.Party.Address] = g.Label()
	}
	for _, r := range s.Radios {
		// A fleet shares one alias.
		if r.Count > 0 && r.Alias != "" {
			r.Alias += r.Name[strings.LastIndex(r.Name, "-"):]
		}
		if r.Impostor != "" {
			r.Party = dial.Party{}
		}
		add(r.Name, r.Alias, r.Party)
	}
	for _, t := range s.Terminals {
		add(t.Name, t.Alias, t.Party)
	}
	for _, r := range s.Relays {
		add(r.Name, r.Alias, r.Party)
	}
	return c
}

// Of returns a name as it is shown. A number stays as it is.
func (c *Cast) Of(name string) string { return cmp.Or(c.Shown[name], name) }

// At returns who is at an address, or "".
func (c *Cast) At(a numbering.Address, group bool) string {
	return c.Of(c.byAddress[address{a, group}])
}

// InScenario returns what a step calls an address: its name, or else its number.
func (c *Cast) InScenario(a numbering.Address, group bool) string {
	if a == 0 {
		return ""
	}
	return cmp.Or(c.byAddress[address{a, group}], service.Profile.Label(a, group))
}

// Site returns the name of a site.
func (c *Cast) Site(lai uint16) string { return c.Of(c.byLAI[lai]) }
