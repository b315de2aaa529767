package burst

import (
	mathbits "math/bits"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// Received is a burst as a receiver hands it to the link layer.
type Received struct {
	Burst
	// Time is the start of the burst, from the start of the input.
	Time time.Duration
	Slot Slot
	// Lane, 0 or 1, tells the two slots apart even where the signal does not number them.
	Lane uint8

	// Framing is the quality of the slot type or EMB, and Content that of a data burst's block.
	Framing, Content fec.Quality
	// SoftFragment is decoded later, with the other fragments of its link control.
	SoftFragment [FragmentBits]float32

	HasCACH bool
	CACH    ReceivedCACH

	// Errors of the Compared bits, whose sent values are known, arrived wrong.
	Errors, Compared int
	syncErrors       int
}

// Decode fills r, afresh, from 264 soft bits of a known kind.
func (r *Received) Decode(soft bits.Soft, kind Kind, origin Origin, syncs *SyncWords) {
	*r = Received{Burst: Burst{Kind: kind, Origin: origin}}
	var outer [voiceBits]float32
	middle := bits.Soft(peel(outer[:], soft))
	if kind != VoiceEmbedded {
		r.syncErrors = mathbits.OnesCount64(middle.Uint() ^ syncs.Word(kind, origin))
		r.count(r.syncErrors, SyncBits)
	}
	switch kind {
	case Data:
		var info [infoBits]float32
		var slotType uint32
		slotType, r.Framing = slotTypeCode.Decode(peel(info[:], outer[:]))
		r.Colour, r.Type = uint8(slotType>>4), DataType(slotType&0xF)
		r.count(r.Framing.Flips, slotTypeBits)
		var compared int
		r.Content, compared = r.decodeInfo(info[:])
		r.count(r.Content.Flips, compared)
	case VoiceSync:
		bits.Soft(outer[:]).Pack(r.Voice[:])
	case VoiceEmbedded:
		bits.Soft(outer[:]).Pack(r.Voice[:])
		var emb [embBits]float32
		copy(r.SoftFragment[:], peel(emb[:], middle))
		r.decodeEMB(emb[:])
	case Reverse:
		r.decodeEMB(peel(r.SoftFragment[:], outer[reverseStart:voiceBits-reverseStart]))
	}
}

func (r *Received) decodeEMB(soft bits.Soft) {
	var emb uint32
	emb, r.Framing = embCode.Decode(soft)
	r.Colour, r.Preemption, r.Part = uint8(emb>>3), emb&4 != 0, Part(emb&3)
	r.Fragment = uint32(bits.Soft(r.SoftFragment[:]).Uint())
	r.count(r.Framing.Flips, embBits)
}

func (r *Received) count(errors, compared int) {
	r.Errors += errors
	r.Compared += compared
}

// DiscountSync takes the sync out of Errors and Compared.
func (r *Received) DiscountSync() { r.count(-r.syncErrors, -SyncBits) }

// DecodePacked fills r from a burst that was stored as 33 bytes. Missing bytes read as zeroes.
func (r *Received) DecodePacked(packed []byte, syncs *SyncWords) {
	var whole [Bytes]byte
	var soft [Bits]float32
	copy(whole[:], packed)
	bits.Soft(soft[:]).Unpack(whole[:])
	kind, origin := syncs.Match(bits.Get(whole[:], SyncOffset, SyncBits))
	r.Decode(soft[:], kind, origin, syncs)
	r.Slot = origin.Slot()
}

// Proven reports whether a data burst's codes hold too well for chance. Noise and wrong polarity
// leave about 25 bits of a BPTC block to overrule, and 17 of a rate 3/4 block. Rate 1 has no code.
func (r *Received) Proven() bool {
	if r.Kind != Data || !r.Content.Valid || r.Framing.Flips > 4 {
		return false
	}
	switch r.Type {
	case RateOne:
		return false
	case RateThreeQuarters:
		return r.Content.Flips <= 6
	default:
		return r.Content.Flips <= 18
	}
}
