package network

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
)

const keyHeight = 26

// key is a console's button. Unlike Fyne's, it still answers while it cannot work: it says why.
type key struct {
	widget.BaseWidget
	label string
	// obstacle returns why the key cannot work, or "".
	obstacle func() string
	act      func()
	// release is set for a key that acts only while it is held.
	release func()
	// explain is given the obstacle as the key is pointed at, and "" as it is left.
	explain func(string)
	grave   bool

	blocked, hovered, focused, held bool
}

// update dims the key while it cannot work.
func (k *key) update() {
	if blocked := k.obstacle() != ""; blocked != k.blocked {
		k.blocked = blocked
		k.Refresh()
	}
}

// CreateRenderer is for Fyne.
func (k *key) CreateRenderer() fyne.WidgetRenderer {
	face, label := &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1}, kit.NewLine(k.label, look.Colours.Text).Sized(12).Aligned(fyne.TextAlignCenter)
	return &kit.Renderer{
		Of: k, Parts: []fyne.CanvasObject{face, label}, Least: func() fyne.Size { return fyne.NewSize(40, keyHeight) },
		Place: func(size fyne.Size) {
			var ink color.Color
			face.FillColor, face.StrokeColor, ink = k.colours()
			face.Resize(size)
			face.Refresh()
			kit.Put(label, 1, 0, size.Width-2, size.Height)
			label.Set(k.label, ink)
		},
	}
}

func (k *key) colours() (face, edge, ink color.RGBA) {
	c := &look.Colours
	face, edge, ink = look.Mix(c.Raised, c.Rule, 0.4), c.Rule, c.Text
	switch {
	case k.held:
		return c.Good, c.Good, c.Plot
	case k.blocked:
		face, ink = c.Panel, look.Mix(c.Muted, c.Panel, 0.3)
	case k.hovered:
		face = c.Selected
	}
	if k.grave && !k.blocked {
		ink = c.Bad
	}
	if k.focused {
		edge = c.Accent
	}
	return face, edge, ink
}

func (k *key) press() {
	why := k.obstacle()
	if k.explain(why); why == "" && !k.held {
		k.held = k.release != nil
		k.act()
		k.Refresh()
	}
}

// letGo ends a hold. Everything that could keep the release from arriving calls it too.
func (k *key) letGo() {
	if k.held {
		k.held = false
		k.release()
	}
	k.Refresh()
}

// Tapped is for Fyne.
func (k *key) Tapped(*fyne.PointEvent) {
	if k.release == nil {
		k.press()
	}
}

// MouseDown takes the focus, so that a change of screen or of window ends the hold.
func (k *key) MouseDown(e *desktop.MouseEvent) {
	if k.release != nil && e.Button == desktop.MouseButtonPrimary {
		kit.Focus(k)
		k.press()
	}
}

// MouseUp is for Fyne.
func (k *key) MouseUp(*desktop.MouseEvent) { k.letGo() }

// MouseIn is for Fyne.
func (k *key) MouseIn(*desktop.MouseEvent) {
	k.hovered = true
	k.explain(k.obstacle())
	k.Refresh()
}

// MouseMoved is for Fyne.
func (*key) MouseMoved(*desktop.MouseEvent) {}

// MouseOut is for Fyne.
func (k *key) MouseOut() {
	k.hovered = false
	k.explain("")
	k.letGo()
}

// FocusGained is for Fyne.
func (k *key) FocusGained() {
	k.focused = true
	k.explain(k.obstacle())
	k.Refresh()
}

// FocusLost is for Fyne.
func (k *key) FocusLost() {
	k.focused = false
	k.explain("")
	k.letGo()
}

// KeyDown starts a hold. Unlike TypedKey, it does not repeat.
func (k *key) KeyDown(e *fyne.KeyEvent) {
	if k.release != nil && e.Name == fyne.KeySpace {
		k.press()
	}
}

// KeyUp is for Fyne.
func (k *key) KeyUp(*fyne.KeyEvent) { k.letGo() }

// TypedKey is for Fyne.
func (k *key) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace || e.Name == fyne.KeyReturn {
		k.Tapped(nil)
	}
}

// TypedRune is for Fyne.
func (*key) TypedRune(rune) {}
