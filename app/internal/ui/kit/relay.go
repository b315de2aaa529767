package kit

import "fyne.io/fyne/v2"

// Relay hands the window every key that its widget is given. A focusable widget embeds it, and
// overrides the methods for the keys that it uses.
type Relay struct{ From fyne.CanvasObject }

// TypedKey is for Fyne.
func (r Relay) TypedKey(e *fyne.KeyEvent) { passTypedKey(r.From, e) }

// TypedRune is for Fyne.
func (r Relay) TypedRune(typed rune) { passRune(r.From, typed) }

// KeyDown is for Fyne.
func (r Relay) KeyDown(e *fyne.KeyEvent) { passKeyDown(r.From, e) }

// KeyUp is for Fyne.
func (r Relay) KeyUp(e *fyne.KeyEvent) { passKeyUp(r.From, e) }
