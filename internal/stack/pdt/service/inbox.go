package service

import (
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	maxRemembered = 64
	// A poll names a message by nine bits of its digest.
	pollMask = 0x1FF
	// echoTime is how long copies of a message may still come in direct mode, after the last.
	echoTime = 20 * time.Second
)

// Inbox lets a trunked radio take each message once. One to a radio is repeated until it is
// acknowledged. One to a group is sent once; the network then polls each member, and repeats it
// for those that lack it.
type Inbox struct {
	lastIndividual uint32
	// unpolled holds the group messages that no poll has yet asked about.
	unpolled []groupMessage
	// poll is the last one, and lacking is set until its message has come.
	poll    pdu.Ahoy
	lacking bool
}

type groupMessage struct {
	group  numbering.Address
	digest uint16
}

func (m *Message) polled() groupMessage { return groupMessage{m.Dst, uint16(m.Digest() & pollMask)} }

func readPoll(poll *pdu.Ahoy) groupMessage {
	return groupMessage{poll.Src, uint16(poll.Options)<<2 | uint16(poll.Appended)}
}

// Poll returns the ahoy that asks a member whether it has a group's message. The toggle flips with
// each new poll of that member.
func (m *Message) Poll(member numbering.Address, toggle bool) *pdu.Ahoy {
	digest := m.polled().digest
	return &pdu.Ahoy{
		Service: pdu.GroupShortData, Options: uint8(digest >> 2), Appended: uint8(digest & 3), Flag: toggle, Parties: pdu.Parties{Src: m.Dst, Dst: member},
	}
}

// Fresh notes a message, and reports whether it is new.
func (i *Inbox) Fresh(m *Message) (fresh bool) {
	switch {
	case !m.Group:
		fresh, i.lastIndividual = !m.Repeat || m.Digest() != i.lastIndividual, m.Digest()
	case !m.Repeat:
		fresh, i.unpolled = true, latest.Append(i.unpolled, maxRemembered, m.polled())
	case i.lacking && m.polled() == readPoll(&i.poll):
		fresh, i.lacking = true, false
	}
	return fresh
}

// Holds answers a poll.
func (i *Inbox) Holds(poll *pdu.Ahoy) bool {
	if *poll != i.poll {
		index := slices.Index(i.unpolled, readPoll(poll))
		if i.poll, i.lacking = *poll, index < 0; !i.lacking {
			i.unpolled = slices.Delete(i.unpolled, index, index+1)
		}
	}
	return !i.lacking
}

// Echoes lets a relay, or a radio in direct mode, take each message once.
type Echoes struct {
	heard []echo
}

type echo struct {
	digest uint32
	at     time.Duration
}

// Fresh notes a message, and reports whether it is new.
func (e *Echoes) Fresh(m *Message, now time.Duration) bool {
	digest, known := m.Digest(), false
	e.heard = slices.DeleteFunc(e.heard, func(old echo) bool {
		known = known || old.digest == digest && now-old.at < echoTime
		return old.digest == digest
	})
	e.heard = latest.Append(e.heard, maxRemembered, echo{digest, now})
	return !known || !m.Repeat
}
