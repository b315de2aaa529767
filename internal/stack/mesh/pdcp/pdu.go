package pdcp

import (
	"errors"

	"pdtdesk/internal/stack/coding/bits"
)

// ErrControl means a control PDU. The draft names two (table 25), and gives neither a format or a procedure.
var ErrControl = errors.New("a control PDU, for which the draft has no format")

// The lengths of a sequence number (table 23).
const (
	Signalling = 5
	Short      = 7
	Long       = 12
)

const macLength = 4

// Header is that of a data PDU (7.3.2).
type Header struct {
	// Bits is the length of the sequence number, which the PDU does not tell.
	Bits int
	SN   int
}

// Size is in bytes.
func (h *Header) Size() int { return (h.Bits + 8) / 8 }

// Layout states it.
func (h *Header) Layout(f *bits.Fields) {
	if h.Bits != Signalling && !f.Says("D/C", true) {
		f.Fail(ErrControl)
	}
	if h.Bits != Short {
		f.Reserved(3)
	}
	f.Ranged("SN", 0, 1<<h.Bits-1, &h.SN)
}
