// Package explain lays a PDU of the mesh open, and then each PDU within it.
package explain

import (
	"fmt"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
)

// The layers. Scripts rely on these words.
const (
	MAC  = "mac"
	RLC  = "rlc"
	PDCP = "pdcp"
	RRC  = "rrc"
)

// PDU is one of any layer.
type PDU struct {
	Layer, Name string
	// LCID is zero where the PDU is not a bearer's.
	LCID   int
	Bytes  []byte
	Fields []bits.Field
	// Err is why a node would drop it. The fields may be there all the same.
	Err error
}

func (p *PDU) addBytes(name string, at int, data []byte) {
	if len(data) > 0 {
		p.Fields = append(p.Fields, bits.Field{Name: name, Offset: 8 * at, Width: 8 * len(data), Value: data})
	}
}

// Message explains an RRC message.
func Message(m rrc.Message) PDU {
	p := PDU{Layer: RRC, Name: m.Name()}
	p.Bytes, p.Fields = rrc.Inspect(m)
	return p
}

// OfRRC explains the bytes of one.
func OfRRC(channel rrc.Channel, data []byte) PDU {
	m, err := rrc.Decode(channel, data)
	if err != nil {
		return PDU{Layer: RRC, Name: "RRC", Bytes: data, Err: err}
	}
	return Message(m)
}

// OfResponse explains a random access response.
func OfResponse(data []byte) PDU {
	layout := bits.Layout((&mac.Response{}).Layout)
	p := PDU{Layer: MAC, Name: "RAR", Bytes: data, Err: layout.Decode(data)}
	if p.Err == nil {
		p.Fields = layout.Inspect(data)
	}
	return p
}

// OfBlock explains a transport block.
func OfBlock(b *mac.Block) []PDU {
	if b.RNTI == mac.SystemRNTI {
		return []PDU{OfRRC(rrc.BCCH, b.Data)}
	} else if b.RNTI.IsAccess() {
		return []PDU{OfResponse(b.Data)}
	}
	return OfMAC(b.Data)
}

// RadioOf returns the default configuration of an LCID, if it has one (6.5).
func RadioOf(lcid int) (node.Radio, bool) {
	if i := slices.IndexFunc(node.Radios, func(r node.Radio) bool { return r.LCID == lcid }); i >= 0 {
		return node.Radios[i], true
	}
	return node.Radio{}, false
}

// OfMAC explains a PDU on the TCH, and takes its bearers to have their default configurations.
func OfMAC(data []byte) []PDU {
	h, err := mac.Decode(data)
	all := []PDU{{Layer: MAC, Name: "MAC", Bytes: data, Err: err}}
	if err != nil {
		return all
	}
	all[0].Fields = bits.Layout(h.Layout).Inspect(data)
	at := len(data)
	for _, part := range h.Parts {
		at -= len(part.Data)
	}
	for _, part := range h.Parts {
		name := fmt.Sprint("SDU, LCID ", part.LCID)
		if r, ok := RadioOf(part.LCID); ok {
			all = append(all, OfRLC(r, part.Data)...)
		} else if part.LCID == mac.Padding {
			name = "padding"
		}
		all[0].addBytes(name, at, part.Data)
		at += len(part.Data)
	}
	return all
}

// OfRLC explains an RLC PDU, and each PDCP PDU that begins in it, where the radio gives their kind.
func OfRLC(r node.Radio, data []byte) []PDU {
	decoded, err := rlc.DecodeHeader(r.Format, data)
	all := []PDU{{Layer: RLC, Name: "RLC", LCID: r.LCID, Bytes: data, Err: err}}
	if err != nil {
		return all
	}
	all[0].Name, all[0].Fields = decoded.Name(), bits.Layout(decoded.Layout).Inspect(data)
	d, ok := decoded.(*rlc.Data)
	if !ok {
		return all
	} else if all[0].Err = d.Check(); all[0].Err != nil {
		return all
	}
	at, pieces := d.HeaderSize(), d.Pieces()
	for i, piece := range pieces {
		all[0].addBytes("data", at, piece)
		whole := i < len(pieces)-1 || !d.Unfinished
		if at += len(piece); r.PDCPBits != 0 && (i > 0 || !d.Continues) && (whole || len(piece) > 1) {
			all = append(all, OfPDCP(r, piece, whole)...)
		}
	}
	return all
}

// OfPDCP explains a PDCP PDU or its start. One of signalling that is not ciphered shows its RRC message too.
func OfPDCP(r node.Radio, data []byte, whole bool) []PDU {
	const macLength = 4
	h := &pdcp.Header{Bits: r.PDCPBits}
	p := PDU{Layer: PDCP, Name: "PDCP", LCID: r.LCID, Bytes: data, Err: bits.Layout(h.Layout).Decode(data)}
	if p.Err != nil {
		return []PDU{p}
	}
	p.Fields = bits.Layout(h.Layout).Inspect(data)
	body := data[h.Size():]
	if r.PDCPBits != pdcp.Signalling || !whole {
		p.addBytes("data", h.Size(), body)
		return []PDU{p}
	} else if len(body) <= macLength {
		p.Err = fmt.Errorf("MAC-I: %w", bits.ErrTruncated)
		return []PDU{p}
	}
	body = body[:len(body)-macLength]
	p.addBytes("data", h.Size(), body)
	p.addBytes("MAC-I", len(data)-macLength, data[len(data)-macLength:])
	if len(body) > node.SignalHeader && !slices.ContainsFunc(body[6:node.SignalHeader], func(b byte) bool { return b != 0xFF }) {
		return []PDU{p, OfRRC(rrc.DCCH, body[node.SignalHeader:])}
	}
	return []PDU{p}
}
