package storage

import (
	"iter"
	"strings"
)

// A sieve is a bitmap of the runs of digits in a block's hex words. It is a fifth of their size, and
// shows that most blocks cannot hold a given number.
const (
	sieveDigits = 5
	sieveBits   = 18
	sieveBytes  = 1 << sieveBits / 8
)

// sieveMarks gives the bit for each run of sieveDigits in a hex word.
func sieveMarks(word string) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		var run uint32
		for i := range len(word) {
			run = (run<<4 | uint32(strings.IndexByte(hexDigits, word[i]))) % (1 << (4 * sieveDigits))
			// Knuth's multiplicative hash.
			if i >= sieveDigits-1 && !yield(run*2654435761>>(32-sieveBits)) {
				return
			}
		}
	}
}

func newSieve(words wordRows) []byte {
	sieve := make([]byte, sieveBytes)
	for word := range words {
		for mark := range sieveMarks(word) {
			sieve[mark/8] |= 1 << (mark % 8)
		}
	}
	return sieve
}

// passes reports whether any of the words from which a sieve was made can contain a hex needle.
func passes(sieve []byte, needle string) bool {
	for mark := range sieveMarks(needle) {
		if sieve[mark/8]&(1<<(mark%8)) == 0 {
			return false
		}
	}
	return true
}
