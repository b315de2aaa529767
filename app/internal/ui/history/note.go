package history

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

func (s *Screen) askNote(e entry) {
	d, text := s.desk, kit.NewEntry(e.row.Note, words.T("Leave it empty to remove the note"))
	text.CursorColumn = len([]rune(e.row.Note))
	explanation := words.T("A search finds the words of a note, and retention never removes an event that has one.")
	kit.Ask(d.Window, words.T("Note"), explanation, words.T("Save"), []*widget.FormItem{widget.NewFormItem(words.T("Note"), text)}, func() error {
		note := strings.TrimSpace(text.Text)
		if err := storage.CheckNote(note); err != nil {
			return err
		}
		d.Go(func() func() {
			err := d.Log.SetNote(e.row.ID, note)
			return func() {
				if d.Fail(words.T("The note cannot be saved"), err); err == nil {
					s.showNote(e.row.ID, note)
				}
			}
		})
		return nil
	})
}

func (s *Screen) showNote(id int64, note string) {
	if i := slices.IndexFunc(s.entries, func(e entry) bool { return e.row.ID == id }); i >= 0 {
		s.entries[i].row.Note = note
		s.table.Refresh()
	}
	if shown := s.detail.shown; shown != nil && shown.row.ID == id {
		shown.row.Note = note
		s.detail.show(shown)
	}
}
