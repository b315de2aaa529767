package pdu

import "pdtdesk/internal/stack/coding/bits"

// DataPreamble wakes scanning radios before data or a CSBK.
type DataPreamble struct {
	Data   bool
	Blocks uint8
	Parties
}

func (p *DataPreamble) layout(f *bits.Fields) {
	f.Bool("data_follows", &p.Data)
	f.Bool("group", &p.Group)
	f.Reserved(6)
	bits.Uint(f, "blocks", 8, &p.Blocks)
	p.addresses(f)
}

// UnitCall asks for, or answers, an individual call outside trunking.
type UnitCall struct {
	Options CallOptions
	Answer  uint8
	Parties
}

func (u *UnitCall) layout(f *bits.Fields) {
	u.Options.layout(f)
	bits.Uint(f, "answer", 8, &u.Answer)
	u.addresses(f)
}

// Refusal turns a request down outside trunking. Alone among PDUs, it sends its source first.
type Refusal struct {
	HasSource, FromBase bool
	Opcode, Reason      uint8
	Parties
}

func (r *Refusal) layout(f *bits.Fields) {
	f.Bool("source_valid", &r.HasSource)
	f.Bool("source_type", &r.FromBase)
	bits.Uint(f, "refused_opcode", 6, &r.Opcode)
	bits.Uint(f, "reason", 8, &r.Reason)
	bits.Uint(f, "src", 24, &r.Src)
	bits.Uint(f, "dst", 24, &r.Dst)
}

// WakeUp asks a repeater to start transmitting.
type WakeUp struct {
	Parties
}

func (w *WakeUp) layout(f *bits.Fields) {
	f.Reserved(16)
	w.addresses(f)
}
