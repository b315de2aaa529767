package content

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Whatever the bytes, a text is UTF-8 without a zero, and a position is on the globe.
func FuzzRead(f *testing.F) {
	for code := range uint8(25) {
		f.Add(code, uint8(0), MotorolaText(pdu.Parties{}, "你好").Data)
	}
	f.Add(uint8(1), uint8(3), HyteraText("撤离").Data)
	f.Add(uint8(0), uint8(0), []byte("\x0d\x09\x66 latitude"))
	f.Add(uint8(0), uint8(0), []byte("$RMC,,A,NaN,N,Inf,E*00"))
	f.Fuzz(func(t *testing.T, code, spareBits uint8, data []byte) {
		payload := pdu.Payload{Data: data, Bits: max(8*len(data)-int(spareBits%8), 0)}
		read := []Content{{Text: joinAlias(data)}, {Position: readLRRP(data)}, {Position: readSentence(data)}}
		for _, header := range []pdu.Header{ipHeader, compressedHeader, defined(code), udt(code % 16)} {
			read = append(read, Read(profile.DMR(), header, payload), Read(profile.PDT(), header, payload))
		}
		for _, c := range read {
			if !utf8.ValidString(c.Text) || strings.Contains(c.Text, "\x00") || c.Position != nil && !c.Position.valid() {
				t.Errorf("read %q, %v", c.Text, c.Position)
			}
		}
	})
}
