package network

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

func newRadios(m *model) part {
	type column = kit.Column[int]
	of := func(text func(*sim.RadioState) string) func(int) string {
		return func(i int) string { return cmp.Or(text(&m.state.Radios[i]), words.Unknown) }
	}
	table := kit.NewTable(indexKey,
		column{Title: words.T("Name"), Width: 96, Text: of(func(r *sim.RadioState) string { return m.names.Of(r.Name) })},
		column{Title: words.T("Number"), Width: 76, Colour: kit.Muted[int], Text: of(func(r *sim.RadioState) string { return r.Party.Number })},
		kit.PaintedColumn(words.T("Activity"), 0, func(i int) (string, color.Color) { return describeRadio(&m.state.Radios[i]) }),
		column{Title: words.T("Site"), Width: 84, Text: of(m.siteOf)},
		column{Title: "dBm", Width: 40, Right: true, Text: of(levelOf)},
		column{Width: 8, Text: func(int) string { return "" }},
		column{Title: words.T("Group"), Width: 112, Text: of(m.groupsOf)})
	table.OnSelected = func(i int) { m.choose(&m.radioIndex, i) }
	title, filter := kit.Title(""), kit.NewEntry("", words.T("Find a radio"))
	filter.OnChanged = func(string) { m.changed() }
	return part{kit.Panel(title, table, kit.Wide(160, filter)), func() {
		rows := slices.DeleteFunc(indexes(len(m.state.Radios)), func(i int) bool { return m.desk.Vacant(m.state.Radios[i].Radio) })
		title.SetText(words.F("Radios: %d", len(rows)))
		if term := searchTerm(filter); term != "" {
			rows = slices.DeleteFunc(rows, func(i int) bool {
				r := &m.state.Radios[i]
				activity, _ := describeRadio(r)
				return !mentions(term, r.Name, m.names.Of(r.Name), r.Party.Number, activity, m.siteOf(r), m.groupsOf(r))
			})
		}
		table.SetRows(rows, words.T("No radio matches."))
		table.Keep(indexKey(m.radioIndex))
	}}
}

// describeRadio tells what a radio is doing, and what the network holds against it.
func describeRadio(r *sim.RadioState) (string, color.Color) {
	colours, activity := &look.Colours, kit.Sentence(words.T(string(r.State.Activity)))
	switch account := r.Account; {
	case r.State.Activity == mobile.Dead || r.State.Activity == mobile.Stunned:
		return "! " + activity, colours.Bad
	case account == nil:
		return "! " + words.Join(words.T("Not enrolled"), activity), colours.Warning
	case account.Suspended:
		return "! " + words.Join(words.T("Suspended"), activity), colours.Warning
	case account.Stunned && r.Impostor == "":
		return "! " + words.Join(kit.Sentence(words.T("stunned")), activity), colours.Bad
	case r.State.Activity == mobile.Off:
		return activity, colours.Muted
	case r.State.OutOfService:
		return "! " + kit.Sentence(words.T("out of service")), colours.Warning
	case r.State.Activity == mobile.Talking:
		return "• " + activity, colours.Good
	case r.State.Activity == mobile.Idle:
		return activity, colours.Text
	default:
		return activity, colours.Accent
	}
}

func (m *model) siteOf(r *sim.RadioState) string {
	if r.State.Direct {
		return words.F("Direct %d", r.State.Channel)
	}
	return m.names.Of(r.SiteName)
}

func levelOf(r *sim.RadioState) string {
	if r.State.Site == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", r.State.LevelDBm)
}

// groupsOf returns the selected group, and after it those that a dispatcher has added.
func (m *model) groupsOf(r *sim.RadioState) string {
	groups := m.names.party(r.State.Selected, true)
	if r.Account != nil {
		for _, group := range r.Account.Regrouped {
			groups += " +" + m.names.party(group, true)
		}
	}
	return groups
}
