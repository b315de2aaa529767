package contacts

import (
	"os"
	"path/filepath"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sheet"
)

func (s *Screen) askImport() {
	d := s.desk
	file := kit.NewPathEntry(d.Window, s.imported, words.T("A .csv or .xlsx file"), filepath.Dir(d.Suggest("contacts", "")))
	explanation := words.F("The file needs a name and a number column, and may have kind, role, note and BeiDou card. Up to %d MB and %d contacts. You see what would change before anything is stored.",
		book.MaxFileBytes>>20, book.MaxContacts)
	kit.Ask(d.Window, words.T("Import contacts"), explanation, words.T("Preview"), []*widget.FormItem{widget.NewFormItem(words.T("File"), file)}, func() error {
		path := kit.PathOf(file)
		if path == "" {
			return fault.New(os.ErrInvalid, "choose a file first")
		}
		s.imported = path
		// The preview is shown once this dialog has gone.
		d.Post(func() { s.showPreview(path) })
		return nil
	})
}

func (s *Screen) store(p book.Preview) {
	d := s.desk
	s.status.SetText(words.T("Saving…"))
	d.Go(func() func() {
		err := d.Book.Import(p)
		return func() {
			if d.Fail(words.T("The contacts cannot be imported"), err); err == nil {
				d.Notify(words.F("Contacts: %d added, %d changed", p.Count(book.New), p.Count(book.Changed)))
				s.clearSearch()
			}
			s.search()
		}
	})
}

func (s *Screen) askExport() {
	d, listed := s.desk, s.listed
	explanation := words.F("The %d contacts that are listed are written. End the name in .xlsx or .csv; only .xlsx keeps a leading zero in Excel.", len(listed))
	d.AskExport(words.T("Export contacts"), explanation, words.T("The contacts cannot be exported"), d.Suggest("contacts", ".xlsx"),
		sheet.CheckName, func(path string) error { return book.Export(path, listed) })
}
