package pdcp

import (
	"crypto/subtle"

	"github.com/emmansun/gmsm/zuc"
)

// Key is one of 128 bits. A nil one stands for the null algorithm (tables 21 and 22).
type Key [16]byte

// Input is what both algorithms take beside their key.
type Input struct{ Count, Bearer, Direction uint32 }

// Cipher applies 128-EEA3 in place.
func (k *Key) Cipher(in Input, data []byte) {
	if k != nil {
		stream, _ := zuc.NewEEACipher(k[:], in.Count, in.Bearer, in.Direction) // only a key of another length fails
		// This version of gmsm gives zeroes in place, and without assembly it can overrun a part of a word.
		keystream := make([]byte, (len(data)+3)/4*4)
		stream.XORKeyStream(keystream, make([]byte, len(keystream)))
		subtle.XORBytes(data, data, keystream)
	}
}

// MAC returns the 128-EIA3 code of so many bits, or zeroes with no key (7.3.3.4).
func (k *Key) MAC(in Input, data []byte, bits int) []byte {
	if k == nil {
		return make([]byte, macLength)
	}
	hash, _ := zuc.NewEIAHash(k[:], in.Count, in.Bearer, in.Direction) // only a key of another length fails
	return hash.Finish(data, bits)
}
