package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
)

// GrantKind holds what a grant's opcode says of its call.
type GrantKind uint8

// The flags of a GrantKind. With none, the call is individual voice.
const (
	GroupGrant GrantKind = 1 << iota
	BroadcastGrant
	DataGrant
	DuplexGrant
)

var grantKinds = map[string]GrantKind{
	PVGrant:   0,
	TVGrant:   GroupGrant,
	BTVGrant:  GroupGrant | BroadcastGrant,
	PDGrant:   DataGrant,
	TDGrant:   DataGrant | GroupGrant,
	PVGrantDX: DuplexGrant,
	PDGrantDX: DuplexGrant | DataGrant,
	PDGrantMI: DataGrant,
	TDGrantMI: DataGrant | GroupGrant,
}

// Name returns the grant of this kind.
func (k GrantKind) Name() string {
	for _, name := range []string{TVGrant, BTVGrant, PDGrant, TDGrant, PVGrantDX, PDGrantDX} {
		if grantKinds[name] == k {
			return name
		}
	}
	return PVGrant
}

// Grant sends a call to a traffic channel.
type Grant struct {
	Kind      GrantKind
	Channel   numbering.Channel
	Slot      burst.Slot
	LateEntry bool
	HighRate  bool
	Emergency bool
	Offset    bool
	// ToCalled is the direction of a duplex grant.
	ToCalled bool
	Parties
}

func (g *Grant) layout(f *bits.Fields) {
	bits.Uint(f, "channel", 12, &g.Channel)
	bits.Mapped(f, "slot", 1, &g.Slot,
		func(raw uint64) burst.Slot { return burst.Slot(raw + 1) },
		func(slot burst.Slot) uint64 { return uint64(slot - 1) })
	if g.Kind&DataGrant != 0 {
		f.Bool("high_rate", &g.HighRate)
	} else {
		// DMR reserves it in an individual grant, where the emulated network marks an included party.
		f.Bool("late_entry", &g.LateEntry)
	}
	f.Bool("emergency", &g.Emergency)
	if g.Kind&DuplexGrant != 0 {
		f.Bool("to_called", &g.ToCalled)
	} else {
		f.Bool("offset", &g.Offset)
	}
	g.addresses(f)
}

// Clear ends a call, and sends its radios to a control channel.
type Clear struct {
	Channel numbering.Channel
	Parties
}

func (c *Clear) layout(f *bits.Fields) {
	bits.Uint(f, "channel", 12, &c.Channel)
	f.Reserved(3)
	f.Bool("group", &c.Group)
	c.addresses(f)
}

// Protection is what a Protect orders.
type Protection uint8

// The orders of a Protect.
const (
	DisablePTT Protection = iota
	EnablePTT
	IllegallyParked
	EnableOnePTT
)

func (p Protection) String() string {
	return nameOf(p, map[Protection]string{
		DisablePTT: "disable PTT", EnablePTT: "enable PTT", IllegallyParked: "illegally parked", EnableOnePTT: "enable one PTT",
	})
}

// Protect controls who may transmit on a traffic channel.
type Protect struct {
	Kind Protection
	Parties
}

func (p *Protect) layout(f *bits.Fields) {
	f.Reserved(12)
	bits.Uint(f, "kind", 3, &p.Kind)
	f.Bool("group", &p.Group)
	p.addresses(f)
}

// Maintenance is a mobile's word on a traffic channel. Kind 0 hangs up.
type Maintenance struct {
	Kind uint8
	Parties
}

func (m *Maintenance) layout(f *bits.Fields) {
	f.Reserved(12)
	bits.Uint(f, "kind", 3, &m.Kind)
	f.Reserved(1)
	m.addresses(f)
}
