package contacts

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// outcomes are in the order of the list: what needs a look comes first.
var outcomes = []book.Outcome{book.Bad, book.Changed, book.New, book.Unchanged}

type row struct {
	*book.Entry
	key int64
}

// preview is the dialog that shows what a file would change.
type preview struct {
	box     *dialog.CustomDialog
	table   *kit.Table[row]
	counts  *fyne.Container
	whole   *widget.Label
	confirm *widget.Button
}

// showPreview opens at once, so that the reading of a large file can be seen and abandoned.
func (s *Screen) showPreview(path string) {
	d, p, closed := s.desk, newPreview(s.desk.Window, filepath.Base(path)), false
	p.box.SetOnClosed(func() { closed = true })
	d.Go(func() func() {
		entries, err := d.Book.PreviewFile(path)
		return func() {
			switch {
			case closed:
			case err != nil:
				p.box.Hide()
				d.Fail(words.T("The contacts cannot be imported"), err)
			default:
				p.fill(entries, func() { s.store(entries) })
			}
		}
	})
}

func newPreview(window fyne.Window, name string) *preview {
	p := &preview{
		table: newPreviewTable(), counts: container.NewHBox(), whole: &widget.Label{Wrapping: fyne.TextWrapWord},
		confirm: &widget.Button{Text: words.T("Nothing to import"), Importance: widget.HighImportance},
	}
	p.confirm.Disable()
	p.table.SetRows(nil, words.F("Reading %s…", name))
	p.table.OnSelected = func(r row) { p.whole.SetText(words.Join(r.place(), r.Contact.Name, r.details())) }
	head := container.NewBorder(nil, nil, p.counts, nil,
		kit.NewLine(words.T("Nothing is stored yet. Bad rows are left out."), look.Colours.Muted).Aligned(fyne.TextAlignTrailing))
	foot := container.NewStack(kit.Space(0, 48), container.NewVScroll(p.whole))
	p.box = dialog.NewCustomWithoutButtons(words.Join(words.T("Import contacts"), name), container.NewBorder(kit.Padded(4, 0, head), foot, nil, nil, p.table), window)
	p.box.SetButtons([]fyne.CanvasObject{widget.NewButton(words.T("Cancel"), p.box.Hide), p.confirm})
	kit.Show(p.box)
	p.box.Resize(window.Canvas().Size().SubtractWidthHeight(200, 100))
	return p
}

func (p *preview) fill(entries book.Preview, store func()) {
	rows := make([]row, 0, len(entries))
	for _, outcome := range outcomes {
		before := len(rows)
		for i := range entries {
			if entries[i].Outcome == outcome {
				rows = append(rows, row{&entries[i], int64(i)})
			}
		}
		if name, colour := describeOutcome(outcome); len(rows) > before {
			p.counts.Add(kit.Badge(words.F("%s: %s", name, fmt.Sprint(len(rows)-before)), colour))
		}
	}
	p.table.SetRows(rows, words.T("The file has a header, but no rows."))
	if count := entries.Count(book.New) + entries.Count(book.Changed); count > 0 {
		p.confirm.Text, p.confirm.OnTapped = words.F("Import %d", count), func() {
			p.box.Hide()
			store()
		}
		p.confirm.Enable()
	}
	p.box.Refresh()
}

func newPreviewTable() *kit.Table[row] {
	type column = kit.Column[row]
	colour := func(r row) color.Color {
		_, colour := describeOutcome(r.Outcome)
		return colour
	}
	return kit.NewTable(func(r row) int64 { return r.key },
		column{Title: words.T("Line no."), Width: 100, Text: row.place},
		column{Title: words.T("Result"), Width: 84, Colour: colour, Text: func(r row) string {
			name, _ := describeOutcome(r.Outcome)
			return name
		}},
		column{Title: words.T("Name"), Width: 160, Text: func(r row) string { return r.Contact.Name }},
		column{Title: words.T("Number"), Width: 130, Text: func(r row) string { return r.Contact.Number }},
		column{Title: words.T("Details"), Text: row.details, Colour: func(r row) color.Color {
			if r.Outcome == book.New {
				return look.Colours.Muted
			}
			return colour(r)
		}})
}

func describeOutcome(outcome book.Outcome) (string, color.RGBA) {
	switch outcome {
	case book.New:
		return words.T("New"), look.Colours.Good
	case book.Changed:
		return words.T("Changed"), look.Colours.Warning
	case book.Bad:
		return words.T("Bad row"), look.Colours.Bad
	}
	return words.T("Unchanged"), look.Colours.Muted
}

// place puts the line first, where a long sheet name cannot push it out of its column.
func (r row) place() string { return words.Join(fmt.Sprint(r.Line), r.Sheet) }

func (r row) details() string {
	switch now, was := r.Contact, r.Was; r.Outcome {
	case book.Bad:
		return kit.Sentence(words.Error(r.Problem))
	case book.Changed:
		var changes []string
		for _, pair := range [][2]string{{was.Name, now.Name}, {was.Number, now.Number}, {describe(was), describe(now)}, {was.Note, now.Note}, {was.CardText(), now.CardText()}} {
			if pair[0] != pair[1] {
				changes = append(changes, words.F("“%s” becomes “%s”", pair[0], pair[1]))
			}
		}
		return strings.Join(changes, words.T(", "))
	default:
		return words.Join(describe(now), now.CardText(), now.Note)
	}
}
