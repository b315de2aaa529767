// Package security holds stand-ins for GA/T 1059, whose text was not available: mutual
// authentication on HMAC-SM3, and SM4 end to end and over the air. They work with no real equipment.
package security

import (
	"crypto/cipher"
	"crypto/hmac"
	"encoding/binary"

	"github.com/emmansun/gmsm/sm3"
	"github.com/emmansun/gmsm/sm4"

	"pdtdesk/internal/stack/pdt/numbering"
)

// Key is a 128-bit secret.
type Key [16]byte

// Derive returns the key that a phrase stands for.
func Derive(phrase string) Key {
	sum := sm3.Sum([]byte(phrase))
	return Key(sum[:])
}

// sum returns an HMAC-SM3. The purpose keeps one use from passing as another.
func (k *Key) sum(purpose string, radio numbering.Address, parts ...[]byte) []byte {
	mac := hmac.New(sm3.New, k[:])
	mac.Write(binary.BigEndian.AppendUint32(append([]byte(purpose), 0), uint32(radio)))
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}

func (k *Key) block() cipher.Block {
	block, err := sm4.NewCipher(k[:])
	if err != nil {
		panic(err) // only a wrong length fails
	}
	return block
}

// mask lays SM4's counter stream over data. The last two bytes of the IV must be zero: they count blocks.
func mask(block cipher.Block, iv [sm4.BlockSize]byte, data []byte) {
	cipher.NewCTR(block, iv[:]).XORKeyStream(data, data)
}

// appendLow appends the low bytes of a number.
func appendLow(to []byte, value uint64, size int) []byte {
	return append(to, binary.BigEndian.AppendUint64(nil, value)[8-size:]...)
}

func readLow(data []byte) (value uint64) {
	for _, b := range data {
		value = value<<8 | uint64(b)
	}
	return value
}
