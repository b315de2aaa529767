package bench

import (
	"bytes"

	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Traffic is what a trial sends.
type Traffic int

// The kinds of traffic.
const (
	// Control is a different PDU in every slot.
	Control Traffic = iota
	// Restricted is the same from a site whose CRCs cannot be checked.
	Restricted
	// Calls is short calls in both slots, each between new parties. Their link controls are scored.
	Calls
)

const (
	callSuperframes = 4
	callBursts      = callSuperframes*burst.SuperframeBursts + 2
	callControls    = callSuperframes + 2
)

func callParties(seed uint64, index int) pdu.Parties {
	call := uint64(index/(2*callBursts)*2 + index%2)
	mixed := (seed<<32 + call + 1) * 0x9E3779B97F4A7C15
	return pdu.Parties{Src: numbering.Address(mixed >> 40), Dst: numbering.Address(mixed >> 16 & 0xFFFFFF), Group: true}
}

func (t Traffic) bursts(seed uint64) scene.Bursts {
	switch t {
	case Restricted:
		return scene.Restricted(scene.ControlPDUs(seed))
	case Calls:
		return func(index int) *burst.Burst {
			parties := callParties(seed, index)
			return &scene.Call(parties.Src, parties.Dst, callSuperframes)[index/2%callBursts]
		}
	default:
		return scene.ControlPDUs(seed)
	}
}

// fit returns how many slots to send for about so many PDUs, and the PDUs that they then hold.
func (t Traffic) fit(pdus int) (slots, sent int) {
	if t != Calls {
		return pdus, pdus
	}
	pairs := max(pdus/(2*callControls), 1)
	return pairs * 2 * callBursts, pairs * 2 * callControls
}

// sent reports whether a PDU is the one that a slot completed.
func (t Traffic) sent(r *link.Received, seed uint64, index int) bool {
	if t == Calls {
		voice, ok := r.Body.(*pdu.Voice)
		return ok && *voice == pdu.Voice{Parties: callParties(seed, index)}
	}
	_, ok := r.Body.(*pdu.Ack)
	return ok && bytes.Equal(r.Bytes, t.bursts(seed)(index).Payload())
}
