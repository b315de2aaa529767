// Package history is the Log screen: a search over the stored calls, messages and signalling, and
// the care of the database.
package history

import (
	"context"
	"errors"
	"io/fs"
	"slices"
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
	// maxRows bounds what is held. Scrolling on past it lets go of the newest.
	maxRows = 10_000
	// A search is repeated only so often that it takes a small share of the time.
	refreshEvery, refreshShare = 2 * time.Second, 10
)

type entry struct {
	row    storage.Row
	record *report.Record
}

// Screen is the Log.
type Screen struct {
	desk           *desk.Desk
	content        fyne.CanvasObject
	filters        *filters
	status         *kit.Line
	export, newest *widget.Button
	table          *kit.Table[entry]
	detail         *detail

	entries []entry
	// passed counts the rows that were let go above entries.
	passed int
	more   bool
	// cancel is set while a search runs.
	cancel    context.CancelFunc
	refreshAt time.Time
}

// New returns the screen, and starts the pruning that the log's retention asks for.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, table: newTable(d), status: kit.NewLine("", look.Colours.Muted)}
	s.filters, s.detail = newFilters(d, s.restart), newDetail(d, s.askNote)
	s.table.OnSelected = func(e entry) { s.detail.show(&e) }
	s.table.OnEnd = func() {
		if s.more && s.cancel == nil {
			s.search(&s.entries[len(s.entries)-1].row)
		}
	}
	s.filters.text.SubmitWith(s.selectFirst)
	s.filters.party.SubmitWith(s.selectFirst)
	s.export = tool(words.T("Export…"), theme.DocumentSaveIcon(), s.askExport)
	s.newest = tool(words.T("Back to the newest"), theme.MoveUpIcon(), s.restart)
	s.newest.Hide()
	backUp, retention := tool(words.T("Back up…"), theme.StorageIcon(), s.askBackup), tool(words.T("Retention…"), theme.DeleteIcon(), s.askRetention)
	kit.EnableIf(d.Log != nil, backUp, retention)

	tools := container.NewHBox(s.export, backUp, tool(words.T("Restore…"), theme.HistoryIcon(), s.askRestore), retention)
	foot := container.NewBorder(nil, nil, s.newest, tools, s.status)
	list := container.NewBorder(kit.Padded(2, 0, s.filters.content), foot, nil, nil, s.table)
	s.content = kit.Columns([]float32{77, 23}, kit.On(look.Colours.Panel, kit.Padded(6, 8, list)), s.detail.panel)
	s.pruneRegularly()
	return s
}

func tool(label string, icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Text: label, Icon: icon, Importance: widget.LowImportance, OnTapped: tapped}
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter searches afresh, and gives the search the keyboard.
func (s *Screen) Enter() {
	s.refreshAt = time.Time{}
	s.table.Refresh() // Contacts may have been renamed.
	s.desk.Window.Canvas().Focus(s.filters.text)
}

// Update brings in new events, but never moves the rows under a user who has scrolled or selected one.
func (s *Screen) Update() {
	s.detail.player.Update()
	following := s.table.Undisturbed() && len(s.entries) <= pageRows
	if kit.ShowIf(!following, s.newest) {
		s.content.Refresh()
	}
	if following && s.cancel == nil && time.Now().After(s.refreshAt) {
		s.search(nil)
	}
}

func (s *Screen) selectFirst() {
	kit.Focus(s.table)
	s.table.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
}

func (s *Screen) restart() {
	s.table.Unselect()
	s.detail.show(nil)
	s.table.ScrollToTop()
	s.search(nil)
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
	query, started := s.filters.query(), time.Now()
	s.cancel, query.Limit, query.Before = cancel, pageRows, after
	s.desk.Go(func() func() {
		var page []entry
		err := report.Search(ctx, log, query, func(row storage.Row, r *report.Record) error {
			row.JSON = nil
			page = append(page, entry{row, r})
			return nil
		})
		return func() {
			if errors.Is(ctx.Err(), context.Canceled) {
				return
			}
			cancel()
			s.cancel, s.more, s.refreshAt = nil, len(page) == pageRows, time.Now().Add(max(refreshEvery, refreshShare*time.Since(started)))
			if after == nil {
				s.passed = 0
			} else {
				excess := max(len(s.entries)+len(page)-maxRows, 0)
				page, s.passed = slices.Concat(s.entries[excess:], page), s.passed+excess
			}
			s.show(page, err)
		}
	})
}

func (s *Screen) show(entries []entry, err error) {
	s.entries = entries
	empty := words.T("Nothing in the log matches.")
	if !s.filters.narrowed() {
		empty = words.T("The log is empty. Whatever the Monitor decodes is kept here.")
	}
	switch {
	case errors.Is(err, fs.ErrInvalid) && s.desk.Log != nil:
		empty = kit.Sentence(words.Error(err))
		s.status.SetText("")
	case err != nil:
		empty = words.T("The log cannot be read.")
		s.status.Set("! "+kit.Sentence(words.Error(err)), look.Colours.Bad)
	case s.passed > 0:
		s.status.Set(words.F("Events %d to %d, counted from the newest, are shown.", s.passed+1, s.passed+len(entries)), look.Colours.Muted)
	case s.more:
		s.status.Set(words.F("The newest %d are shown. Scroll down for more.", len(entries)), look.Colours.Muted)
	default:
		s.status.Set(words.F("Found: %d", len(entries)), look.Colours.Muted)
	}
	s.table.SetRows(entries, empty)
	if err != nil && s.detail.shown == nil {
		s.detail.explain(kit.Sentence(words.Error(err))) // The status has no room for all of it.
	}
	kit.EnableIf(len(entries) > 0, s.export)
}
