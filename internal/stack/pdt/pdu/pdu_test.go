package pdu

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/profile"
)

var dmr, pdt = Codec{profile.DMR()}, Codec{profile.PDT()}

func parseAny(c Codec, dataType burst.DataType, data []byte) PDU {
	var block [blockBytes]byte
	copy(block[:], data)
	switch dataType {
	case burst.CSBK, burst.MBCHeader:
		return c.ParseControl(dataType, block)
	case burst.MBCContinuation:
		return c.ParseContinuation(&PDU{Body: &Grant{}}, block[:])
	case burst.DataHeader:
		return c.ParseHeader(block)
	case burst.VoiceHeader, burst.Terminator:
		return c.ParseFullLC(dataType, block)
	case burst.RateHalf, burst.RateThreeQuarters, burst.RateOne:
		return c.ParseBlock(dataType, data, true)
	default:
		return c.ParseOpaque(dataType, data)
	}
}

// expectFields checks a PDU against its name and any of its fields, as in "C_AHOY dst=1 group=true".
func expectFields(t *testing.T, p *PDU, want string) {
	t.Helper()
	got := []string{p.Name}
	for _, field := range p.Fields() {
		value := field.Value
		if v := reflect.ValueOf(value); v.CanUint() {
			value = v.Uint()
		}
		got = append(got, fmt.Sprintf("%s=%v", field.Name, value))
	}
	for word := range strings.FieldsSeq(want) {
		if !slices.Contains(got, word) {
			t.Errorf("%x lacks %s: %v", p.Bytes, word, got)
		}
	}
}

// Every parser must lay fields over all of its bytes, with no gap, whatever they hold.
func FuzzParse(f *testing.F) {
	for dataType := range uint8(16) {
		for _, first := range []byte{0x00, 0x04, 0x07, 0x08, 0x0E, 0x0F, 0x30, 0xA8, 0xB1} {
			f.Add(dataType, []byte{first, 0, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
		}
	}
	f.Fuzz(func(t *testing.T, dataType uint8, data []byte) {
		padded := append(slices.Clone(data), make([]byte, blockBytes)...)
		for _, p := range []PDU{
			parseAny(dmr, burst.DataType(dataType%16), data), parseAny(pdt, burst.DataType(dataType%16), data),
			ParseEmbeddedLC([10]byte(padded)), ParseShortLC([5]byte(padded)), pdt.ParseReverse([2]byte(padded)),
		} {
			end := 0
			for _, field := range p.Fields() {
				if field.Offset != end {
					t.Errorf("%s has a gap before %s", p.Name, field.Name)
				}
				end += field.Width
			}
			if (end+7)/8 != len(p.Bytes) {
				t.Errorf("the fields of %s cover %d bits of %d bytes", p.Name, end, len(p.Bytes))
			}
			if header, ok := p.Body.(Header); ok {
				if payload, _ := Unpack(header, data); (payload.Bits+7)/8 != len(payload.Data) {
					t.Errorf("%d bits in %d bytes", payload.Bits, len(payload.Data))
				}
			}
		}
	})
}
