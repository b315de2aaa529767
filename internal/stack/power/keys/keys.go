// Package keys holds stand-ins for the power data radio's security, whose algorithms are in texts that
// were not available. They fill the standard's fields, with trunking's HMAC-SM3 and SM4, and work
// with no real equipment.
package keys

import (
	"crypto/hmac"
	"encoding/binary"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
)

// Key is a 128-bit secret.
type Key = security.Key

func numbers(values ...uint64) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint64(data, v)
	}
	return data
}

// Code returns some bits of a MAC over numbers.
func Code(key *Key, purpose string, terminal pdu.Address, width int, values ...uint64) uint64 {
	return bits.Get(key.Sum(purpose, numbering.Address(terminal), numbers(values...)), 0, width)
}

// wrappedBytes is table 116's 352 bits: a nonce of a counter and a gateway, the key, and a MAC.
const nonceBytes, wrappedBytes = 12, 44

// Wrap hides a key for a terminal. The gateway says what it is for, and the counter must rise.
func Wrap(root *Key, terminal, gateway pdu.Address, counter uint64, key Key) []byte {
	nonce := binary.BigEndian.AppendUint32(numbers(counter), uint32(gateway))
	root.Mask(nonce, key[:])
	wrapped := slices.Concat(nonce, key[:])
	return append(wrapped, root.Sum("key", numbering.Address(terminal), wrapped)...)[:wrappedBytes]
}

// Unwrap undoes Wrap.
func Unwrap(root *Key, terminal, gateway pdu.Address, wrapped []byte) (key Key, counter uint64, ok bool) {
	if len(wrapped) != wrappedBytes {
		return key, 0, false
	}
	key, counter = Key(wrapped[nonceBytes:]), binary.BigEndian.Uint64(wrapped)
	root.Mask(wrapped[:nonceBytes], key[:])
	return key, counter, hmac.Equal(wrapped, Wrap(root, terminal, gateway, counter, key))
}

func tag(key *Key, p pdu.Parties, counter uint32, data []byte) uint32 {
	return binary.BigEndian.Uint32(key.Sum("power data", numbering.Address(p.From), numbers(uint64(p.To), uint64(counter)), data))
}

// Seal enciphers user data from end to end, and keeps its length (9.3.3). A sender never repeats a counter.
func Seal(key *Key, p pdu.Parties, counter uint32, data []byte) ([]byte, *pdu.Seal) {
	data = slices.Clone(data)
	key.Mask(numbers(uint64(p.From)<<32|uint64(counter)), data)
	return data, &pdu.Seal{Counter: counter, Tag: tag(key, p, counter, data)}
}

// Open undoes Seal. It fails with no key, or the wrong one.
func Open(key *Key, p pdu.Parties, seal *pdu.Seal, data []byte) ([]byte, bool) {
	if key == nil || seal.Tag != tag(key, p, seal.Counter, data) {
		return nil, false
	}
	data, _ = Seal(key, p, seal.Counter, data)
	return data, true
}

// Place is where and when a burst is sent, which no other shares.
type Place struct {
	Channel uint16
	Frame   uint32
	Slot    int
}

// Air returns a burst enciphered for the air, or deciphered. A control PDU's first two bytes stay clear.
func Air(key *Key, at Place, b *burst.Burst) *burst.Burst {
	out, clearBytes, way := *b, 2, uint64(0)
	out.Payload = slices.Clone(b.Payload)
	switch b.Type {
	case burst.OneCSBK, burst.EncipheredCSBK:
		out.Type ^= burst.OneCSBK ^ burst.EncipheredCSBK
		out.Payload[0] ^= pdu.ProtectFlag
	case burst.MBCStart, burst.EncipheredMBC:
		out.Type ^= burst.MBCStart ^ burst.EncipheredMBC
		out.Payload[0] ^= pdu.ProtectFlag
	case burst.TwoHeaders, burst.EncipheredHeader:
		out.Type, clearBytes = b.Type^burst.TwoHeaders^burst.EncipheredHeader, 0
	default:
		clearBytes = 0
	}
	if b.Uplink {
		way = 1
	}
	key.Mask(numbers(uint64(at.Channel)<<48|uint64(at.Frame)<<16|uint64(at.Slot)<<8|way), out.Payload[clearBytes:])
	return &out
}
