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

const (
	// bytesShown is all that a line has room for.
	bytesShown = 100
	// gridBytes is as much of a long PDU as leaves room for its fields.
	gridBytes = 20
)

// ShowLayer shows a PDU of the mesh.
func (n *Inspector) ShowLayer(p explain.PDU) {
	n.shown, n.copied = nil, report.JSONLine(report.FromMesh(p))
	if n.check.Set(shortHex(p.Bytes), look.Colours.Muted); p.Err != nil {
		n.check.Set("! "+p.Err.Error(), look.Colours.Warning)
	}
	n.showUntranslated(p.Name, p.Bytes, p.Fields)
}

// ShowFields shows a PDU of power data, whose check has passed.
func (n *Inspector) ShowFields(record *report.Record, data []byte, laid []bits.Field) {
	if record == n.shown {
		return
	}
	n.shown, n.copied = record, record.JSON()
	n.check.Set(words.Join(words.T("check passed"), record.Hex), look.Colours.Muted)
	n.showUntranslated(record.Name, data[:min(len(data), gridBytes)], laid)
}

// showUntranslated keeps the standard's own names for fields in both languages.
func (n *Inspector) showUntranslated(name string, data []byte, laid []bits.Field) {
	n.title.SetText(name)
	n.copy.Enable()
	var fields []field
	for i, f := range laid {
		shown := field{f, f.Name, words.Value(f.Value), look.Colours.Series[i%len(look.Colours.Series)]}
		switch value := f.Value.(type) {
		case []byte:
			shown.text = shortHex(value)
		case fmt.Stringer:
			shown.text = value.String()
		}
		if f.Name == bits.ReservedName {
			shown.label, shown.colour = words.Field(f.Name), look.Colours.Muted
		}
		fields = append(fields, shown)
	}
	n.lay(data, fields)
}

func shortHex(data []byte) string { return hex.EncodeToString(data[:min(len(data), bytesShown)]) }
