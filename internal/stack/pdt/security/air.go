package security

import (
	"crypto/cipher"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/station"
)

// Air enciphers speech and data blocks between a radio and its site. Signalling stays clear.
// A nil Air does nothing.
type Air struct {
	block cipher.Block
}

// NewAir returns the cipher of a key, or nil for none.
func NewAir(key *Key) *Air {
	if key == nil {
		return nil
	}
	return &Air{key.block()}
}

// Apply enciphers a burst that is sent at a time, or deciphers it. The IV is its frequency and slot.
func (a *Air) Apply(b *burst.Burst, f station.Frequency, at time.Duration) {
	if a == nil {
		return
	}
	var iv [16]byte
	copy(iv[:], appendLow(appendLow(nil, uint64(f.Hz()), 4), uint64(at/burst.SlotTime), 8))
	switch {
	case b.Kind == burst.VoiceSync, b.Kind == burst.VoiceEmbedded:
		mask(a.block, iv, b.Voice[:])
	case b.Type == burst.RateHalf, b.Type == burst.RateThreeQuarters:
		mask(a.block, iv, b.Payload())
	}
}

// Open returns a burst in the clear, and leaves the one that arrived as it is.
func (a *Air) Open(r station.Reception) *burst.Received {
	if a == nil {
		return r.Received
	}
	opened := *r.Received
	a.Apply(&opened.Burst, r.Frequency, r.Time)
	return &opened
}
