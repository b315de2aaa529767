package handset

import (
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/station"
)

// maxHeard bounds the response and background groups, each of which costs a request.
const maxHeard = 32

// Group is one of the radio's talkgroups (GA/T 1366 7.2.2).
type Group struct {
	Address numbering.Address
	Role    book.Role
	// Refused is why the network does not let the radio hear it.
	Refused station.Cause
}

type groupChange struct {
	address numbering.Address
	heard   bool
}

// groups joins those that the radio is programmed with to the user's own.
type groups struct {
	programmed, all []Group
	refused         map[numbering.Address]station.Cause
	changing        *groupChange
}

func newGroups(s *scenario.Scenario, spec *scenario.Radio) groups {
	g := groups{refused: map[numbering.Address]station.Cause{}}
	add := func(role book.Role, names ...string) {
		for _, address := range s.Addresses(names...) {
			g.programmed = withGroup(g.programmed, Group{Address: address, Role: role})
		}
	}
	if spec.Group != "" {
		add(book.Participant, spec.Group)
	}
	add(book.Participant, spec.MaySelect...)
	add(book.Response, spec.Hears...)
	add(book.Background, spec.Background...)
	g.all = g.programmed
	return g
}

func withGroup(list []Group, g Group) []Group {
	if i := slices.IndexFunc(list, func(old Group) bool { return old.Address == g.Address }); i >= 0 {
		list[i] = g
		return list
	}
	return append(list, g)
}

// UseContacts adds the user's talkgroups. Their roles go before the programmed ones.
func (h *Handset) UseContacts(contacts []book.Contact) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.all = slices.Clone(h.programmed)
	for _, c := range contacts {
		i := slices.IndexFunc(h.programmed, func(g Group) bool { return g.Address == c.Address })
		if c.Role != "" && i >= 0 {
			h.all[i].Role = c.Role
		} else if c.Role != "" && h.radio != nil {
			h.all = append(h.all, Group{Address: c.Address, Role: c.Role})
		}
	}
}

func (g *groups) listGroups(selected numbering.Address) []Group {
	list := slices.Clone(g.all)
	if selected != 0 && !slices.ContainsFunc(list, func(g Group) bool { return g.Address == selected }) {
		list = append(list, Group{Address: selected, Role: book.Participant})
	}
	for i := range list {
		if list[i].Role != book.Participant {
			list[i].Refused = g.refused[list[i].Address]
		}
	}
	return list
}

func (g *groups) forgetRefusals() { clear(g.refused) }

// nextChange returns one difference between what the radio hears and what it should, to be asked for now.
func (g *groups) nextChange(m *mobile.Mobile, s *mobile.State) *groupChange {
	if s.Activity == mobile.Off {
		g.changing = nil
	}
	if g.changing != nil || s.Activity != mobile.Idle {
		return nil
	}
	var wanted []numbering.Address
	for _, group := range g.all {
		if group.Role != book.Participant && g.refused[group.Address] == "" && len(wanted) < maxHeard {
			wanted = append(wanted, group.Address)
		}
	}
	for _, address := range slices.Concat(m.Groups, wanted) {
		if heard := slices.Contains(wanted, address); heard != slices.Contains(m.Groups, address) && g.refused[address] == "" {
			g.changing = &groupChange{address, heard}
			break
		}
	}
	return g.changing
}

// hearGroupChange reports whether the event answered nextChange.
func (g *groups) hearGroupChange(e station.Event) bool {
	if e.Text != mobile.HearAction || e.Kind != station.Done && e.Kind != station.Refused {
		return false
	}
	if g.changing = nil; e.Kind == station.Refused && g.refused != nil {
		g.refused[e.Dst] = e.Cause
	}
	return true
}
