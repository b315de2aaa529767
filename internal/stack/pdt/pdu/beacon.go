package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Access holds the random access rules that a control channel repeats.
type Access struct {
	MustRegister bool
	Backoff      uint8
}

func (a *Access) access(f *bits.Fields) {
	f.Bool("must_register", &a.MustRegister)
	bits.Uint(f, "backoff", 4, &a.Backoff)
}

// Aloha invites random access, and identifies the site.
type Aloha struct {
	AlternateSlot, SlotSync, Offset, Networked bool
	Version, Mask, Services, Wait              uint8
	Access
	System numbering.SystemCode
	Mobile numbering.Address
}

func (a *Aloha) layout(f *bits.Fields) {
	f.Reserved(1)
	f.Bool("alternate_slot", &a.AlternateSlot)
	f.Bool("slot_sync", &a.SlotSync)
	bits.Uint(f, "version", 3, &a.Version)
	f.Bool("offset", &a.Offset)
	f.Bool("networked", &a.Networked)
	bits.Uint(f, "mask", 5, &a.Mask)
	bits.Uint(f, "services", 2, &a.Services)
	bits.Uint(f, "wait", 4, &a.Wait)
	a.access(f)
	bits.Uint(f, "system_code", 16, &a.System)
	bits.Uint(f, "mobile", 24, &a.Mobile)
}

// Move sends mobiles to another control channel.
type Move struct {
	Mask uint8
	Access
	Channel numbering.Channel
	Mobile  numbering.Address
}

func (m *Move) layout(f *bits.Fields) {
	f.Reserved(9)
	bits.Uint(f, "mask", 5, &m.Mask)
	f.Reserved(5)
	m.access(f)
	f.Reserved(4)
	bits.Uint(f, "channel", 12, &m.Channel)
	bits.Uint(f, "mobile", 24, &m.Mobile)
}
