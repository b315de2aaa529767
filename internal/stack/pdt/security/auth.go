package security

import (
	"bytes"
	"crypto/hmac"
	"crypto/subtle"
	"math/rand/v2"
	"slices"

	"pdtdesk/internal/stack/pdt/numbering"
)

// A challenge is `random:8 sequence:6 [air key:16] MAC:8`, in bytes. Its answer is a MAC, or
// `sequence:6 MAC:8` from a radio that has seen a later challenge.
const (
	randomBytes   = 8
	sequenceBytes = 6
	macBytes      = 8
	headBytes     = randomBytes + sequenceBytes

	// MaxAnswerBytes is the length of the longer answer.
	MaxAnswerBytes = sequenceBytes + macBytes
)

// Verdict is what one side makes of the other's proof.
type Verdict uint8

// The verdicts.
const (
	Forged Verdict = iota
	Genuine
	// Stale means that the challenge is older than one that the radio has accepted.
	Stale
)

// Centre is the authentication centre (YJ/T 43.1 3.6).
type Centre struct {
	keys     func(numbering.Address) Key
	random   *rand.Rand
	sequence map[numbering.Address]uint64
}

// NewCentre returns a centre that looks each radio's key up in keys.
func NewCentre(keys func(numbering.Address) Key, random *rand.Rand) *Centre {
	return &Centre{keys, random, map[numbering.Address]uint64{}}
}

// Challenge returns a fresh challenge, which proves the network too. It carries airKey, if that is set.
func (c *Centre) Challenge(radio numbering.Address, airKey *Key) []byte {
	key := c.keys(radio)
	c.sequence[radio]++
	challenge := appendLow(appendLow(nil, c.random.Uint64(), randomBytes), c.sequence[radio], sequenceBytes)
	if airKey != nil {
		wrapped := key.wrap(radio, challenge, airKey[:])
		challenge = append(challenge, wrapped[:]...)
	}
	return append(challenge, key.sum("network", radio, challenge)[:macBytes]...)
}

// wrap hides an air key, and reveals a hidden one.
func (k *Key) wrap(radio numbering.Address, challenge, airKey []byte) (wrapped Key) {
	subtle.XORBytes(wrapped[:], airKey, k.sum("wrap", radio, challenge[:headBytes]))
	return wrapped
}

// Check judges the answer to a challenge. After Stale, the next challenge will be fresh to the radio.
func (c *Centre) Check(radio numbering.Address, challenge, answer []byte) Verdict {
	key := c.keys(radio)
	if hmac.Equal(answer, key.sum("radio", radio, challenge)[:macBytes]) {
		return Genuine
	}
	if len(answer) == MaxAnswerBytes && hmac.Equal(answer, key.resync(radio, challenge, readLow(answer[:sequenceBytes]))) {
		c.sequence[radio] = max(c.sequence[radio], readLow(answer[:sequenceBytes]))
		return Stale
	}
	return Forged
}

func (k *Key) resync(radio numbering.Address, challenge []byte, sequence uint64) []byte {
	seen := appendLow(nil, sequence, sequenceBytes)
	return slices.Concat(seen, k.sum("resync", radio, challenge, seen)[:macBytes])
}

// Sign answers the 24-bit challenge with which a radio tests an order, such as to stun it.
func (c *Centre) Sign(radio numbering.Address, order string, challenge uint32) uint32 {
	key := c.keys(radio)
	return key.sign(radio, order, challenge)
}

func (k *Key) sign(radio numbering.Address, order string, challenge uint32) uint32 {
	return uint32(readLow(k.sum(order, radio, appendLow(nil, uint64(challenge), 3))[:3]))
}

// Module is a radio's security module (GA/T 1366 5.1.12).
type Module struct {
	radio    numbering.Address
	key      Key
	sequence uint64
	// current is the challenge of this registration, which may come again if its answer was lost.
	current []byte
}

// NewModule returns the module of a radio.
func NewModule(radio numbering.Address, key Key) *Module { return &Module{radio: radio, key: key} }

// Begin starts a registration. From here on, the challenge of the last one is a replay.
func (m *Module) Begin() { m.current = nil }

// Answer judges a challenge. The answer is nil for a forged one, and airKey is nil unless it brought one.
func (m *Module) Answer(challenge []byte) (answer []byte, airKey *Key, verdict Verdict) {
	signed := len(challenge) - macBytes
	if signed != headBytes && signed != headBytes+len(Key{}) ||
		!hmac.Equal(challenge[signed:], m.key.sum("network", m.radio, challenge[:signed])[:macBytes]) {
		return nil, nil, Forged
	}
	sequence := readLow(challenge[randomBytes:headBytes])
	if sequence <= m.sequence && !bytes.Equal(challenge, m.current) {
		return m.key.resync(m.radio, challenge, m.sequence), nil, Stale
	}
	m.sequence, m.current = sequence, slices.Clone(challenge)
	if signed > headBytes {
		airKey = new(m.key.wrap(m.radio, challenge, challenge[headBytes:signed]))
	}
	return m.key.sum("radio", m.radio, challenge)[:macBytes], airKey, Genuine
}

// Signed reports whether the centre made a signature.
func (m *Module) Signed(order string, challenge, signature uint32) bool {
	return m.key.sign(m.radio, order, challenge) == signature
}
