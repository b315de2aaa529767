package pdu

import "pdtdesk/internal/stack/coding/bits"

// Grant is PD_GRANT or TD_GRANT (tables 16 and 17).
type Grant struct {
	Group   bool
	Channel uint16
	// Width indexes burst.Widths. Slots has slot 1 in its highest bit.
	Width, Slots uint8
	Parties
	Absolute *Absolute
}

func (g *Grant) identify() (uint8, string, bool) {
	if g.Group {
		return 0b110100, "TD_GRANT", g.Absolute != nil
	}
	return 0b110011, "PD_GRANT", g.Absolute != nil
}

func (g *Grant) layout(f *bits.Fields) {
	bits.Uint(f, "CHAN", 10, &g.Channel)
	bits.Uint(f, "CHSP", 2, &g.Width)
	bits.Uint(f, "LCN", 4, &g.Slots)
	g.layoutParties(f)
	layoutAbsolute(f, &g.Absolute)
}

// Move is C_MOVE (table 19).
type Move struct {
	Group, Register bool
	Mask, Backoff   uint8
	Channel         uint16
	To              Address
	Absolute        *Absolute
}

func (m *Move) identify() (uint8, string, bool) { return 0b111000, "C_MOVE", m.Absolute != nil }

func (m *Move) layout(f *bits.Fields) {
	f.Bool("I/G", &m.Group)
	f.Reserved(8)
	bits.Uint(f, "MASK", 5, &m.Mask)
	f.Reserved(5)
	f.Bool("REG", &m.Register)
	bits.Uint(f, "BACKOFF", 4, &m.Backoff)
	f.Reserved(4)
	bits.Uint(f, "CHAN", 10, &m.Channel)
	f.Reserved(2)
	bits.Uint(f, "ADDR", 24, &m.To)
	layoutAbsolute(f, &m.Absolute)
}

// Clear is P_CLEAR (table 48).
type Clear struct {
	Channel uint16
	Group   bool
	Parties
	Absolute *Absolute
}

func (c *Clear) identify() (uint8, string, bool) { return 0b101110, "P_CLEAR", c.Absolute != nil }

func (c *Clear) layout(f *bits.Fields) {
	bits.Uint(f, "CH_TYPE", 10, &c.Channel)
	f.Reserved(5)
	f.Bool("I/G", &c.Group)
	c.layoutParties(f)
	layoutAbsolute(f, &c.Absolute)
}

// Protection is PK (table 101).
type Protection uint8

// The two that the base station sends: the uplink is free, or is held for a response.
const (
	MayRequest  Protection = 1
	MayTransmit Protection = 4
)

func (p Protection) String() string {
	return nameOr(p, map[Protection]string{0: "DIS_PTT", 1: "EN_PTT", 2: "ILLEGALLY_PARKED", 3: "TX_NGR", 4: "TX_GR", 5: "TX_CEASED"})
}

// Protect is P_PROTECT (table 50).
type Protect struct {
	Channel uint16
	Kind    Protection
	Group   bool
	Parties
}

func (*Protect) identify() (uint8, string, bool) { return 0b101111, "P_PROTECT", false }

func (p *Protect) layout(f *bits.Fields) {
	bits.Uint(f, "CHAN", 10, &p.Channel)
	f.Reserved(2)
	bits.Uint(f, "PK", 3, &p.Kind)
	f.Bool("I/G", &p.Group)
	p.layoutParties(f)
}

// Maintain is P_MAINT (table 51). Kind 0 asks to clear the channel.
type Maintain struct {
	Channel uint16
	Kind    uint8
	Parties
}

func (*Maintain) identify() (uint8, string, bool) { return 0b101010, "P_MAINT", false }

func (m *Maintain) layout(f *bits.Fields) {
	bits.Uint(f, "CHAN", 10, &m.Channel)
	f.Reserved(2)
	bits.Uint(f, "MK", 3, &m.Kind)
	f.Reserved(1)
	m.layoutParties(f)
}
