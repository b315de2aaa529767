package network

import (
	"cmp"
	"strings"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

type address struct {
	numbering.Address
	group bool
}

// names turns a scenario's names and addresses into what the user reads.
type names struct {
	shown     map[string]string
	byAddress map[address]string
	byLAI     map[uint16]string
}

func newNames(s *scenario.Scenario) *names {
	n := &names{map[string]string{scenario.TheNetwork: words.T("exchange")}, map[address]string{}, map[uint16]string{}}
	add := func(name, alias string, party dial.Party) {
		n.shown[name] = words.Either(name, alias)
		if at := (address{party.Address, party.Group}); at.Address != 0 && !service.IsGateway(at.Address) && n.byAddress[at] == "" {
			n.byAddress[at] = name
		}
	}
	for _, site := range s.Sites {
		add(site.Name, site.Alias, dial.Party{})
		n.byLAI[uint16(site.LAI)] = site.Name
	}
	for _, g := range s.Groups {
		add(g.Name, g.Alias, g.Party)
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
	return n
}

// of returns a name as it is shown. A number stays as it is.
func (n *names) of(name string) string { return cmp.Or(n.shown[name], name) }

// inScenario returns what a step calls an address: its name, or else its number.
func (n *names) inScenario(a numbering.Address, group bool) string {
	if a == 0 {
		return ""
	}
	return cmp.Or(n.byAddress[address{a, group}], service.Profile.Label(a, group))
}

func (n *names) party(a numbering.Address, group bool) string { return n.of(n.inScenario(a, group)) }

func (n *names) site(lai uint16) string { return n.of(n.byLAI[lai]) }

func (n *names) parties(p pdu.Parties) string {
	return between(n.party(p.Src, false), n.party(p.Dst, p.Group))
}

func between(from, to string) string {
	if from == "" || to == "" {
		return from + to
	}
	return from + " › " + to
}
