package cli

import (
	"cmp"
	"fmt"
	"strings"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
)

// diallingFact is one JSON key of pdtctl number, and one line of its text.
type diallingFact struct {
	key   string
	value any
}

type factList []diallingFact

var (
	callsNames     = map[dial.Calls]string{dial.VoiceCalls: "voice", dial.DataCalls: "data", dial.AllCalls: "all"}
	conditionNames = map[dial.Condition]string{
		dial.Always: "always", dial.WhenBusy: "busy", dial.WhenUnanswered: "unanswered", dial.WhenUnreachable: "unreachable",
	}
	// valueKeys names a command's Value for the actions that have one.
	valueKeys = map[dial.Action]string{
		dial.Status: "status", dial.CircuitData: "slots", dial.TemporaryGroup: "place", dial.SelectChannel: "channel", dial.SelectSystem: "lai",
	}
)

func (l *factList) add(wanted bool, key string, value any) {
	if wanted {
		*l = append(*l, diallingFact{key, value})
	}
}

func (l *factList) addText(key, text string) { l.add(text != "", key, text) }

func diallingFacts(c dial.Command) (l factList) {
	to, addressed, dialled := c.To, c.To.Address != 0, c.Action != ""
	l.addText("kind", string(cmp.Or(to.Kind, "control")))
	l.addText("number", to.Number)
	l.addText("name", to.Name)
	l.addText("scope", string(to.Scope))
	l.addText("digits", to.Digits)
	l.add(to.Kind != "", "group", to.Group)
	l.add(addressed, "address", to.Address)
	l.add(addressed, "nai", to.Address.Area())
	l.add(addressed && to.Group, "sgi", to.Address.Short())
	l.add(addressed && !to.Group, "ssi", to.Address.Short())
	l.addText("engineering", dial.Engineering(to.Address, to.Group))

	l.addText("action", string(c.Action))
	l.add(dialled, "cancel", c.Cancel)
	l.add(dialled, "emergency", c.Emergency)
	l.add(dialled, "priority", c.Priority)
	l.add(dialled, "broadcast", c.Broadcast)
	l.add(dialled, "conference", c.Conference)
	l.add(dialled, "open_channel", c.OpenChannel)
	l.add(valueKeys[c.Action] != "", valueKeys[c.Action], c.Value)
	l.addText("data", c.Data)
	l.addText("calls", callsNames[c.Calls])
	if !c.Cancel {
		l.addText("condition", conditionNames[c.Condition])
	}
	l.addText("owner_number", c.Owner.Number)
	l.add(c.Owner.Address != 0, "owner_address", c.Owner.Address)
	return l
}

func (l factList) object() map[string]any {
	keys := map[string]any{}
	for _, f := range l {
		keys[f.key] = f.value
	}
	return keys
}

// text leaves out the options that were not dialled, and "group", which the kind tells.
func (l factList) text() string {
	var lines strings.Builder
	for _, f := range l {
		if f.value == false || f.key == "group" {
			continue
		}
		shown := fmt.Sprint(f.value)
		switch value := f.value.(type) {
		case bool:
			shown = "yes"
		case numbering.Address:
			shown = fmt.Sprintf("%d (0x%06X)", value, value)
		}
		fmt.Fprintf(&lines, "%-15s%s\n", strings.ReplaceAll(f.key, "_", " "), shown)
	}
	return lines.String()
}
