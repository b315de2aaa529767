package service

import (
	"slices"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const inboxSize = 32

// Inbox remembers the last messages, so that a repeat is taken only by those who missed the first copy.
type Inbox struct {
	entries []inboxEntry
}

type inboxEntry struct {
	dst    numbering.Address
	digest uint32
	toggle bool
}

// Fresh notes a message, and reports whether it is new.
func (i *Inbox) Fresh(m *Message) bool {
	entry := inboxEntry{m.Dst, m.Digest(), m.Toggle}
	if m.Repeat && slices.Contains(i.entries, entry) {
		return false
	}
	// An older twin would hide the next message like it, if the first copy of that were lost.
	twin := *m
	twin.Toggle = !m.Toggle
	i.entries = slices.DeleteFunc(i.entries, func(e inboxEntry) bool { return e == inboxEntry{m.Dst, twin.Digest(), twin.Toggle} })
	i.entries = append(i.entries[max(len(i.entries)+1-inboxSize, 0):], entry)
	return true
}

const pollMask = 0x7F

// Poll returns the ahoy that asks a member of a group whether it has a message.
func (m *Message) Poll(member numbering.Address) *pdu.Ahoy {
	return &pdu.Ahoy{Service: pdu.GroupShortData, Options: uint8(m.Digest() & pollMask), Flag: m.Toggle, Parties: pdu.Parties{Src: m.Dst, Dst: member}}
}

// Holds answers a poll. Seven bits are too few to search with, so only the group's last message counts.
func (i *Inbox) Holds(poll *pdu.Ahoy) bool {
	for _, e := range slices.Backward(i.entries) {
		if e.dst == poll.Src {
			return e.toggle == poll.Flag && uint8(e.digest&pollMask) == poll.Options
		}
	}
	return false
}
