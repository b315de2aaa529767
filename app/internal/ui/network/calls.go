package network

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/station"
)

type call = *exchange.CallState

// newCalls lists the calls, and after them the queue in its order.
func newCalls(m *model, onSelected func(call)) part {
	table := kit.NewTable(func(c call) int64 { return int64(keyOf(c)) },
		kit.Column[call]{Title: "#", Width: 30, Colour: kit.Muted[call], Text: func(c call) string { return strconv.Itoa(c.ID) }},
		kit.Column[call]{Title: words.T("Parties"), Width: 138, Text: func(c call) string { return m.names.parties(c.Parties) }},
		kit.PaintedColumn(words.T("State"), 0, m.describeCall),
		kit.Column[call]{Title: words.T("s"), Width: 30, Right: true, Colour: kit.Muted[call], Text: func(c call) string {
			return fmt.Sprintf("%.0f", (m.state.Time - c.Since).Seconds())
		}})
	table.OnSelected = func(c call) {
		onSelected(c)
		m.choose(&m.callKey, keyOf(c))
	}
	count := newReadout(170)
	return part{kit.Panel(kit.Title(words.T("Calls and queue")), table, count), func() {
		rows := pointers(m.state.Exchange.Calls)
		slices.SortStableFunc(rows, func(a, b call) int { return cmp.Compare(a.Place, b.Place) })
		empty := words.T("No call. Select a radio, and make it talk.")
		if slices.ContainsFunc(m.state.Radios, func(r sim.RadioState) bool { return r.State.Direct }) {
			empty = words.T("No call at the exchange. Direct ones show under Radios.")
		}
		if table.SetRows(rows, empty); len(rows) > 0 {
			table.Select(int64(keyOf(m.call())))
		}
		queued := len(slices.DeleteFunc(slices.Clone(rows), func(c call) bool { return c.Place == 0 }))
		count.SetText(words.F("%d in progress, %d queued", len(rows)-queued, queued))
	}}
}

// keyOf tells calls apart. A site that works alone numbers its own, so the number is not enough.
func keyOf(c call) int { return c.ID<<24 | int(c.Src) }

func (m *model) describeCall(c call) (string, color.Color) {
	stage, colour := kit.Sentence(words.T(string(c.Stage))), look.Colours.Text
	switch {
	case c.Place > 0:
		stage, colour = words.F("Queued, place %d", c.Place), look.Colours.Warning
	case c.Talker != 0:
		stage, colour = words.F("%s talks", m.names.party(c.Talker, false)), look.Colours.Good
	}
	var options []string
	for _, option := range []struct {
		set    bool
		phrase string
	}{
		{c.Ambient, string(station.Ambient)}, {true, string(c.Mode.Cause())}, {c.Broadcast, "broadcast"}, {c.Encrypted, "encrypted"},
		{c.Priority > 0, fmt.Sprint("priority ", c.Priority)},
	} {
		if option.set && option.phrase != "" {
			options = append(options, option.phrase)
		}
	}
	if c.Emergency {
		return words.Join("! "+stage, words.Phrases(options)), look.Colours.Bad
	}
	return words.Join(stage, words.Phrases(options)), colour
}
