package inspector

import (
	"encoding/hex"
	"fmt"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/mesh/explain"
)

// ShowLayer shows a PDU of the mesh. Its fields keep the draft's own names in both languages.
func (n *Inspector) ShowLayer(p explain.PDU) {
	// No line has room for more.
	const bytesShown = 100
	n.shown, n.copied = nil, report.JSONLine(report.FromMesh(p))
	n.title.SetText(p.Name)
	n.copy.Enable()
	if n.check.Set(hex.EncodeToString(p.Bytes[:min(len(p.Bytes), bytesShown)]), look.Colours.Muted); p.Err != nil {
		n.check.Set("! "+p.Err.Error(), look.Colours.Warning)
	}
	var fields []field
	for i, f := range p.Fields {
		shown := field{f, f.Name, words.Value(f.Value), look.Colours.Series[i%len(look.Colours.Series)]}
		switch value := f.Value.(type) {
		case []byte:
			shown.text = hex.EncodeToString(value[:min(len(value), bytesShown)])
		case fmt.Stringer:
			shown.text = value.String()
		}
		if f.Name == bits.ReservedName {
			shown.label, shown.colour = words.Field(f.Name), look.Colours.Muted
		}
		fields = append(fields, shown)
	}
	n.lay(p.Bytes, fields)
}
