package report

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"

	"pdtdesk/internal/stack/coding/bits"
	power "pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/pdu"
)

// PowerData is the event of a file, or of data that is not text, on a power data carrier.
const PowerData = "data"

// telling names the fields that sum a power PDU up.
var telling = map[string]bool{"SK": true, "ARC": true, "ATYPE": true, "PK": true, "AuthRslt": true, "UDTF": true, "CLASS/TYPE": true, "CHAN": true, "N(S)": true, "FSN": true}

// FromPower returns the record of an event on a power data carrier.
func FromPower(e *power.Event, hz int64, simulated bool) *Record {
	t, slot, colour := math.Round(e.At.Seconds()*1e4)/1e4, e.Slot, e.Colour
	r := &Record{T: &t, Freq: hz, Simulated: simulated}
	if src := uint32(e.From); src != 0 {
		r.Src, r.SrcNumber = &src, e.From.String()
	}
	if dst := uint32(e.To); dst != 0 {
		r.Dst, r.DstNumber = &dst, e.To.String()
	}
	switch {
	case e.PDU != nil:
		r.Event, r.Name, r.Hex, r.Check = PDU, pdu.Name(e.PDU, e.Uplink), hex.EncodeToString(e.Bytes), "ok"
		r.Slot, r.Colour = &slot, &colour
		r.addPowerFields(pdu.Fields(e.PDU, e.Bytes))
	case e.Position != nil:
		r.Event, r.Lat, r.Lon = "position", &e.Position.Lat, &e.Position.Lon
	case e.Text != "":
		r.Event, r.Text = Message, strings.ToValidUTF8(e.Text, "\uFFFD")
	default:
		r.Event, r.Text, r.Fields = PowerData, strings.TrimSpace(fmt.Sprintf("%s %d B", e.File, e.Size)), map[string]any{"file": e.File, "bytes": e.Size}
	}
	return r
}

// addPowerFields keeps the first of a name that comes again.
func (r *Record) addPowerFields(fields []bits.Field) {
	var summary []string
	r.Fields = map[string]any{}
	for _, f := range fields {
		if _, seen := r.Fields[f.Name]; seen || f.Name == bits.ReservedName {
			continue
		}
		r.Fields[f.Name] = f.Value
		if data, ok := f.Value.([]byte); ok {
			r.Fields[f.Name] = hex.EncodeToString(data)
		}
		if name, named := f.Value.(fmt.Stringer); named && telling[f.Name] {
			summary = append(summary, name.String())
		} else if telling[f.Name] {
			summary = append(summary, fmt.Sprint(f.Name, " ", f.Value))
		}
	}
	r.Summary = strings.Join(summary, Separator)
}
