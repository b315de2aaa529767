package contacts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// newWelcome stands in for the list while the book is empty.
func (s *Screen) newWelcome() fyne.CanvasObject {
	add := &widget.Button{Text: words.T("Add a contact…"), Icon: theme.ContentAddIcon(), Importance: widget.HighImportance, OnTapped: s.askNew}
	take := &widget.Button{Text: words.T("Import a CSV or xlsx file…"), Icon: theme.FolderOpenIcon(), OnTapped: s.askImport}
	kit.EnableIf(s.desk.Log != nil, add, take)
	return container.NewCenter(container.NewVBox(
		kit.Title(words.T("No contacts yet")).Sized(22).Fitted(),
		kit.NewCaption(words.T("Name a radio or a talkgroup here, and its name stands for its number on every screen.")),
		kit.Padded(12, 0, container.NewHBox(add, take)),
		kit.NewCaption(words.T("A file needs only the first two of these columns:")),
		newExample()))
}

func newExample() fyne.CanvasObject {
	cells := container.NewGridWithColumns(4)
	for _, heading := range []string{words.T("Name"), words.T("Number"), words.T("Group role"), words.T("Note")} {
		cells.Add(kit.Title(heading).Fitted())
	}
	for _, cell := range []string{
		words.T("Command post"), "32820201", "", words.T("Night shift"),
		words.T("Flood control"), "32820901", roleName(book.Response), "",
	} {
		cells.Add(kit.NewCaption(cell))
	}
	return kit.On(look.Colours.Raised, kit.Padded(8, 12, cells))
}
