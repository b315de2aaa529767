package pdu

import "pdtdesk/internal/stack/coding/bits"

// Carried is the body of a message that several packets have brought, and that another package lays out.
type Carried struct{ Parties }

func (*Carried) layout(*bits.Fields) {}

// NewCarried returns such a message as a PDU. Its layout has been decoded from the data.
func NewCarried(name string, parties Parties, data []byte, layout bits.Layout) PDU {
	return PDU{Name: name, Bytes: data, Body: &Carried{parties}, Intact: true, layout: layout}
}
