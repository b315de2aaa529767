package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

// Focus gives a widget the keyboard.
func Focus(object interface {
	fyne.CanvasObject
	fyne.Focusable
}) {
	if canvas := canvasOf(object); canvas != nil {
		canvas.Focus(object)
	}
}

// Fyne gives the window no key while a widget has the focus. These hand on what the widget has no use for.

func passTypedKey(from fyne.CanvasObject, e *fyne.KeyEvent) {
	if canvas := canvasOf(from); canvas != nil && canvas.OnTypedKey() != nil {
		canvas.OnTypedKey()(e)
	}
}

func passRune(from fyne.CanvasObject, r rune) {
	if canvas := canvasOf(from); canvas != nil && canvas.OnTypedRune() != nil {
		canvas.OnTypedRune()(r)
	}
}

func passKeyDown(from fyne.CanvasObject, e *fyne.KeyEvent) {
	if canvas, ok := canvasOf(from).(desktop.Canvas); ok && canvas.OnKeyDown() != nil {
		canvas.OnKeyDown()(e)
	}
}

func passKeyUp(from fyne.CanvasObject, e *fyne.KeyEvent) {
	if canvas, ok := canvasOf(from).(desktop.Canvas); ok && canvas.OnKeyUp() != nil {
		canvas.OnKeyUp()(e)
	}
}
