// Package link is the power data radio's data link (clauses 8.6 and 8.7): PDUs and packets to and from
// bursts, fragments, and selective retransmission.
package link

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

// The limits, in bytes. An unconfirmed datagram is one fragment, since FSN 0000 means just that (table 89).
const (
	MaxMessage  = 80
	MaxFragment = 1280
	MaxDatagram = 65535
)

const (
	blockBytes   = burst.BlockBytes
	maxBlocks    = MaxFragment / pdu.ConfirmedBytes
	lastFragment = 0b1000
	serialShift  = 5
)

// ErrLimit means that data is empty or too long.
var ErrLimit = errors.New("past a limit")

// Packet is a header with all its data: a fragment, a short message or a response.
type Packet struct {
	pdu.Header
	// Seal is nil for data that is not encrypted from end to end.
	Seal *pdu.Seal
	Data []byte
}

// Fragments cuts a datagram up, and numbers the pieces as table 7 does.
func Fragments(h pdu.Header, datagram []byte) (packets []*Packet, err error) {
	switch {
	case len(datagram) == 0:
		return nil, fault.New(ErrLimit, "there is nothing to send")
	case h.Format == pdu.UDT && len(datagram) > MaxMessage:
		return nil, fault.New(ErrLimit, "a short message holds at most %d bytes, and this has %d", MaxMessage, len(datagram))
	case h.Format == pdu.Unconfirmed && len(datagram) > MaxFragment:
		return nil, fault.New(ErrLimit, "an unconfirmed or multicast datagram holds at most %d bytes, and this has %d", MaxFragment, len(datagram))
	case len(datagram) > MaxDatagram:
		return nil, fault.New(ErrLimit, "a datagram holds at most %d bytes, and this has %d", MaxDatagram, len(datagram))
	}
	for piece := range slices.Chunk(datagram, MaxFragment) {
		packets = append(packets, &Packet{Header: h, Data: piece})
		h.Fragment = h.Fragment%7 + 1
	}
	if h.Format == pdu.Confirmed {
		packets[len(packets)-1].Fragment |= lastFragment
	}
	return packets, nil
}

// Joiner puts one sender's fragments together again.
type Joiner struct {
	data []byte
	next uint8
}

// Add returns the datagram that a packet completes, or nil. One with a fragment missing is dropped.
func (j *Joiner) Add(p *Packet) (datagram []byte) {
	if p.Format != pdu.Confirmed {
		return p.Data
	}
	number := p.Fragment &^ lastFragment
	if number == 0 {
		j.data = nil
	} else if number != j.next || len(j.data)+len(p.Data) > MaxDatagram {
		*j = Joiner{}
		return nil
	}
	if j.data, j.next = append(j.data, p.Data...), number%7+1; p.Fragment&lastFragment != 0 {
		datagram, *j = j.data, Joiner{}
	}
	return datagram
}

// blocks returns the packet's, and sets what its header says of them.
func (p *Packet) blocks() (blocks [][]byte) {
	size := blockBytes
	if p.Format == pdu.Confirmed {
		size = pdu.ConfirmedBytes
	}
	pad := bytes.Repeat([]byte{0xFF}, (size-len(p.Data)%size)%size)
	if p.Format == pdu.UDT {
		p.PadNibbles, p.Sealed = uint8(2*len(pad)), p.Seal != nil
	} else if p.Ending = pdu.Full; len(pad) > 0 {
		p.Ending, pad[0] = pdu.Padded, 0x7F // 10.3.13
	}
	for block := range slices.Chunk(slices.Concat(p.Data, pad), size) {
		if p.Format == pdu.Confirmed {
			block = append(binary.BigEndian.AppendUint16(nil, uint16(len(blocks))<<serialShift), block...)
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// unpad takes the padding from the data, and reports whether it was well formed.
func (p *Packet) unpad() bool {
	end := len(p.Data)
	if p.Format == pdu.UDT {
		end -= int(p.PadNibbles / 2)
	} else if p.Format != pdu.Response && p.Ending == pdu.Padded {
		for end--; end >= 0 && p.Data[end] == 0xFF; {
			end--
		}
		if end >= 0 && p.Data[end] != 0x7F {
			return false
		}
	}
	p.Data = p.Data[:max(end, 0)]
	return end >= 0
}

// Bursts returns the packet's first transmission.
func (p *Packet) Bursts(w burst.Width) []*burst.Burst {
	p.First = true
	return p.transmission(w, p.blocks())
}

// Repeat returns a further copy of an unconfirmed packet.
func (p *Packet) Repeat(w burst.Width) []*burst.Burst {
	p.First = false
	return p.transmission(w, p.blocks())
}

// transmission is the header, then either it again or that of encryption, and then some blocks (8.7.2).
func (p *Packet) transmission(w burst.Width, blocks [][]byte) (bursts []*burst.Burst) {
	p.Following = len(blocks)
	header := pdu.Encode(&p.Header)
	second, kind := header, burst.TwoHeaders
	if p.Seal != nil {
		second = pdu.Encode(p.Seal)
	}
	for payload := range slices.Chunk(slices.Concat(header, second, slices.Concat(blocks...)), w.Blocks()*blockBytes) {
		bursts, kind = append(bursts, burst.New(w, kind, payload)), burst.Data
	}
	return bursts
}

// Signal returns the burst of a control PDU.
func Signal(w burst.Width, c pdu.Control) *burst.Burst {
	data := pdu.Encode(c)
	if len(data) > blockBytes {
		return burst.New(w, burst.MBCStart, data)
	}
	return burst.New(w, burst.OneCSBK, data)
}
