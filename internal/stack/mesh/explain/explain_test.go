package explain

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
)

func list(items any) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ",")
}

// describeRLC writes a PDU as the vectors do.
func describeRLC(p rlc.PDU) string {
	bit := map[bool]int{true: 1}
	d, ok := p.(*rlc.Data)
	if !ok {
		var nacks []int
		for _, n := range p.(*rlc.Status).Nacks {
			nacks = append(nacks, n.SN)
		}
		return fmt.Sprintf("dc=0;cpt=0;ack_sn=%d;nack=%s", p.(*rlc.Status).Ack, list(nacks))
	}
	text := fmt.Sprintf("fi=%d;e=%d;sn=%d;", 2*bit[d.Continues]+bit[d.Unfinished], min(len(d.Lengths), 1), d.SN)
	if d.Format == rlc.AM {
		text = fmt.Sprintf("dc=1;rf=%d;p=%d;", bit[d.Segment], bit[d.Poll]) + text
	}
	if d.Segment {
		text += fmt.Sprintf("lsf=%d;so=%d;", bit[d.Last], d.Offset)
	}
	return text + fmt.Sprintf("li=%s;data_len=%d", list(d.Lengths), len(d.Bytes))
}

func TestSrsRANsPDUsAreReadAndWrittenWhereTheyFitTheDraft(t *testing.T) {
	fitting := 0
	for _, row := range reference.Table(t, "vectors/lte-layer2.tsv") {
		data, fits := reference.Hex(t, row["hex"]), strings.HasPrefix(row["fits_mesh_draft"], "yes")
		var got string
		var again []byte
		switch kind := row["kind"]; {
		case !fits && strings.HasPrefix(kind, "pdcp"):
			if err := OfPDCP(node.Radio{PDCPBits: pdcp.Long}, data, true)[0].Err; !errors.Is(err, pdcp.ErrControl) {
				t.Errorf("%x: %v", data, err)
			}
			continue
		case !fits:
			if err := OfMAC(data)[0].Err; !errors.Is(err, mac.ErrReserved) {
				t.Errorf("%.8x: %v", data, err)
			}
			continue
		case strings.HasPrefix(kind, "rlc"):
			p, err := rlc.DecodeHeader(map[string]rlc.Format{"rlc-umd-sn10": rlc.UM10}[kind], data)
			if err != nil {
				t.Fatal(err)
			}
			got, again = describeRLC(p), rlc.Encode(p)
		default:
			h, err := mac.Decode(data)
			if err != nil {
				t.Fatal(err)
			}
			header, parts := len(data), []string{}
			for _, p := range h.Parts {
				header, parts = header-len(p.Data), append(parts, fmt.Sprint(p.LCID, ":", len(p.Data)))
			}
			got = fmt.Sprintf("header_len=%d;lcid:len=%s", header, list(parts))
			// Padding may hold anything.
			last := h.Parts[len(h.Parts)-1]
			if again = mac.Encode(slices.DeleteFunc(h.Parts, func(p mac.Part) bool { return p.LCID == mac.Padding }), len(data)); last.LCID == mac.Padding {
				copy(again[len(again)-len(last.Data):], last.Data)
			}
		}
		if fitting++; got != row["fields"] || !bytes.Equal(again, data) {
			t.Errorf("%.20x reads as %s, want %s, and is written as %.20x", data, got, row["fields"], again)
		}
	}
	if fitting != 23 {
		t.Errorf("%d rows fit", fitting)
	}
}

func FuzzExplain(f *testing.F) {
	f.Add([]byte{0x21, 0x04, 0x1F, 0x00, 0x22, 0x00, 0x40, 0})
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, p := range append(OfMAC(data), OfResponse(data), OfRRC(rrc.BCCH, data)) {
			for _, field := range p.Fields {
				if field.Offset < 0 || field.Offset+field.Width > 8*len(p.Bytes) {
					t.Fatalf("%s has %+v outside its %d bytes", p.Name, field, len(p.Bytes))
				}
			}
		}
	})
}
