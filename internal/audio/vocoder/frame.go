package vocoder

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"pdtdesk/internal/audio/dtmf"
)

// payload is the 48 bits of a frame, the most important first. They are sent as
//
//	first:12 parity:12 second:12 rest:20 | parity:12 last:4
//
// and encryption cuts the frame at the bar.
type payload uint64

// codec2Frame is 20 ms of Codec2 2400: voicing:1, pitch and energy:8, voicing:1, ten Gray-coded
// line spectral pairs of 4, 4, 4, 4, 4, 4, 4, 3, 3 and 2 bits, and 2 spare.
type codec2Frame [6]byte

// importance lists the bits of a codec2Frame in the order of a payload.
var importance = [48]uint8{
	1, 2, 3, 4, 5, 6, 7, 8, 0, 9, 18, 22,
	10, 14, 26, 30, 34, 15, 19, 23, 27, 31, 35, 38,
	11, 12, 13, 16, 17, 20, 21, 24, 25, 28, 29, 32, 33, 36, 37, 39, 41, 42, 44, 45,
	40, 43, 46, 47,
}

func (f *codec2Frame) payload() (p payload) {
	for _, bit := range importance {
		p = p<<1 | payload(f[bit/8]>>(7-bit%8)&1)
	}
	return p
}

func (p payload) codec2() (f codec2Frame) {
	for i, bit := range importance {
		f[bit/8] |= byte(p>>(47-i)&1) << (7 - bit%8)
	}
	return f
}

func protect(payloads [burstFrames]payload, sealed bool) (frames Frames) {
	code := golayCode()
	for i, p := range payloads {
		frame := frames[i*frameBytes:]
		first, middle := uint64(p>>36), uint64(uint32(p>>4))
		binary.BigEndian.PutUint64(frame, first<<52|code.parity(first)<<40|middle<<8)
		if !sealed {
			binary.BigEndian.PutUint16(frame[7:], uint16(code.parity(middle>>20)<<4)|uint16(p&0xF))
		}
	}
	return frames
}

// More than half of all random words lie within reach of a codeword, so the corrections of a whole
// burst are limited too. Random bits then pass once in 60,000 sealed bursts, and far less in the clear.
const mostFlipsClear, mostFlipsSealed = 9, 4

func correct(frames Frames, sealed bool) (payloads [burstFrames]payload, ok bool) {
	code := golayCode()
	allowed := mostFlipsClear
	if sealed {
		allowed = mostFlipsSealed
	}
	for i := range payloads {
		frame := frames[i*frameBytes:]
		head := binary.BigEndian.Uint64(frame)
		first, flips, ok := code.correct(head>>52, head>>40&golayMask)
		if allowed -= flips; !ok {
			return payloads, false
		}
		second, rest, last := head>>28&golayMask, head>>8&(1<<20-1), uint64(0)
		if !sealed {
			tail := uint64(binary.BigEndian.Uint16(frame[7:]))
			second, flips, ok = code.correct(second, tail>>4)
			if allowed -= flips; !ok {
				return payloads, false
			}
			last = tail & 0xF
		}
		payloads[i] = payload(first<<36 | second<<24 | rest<<4 | last)
	}
	return payloads, allowed >= 0
}

// Intact reports whether the FEC of a Codec2 burst holds. It needs no library.
func Intact(frames Frames, sealed bool) bool {
	_, ok := correct(frames, sealed)
	return ok
}

// Codec2 garbles tone pairs, so a key travels as its number (GA/T 1366 5.1.4), three times over:
// keyMark:8, key:4, keySignature:32.
const (
	keyMark      = 0xD7
	keySignature = 0x6B1E_94C5
	// mostSignatureFlips allows for the signature's having little or no FEC.
	mostSignatureFlips = 5
)

func keyPayloads(key rune) [burstFrames]payload {
	p := keyMark<<40 | payload(strings.IndexRune(dtmf.Keys, key))<<36 | keySignature<<4
	return [burstFrames]payload{p, p, p}
}

// keyOf returns the key that a burst carries, or zero for speech.
func keyOf(payloads [burstFrames]payload) rune {
	flips := 0
	for _, p := range payloads {
		if p>>40 != keyMark || p>>36 != payloads[0]>>36 {
			return 0
		}
		flips += bits.OnesCount32(uint32(p>>4) ^ keySignature)
	}
	if flips > burstFrames*mostSignatureFlips {
		return 0
	}
	return rune(dtmf.Keys[payloads[0]>>36&0xF])
}
