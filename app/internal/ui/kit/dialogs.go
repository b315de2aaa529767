package kit

import (
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
)

const dialogWidth = 600

// dialogs are those on show, the top one last.
var dialogs []dialog.Dialog

// Show shows a dialog that CloseDialog can close.
func Show(box dialog.Dialog) {
	dialogs = append(dialogs, box)
	box.SetOnClosed(func() { dialogs = slices.DeleteFunc(dialogs, func(other dialog.Dialog) bool { return other == box }) })
	box.Show()
}

// CloseDialog cancels the top dialog, if there is one.
func CloseDialog() {
	if len(dialogs) == 0 {
		return
	}
	top := dialogs[len(dialogs)-1]
	dialogs = dialogs[:len(dialogs)-1]
	top.Hide()
}

// Ask shows a form. It stays open, and says why, for as long as accept fails.
func Ask(window fyne.Window, title, explanation, verb string, items []*widget.FormItem, accept func() error) {
	AskSlowly(window, title, explanation, verb, items, func(done func(error)) { done(accept()) })
}

// AskSlowly is Ask for work that ends later, by calling done among the screens.
func AskSlowly(window fyne.Window, title, explanation, verb string, items []*widget.FormItem, accept func(done func(error))) {
	problem := widget.NewLabel("")
	problem.Wrapping, problem.Importance = fyne.TextWrapWord, widget.DangerImportance
	problem.Hide()
	content := container.NewVBox(Space(dialogWidth, 0), Paragraph(explanation), widget.NewForm(items...), problem)
	box := dialog.NewCustomWithoutButtons(title, content, window)
	button := &widget.Button{Text: verb, Importance: widget.HighImportance}
	submit := func() {
		if button.Disabled() {
			return
		}
		button.Disable()
		accept(func(err error) {
			if button.Enable(); err != nil {
				problem.SetText(Sentence(words.Error(err)))
				problem.Show()
				box.Refresh()
			} else {
				box.Hide()
			}
		})
	}
	button.OnTapped = submit
	box.SetButtons([]fyne.CanvasObject{widget.NewButton(words.T("Cancel"), box.Hide), button})
	Show(box)
	box.Refresh()
	for _, item := range items {
		if entry, ok := item.Widget.(interface{ SubmitWith(func()) }); ok {
			entry.SubmitWith(submit)
		}
	}
	if len(items) == 0 {
		return
	}
	if first, ok := items[0].Widget.(*Entry); ok {
		window.Canvas().Focus(first)
	}
}

// Tell shows a message.
func Tell(window fyne.Window, title, message string) {
	text := widget.NewLabel(message)
	text.Wrapping, text.Selectable = fyne.TextWrapWord, true
	box := dialog.NewCustom(title, words.T("Close"), container.NewVBox(Space(dialogWidth, 0), text), window)
	Show(box)
	box.Refresh()
}

// Sentence gives a message a capital, unless it starts with a name.
func Sentence(message string) string {
	first, _, _ := strings.Cut(message, " ")
	if first == "" || strings.Trim(first, "abcdefghijklmnopqrstuvwxyz,;") != "" {
		return message
	}
	return strings.ToUpper(message[:1]) + message[1:]
}

func showFiles(window fyne.Window, box *dialog.FileDialog, folder string) {
	if place, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		box.SetLocation(place)
	}
	box.SetView(dialog.ListView)
	Show(box)
	box.Resize(window.Canvas().Size().SubtractWidthHeight(300, 140))
}

// ChooseFile asks for a file that exists, starting in a folder.
func ChooseFile(window fyne.Window, folder string, chosen func(path string)) {
	showFiles(window, dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if err != nil {
			Tell(window, words.T("The file cannot be opened"), words.Error(err))
		} else if file != nil {
			_ = file.Close() // nothing was read
			chosen(filepath.FromSlash(file.URI().Path()))
		}
	}, window), folder)
}

// AskWhereToSave asks for a file to write. Fyne's own dialog is not used, because it empties the
// chosen file before anything is written.
func AskWhereToSave(window fyne.Window, title, explanation, suggested string, save func(path string) error) {
	name, folder := NewEntry(filepath.Base(suggested), ""), NewEntry(filepath.Dir(suggested), "")
	folder.ActionItem = widget.NewButtonWithIcon("", theme.FolderOpenIcon(), func() {
		showFiles(window, dialog.NewFolderOpen(func(chosen fyne.ListableURI, _ error) {
			if chosen != nil {
				folder.SetText(filepath.FromSlash(chosen.Path()))
			}
		}, window), folder.Text)
	})
	warned := ""
	items := []*widget.FormItem{widget.NewFormItem(words.T("File name"), name), widget.NewFormItem(words.T("Folder"), folder)}
	Ask(window, title, explanation, words.T("Save"), items, func() error {
		path := filepath.Join(strings.TrimSpace(folder.Text), strings.TrimSpace(name.Text))
		if _, err := os.Stat(path); err == nil && path != warned {
			warned = path
			return fault.New(os.ErrExist, "%s exists; press Save again to replace it", path)
		}
		return save(path)
	})
}

// Badge is a word that must not be missed.
func Badge(text string, colour color.RGBA) fyne.CanvasObject {
	return container.NewCenter(On(look.Mix(look.Colours.Panel, colour, 0.22), Padded(1, 8, NewLine(text, colour).Bold().Fitted())))
}
