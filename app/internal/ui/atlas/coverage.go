package atlas

import (
	"image"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
)

// Points that share a cell of the view are drawn as one, and the cells grow until there are at most maxCells.
const cellSize, maxCells = 9, 2500

// layer is the survey on the map, with the strip that chooses it and tells its colours.
type layer struct {
	desk    *desk.Desk
	changed func()
	content *fyne.Container

	survey, reading *widget.Select
	legend          [coverage.Unheard + 1]*kit.Line
	key             fyne.CanvasObject

	kept []coverage.Survey
	// wanted is an ID, or zero for none. Shown has no ID until its points have come.
	wanted  int64
	shown   coverage.Survey
	points  []coverage.Point
	places  []geo.Point
	bounds  geo.Bounds
	loading bool
}

func newLayer(d *desk.Desk, changed func()) *layer {
	l := &layer{desk: d, changed: changed, survey: &widget.Select{}}
	l.survey.OnChanged = func(string) { l.want(append([]coverage.Survey{{}}, l.kept...)[l.survey.SelectedIndex()].ID) }
	l.reading = &widget.Select{Options: []string{words.T("Level"), words.T("Bit errors")}, Selected: words.T("Level"), OnChanged: func(string) { l.refresh() }}
	key := container.NewHBox()
	for g := range coverage.Unheard + 1 {
		l.legend[g] = kit.NewLine("", look.Colours.Text).Sized(12)
		l.legend[g].Width = 84
		key.Add(container.NewCenter(kit.Rounded(g.Colour(), kit.Space(12, 12))))
		key.Add(l.legend[g])
	}
	l.key = container.NewBorder(nil, nil, kit.Wide(110, l.reading), nil, kit.Padded(0, 6, key))
	l.content = container.NewVBox(container.NewBorder(nil, nil, kit.NewCaption(words.T("Coverage survey")), nil, l.survey), l.key)
	l.content.Hide()
	return l
}

func (l *layer) scale() coverage.Scale {
	return coverage.Scale{Unit: l.shown.Unit, ByBER: l.reading.SelectedIndex() == 1}
}

func (l *layer) want(id int64) {
	l.wanted = id
	l.read()
}

// read brings in the list, and the new points of the survey that is wanted.
func (l *layer) read() {
	d, wanted, shown, have := l.desk, l.wanted, l.shown, len(l.points)
	if l.loading || d.Log == nil {
		return
	}
	l.loading = true
	d.Go(func() func() {
		kept, err := d.Log.Surveys()
		var survey coverage.Survey
		var points []coverage.Point
		if i := slices.IndexFunc(kept, func(s coverage.Survey) bool { return s.ID == wanted }); err == nil && i >= 0 {
			if survey = kept[i]; survey.ID != shown.ID || !survey.Start.Equal(shown.Start) {
				have = 0
			}
			points, err = d.Log.SurveyPoints(wanted, have)
		}
		return func() {
			// The map's own reading tells of a database that fails.
			if l.loading = false; wanted != l.wanted {
				l.read()
			} else if err == nil {
				l.take(kept, survey, points, have)
			}
		}
	})
}

func (l *layer) take(kept []coverage.Survey, survey coverage.Survey, points []coverage.Point, after int) {
	if slices.Equal(kept, l.kept) && survey == l.shown {
		return
	} else if after == 0 || survey.ID == 0 {
		l.points, l.places, l.bounds = nil, nil, geo.Bounds{}
	}
	l.kept, l.shown, l.wanted, l.points = kept, survey, survey.ID, append(l.points, points...)
	for _, p := range points {
		place := geo.Project(content.Position{Lat: p.Lat, Lon: p.Lon})
		l.places, l.bounds = append(l.places, place), l.bounds.With(place)
	}
	l.refresh()
}

func (l *layer) refresh() {
	options, selected := []string{words.T("None")}, words.T("None")
	for _, s := range l.kept {
		if options = append(options, words.Join(s.Start.Format(time.DateTime), words.SurveySource(s))); s.ID == l.shown.ID {
			selected = options[len(options)-1]
		}
	}
	if !slices.Equal(options, l.survey.Options) || selected != l.survey.Selected {
		l.survey.Selected = selected
		l.survey.SetOptions(options)
	}
	if scale := l.scale(); l.shown.ID != 0 {
		for g := range coverage.Grades {
			l.legend[g].SetText(scale.Label(g))
		}
		l.legend[coverage.Unheard].SetText(map[bool]string{false: words.T("No signal"), true: words.T("Not measured")}[scale.ByBER])
	}
	kit.ShowIf(l.shown.ID != 0, l.key)
	kit.ShowIf(len(l.kept) > 0, l.content)
	l.changed()
}

// drawCoverage shows the worst of the points in each cell, so that zooming out hides no hole.
func (s *surface) drawCoverage() {
	l, scale, view := s.layer, s.layer.scale(), s.view.Bounds()
	// A rate that was not measured says less than any that was.
	weight := func(i int) coverage.Grade {
		if g := scale.Of(l.points[i]); g != coverage.Unheard || !scale.ByBER {
			return g
		}
		return -1
	}
	for size := float64(cellSize); ; size *= 1.5 {
		worst := map[image.Point]int{}
		var cells []image.Point
		for i, place := range l.places {
			if !view.Meets(geo.Bounds{}.With(place)) {
				continue
			}
			x, y := s.view.Place(place)
			cell := image.Pt(int(x/size), int(y/size))
			old, taken := worst[cell]
			if !taken {
				cells = append(cells, cell)
			}
			if !taken || weight(i) > weight(old) {
				worst[cell] = i
			}
		}
		if len(cells) > maxCells {
			continue
		}
		for _, cell := range cells {
			at, radius := s.positionOf(l.places[worst[cell]]), float32(size*0.65)
			s.drawing.Box(at.X-radius, at.Y-radius, 2*radius, 2*radius, radius, scale.Of(l.points[worst[cell]]).Colour(), look.Colours.Plot)
		}
		return
	}
}

// surveyMark returns the point of the survey that is nearest a position, as a mark, or nil for none within reach.
func (s *surface) surveyMark(x, y float64) (picked *mark) {
	nearest := float64(reach)
	for i, place := range s.layer.places {
		atX, atY := s.view.Place(place)
		if away := math.Hypot(atX-x, atY-y); away < nearest {
			p := s.layer.points[i]
			picked, nearest = groundMark(place), away
			picked.name, picked.simulated, picked.surveyed = words.Join(coverage.Describe(p, s.layer.shown.Unit), p.At.Format(time.TimeOnly)), s.layer.shown.Simulated, true
		}
	}
	return picked
}
