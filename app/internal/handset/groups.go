package handset

import (
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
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
	plug     *otap.Plug
	all      []Group
	refused  map[numbering.Address]station.Cause
	changing *groupChange
}

// loadGroups follows the radio's programming.
func (h *Handset) loadGroups(plug *otap.Plug) {
	if plug != h.plug {
		h.plug, h.refused = plug, map[numbering.Address]station.Cause{}
		h.joinGroups()
	}
}

// UseContacts adds the user's talkgroups. Their roles go before the programmed ones.
func (h *Handset) UseContacts(contacts []book.Contact) {
	h.locked(func() {
		h.contacts = contacts
		h.joinGroups()
	})
}

var roles = map[otap.Role]book.Role{otap.Participant: book.Participant, otap.Response: book.Response, otap.Background: book.Background}

func (h *Handset) joinGroups() {
	if h.all = nil; h.plug == nil {
		return
	}
	for _, g := range otap.Filled(h.plug.Groups) {
		h.all = append(h.all, Group{Address: g.Address, Role: roles[g.Role]})
	}
	programmed := len(h.all)
	for _, c := range h.contacts {
		// No command has a radio on a cable hear a group that is not selected.
		if c.Role == book.Response && h.cable != nil {
			c.Role = book.Participant
		}
		switch i := slices.IndexFunc(h.all[:programmed], func(g Group) bool { return g.Address == c.Address }); {
		case c.Role == "" || c.Role == book.Background && h.cable != nil:
		case i >= 0:
			h.all[i].Role = c.Role
		default:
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
