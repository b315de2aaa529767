package preferences

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
)

func messagesPage(d *desk.Desk) fyne.CanvasObject {
	kept := &d.Settings.Messages
	return kit.Columns([]float32{1, 1},
		listEditor(d, words.T("Canned text"), words.T("One text on each line. An empty list brings back the built-in one."),
			func() string { return strings.Join(d.Canned(), "\n") }, kept.SetCanned),
		listEditor(d, words.T("Status codes"), words.T("A code from 2 to 127 and its text on each line. Only the code is sent, so all radios need the same list."),
			func() string { return settings.StatusLines(d.Statuses()) }, kept.SetStatuses))
}

func listEditor(d *desk.Desk, title, explanation string, read func() string, write func(string) error) fyne.CanvasObject {
	entry := widget.NewMultiLineEntry()
	entry.Text = read()
	apply := widget.NewButton(words.T("Apply"), func() {
		err := write(entry.Text)
		if d.Fail(words.T("The setting is unchanged"), err); err == nil {
			entry.SetText(read())
			d.Notify(words.T("The setting is saved."))
			d.SaveSettings()
		}
	})
	return kit.Panel(kit.Title(title), container.NewBorder(kit.Paragraph(explanation), kit.Padded(4, 0, container.NewHBox(layout.NewSpacer(), apply)), nil, nil, entry))
}
