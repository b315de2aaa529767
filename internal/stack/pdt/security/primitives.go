package security

import "pdtdesk/internal/stack/pdt/numbering"

// Sum returns an HMAC-SM3, for a system whose messages have other shapes. The purpose keeps one use
// from passing as another.
func (k *Key) Sum(purpose string, radio numbering.Address, parts ...[]byte) []byte {
	return k.sum(purpose, radio, parts...)
}

// Mask lays SM4's counter stream over data, in place. No nonce, of at most 14 bytes, may be used twice.
func (k *Key) Mask(nonce, data []byte) {
	var iv [16]byte
	copy(iv[:14], nonce)
	mask(k.block(), iv, data)
}
