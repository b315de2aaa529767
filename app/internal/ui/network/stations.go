package network

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/site"
)

// carrier is a row of the sites' table: the indexes of a site, and of one of its channels.
type carrier struct{ site, index int }

func (c carrier) key() int64 { return int64(c.site)<<16 | int64(c.index) }

func newSites(m *model) part {
	var rows []carrier
	for i, s := range m.emulation.Scenario.Sites {
		for k := range s.Channels {
			rows = append(rows, carrier{i, k})
		}
	}
	slot := func(title string, slot int) kit.Column[carrier] {
		return kit.PaintedColumn(title, 0, func(c carrier) (string, color.Color) {
			s := &m.state.Sites[c.site]
			return m.describeSlot(s, s.State.Slots[2*c.index+slot])
		})
	}
	table := kit.NewTable(carrier.key,
		kit.Column[carrier]{Title: words.T("Site"), Width: 68, Text: func(c carrier) string {
			if c.index > 0 {
				return ""
			}
			return m.names.Of(m.state.Sites[c.site].Name)
		}},
		kit.PaintedColumn(words.T("State"), 110, func(c carrier) (string, color.Color) { return describeCarrier(&m.state.Sites[c.site], c.index) }),
		kit.Column[carrier]{Title: words.T("Channel"), Width: 52, Text: func(c carrier) string { return fmt.Sprint(m.state.Sites[c.site].Channels[c.index]) }},
		slot(words.T("Slot 1"), 0), slot(words.T("Slot 2"), 1))
	table.OnSelected = func(c carrier) {
		m.siteIndex = c.site
		m.choose(&m.carrierIndex, c.index)
	}
	table.SetRows(rows, words.T("This network has no sites: its radios talk directly."))
	load := newReadout(200)
	return part{kit.Panel(kit.Title(words.T("Sites and channels")), table, load), func() {
		table.Keep(carrier{m.siteIndex, m.carrierIndex}.key())
		table.Refresh()
		load.SetText(describeLoad(m.state.Sites))
	}}
}

// newReadout returns a line for the right of a panel's title.
func newReadout(width float32) *kit.Line {
	line := kit.NewLine("", look.Colours.Muted).Sized(12).Aligned(fyne.TextAlignTrailing)
	line.Width = width
	return line
}

func describeLoad(sites []sim.SiteState) string {
	var busy, usable int
	for _, s := range sites {
		for _, slot := range s.State.Slots {
			switch slot.Use {
			case site.Traffic, site.Clearing:
				busy++
				usable++
			case site.Free:
				usable++
			}
		}
	}
	return words.F("Traffic slots in use: %d of %d", busy, usable)
}

func describeSite(s *sim.SiteState) (string, color.Color) {
	switch colours := &look.Colours; {
	case !s.State.On:
		return "! " + words.T("Off the air"), colours.Bad
	case s.State.Alone && s.Cut:
		return "! " + words.T("Link cut, alone"), colours.Warning
	case s.State.Alone:
		return "! " + words.T("Working alone"), colours.Warning
	case s.Cut:
		return "! " + words.T("Link cut"), colours.Bad
	case s.State.Networked:
		return words.T("Networked"), colours.Good
	default:
		return words.T("On, with no link"), colours.Warning
	}
}

// describeCarrier tells the site's state on its first row, and interference on the row that suffers it.
func describeCarrier(s *sim.SiteState, index int) (string, color.Color) {
	jammed := slices.Contains(s.Jammed, s.Channels[index])
	switch state, colour := describeSite(s); {
	case jammed && (index > 0 || s.State.Networked && !s.Cut):
		return "! " + words.T("Jammed"), look.Colours.Bad
	case jammed:
		return words.Join(state, words.T("Jammed")), look.Colours.Bad
	case index == 0:
		return state, colour
	default:
		return "", nil
	}
}

func (m *model) describeSlot(s *sim.SiteState, slot site.SlotState) (string, color.Color) {
	colours := &look.Colours
	switch slot.Use {
	case site.Free:
		return words.T("Idle"), colours.Muted
	case site.Control:
		return words.T("Control"), colours.Accent
	case site.Clearing:
		return words.T("Clearing"), colours.Muted
	case site.Jammed:
		return "! " + words.T("Jammed"), colours.Bad
	case site.Blocked:
		return "! " + words.T("Blocked"), colours.Warning
	case site.Off:
		return words.Unknown, colours.Muted
	}
	var mark string
	held := exchange.CallChannel{Site: uint16(s.LAI), Channel: slot.Channel, Slot: slot.Slot}
	for _, c := range m.state.Exchange.Calls {
		if slices.Contains(c.Channels, held) {
			mark = fmt.Sprintf("#%d ", c.ID)
		}
	}
	text, colour := words.F("%s, no talker", m.names.party(slot.Call.Dst, slot.Call.Group)), colours.Text
	if slot.Talking {
		text, colour = m.names.parties(slot.Call.Parties), colours.Good
	}
	if slot.Call.Emergency {
		return "! " + mark + text, colours.Bad
	}
	return mark + text, colour
}

func describeRelay(r *sim.RelayState) (string, color.Color) {
	switch {
	case !r.State.On:
		return "! " + words.T("Off the air"), look.Colours.Bad
	case r.State.Repeating:
		return words.T("Repeating"), look.Colours.Good
	default:
		return words.T("Idle"), look.Colours.Muted
	}
}

func newRelays(m *model) part {
	type column = kit.Column[int]
	whileOn := func(text func(index int, r *sim.RelayState) string) func(int) string {
		return func(i int) string {
			if r := &m.state.Relays[i]; r.State.On {
				return text(i, r)
			}
			return words.Unknown
		}
	}
	table := kit.NewTable(indexKey,
		column{Title: words.T("Relay"), Text: func(i int) string { return m.names.Of(m.state.Relays[i].Name) }},
		column{Title: words.T("Number"), Width: 84, Colour: kit.Muted[int], Text: func(i int) string { return m.state.Relays[i].Party.Number }},
		kit.PaintedColumn(words.T("State"), 112, func(i int) (string, color.Color) { return describeRelay(&m.state.Relays[i]) }),
		column{Title: words.T("Channel"), Width: 64, Text: func(i int) string { return fmt.Sprint(m.state.Relays[i].Channel) }},
		column{Title: words.T("Parent"), Text: whileOn(func(i int, r *sim.RelayState) string {
			if r.State.Parent == i {
				return words.T("None: the root")
			}
			return m.names.Of(m.state.Relays[r.State.Parent].Name)
		})},
		column{Title: words.T("Hops"), Width: 48, Right: true, Text: whileOn(func(_ int, r *sim.RelayState) string { return strconv.Itoa(r.State.Hops) })})
	table.OnSelected = func(i int) { m.choose(&m.relayIndex, i) }
	table.SetRows(indexes(len(m.state.Relays)), "")
	return part{kit.Panel(kit.Title(words.T("Ad-hoc relays")), table), func() {
		table.Keep(indexKey(m.relayIndex))
		table.Refresh()
	}}
}
