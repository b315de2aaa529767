package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
)

// Narrow turns a stream of UTF-16 into UTF-8, and leaves any other as it is. It suits a log of any
// length, whose lines may differ in their coding, and may hold noise.
func Narrow(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	_, _ = buffered.Peek(2) // an error comes again with the first read
	start, _ := buffered.Peek(buffered.Buffered())
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	halfOf := func(side int) bool { return zeros[side] > len(start)/4 && zeros[1-side] <= zeros[side]/8 }
	switch {
	case bytes.HasPrefix(start, []byte{0xFF, 0xFE}) && zeros[1] > zeros[0], halfOf(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case bytes.HasPrefix(start, []byte{0xFE, 0xFF}) && zeros[0] > zeros[1], halfOf(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}
