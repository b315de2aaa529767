package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/live"
)

// user works the window through Fyne's test driver, by what it shows.
type user struct {
	*testing.T
	*shell
}

func newUser(t *testing.T, r request) *user {
	if r.dataDir == "" {
		r.dataDir = t.TempDir()
	}
	t.Setenv("HOME", r.dataDir)
	t.Setenv(live.LibraryVariable, filepath.Join(r.dataDir, "none"))
	if r.language == "" {
		r.language = words.English
	}
	u := &user{t, open(test.NewTempApp(t), r)}
	t.Cleanup(func() {
		if err := u.desk.Close(); err != nil {
			t.Error(err)
		}
		words.Use(words.English)
	})
	return u
}

// visible returns the objects of the top dialog, or else of the window.
func (u *user) visible() (all []fyne.CanvasObject) {
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if !object.Visible() {
			return
		}
		all = append(all, object)
		var children []fyne.CanvasObject
		switch object := object.(type) {
		case *fyne.Container:
			children = object.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(object).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	if top := u.desk.Window.Canvas().Overlays().Top(); top != nil {
		walk(top)
	} else {
		walk(u.desk.Window.Content())
	}
	return all
}

// text is all that is drawn, as it is cut.
func (u *user) text() string {
	var parts []string
	for _, object := range u.visible() {
		if text, ok := object.(*canvas.Text); ok && text.Text != "" {
			parts = append(parts, strings.TrimSpace(text.Text))
		}
	}
	return strings.Join(parts, " ")
}

// await keeps the window moving. Its limit is only there to end a test that has failed.
func (u *user) await(what string, done func() bool) {
	u.Helper()
	for limit := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if u.tick(time.Now()); done() {
			return
		} else if time.Now().After(limit) {
			u.Fatalf("gave up waiting for %s in: %s", what, u.text())
		}
	}
}

func (u *user) see(texts ...string) {
	u.Helper()
	for _, text := range texts {
		u.await(text, func() bool { return strings.Contains(u.text(), text) })
	}
}

func (u *user) seeNo(text string) {
	u.Helper()
	u.await("the end of "+text, func() bool { return !strings.Contains(u.text(), text) })
}

func find[T any](u *user, wanted func(T) bool) (found T) {
	u.Helper()
	u.await("a control", func() bool {
		return slices.ContainsFunc(u.visible(), func(object fyne.CanvasObject) (ok bool) {
			found, ok = object.(T)
			return ok && wanted(found)
		})
	})
	return found
}

func (u *user) press(label string) {
	u.Helper()
	test.Tap(find(u, func(b *widget.Button) bool { return b.Text == label && !b.Disabled() }))
}

// fill types into the field that has a hint.
func (u *user) fill(hint, text string) {
	u.Helper()
	find(u, func(e *kit.Entry) bool { return strings.HasPrefix(e.PlaceHolder, hint) }).SetText(text)
}

// tap clicks on the first text that is drawn so.
func (u *user) tap(text string) {
	u.Helper()
	drawn := find(u, func(t *canvas.Text) bool { return t.Text == text })
	test.TapCanvas(u.desk.Window.Canvas(), u.app.Driver().AbsolutePositionForObject(drawn).AddXY(4, drawn.Size().Height/2))
}
