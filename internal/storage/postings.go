package storage

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
)

// wordRows gives, for each word of a shelf, the rows of its block that hold it, in order.
type wordRows map[string][]uint16

func (w wordRows) add(word string, row uint16) {
	if rows := w[word]; len(rows) == 0 || rows[len(rows)-1] != row {
		w[word] = append(rows, row)
	}
}

// encode returns the words, each between line breaks, and their postings in the same order. A
// posting is its length in bytes and then the steps from row to row, all as varints.
func (w wordRows) encode() (words, postings []byte) {
	words = []byte{'\n'}
	var steps []byte
	for _, word := range slices.Sorted(maps.Keys(w)) {
		words = append(append(words, word...), '\n')
		steps = steps[:0]
		previous := uint16(0)
		for _, row := range w[word] {
			steps, previous = binary.AppendUvarint(steps, uint64(row-previous)), row
		}
		postings = append(binary.AppendUvarint(postings, uint64(len(steps))), steps...)
	}
	return words, postings
}

// rowSet holds rows of one block.
type rowSet [blockRows / 64]uint64

func (s *rowSet) has(row int64) bool { return s[row/64]&(1<<(row%64)) != 0 }

// keepOnly removes the rows that other lacks, and reports whether any are left.
func (s *rowSet) keepOnly(other *rowSet) bool {
	for i := range s {
		s[i] &= other[i]
	}
	return *s != rowSet{}
}

// addMatches adds the rows of each word that contains needle. A needle between line breaks matches
// a whole word. It reports false if the shelf is not as encode wrote it.
func (s *rowSet) addMatches(words, postings, needle []byte) bool {
	for {
		at := bytes.Index(words, needle)
		if at < 0 {
			return true
		}
		// The word that matched follows the last of these line breaks.
		var steps []byte
		for range bytes.Count(words[:at+1], []byte{'\n'}) {
			length, size := binary.Uvarint(postings)
			if size <= 0 || length > uint64(len(postings)-size) {
				return false
			}
			steps, postings = postings[size:][:length], postings[size:][length:]
		}
		end := bytes.IndexByte(words[at+1:], '\n')
		if end < 0 || !s.addSteps(steps) {
			return false
		}
		words = words[at+1+end:]
	}
}

func (s *rowSet) addSteps(steps []byte) bool {
	for row := uint64(0); len(steps) > 0; {
		step, size := binary.Uvarint(steps)
		if row += step; size <= 0 || row >= blockRows {
			return false
		}
		s[row/64] |= 1 << (row % 64)
		steps = steps[size:]
	}
	return true
}
