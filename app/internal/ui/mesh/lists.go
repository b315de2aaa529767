package mesh

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/inspector"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/mesh/explain"
	"pdtdesk/internal/stack/mesh/rrc"
)

// events lists what the nodes have done, the newest first.
type events struct {
	*model
	panel fyne.CanvasObject
	table *kit.Table[happening]
	all   *widget.Check
}

func newEvents(m *model) *events {
	type column = kit.Column[happening]
	e := &events{model: m, all: widget.NewCheck(words.T("All"), nil)}
	e.table = kit.NewTable(func(h happening) int64 { return h.id },
		column{Title: "s", Width: 52, Right: true, Colour: kit.Muted[happening], Text: func(h happening) string { return fmt.Sprintf("%.1f", h.at.Seconds()) }},
		column{Title: words.T("Node"), Width: 46, Right: true, Text: func(h happening) string { return fmt.Sprint(uint32(h.node)) }},
		column{Title: words.T("Event"), Text: func(h happening) string { return h.text }})
	e.table.Colour = func(h happening) color.Color {
		if h.bad {
			return look.Colours.Bad
		} else if !h.notable {
			return look.Colours.Muted
		}
		return nil
	}
	e.table.OnSelected = func(h happening) { m.choose(m.Stations[h.node-1]) }
	e.panel = kit.Panel(kit.Title(words.T("Events")), e.table, e.all)
	return e
}

func (e *events) update() {
	rows := slices.Clone(e.notable)
	if e.all.Checked {
		rows = append(rows, e.routine...)
	}
	slices.SortFunc(rows, func(a, b happening) int { return cmp.Compare(b.id, a.id) })
	e.table.SetRows(rows, words.T("The first node is searching for a subnet…"))
}

// layers explains what was sent, and all within it.
func (s sniffed) layers() []explain.PDU {
	if s.message != nil {
		return []explain.PDU{explain.Message(s.message)}
	} else if s.mib != nil {
		return []explain.PDU{explain.OfRRC(rrc.BCH, s.mib)}
	}
	return explain.OfBlock(s.block)
}

func (s sniffed) summary() string {
	var names []string
	for _, p := range s.layers() {
		names = append(names, p.Name)
	}
	if s.block != nil && s.block.Sendings > 1 {
		names[0] += " " + kit.Repeats(s.block.Sendings)
	}
	return strings.Join(slices.Compact(names), " › ")
}

type layer struct {
	explain.PDU
	key int64
}

// pdus lists what the selected node has sent, opens one into its layers, and inspects one of those.
type pdus struct {
	*model
	content   fyne.CanvasObject
	title     *kit.Line
	system    *widget.Check
	table     *kit.Table[sniffed]
	within    *kit.Table[layer]
	inspector *inspector.Inspector
}

func newPDUs(m *model, above fyne.CanvasObject) *pdus {
	type column = kit.Column[sniffed]
	p := &pdus{model: m, title: kit.Title(""), system: &widget.Check{Text: words.T("System information"), Checked: true}, inspector: inspector.New()}
	p.table = kit.NewTable(func(s sniffed) int64 { return s.id },
		column{Title: "s", Width: 70, Right: true, Colour: kit.Muted[sniffed], Text: func(s sniffed) string { return stamp(s.at) }},
		column{Title: words.T("Recipient"), Width: 96, Text: func(s sniffed) string { return s.to }},
		column{Title: "PDU", Text: sniffed.summary})
	p.within = kit.NewTable(func(l layer) int64 { return l.key },
		kit.Column[layer]{Title: words.T("Layer"), Width: 56, Text: func(l layer) string { return strings.ToUpper(l.Layer) }},
		kit.Column[layer]{Title: "PDU", Text: func(l layer) string { return l.Name }},
		kit.Column[layer]{Title: "LCID", Width: 44, Right: true, Text: func(l layer) string { return strings.TrimPrefix(fmt.Sprint(l.LCID), "0") }},
		kit.Column[layer]{Title: words.T("Bytes"), Width: 52, Right: true, Text: func(l layer) string { return fmt.Sprint(len(l.Bytes)) }})
	p.within.SetRows(nil, words.T("Select a PDU to see its layers."))
	p.table.OnSelected, p.within.OnSelected = p.open, p.inspect
	p.content = kit.Columns([]float32{38, 24, 38},
		kit.Rows([]float32{36, 64}, above, kit.Panel(p.title, p.table, p.system)), kit.Panel(kit.Title(words.T("Layers")), container.NewStack(p.within)), p.inspector.Panel)
	return p
}

func (p *pdus) open(s sniffed) {
	var rows []layer
	for i, pdu := range s.layers() {
		rows = append(rows, layer{pdu, int64(i)})
	}
	p.within.SetRows(rows, "")
	p.within.Select(0)
	p.inspect(rows[0])
}

func (p *pdus) inspect(l layer) { p.inspector.ShowLayer(l.PDU) }

func (p *pdus) update() {
	rows := slices.Clone(p.sent)
	if p.system.Checked {
		rows = append(rows, p.run.system...)
	}
	slices.SortFunc(rows, func(a, b sniffed) int { return cmp.Compare(b.id, a.id) })
	p.title.SetText(words.F("Sent by %s", nameOf(p.selected.Serial)))
	p.table.SetRows(rows, words.T("What the selected node sends appears here."))
}
