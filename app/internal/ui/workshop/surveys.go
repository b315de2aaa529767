package workshop

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/content"
)

// surveys runs a coverage survey, and lists those that are kept.
type surveys struct {
	desk    *desk.Desk
	content fyne.CanvasObject

	source           *widget.Select
	place            *kit.Entry
	start            *widget.Button
	reading, counted *kit.Line
	remark           *kit.Remark
	column           *fyne.Container
	table            *kit.Table[coverage.Survey]
	actions          []fyne.Disableable

	// carriers goes with the source's options, and is zero for the radio.
	carriers []int64
	badPlace error
	// typed is the setting as the field last showed it.
	typed    string
	kept     []coverage.Survey
	chosen   int64
	listedAt time.Time
}

func newSurveys(d *desk.Desk) *surveys {
	type column = kit.Column[coverage.Survey]
	s, choices := &surveys{desk: d, source: &widget.Select{PlaceHolder: words.T("No radio, and no carrier")}, remark: kit.NewRemark(widget.WarningImportance)}, kit.NewForm()
	s.place = kit.NewEntry(d.Settings.Position.Typed, words.T("Where no radio gives one: 30.5728, 104.0668"))
	s.typed = s.place.Text
	s.place.SubmitWith(s.setPlace)
	s.start = &widget.Button{Importance: widget.HighImportance, OnTapped: s.toggle}
	choices.Row(words.T("Measure"), s.source)
	choices.Row(words.T("Position"), container.NewBorder(nil, nil, nil, widget.NewButton(words.T("Apply"), s.setPlace), s.place))
	s.reading, s.counted = choices.Line(words.T("Now")), choices.Line(words.T("Points"))
	s.column = container.NewVBox(choices.Container, s.remark,
		kit.Paragraph(words.T("A point is stored each second on the move, and every ten at rest. A receiver's levels are against its full scale, so keep its gain fixed.")))

	s.table = kit.NewTable(func(one coverage.Survey) int64 { return one.ID },
		column{Title: words.T("Time"), Width: 140, Text: func(one coverage.Survey) string { return one.Start.Format(time.DateTime) }},
		column{Title: words.Either("Measured", "测量对象"), Text: words.SurveySource},
		column{Title: words.T("Points"), Width: 70, Right: true, Text: func(one coverage.Survey) string { return strconv.Itoa(one.Points) }})
	s.table.OnSelected = func(one coverage.Survey) { s.chosen = one.ID }
	show := kit.Tool(words.T("Show on the map"), look.MapIcon, func() { d.Visit("map", fmt.Sprint(desk.SurveyPrefix, s.chosen)) })
	export, remove := kit.Tool(words.T("Export…"), theme.DocumentSaveIcon(), s.askExport), kit.Tool(words.T("Delete…"), theme.DeleteIcon(), s.askToDelete)
	s.actions = []fyne.Disableable{show, export, remove}
	s.content = kit.Columns([]float32{45, 55},
		kit.Panel(kit.Title(words.T("Coverage survey")), container.NewVScroll(s.column), kit.Wide(130, s.start)),
		kit.Panel(kit.Title(words.T("Surveys")), s.table, show, export, remove))
	return s
}

func (s *surveys) setPlace() {
	wanted := s.desk.Settings.Position
	wanted.Typed = strings.TrimSpace(s.place.Text)
	s.badPlace = s.desk.ConfigurePosition(wanted)
}

func (s *surveys) toggle() {
	c := s.desk.Console
	defer s.update()
	if c.Survey.State().Running {
		c.Survey.Stop()
		return
	}
	start := c.SurveyRadio
	if hz := s.carriers[s.source.SelectedIndex()]; hz != 0 {
		start = func() error { return c.SurveyCarrier(hz) }
	}
	s.setPlace()
	s.chosen = 0
	s.desk.Fail(words.T("The survey cannot start"), start())
}

// offerSources lists the radio, and each carrier whose level can be measured.
func (s *surveys) offerSources() {
	var options []string
	if s.carriers = nil; s.desk.Console.Radio.Held() {
		options, s.carriers = []string{words.T("The radio in hand")}, []int64{0}
	}
	for i := range s.desk.State.Carriers {
		if c := &s.desk.State.Carriers[i]; c.FromIQ {
			name := words.F("The monitor, on %s", report.Frequency(c.Freq))
			if c.Control {
				name = words.Join(name, words.T("control channel"))
			}
			options, s.carriers = append(options, name), append(s.carriers, c.Freq)
		}
	}
	if !slices.Equal(options, s.source.Options) {
		if !slices.Contains(options, s.source.Selected) {
			s.source.Selected = append(options, "")[0]
		}
		s.source.SetOptions(options)
	}
}

func (s *surveys) update() {
	if typed := s.desk.Settings.Position.Typed; typed != s.typed {
		s.typed = typed
		s.place.SetText(typed)
	}
	state := s.desk.Console.Survey.State()
	if !state.Running {
		s.offerSources()
	}
	kit.Relabel(s.start, map[bool]string{false: words.T("Start the survey"), true: words.T("Stop the survey")}[state.Running])
	kit.EnableIf(state.Running || len(s.carriers) > 0, s.start)
	kit.EnableIf(!state.Running, s.source)
	s.counted.SetText(strconv.Itoa(state.Survey.Points))
	s.reading.SetText(known(state.Reading, func(r coverage.Reading) string {
		return words.Join(coverage.Describe(coverage.Point{Level: r.Level, BER: r.BER}, state.Survey.Unit),
			known(r.Position, func(p content.Position) string { return report.Coordinates(p.Lat, p.Lon) }))
	}))
	remark := ""
	switch err := cmp.Or(state.Fault, s.badPlace); {
	case err != nil:
		remark = "! " + kit.Sentence(words.Error(err))
	case state.Running && state.Reading == nil && time.Since(state.Survey.Start) > time.Second:
		remark = "! " + words.T("What is measured has stopped or gone. Nothing is stored until it is back.")
	case state.Running && state.Reading != nil && state.Reading.Position == nil:
		remark = "! " + words.T("There is no position. Nothing is stored until a radio gives one, or you type one.")
	}
	if s.remark.Say(remark) {
		s.column.Refresh()
	}
	s.list()
}

func (s *surveys) list() {
	d := s.desk
	if _, ok := s.selected(); !ok && len(s.kept) > 0 {
		s.chosen = cmp.Or(d.Console.Survey.State().Survey.ID, s.kept[0].ID)
	}
	s.table.SetRows(s.kept, words.T("Each survey is kept here, to show on the Map and to export."))
	s.table.Keep(s.chosen)
	_, chosen := s.selected()
	if kit.EnableIf(chosen, s.actions...); d.Log == nil || time.Since(s.listedAt) < time.Second {
		return
	}
	s.listedAt = time.Now()
	d.Go(func() func() {
		kept, err := d.Log.Surveys()
		return func() {
			// The toolbar tells of a database that fails. The newest survey is chosen as it appears.
			if err == nil && len(kept) != len(s.kept) {
				s.chosen = append(kept, coverage.Survey{})[0].ID
			}
			if err == nil {
				s.kept = kept
			}
		}
	})
}

func (s *surveys) selected() (coverage.Survey, bool) {
	if i := slices.IndexFunc(s.kept, func(one coverage.Survey) bool { return one.ID == s.chosen }); i >= 0 {
		return s.kept[i], true
	}
	return coverage.Survey{}, false
}

func (s *surveys) askExport() {
	d := s.desk
	one, _ := s.selected()
	d.AskExport(words.T("Export the survey"), words.T("End the name in .csv or .xlsx for a table, or in .kml for a map coloured by level."),
		words.T("The survey cannot be exported"), d.Suggest("survey", ".csv"), coverage.CheckName, func(path string) error {
			points, err := d.Log.SurveyPoints(one.ID, 0)
			if err != nil {
				return err
			}
			return coverage.Export(path, one, points)
		})
}

func (s *surveys) askToDelete() {
	d := s.desk
	one, _ := s.selected()
	kit.Ask(d.Window, words.T("Delete the survey?"), words.Join(one.Start.Format(time.DateTime), words.SurveySource(one)), words.T("Delete"), nil, func() error {
		if d.Console.Survey.State().Survey.ID == one.ID {
			d.Console.Survey.Stop()
		}
		s.listedAt = time.Time{}
		return d.Log.DeleteSurvey(one.ID)
	})
}
