// Package history is the Log screen: a search over the stored calls, messages and signalling.
package history

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

const (
	pageRows = 200
	// maxRows bounds what scrolling loads. An export has no limit.
	maxRows = 20_000
	// A search is repeated only so often that it takes a small share of the time.
	refreshEvery, refreshShare = 2 * time.Second, 10
)

type entry struct {
	row    storage.Row
	record *report.Record
}

// Screen is the Log.
type Screen struct {
	desk          *desk.Desk
	content       fyne.CanvasObject
	text          *kit.Entry
	kinds, origin *widget.Select
	status        *kit.Line
	export        *widget.Button
	table         *kit.Table[entry]
	detail        *detail

	entries []entry
	more    bool
	// cancel is set while a search runs.
	cancel    context.CancelFunc
	refreshAt time.Time
}

var kindChoices = [][]string{{report.Call, report.Message, report.Position}, {report.Call}, {report.Message}, {report.Position}, {report.PDU, report.Site}, nil}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, text: kit.NewEntry("", words.T("Search by number, words of a message, PDU name or frequency")), table: newTable(), detail: newDetail()}
	s.kinds = widget.NewSelect([]string{
		words.T("Calls and messages"), words.T("Calls"), words.T("Messages"), words.T("Positions"), words.T("Signalling"), words.T("Everything"),
	}, nil)
	s.origin = widget.NewSelect([]string{words.T("Real and simulated"), words.T("Real only"), words.T("Simulated only")}, nil)
	s.kinds.Selected, s.origin.Selected = s.kinds.Options[len(kindChoices)-1], s.origin.Options[0]
	restart := func(string) {
		s.table.Unselect()
		s.detail.show(nil)
		s.table.ScrollToTop()
		s.search(nil)
	}
	s.text.OnChanged, s.kinds.OnChanged, s.origin.OnChanged = restart, restart, restart
	s.table.OnSelected = func(e entry) { s.detail.show(&e) }
	s.table.OnEnd = func() {
		if s.more && s.cancel == nil && len(s.entries) < maxRows {
			s.search(&s.entries[len(s.entries)-1].row)
		}
	}
	s.status = kit.NewLine("", look.Colours.Muted)
	s.export = &widget.Button{Text: words.T("Export…"), Icon: theme.DocumentSaveIcon(), OnTapped: func() { d.ExportLog(s.query()) }}
	bar := container.NewBorder(nil, nil, widget.NewIcon(theme.SearchIcon()), container.NewHBox(kit.Wide(180, s.kinds), kit.Wide(180, s.origin), s.export), s.text)
	list := kit.On(look.Colours.Panel, kit.Padded(6, 8, container.NewBorder(kit.Padded(2, 0, bar), s.status, nil, nil, s.table)))
	s.content = kit.Columns([]float32{76, 24}, list, s.detail.panel)
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter searches afresh, and gives the search the keyboard.
func (s *Screen) Enter() {
	s.refreshAt = time.Time{}
	s.desk.Window.Canvas().Focus(s.text)
}

// Update brings in new events, unless the user has scrolled past the first page.
func (s *Screen) Update() {
	if s.cancel == nil && len(s.entries) <= pageRows && time.Now().After(s.refreshAt) {
		s.search(nil)
	}
}

func (s *Screen) query() storage.Query {
	simulated := []*bool{nil, new(false), new(true)}[s.origin.SelectedIndex()]
	return storage.Query{Text: s.text.Text, Kinds: kindChoices[s.kinds.SelectedIndex()], Simulated: simulated}
}

// search loads the first page, or the one that follows a row.
func (s *Screen) search(after *storage.Row) {
	log := s.desk.Log
	if log == nil {
		s.show(nil, s.desk.LogFault)
		return
	}
	if s.cancel != nil {
		s.cancel()
		s.status.Set(words.T("Searching…"), look.Colours.Muted)
	}
	ctx, cancel := context.WithCancel(s.desk.Context)
	query, started := s.query(), time.Now()
	s.cancel, query.Limit, query.Before = cancel, pageRows, after
	s.desk.Go(func() func() {
		var page []entry
		err := report.Search(ctx, log, query, func(row storage.Row, r *report.Record) error {
			page = append(page, entry{row, r})
			return nil
		})
		return func() {
			if errors.Is(ctx.Err(), context.Canceled) {
				return
			}
			cancel()
			s.cancel, s.more, s.refreshAt = nil, len(page) == pageRows, time.Now().Add(max(refreshEvery, refreshShare*time.Since(started)))
			if after != nil {
				page = append(s.entries, page...)
			}
			s.show(page, err)
		}
	})
}

func (s *Screen) show(entries []entry, err error) {
	s.entries = entries
	empty := words.T("Nothing in the log matches.")
	if q := s.query(); q.Text == "" && q.Kinds == nil && q.Simulated == nil {
		empty = words.T("The log is empty. Whatever the Monitor decodes is kept here.")
	}
	switch {
	case err != nil:
		empty = words.T("The log cannot be read.")
		s.status.Set("! "+kit.Sentence(words.Error(err)), look.Colours.Bad)
	case s.more && len(entries) >= maxRows:
		s.status.Set(words.F("The newest %d are shown. Narrow the search, or export all.", len(entries)), look.Colours.Muted)
	case s.more:
		s.status.Set(words.F("The newest %d are shown. Scroll down for more.", len(entries)), look.Colours.Muted)
	default:
		s.status.Set(words.F("Found: %d", len(entries)), look.Colours.Muted)
	}
	s.table.SetRows(entries, empty)
	kit.EnableIf(len(entries) > 0, s.export)
}
