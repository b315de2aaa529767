package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
)

const (
	chord = fyne.KeyModifierControl | fyne.KeyModifierAlt
	// chordTime lets a shortcut that begins with the same keys pass without a transmission.
	chordTime = 200 * time.Millisecond
)

// talkKeys is PTT on the keyboard: Space on the Radio screen, and Ctrl+Alt anywhere.
type talkKeys struct {
	// focus is the widget that had the keyboard as Space went down. Another would keep its release.
	focus       fyne.Focusable
	space, both bool
	chordSince  time.Time
	// stale ignores the chord from when the window lost the keyboard until it is seen to be up.
	stale bool
}

func (s *shell) watchKeys() {
	d, canvas := s.desk, s.desk.Window.Canvas()
	canvas.SetOnTypedKey(func(e *fyne.KeyEvent) {
		switch screen := s.keyed(); {
		case screen != nil:
			screen.TypedKey(e.Name)
		case e.Name == fyne.KeyEscape:
			kit.CloseDialog()
		case e.Name == fyne.KeySpace && canvas.Overlays().Top() == nil:
			d.TogglePause()
		}
	})
	canvas.SetOnTypedRune(func(r rune) {
		if screen := s.keyed(); screen != nil {
			screen.TypedRune(r)
		}
	})
	if keyboard, ok := canvas.(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(e *fyne.KeyEvent) { s.pushSpace(e, true) })
		keyboard.SetOnKeyUp(func(e *fyne.KeyEvent) { s.pushSpace(e, false) })
	}
	s.app.Lifecycle().SetOnExitedForeground(s.letGo)
}

// keyed returns the screen on show, if it takes keys and no dialog covers it.
func (s *shell) keyed() desk.Keyed {
	if screen, ok := s.screens[s.shown].(desk.Keyed); ok && s.desk.Window.Canvas().Overlays().Top() == nil {
		return screen
	}
	return nil
}

func (s *shell) pushSpace(e *fyne.KeyEvent, down bool) {
	if e.Name == fyne.KeySpace && (!down || s.keyed() != nil && s.desk.RadioObstacle() == "") {
		s.talk.space, s.talk.focus = down, s.desk.Window.Canvas().Focused()
		s.desk.Push(handset.Keyboard, down)
	}
}

// letGo ends every press but the foot's, where its release might never arrive.
func (s *shell) letGo() {
	s.talk = talkKeys{stale: true}
	s.desk.Push(handset.Mouse|handset.Keyboard|handset.Chord, false)
}

// followKeys is given the modifiers that are down.
func (s *shell) followKeys(now time.Time, modifiers fyne.KeyModifier) {
	t := &s.talk
	if t.space && (s.keyed() == nil || s.desk.Window.Canvas().Focused() != t.focus) {
		t.space = false
		s.desk.Push(handset.Keyboard, false)
	}
	if modifiers != chord {
		t.chordSince, t.stale = time.Time{}, false
	} else if t.chordSince.IsZero() {
		t.chordSince = now
	}
	if both := modifiers == chord && !t.stale && now.Sub(t.chordSince) >= chordTime && s.desk.RadioObstacle() == ""; both != t.both {
		t.both = both
		s.desk.Push(handset.Chord, both)
	}
}

func (s *shell) modifiers() fyne.KeyModifier {
	if driver, ok := s.app.Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}
