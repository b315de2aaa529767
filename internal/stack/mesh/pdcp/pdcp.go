// Package pdcp is the mesh's packet data convergence protocol (clause 7).
package pdcp

import (
	"crypto/subtle"
	"errors"
	"slices"
	"time"

	"pdtdesk/internal/stack/coding/bits"
)

// MaxSDU is in bytes (7.1.3.1).
const MaxSDU = 8188

// Why a PDU is dropped, beside a fault in its header.
var (
	ErrIntegrity = errors.New("the integrity check failed")
	ErrDuplicate = errors.New("a duplicate")
)

// Config describes one end of a bearer.
type Config struct {
	Bits int
	// Acknowledged is set for a bearer on RLC AM.
	Acknowledged bool
	// Direction is that of what this end sends.
	Bearer, Direction    uint32
	Ciphering, Integrity *Key
	// Discard is zero for no timer.
	Discard time.Duration
	// CountOn has the HFN go on at each wrap, as in LTE. The draft holds it at 1, which uses the keystream again.
	CountOn bool
}

type queued struct {
	data []byte
	at   time.Duration
}

// counter is Next_PDCP_SN and the HFN of one direction.
type counter struct {
	next int
	hfn  uint32
}

// Entity is one end of a bearer.
type Entity struct {
	Config
	// Waiting counts the bytes that RLC has not taken, and Discarded the SDUs whose timer ran out.
	Waiting, Discarded int

	queue  []queued
	tx, rx counter
}

// Queue takes an SDU, which must not change afterwards. It gets its number only when RLC takes it, so a discard leaves no gap.
func (e *Entity) Queue(now time.Duration, sdu []byte) {
	e.queue, e.Waiting = append(e.queue, queued{sdu, now}), e.Waiting+len(sdu)
}

func (e *Entity) pop() (sdu []byte) {
	sdu, e.queue[0] = e.queue[0].data, queued{}
	e.queue, e.Waiting = e.queue[1:], e.Waiting-len(sdu)
	return sdu
}

// Step discards what is too old (7.2.2).
func (e *Entity) Step(now time.Duration) {
	for e.Discard > 0 && len(e.queue) > 0 && now-e.queue[0].at >= e.Discard {
		e.pop()
		e.Discarded++
	}
}

// Drain gives back the SDUs that RLC has not taken.
func (e *Entity) Drain() (sdus [][]byte) {
	for len(e.queue) > 0 {
		sdus = append(sdus, e.pop())
	}
	return sdus
}

func (e *Entity) wrapped(hfn uint32) uint32 {
	if e.CountOn {
		return hfn + 1
	}
	return 1
}

// after returns the counter that follows a sequence number.
func (e *Entity) after(sn int, hfn uint32) counter {
	if sn+1 == 1<<e.Bits {
		return counter{0, e.wrapped(hfn)}
	}
	return counter{sn + 1, hfn}
}

// Next returns the next PDU, or nil (7.2.1.1).
func (e *Entity) Next() []byte {
	if len(e.queue) == 0 {
		return nil
	}
	header, sdu := Header{e.Bits, e.tx.next}, e.pop()
	in := Input{e.tx.hfn<<e.Bits | uint32(header.SN), e.Bearer, e.Direction}
	pdu := make([]byte, header.Size(), header.Size()+len(sdu)+macLength)
	_ = bits.Layout(header.Layout).Encode(pdu) // the number is in range
	if pdu = append(pdu, sdu...); e.Bits == Signalling {
		pdu = append(pdu, e.Integrity.MAC(in, pdu, 8*len(pdu))...)
	}
	e.Ciphering.Cipher(in, pdu[header.Size():])
	e.tx = e.after(header.SN, e.tx.hfn)
	return pdu
}

// Receive returns a PDU's SDU (7.2.1.2). RLC delivers in order, so none has to be held back.
func (e *Entity) Receive(pdu []byte) ([]byte, error) {
	const window = 1 << (Long - 1)
	header := Header{Bits: e.Bits}
	if err := bits.Layout(header.Layout).Decode(pdu); err != nil {
		return nil, err
	} else if e.Bits == Signalling && len(pdu) <= header.Size()+macLength {
		return nil, bits.ErrTruncated
	} else if e.Acknowledged && e.Bits == Long && (header.SN-e.rx.next)&(1<<Long-1) >= window {
		return nil, ErrDuplicate
	}
	hfn := e.rx.hfn
	if header.SN < e.rx.next {
		hfn = e.wrapped(hfn)
	}
	in, pdu := Input{hfn<<e.Bits | uint32(header.SN), e.Bearer, e.Direction ^ 1}, slices.Clone(pdu)
	if e.Ciphering.Cipher(in, pdu[header.Size():]); e.Bits == Signalling {
		body, mac := pdu[:len(pdu)-macLength], pdu[len(pdu)-macLength:]
		if pdu = body; e.Integrity != nil && subtle.ConstantTimeCompare(e.Integrity.MAC(in, body, 8*len(body)), mac) != 1 {
			return nil, ErrIntegrity
		}
	}
	e.rx = e.after(header.SN, hfn)
	return pdu[header.Size():], nil
}
