package pdu

import "pdtdesk/internal/stack/coding/bits"

// Security is AIETYPE: what a base station enables.
type Security uint8

// Each but the first includes mutual authentication.
const (
	Open Security = iota
	Authenticating
	EndToEnd
	OverTheAir
)

// Aloha is C_ALOHA (table 21).
type Aloha struct {
	Security                             Security
	Level, Mask, Services, Wait, Backoff uint8
	Networked, Register                  bool
	System                               uint16
	To                                   Address
}

func (*Aloha) identify() (uint8, string, bool) { return 0b011001, "C_ALOHA", false }

func (a *Aloha) layout(f *bits.Fields) {
	f.Reserved(2)
	bits.Uint(f, "AIETYPE", 2, &a.Security)
	f.Reserved(1)
	bits.Uint(f, "UP", 2, &a.Level)
	f.Bool("ACTC", &a.Networked)
	bits.Uint(f, "MASK", 5, &a.Mask)
	bits.Uint(f, "SF", 2, &a.Services)
	bits.Uint(f, "WT", 4, &a.Wait)
	f.Bool("REG", &a.Register)
	bits.Uint(f, "BACKOFF", 4, &a.Backoff)
	bits.Uint(f, "SIC", 16, &a.System)
	bits.Uint(f, "ADDR", 24, &a.To)
}

// layoutService lays out options, some bits, and the service that says what the options mean. Since
// that comes last, a decoder reads it first.
func layoutService(f *bits.Fields, o *Options, s *Service, between func()) {
	const serviceAhead = 12
	if ahead, decoding := f.Peek(serviceAhead, 4); decoding {
		*s = Service(ahead)
	}
	o.layoutOptions(f, *s)
	between()
	f.Reserved(2)
	bits.Uint(f, "SK", 4, s)
}

// Serials is CR_AP (table 34).
type Serials struct{ Terminal, Module uint64 }

// Request is C_RAND (table 33).
type Request struct {
	Options
	Attach   bool
	Appended uint8
	Service  Service
	Parties
	Serials *Serials
}

func (r *Request) identify() (uint8, string, bool) { return 0b011111, "C_RAND", r.Serials != nil }

func (r *Request) layout(f *bits.Fields) {
	layoutService(f, &r.Options, &r.Service, func() {
		f.Bool("PRXF", &r.Attach)
		bits.Uint(f, "ASP", 2, &r.Appended)
	})
	r.layoutParties(f)
	optional(f, &r.Serials, func(s *Serials) {
		bits.Uint(f, "TE_ESN", 47, &s.Terminal)
		bits.Uint(f, "BM_ESN", 32, &s.Module)
	})
}

// Ahoy is C_AHOY (table 24), or in reverse C_ACKVIT (table 35), whose From is a random challenge.
type Ahoy struct {
	Reverse, Group bool
	Options
	Service Service
	Parties
}

func (a *Ahoy) identify() (uint8, string, bool) {
	if a.Reverse {
		return 0b011110, "C_ACKVIT", false
	}
	return 0b011100, "C_AHOY", false
}

func (a *Ahoy) layout(f *bits.Fields) {
	layoutService(f, &a.Options, &a.Service, func() {
		f.Shown("SKF", 1)
		f.Reserved(1)
		f.Bool("I/G", &a.Group)
	})
	a.layoutParties(f)
}

// Ack is any acknowledgement of the control channel (tables 25, 36 and 105).
type Ack struct {
	Uplink, Group bool
	// Check is the low six bits of the LAI.
	Check  uint8
	Reason Reason
	Parties
}

func (a *Ack) identify() (uint8, string, bool) {
	name := [4]string{"C_NACK", "C_ACK", "C_QACK", "C_WACK"}[a.Reason>>6]
	if a.Uplink {
		return 0b100001, name + "U", false
	}
	return 0b100000, name + "D", false
}

func (a *Ack) layout(f *bits.Fields) {
	f.Reserved(1)
	f.Bool("I/G", &a.Group)
	bits.Uint(f, "RESP_CHK", 6, &a.Check)
	bits.Uint(f, "ARC", 8, &a.Reason)
	a.layoutParties(f)
}
