package classroom

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

type seat = *class.SeatStatus

func seatKey(s seat) int64 {
	number, _ := strconv.ParseInt(s.Number, 10, 64) // a radio's is digits
	return number
}

func (c *console) nameOf(s seat) string { return cmp.Or(s.Name, c.desk.Cast().Of(s.Radio)) }

func describeSeat(s seat) (string, color.Color) {
	colours, activity := &look.Colours, kit.Sentence(words.T(string(cmp.Or(s.State.Activity, mobile.Off))))
	switch {
	case !s.Here && s.Parting == "" && s.Claimed:
		return words.T("Rejoining"), colours.Muted
	case !s.Here && s.Parting == "":
		return words.T("Absent"), colours.Muted
	case !s.Here && slices.Contains([]class.Parting{class.Left, class.Roamed, class.Removed, class.Restarting}, s.Parting):
		return words.Change(string(s.Parting)), colours.Muted
	case !s.Here:
		return "! " + words.Change(string(s.Parting)), colours.Warning
	case s.State.Emergency:
		return "! " + words.Join(words.T("EMERGENCY"), activity), colours.Bad
	case s.State.OutOfService:
		return "! " + kit.Sentence(words.T("out of service")), colours.Warning
	case s.State.Ambient:
		return kit.Sentence(words.T(string(station.Ambient))), colours.Accent
	case s.State.Activity == mobile.Talking:
		return "• " + activity, colours.Good
	case s.Radio == "":
		return words.Join(words.T("Visitor"), activity), colours.Accent
	default:
		return activity, colours.Text
	}
}

func describeProgress(s seat) string {
	switch t := s.Tasks; {
	case t == nil || t.Count == 0 || !t.Begun || s.Marks == nil:
		return words.Unknown
	case t.Over == t.Count:
		return words.T("Finished")
	case t.Current() == nil:
		return words.T("Standing by")
	default:
		return words.F("Task %d of %d", t.Over+1, t.Count)
	}
}

func (c *console) rosterTable() *kit.Table[seat] {
	type column = kit.Column[seat]
	return kit.NewTable(seatKey,
		column{Title: words.T("Name"), Text: c.nameOf},
		column{Title: words.T("Number"), Width: 84, Colour: kit.Muted[seat], Text: func(s seat) string { return s.Number }},
		kit.PaintedColumn(words.T("Activity"), 200, describeSeat),
		column{Title: words.T("Group"), Width: 120, Text: func(s seat) string {
			if s.State.Selected == 0 {
				return words.Unknown
			}
			return c.desk.NameIn(true, s.State.Selected, true)
		}},
		column{Title: words.T("Drill"), Width: 120, Text: describeProgress},
		column{Title: words.Either("Points", "分数"), Width: 56, Right: true, Text: func(s seat) string {
			if describeProgress(s) == words.Unknown {
				return words.Unknown
			}
			return strconv.Itoa(s.Tasks.Points)
		}},
		column{Title: words.T("Late bursts"), Width: 84, Right: true, Colour: kit.Muted[seat], Text: func(s seat) string { return strconv.FormatInt(s.Lost, 10) }})
}

func (c *console) rosterPanel(p *Page) fyne.CanvasObject {
	table, title := c.rosterTable(), kit.Title("")
	var chosen seat
	table.OnSelected = func(s seat) {
		if chosen = s; p.OnSelected != nil && s.Radio != "" {
			p.OnSelected(s.Radio)
		}
	}
	remove := kit.Tool(words.T("Remove…"), theme.DeleteIcon(), func() {
		if chosen == nil || chosen.Radio == "" || !c.status.Seats[chosen.Seat].Claimed {
			c.desk.Notify(words.T("Select a trainee who has joined this class."))
			return
		}
		radio := chosen.Radio
		kit.Ask(c.desk.Window, words.Join(words.Either("Remove", "移出"), c.nameOf(chosen)),
			words.T("Their laptop is sent away, and their seat is freed for another. Their results are kept. Tick “No newcomers” to keep them out."), words.Either("Remove", "移出"), nil, func() error {
				c.act(func() { c.host.Remove(radio) })
				return nil
			})
	})
	c.follow(func() {
		var rows []seat
		here := 0
		for i := range c.status.Seats {
			s := &c.status.Seats[i]
			if s.Claimed || s.Here || s.Name != "" {
				rows = append(rows, s)
			}
			if s.Here {
				here++
			}
		}
		title.SetText(words.F("Trainees here: %d of %d seats", here, len(c.status.Seats)))
		table.SetRows(rows, words.T("Trainees appear here as they join."))
	})
	return kit.Panel(title, table, remove)
}
