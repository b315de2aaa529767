// Package inspector lays one PDU's fields over its bits.
package inspector

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/link"
	stack "pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
)

// field is a PDU's field as it is shown.
type field struct {
	bits.Field
	label, text string
	colour      color.RGBA
}

// Inspector is a panel that shows one PDU.
type Inspector struct {
	Panel fyne.CanvasObject

	body         *fyne.Container
	title, check *kit.Line
	copy         *widget.Button
	grid         *bitGrid
	table        *kit.Table[field]
	shown        *report.Record
	copied       []byte
}

// New returns an empty inspector, with some tools beside its own.
func New(tools ...fyne.CanvasObject) *Inspector {
	n := &Inspector{title: kit.Title(""), check: kit.NewLine("", look.Colours.Muted).Sized(look.SmallSize), grid: newBitGrid()}
	n.table = kit.NewTable(func(f field) int64 { return int64(f.Offset) },
		kit.Column[field]{Title: words.T("Bits"), Width: 62, Colour: func(field) color.Color { return look.Colours.Muted }, Text: func(f field) string {
			if f.Width == 1 {
				return strconv.Itoa(f.Offset)
			}
			return fmt.Sprint(f.Offset, "–", f.Offset+f.Width-1)
		}},
		kit.Column[field]{Title: words.T("Field"), Width: 128, Text: func(f field) string { return f.label }, Colour: func(f field) color.Color { return f.colour }},
		kit.Column[field]{Title: words.T("Value"), Text: func(f field) string { return f.text }})
	n.table.OnSelected = func(f field) { n.grid.mark(f.Offset) }
	n.grid.onTapped = func(f field) {
		n.table.Select(int64(f.Offset))
		n.table.Reveal()
	}
	n.copy = &widget.Button{Text: words.T("Copy"), Icon: theme.ContentCopyIcon(), Importance: widget.LowImportance, OnTapped: func() {
		fyne.CurrentApp().Clipboard().SetContent(string(n.copied))
	}}
	n.body = container.NewBorder(kit.Tight(n.check, kit.Padded(2, 0, n.grid)), nil, nil, nil, n.table)
	n.Panel = kit.Panel(n.title, n.body, append(tools, n.copy)...)
	n.reset()
	return n
}

func (n *Inspector) reset() {
	n.shown = nil
	n.title.SetText(words.T("Inspector"))
	n.check.SetText("")
	n.copy.Disable()
	n.lay(nil, nil)
}

func (n *Inspector) lay(data []byte, fields []field) {
	height := n.grid.MinSize().Height
	n.grid.set(data, fields)
	n.table.Unselect()
	if n.table.SetRows(fields, words.T("Select a PDU to see its fields over its bits.")); n.grid.MinSize().Height != height {
		n.body.Refresh()
	}
}

// Clear shows no PDU.
func (n *Inspector) Clear() {
	if n.shown != nil {
		n.reset()
	}
}

// Show shows a PDU, which comes with its record.
func (n *Inspector) Show(event *stack.PDU, record *report.Record) {
	if record == n.shown {
		return
	}
	n.shown, n.copied = record, record.JSON()
	n.title.SetText(event.Name)
	n.copy.Enable()
	verdict, colour := words.T("check passed"), look.Colours.Muted
	switch event.Check {
	case link.Bad:
		verdict, colour = words.T("check failed: the fields may be wrong"), look.Colours.Warning
	case link.Restricted:
		verdict = words.T("restricted site: no CRC to check")
	}
	n.check.Set(strings.Join([]string{verdict, words.F("colour %d", event.Colour), record.Hex}, report.Separator), colour)

	var fields []field
	for i, f := range event.Fields() {
		shown := field{f, words.Field(f.Name), valueText(f, event, record), look.Colours.Series[i%len(look.Colours.Series)]}
		if f.Name == bits.ReservedName {
			shown.colour = look.Colours.Muted
		}
		fields = append(fields, shown)
	}
	n.lay(event.Bytes, fields)
}

func valueText(f bits.Field, event *stack.PDU, r *report.Record) string {
	switch value := f.Value.(type) {
	case []byte:
		return hex.EncodeToString(value)
	case numbering.Address:
		number := map[string]string{"src": r.SrcNumber, "dst": r.DstNumber}[f.Name]
		if f.Name == otap.GroupField || f.Name == otap.IndividualField {
			number = event.Profile.Label(value, f.Name == otap.GroupField)
		}
		if number != "" {
			return words.F("%s (address %d)", number, uint32(value))
		}
		return strconv.Itoa(int(value))
	case numbering.SystemCode:
		return fmt.Sprintf("0x%04X", uint16(value)) + report.Separator + words.F("LAI 0x%03X · zone %d", value.LAI(), value.Zone())
	case string:
		return report.Printable(value)
	case fmt.Stringer:
		return words.Phrase(value.String())
	}
	return words.Value(f.Value)
}
