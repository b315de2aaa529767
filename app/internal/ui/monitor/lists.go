package monitor

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/inspector"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	stack "pdtdesk/internal/stack/pdt/monitor"
)

type (
	line   = workstation.Line
	column = kit.Column[line]
)

// newEventTable returns a table with the columns that every event has, and one more at the end.
func newEventTable(d *desk.Desk, kindTitle string, last column) *kit.Table[line] {
	muted := func(line) color.Color { return look.Colours.Muted }
	table := kit.NewTable(func(l line) int64 { return int64(l.ID) },
		column{Title: words.T("Time"), Width: 58, Colour: muted, Text: func(l line) string { return kit.Clock(l.Event.Where().Time) }},
		column{Title: "MHz", Width: 74, Colour: muted, Text: func(l line) string { return kit.Megahertz(l.Record.Freq) }},
		column{Title: words.T("Slot"), Width: 32, Colour: muted, Text: func(l line) string { return l.Record.SlotName() }},
		column{Title: kindTitle, Width: 152, Text: func(l line) string { return kit.Sentence(words.T(l.Record.Title())) }},
		column{Title: words.T("From"), Width: 84, Text: func(l line) string { return d.From(l.Record) }},
		column{Title: words.T("To"), Width: 84, Text: func(l line) string { return d.To(l.Record) }},
		column{Title: words.T("Details"), Text: func(l line) string { return words.Details(l.Record) }},
		last)
	table.Colour = func(l line) color.Color { return kit.RecordColour(l.Record) }
	return table
}

// traffic lists the calls in progress, and then all else, newest first.
type traffic struct {
	panel     fyne.CanvasObject
	table     *kit.Table[line]
	listening *listening
}

func newTraffic(d *desk.Desk) *traffic {
	t := &traffic{listening: newListening(d)}
	t.table = newEventTable(d, words.T("Kind"), column{
		Width: 66, Right: true, Colour: func(line) color.Color { return look.Colours.Good },
		Text: func(l line) string {
			if l.ID < 0 {
				return "• " + words.T("On air")
			}
			return ""
		},
	})
	tabs := kit.NewTabs(func() {})
	tabs.Add(words.T("Calls and messages"), t.table)
	tabs.Add(words.T("Talkgroups"), t.listening.page)
	t.panel = kit.Panel(container.NewBorder(nil, nil, tabs.Bar, nil, t.listening.status), tabs.Pages, t.listening.listen)
	return t
}

func (t *traffic) update(state *workstation.State) {
	newestFirst := func(lines []line) []line {
		return slices.SortedStableFunc(slices.Values(lines), func(a, b line) int { return cmp.Compare(b.Event.Where().Time, a.Event.Where().Time) })
	}
	t.table.SetRows(append(newestFirst(state.Calls), newestFirst(state.Traffic)...), words.T("Calls, messages and positions appear here as they are heard."))
	t.listening.update()
}

// signalling lists PDUs, newest first. Its inspector follows them until one is selected.
type signalling struct {
	desk                      *desk.Desk
	panel                     fyne.CanvasObject
	table                     *kit.Table[line]
	filter                    *kit.Entry
	repeats, tunedOnly, track *widget.Check
	inspector                 *inspector.Inspector

	player *workstation.Player
	// matches remembers the filter's verdict on each line.
	matches map[int]bool
}

func newSignalling(d *desk.Desk) *signalling {
	s := &signalling{desk: d, filter: kit.NewEntry("", words.T("Filter: grant 9995 -aloha"))}
	changed := func(bool) { s.update() }
	s.repeats, s.tunedOnly = widget.NewCheck(words.T("Every repeat"), changed), widget.NewCheck(words.T("Tuned carrier only"), changed)
	s.track = &widget.Check{Text: words.T("Follow"), Checked: true, OnChanged: changed}
	s.filter.OnChanged = func(string) {
		s.matches = nil
		s.update()
	}
	s.inspector = inspector.New(s.track)
	s.table = newEventTable(d, "PDU", column{
		Width: 54, Right: true, Colour: func(line) color.Color { return look.Colours.Muted }, Text: func(l line) string { return kit.Repeats(l.Repeats) },
	})
	s.table.OnSelected = func(l line) {
		s.track.SetChecked(false)
		s.inspect(l)
	}
	s.panel = kit.Panel(kit.Title(words.T("Signalling")), s.table, s.tunedOnly, s.repeats, kit.Wide(220, s.filter))
	return s
}

func (s *signalling) update() {
	d := s.desk
	if s.player != d.Player {
		s.player, s.matches = d.Player, nil
		s.track.SetChecked(true)
	}
	lines, tuned := d.State.Signalling, d.TunedCarrier()
	if s.repeats.Checked {
		lines = d.State.Everything
	}
	terms, matches := strings.Fields(strings.ToLower(width.Fold.String(s.filter.Text))), map[int]bool{}
	var rows []line
	for _, l := range slices.Backward(lines) {
		if (!s.tunedOnly.Checked || tuned != nil && l.Record.Freq == tuned.Freq) && (len(terms) == 0 || s.match(l, terms, matches)) {
			rows = append(rows, l)
		}
	}
	s.matches = matches
	empty := words.T("Each PDU appears here as it is heard.")
	if len(lines) > 0 {
		empty = words.T("No PDU matches the filter.")
	}
	if s.table.SetRows(rows, empty); s.track.Checked {
		s.follow(rows)
	}
}

// follow prefers the newest PDU between radios to the beacons around it.
func (s *signalling) follow(rows []line) {
	if len(rows) == 0 {
		s.inspector.Clear()
		return
	}
	newest := max(slices.IndexFunc(rows, func(l line) bool { return l.Record.Dst != nil && l.Record.Check != "bad" }), 0)
	s.table.Select(int64(rows[newest].ID))
	s.inspect(rows[newest])
}

func (s *signalling) inspect(l line) { s.inspector.Show(l.Event.(*stack.PDU), l.Record) }

// match wants every term in the line, in either language, and none of those that start with a minus.
func (s *signalling) match(l line, terms []string, verdicts map[int]bool) bool {
	verdict, known := s.matches[l.ID]
	if !known {
		r := l.Record
		from, to := s.desk.From(r), s.desk.To(r)
		text := strings.ToLower(strings.Join([]string{r.Line(), from, to, words.Details(r), report.Label(r.Src, ""), report.Label(r.Dst, "")}, " "))
		verdict = !slices.ContainsFunc(terms, func(term string) bool {
			word, negated := strings.CutPrefix(term, "-")
			return word != "" && strings.Contains(text, word) == negated
		})
	}
	verdicts[l.ID] = verdict
	return verdict
}
