package fec

// ReedSolomonParity returns the three parity bytes of the (12,9) code that checks link control
// (ETSI TS 102 361-1 B.3.6). It is used only to detect errors: correcting with it would let more
// wrong words through.
func ReedSolomonParity(data []byte) uint32 {
	var high, middle, low byte
	for _, b := range data {
		feedback := b ^ high
		high, middle, low = middle^multiply(feedback, 14), low^multiply(feedback, 56), multiply(feedback, 64)
	}
	return uint32(high)<<16 | uint32(middle)<<8 | uint32(low)
}

// multiply works in GF(256) with the polynomial 0x11D.
func multiply(a, b byte) (product byte) {
	for ; b != 0; b >>= 1 {
		product ^= a * (b & 1)
		a = a<<1 ^ 0x1D*(a>>7)
	}
	return product
}
