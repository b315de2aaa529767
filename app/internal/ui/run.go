package ui

import (
	"cmp"
	"encoding/json"
	"runtime/debug"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"pdtdesk/app/internal/crash"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	_ "pdtdesk/app/internal/ui/locale" // for its effect on Fyne
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// run shows the window until it is closed.
func run(newApp func() (fyne.App, error), r request) error {
	words.Use(cmp.Or(r.language, systemLanguage()))
	app, err := newApp()
	if err != nil {
		return err
	}
	// Most of the heap is the font and buffers, which hold still, so collecting sooner costs little.
	debug.SetGCPercent(40)
	// Fyne leaves its own preferences file empty, and at the next start complains that it is.
	app.Preferences().SetBool("started", true)
	s := open(app, r)
	// An animation is Fyne's own clock: it runs on the window's goroutine, and ends with it.
	clock := fyne.NewAnimation(time.Hour, func(float32) { s.tick(time.Now()) })
	clock.RepeatCount = fyne.AnimationRepeatForever
	app.Lifecycle().SetOnStarted(clock.Start)
	s.desk.WatchDongles()
	s.desk.Window.ShowAndRun()
	return s.desk.Close()
}

func open(app fyne.App, r request) *shell {
	app.SetIcon(look.Logo)
	window := app.NewWindow("PDT Desk")
	window.SetMaster()
	newcomer := r.undirected && !settings.Exist(r.dataDir)
	d := desk.New(window, r.dataDir, r.flags, r.sound)
	words.Use(cmp.Or(r.language, d.Settings.Language, systemLanguage()))
	d.Newcomer = newcomer
	if reports := crash.News(r.dataDir, program); len(reports) > 0 {
		d.Post(func() {
			kit.Tell(window, words.T("PDT Desk crashed when it last ran"),
				words.F("What had been logged is kept. Send this report to whoever supports the program:\n%s", strings.Join(reports, "\n")))
		})
	}
	s := newShell(app, d, r.screen)
	// This fits 1366x768 with a title bar and a task bar.
	window.Resize(fyne.NewSize(1360, 700))
	window.CenterOnScreen()
	if r.source != "" {
		input := r.flags.Input
		input.Name = r.source
		d.Open(input)
	}
	return s
}

func systemLanguage() string {
	if strings.HasPrefix(lang.SystemLocale().String(), words.Chinese) {
		return words.Chinese
	}
	return words.English
}

// translateFyne puts Fyne's own dialogs and menus into our language, whatever the system's is.
func translateFyne() {
	data, _ := json.Marshal(map[string]string{
		"Cancel": words.T("Cancel"), "Open": words.T("Open"), "Save": words.T("Save"), "File": words.T("File"), "Folder": words.T("Folder"),
		"Copy": words.T("Copy"), "Cut": words.T("Cut"), "Paste": words.T("Paste"), "Select all": words.T("Select all"),
		"Undo": words.T("Undo"), "Redo": words.T("Redo"), "Quit": words.T("Quit"), "Favourites": words.T("Favourites"),
		"Show Hidden Files": words.T("Show hidden files"), "New Folder": words.T("New folder"), "Create Folder": words.T("New folder"),
		"Name": words.T("Name"), "file.name": words.T("Name"), "file.parent": words.T("Parent folder"),
	})
	for _, locale := range []fyne.Locale{"en", "zh-Hans", fyne.Locale(lang.SystemLocale().LanguageString())} {
		_ = lang.AddTranslationsForLocale(data, locale) // a locale that Fyne cannot parse keeps its English
	}
}
