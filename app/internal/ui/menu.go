package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"pdtdesk/app/internal/words"
)

func (s *shell) menu() *fyne.MainMenu {
	d := s.desk
	// A shortcut does nothing behind a dialog.
	item := func(label string, key fyne.KeyName, action func()) *fyne.MenuItem {
		return &fyne.MenuItem{
			Label: label, Shortcut: &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault},
			Action: func() {
				d.Post(func() {
					if d.Window.Canvas().Overlays().Top() == nil {
						action()
					}
				})
			},
		}
	}
	quit := item(words.T("Quit"), fyne.KeyQ, nil)
	quit.IsQuit, quit.Action = true, s.app.Quit
	view := fyne.NewMenu(words.T("View"))
	for i, p := range s.places {
		view.Items = append(view.Items, item(p.title, p.key, func() { s.show(i) }))
	}
	return fyne.NewMainMenu(
		fyne.NewMenu(words.T("File"),
			item(words.T("Open a recording…"), fyne.KeyO, d.ChooseRecording),
			item(words.T("Open a scenario…"), fyne.KeyN, d.ChooseScenario),
			item(words.T("Live receiver…"), fyne.KeyL, d.ChooseReceiver),
			item(words.T("Start the demo"), fyne.KeyD, d.OpenDemo),
			item(words.T("Format and rate of this recording…"), fyne.KeyI, d.DescribeRecording),
			item(words.T("Close the source"), fyne.KeyW, d.CloseSource),
			fyne.NewMenuItemSeparator(),
			item(words.T("Export a site report…"), fyne.KeyE, d.ExportReport),
			fyne.NewMenuItemSeparator(),
			quit),
		fyne.NewMenu(words.T("Playback"),
			item(words.T("Pause or play"), fyne.KeyP, d.TogglePause),
			item(words.T("Replay"), fyne.KeyB, d.Replay),
			fyne.NewMenuItemSeparator(),
			item(words.T("Start or stop recording"), fyne.KeyR, d.ToggleRecording),
			item(words.T("Save the last 30 s"), fyne.KeyS, d.SaveRecent)),
		view)
}
