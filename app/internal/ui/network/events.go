package network

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/station"
)

// numbered is an event with its place among all of them.
type numbered struct {
	*sim.Event
	serial int64
}

func newEvents(m *model) part {
	type column = kit.Column[numbered]
	table := kit.NewTable(func(e numbered) int64 { return e.serial },
		column{Title: words.T("Time"), Width: 56, Colour: kit.Muted[numbered], Text: func(e numbered) string { return kit.Clock(e.Time) }},
		column{Title: words.T("Who"), Width: 84, Text: func(e numbered) string { return m.names.Of(e.Who) }},
		column{Title: words.T("Event"), Width: 100, Text: func(e numbered) string { return eventTitle(e.Event) }},
		column{Title: words.T("Details"), Text: func(e numbered) string { return m.eventDetails(e.Event) }})
	table.Colour = func(e numbered) color.Color { return eventColour(e.Event) }
	everything := widget.NewCheck(words.T("Everything"), func(bool) { m.changed() })
	return part{kit.Panel(kit.Title(words.T("Events")), table, everything), func() {
		var rows []numbered
		for i, e := range slices.Backward(m.state.Events) {
			if everything.Checked || !isRoutine(e) {
				rows = append(rows, numbered{e, m.state.Count - int64(len(m.state.Events)-i)})
			}
		}
		table.SetRows(rows, words.T("What the exchange and the radios report appears here."))
	}}
}

// isRoutine picks out what would bury the rest: each listener's reports, and its echo of the exchange's.
func isRoutine(e *sim.Event) bool {
	switch e.Kind {
	case station.Heard, station.Talker, station.Power, station.Audit, station.Alive, station.Registering, station.Authenticated:
		return true
	case station.Position:
		return e.Group
	case station.Connected, station.Ended, station.Registered, station.PTTGranted, station.PTTReleased, station.HandedOver:
		return e.SiteName != "" && e.Who != scenario.TheNetwork && e.Who != e.SiteName
	default:
		return false
	}
}

func eventTitle(e *sim.Event) string { return words.EventTitle(report.FromSim(e)) }

func (m *model) eventDetails(e *sim.Event) string {
	h := report.FromSim(e)
	written := h.Words()
	if written != "" {
		written = "“" + written + "”"
	}
	return words.Join(between(m.names.Of(e.From), m.names.Of(e.To)), written, words.Phrases(h.Phrases()), m.names.Of(e.SiteName))
}

func isRefusal(e *sim.Event) bool { return e.Kind == station.Refused || e.Kind == station.PTTDenied }

// eventColour is nil for an event that need not stand out.
func eventColour(e *sim.Event) color.Color {
	switch {
	case e.Emergency, e.Kind == station.Alarm, e.Kind == station.Fault:
		return look.Colours.Bad
	case isRefusal(e), e.Kind == station.OutOfService, e.Kind == station.PTTRevoked:
		return look.Colours.Warning
	default:
		return nil
	}
}
