// Package burst codes the 264-bit bursts of the 4FSK air interface, and the CACH between them
// (ETSI TS 102 361-1 clauses 6 and 9.1, annex B). It corrects errors but checks no CRC.
package burst

import (
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// Sizes in bits, and the timing.
const (
	Bits         = 264
	Bytes        = Bits / 8
	SyncBits     = 48
	SyncOffset   = 108
	FragmentBits = 32

	SlotTime = 30 * time.Millisecond
	// FrameTime is the interval between the bursts of one slot.
	FrameTime = 2 * SlotTime
	// SuperframeBursts is the number of voice bursts, A to F, from one sync to the next.
	SuperframeBursts = 6
)

const (
	syncEnd      = SyncOffset + SyncBits
	infoBits     = 196
	slotTypeBits = 20
	embBits      = 16
	voiceBits    = 216
)

// Kind is the form of a burst.
type Kind uint8

// The forms of a burst.
const (
	// Data carries signalling or data around a data sync.
	Data Kind = iota
	// VoiceSync is burst A of a superframe.
	VoiceSync
	// VoiceEmbedded is one of bursts B to F, with embedded signalling in place of the sync.
	VoiceEmbedded
	// Reverse is the short reverse channel burst. It fills only the middle 96 bits.
	Reverse
)

// Part tells where a fragment belongs in its link control (LCSS).
type Part uint8

// The places of a fragment.
const (
	Single Part = iota
	First
	Last
	Continuation
)

// FragmentOrder is the order of the four fragments of an embedded or short LC.
var FragmentOrder = [4]Part{First, Continuation, Continuation, Last}

// Burst is the content of one burst, without its error correction.
type Burst struct {
	Kind   Kind
	Origin Origin
	// Colour is absent from a VoiceSync burst.
	Colour uint8

	// Type, Block and Restricted belong to Data bursts.
	Type  DataType
	Block [24]byte
	// Restricted is the reserved BPTC bit that restricted-access sites set.
	Restricted bool

	// Voice holds three 72-bit vocoder frames, untouched.
	Voice [voiceBits / 8]byte

	// Preemption (PI), Part and Fragment belong to VoiceEmbedded and Reverse bursts.
	Preemption bool
	Part       Part
	Fragment   uint32
}

// Payload returns the part of Block that the data type uses.
func (b *Burst) Payload() []byte { return b.Block[:b.Type.BlockBytes()] }

var (
	slotTypeCode = fec.NewBlock(8, 0xC75, true)
	embCode      = fec.NewBlock(7, 0x139, true)
)

// Encode returns the burst as sent.
func (b *Burst) Encode(syncs *SyncWords) (packed [Bytes]byte) {
	var air [Bits]uint8
	middle := bits.Unpacked(air[SyncOffset:syncEnd])
	var outer [voiceBits]uint8
	switch b.Kind {
	case Data:
		middle.SetUint(syncs.Data[b.Origin])
		var info [infoBits]uint8
		var slotType [slotTypeBits]uint8
		b.encodeInfo(info[:])
		bits.Unpacked(slotType[:]).SetUint(uint64(slotTypeCode.Encode(uint32(b.Colour&0xF)<<4 | uint32(b.Type&0xF))))
		surround(outer[:], info[:], slotType[:])
	case VoiceSync:
		middle.SetUint(syncs.Voice[b.Origin])
		bits.Unpacked(outer[:]).Unpack(b.Voice[:])
	case VoiceEmbedded:
		emb := b.emb()
		middle.SetUint(emb>>8<<40 | uint64(b.Fragment)<<8 | emb&0xFF)
		bits.Unpacked(outer[:]).Unpack(b.Voice[:])
	case Reverse:
		middle.SetUint(syncs.Reverse)
		fragment := uint64(b.Fragment)
		bits.Unpacked(outer[reverseStart : voiceBits-reverseStart]).SetUint(fragment>>16<<32 | b.emb()<<16 | fragment&0xFFFF)
	}
	surround(air[:], outer[:], middle)
	bits.Unpacked(air[:]).Pack(packed[:])
	return packed
}

// reverseStart is the first bit of a reverse channel burst.
const reverseStart = SyncOffset - (FragmentBits+embBits)/2

func (b *Burst) emb() uint64 {
	data := uint32(b.Colour&0xF)<<3 | uint32(b.Part&3)
	if b.Preemption {
		data |= 4
	}
	return uint64(embCode.Encode(data))
}

// surround puts inner between the two halves of outer. Every field of a burst is split this way.
func surround[T any](whole, outer, inner []T) {
	half := len(outer) / 2
	copy(whole[half:], inner)
	copy(whole, outer[:half])
	copy(whole[half+len(inner):], outer[half:])
}

// peel undoes surround: it fills outer, and returns the inner part.
func peel[T any](outer, whole []T) (inner []T) {
	half := len(outer) / 2
	copy(outer, whole[:half])
	copy(outer[half:], whole[len(whole)-half:])
	return whole[half : len(whole)-half]
}
