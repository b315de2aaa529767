package security

import (
	"crypto/cipher"
	"crypto/hmac"
	"slices"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
)

const (
	counterBytes = 5
	tagBytes     = 4
	// SealOverhead is what Seal adds to data.
	SealOverhead = counterBytes + tagBytes

	frameBytes = 9
	// SealedFrameBytes is how much of each 72-bit vocoder frame survives encryption. The rest
	// carries the counter and a check, so that each burst deciphers by itself.
	SealedFrameBytes = 7
)

// EndToEnd enciphers what one terminal sends. An IV is the sender's address and a 40-bit counter,
// which steps with every burst and message, so none is used twice.
type EndToEnd struct {
	key     Key
	block   cipher.Block
	sender  numbering.Address
	counter uint64
}

// NewEndToEnd returns a terminal's cipher. Its counter must start where no earlier run has been.
func NewEndToEnd(key Key, sender numbering.Address, counter uint64) *EndToEnd {
	return &EndToEnd{key, key.block(), sender, counter}
}

func (e *EndToEnd) next() []byte {
	e.counter++
	return appendLow(nil, e.counter, counterBytes)
}

func (e *EndToEnd) mask(sender numbering.Address, counter, data []byte) {
	var iv [16]byte
	copy(iv[:], append(appendLow(nil, uint64(sender), 3), counter...))
	mask(e.block, iv, data)
}

// Seal enciphers data, and guards it against change.
func (e *EndToEnd) Seal(data []byte) []byte {
	sealed := append(e.next(), data...)
	e.mask(e.sender, sealed[:counterBytes], sealed[counterBytes:])
	return append(sealed, e.key.sum("data", e.sender, sealed)[:tagBytes]...)
}

// Open undoes Seal. It fails on a nil receiver, which holds no key.
func (e *EndToEnd) Open(sender numbering.Address, sealed []byte) ([]byte, bool) {
	end := len(sealed) - tagBytes
	if e == nil || end < counterBytes || !hmac.Equal(sealed[end:], e.key.sum("data", sender, sealed[:end])[:tagBytes]) {
		return nil, false
	}
	data := slices.Clone(sealed[counterBytes:end])
	e.mask(sender, sealed[:counterBytes], data)
	return data, true
}

// speech is one burst's frames without their last bytes, and then a byte that is zero in the clear.
type speech [3*SealedFrameBytes + 1]byte

// SealSpeech enciphers one burst.
func (e *EndToEnd) SealSpeech(frames link.VoiceFrames) link.VoiceFrames {
	var s speech
	for i := range 3 {
		copy(s[i*SealedFrameBytes:], frames[i*frameBytes:][:SealedFrameBytes])
	}
	counter := e.next()
	e.mask(e.sender, counter, s[:])
	return link.VoiceFrames(append(s[:], counter...))
}

// OpenSpeech undoes SealSpeech. It fails on a nil receiver, and on all but one in 256 bursts of another key.
func (e *EndToEnd) OpenSpeech(sender numbering.Address, sealed link.VoiceFrames) (frames link.VoiceFrames, ok bool) {
	if e == nil {
		return frames, false
	}
	s := speech(sealed[:])
	e.mask(sender, sealed[len(s):], s[:])
	for i := range 3 {
		copy(frames[i*frameBytes:], s[i*SealedFrameBytes:][:SealedFrameBytes])
	}
	return frames, s[len(s)-1] == 0
}
