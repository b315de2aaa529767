package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

const keyHeight = 26

// Key is a console's button. Unlike Fyne's, it can be held, and it still answers while it cannot work: it says why.
type Key struct {
	widget.BaseWidget
	// Hint is a small second line.
	Label, Hint string
	// TextSize is that of a large key's label.
	TextSize float32
	// Obstacle returns why the key cannot work, or "".
	Obstacle func() string
	Act      func()
	// Release is set for a key that acts only while it is held.
	Release func()
	// Explain is given the obstacle as the key is pointed at, and "" as it is left.
	Explain func(string)
	// Tint colours the label, and with Filled the face.
	Tint   *color.RGBA
	Filled bool

	blocked, hovered, focused, held, lit bool
	// explaining keeps a key from wiping what another has had said.
	explaining bool
}

// NewKey returns a key.
func NewKey(label string, obstacle func() string, explain func(string), act func()) *Key {
	k := &Key{Label: label, TextSize: 12, Obstacle: obstacle, Explain: explain, Act: act}
	k.ExtendBaseWidget(k)
	return k
}

// Update dims the key while it cannot work.
func (k *Key) Update() {
	if blocked := k.Obstacle() != ""; blocked != k.blocked {
		k.blocked = blocked
		k.Refresh()
	}
}

// Set changes the key's words, and shows it as pressed while it is lit.
func (k *Key) Set(label, hint string, lit bool) {
	if label != k.Label || hint != k.Hint || lit != k.lit {
		k.Label, k.Hint, k.lit = label, hint, lit
		k.Refresh()
	}
}

// CreateRenderer is for Fyne.
func (k *Key) CreateRenderer() fyne.WidgetRenderer {
	face, label, hint := &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1}, NewHeading("").Sized(k.TextSize), NewHeading("")
	if k.Filled {
		label.Bold()
	}
	return &Renderer{
		Of: k, Parts: []fyne.CanvasObject{face, label, hint}, Least: func() fyne.Size { return fyne.NewSize(40, keyHeight) },
		Place: func(size fyne.Size) {
			var ink color.Color
			face.FillColor, face.StrokeColor, ink = k.colours()
			face.Resize(size)
			face.Refresh()
			var raised float32
			if k.Hint != "" {
				raised = LabelHeight / 2
			}
			Put(label, 1, -raised, size.Width-2, size.Height)
			Put(hint, 1, size.Height/2+k.TextSize*0.7-raised, size.Width-2, LabelHeight)
			label.Set(k.Label, ink)
			hint.Set(k.Hint, ink)
		},
	}
}

func (k *Key) colours() (face, edge, ink color.RGBA) {
	c := &look.Colours
	face, edge, ink = look.Mix(c.Raised, c.Rule, 0.4), c.Rule, c.Text
	if k.hovered {
		face = c.Selected
	}
	switch {
	case (k.held || k.lit) && k.Tint == nil:
		return c.Good, c.Good, c.Plot
	case k.held || k.lit:
		return *k.Tint, *k.Tint, c.Plot
	case k.blocked:
		face, ink = c.Panel, look.Mix(c.Muted, c.Panel, 0.3)
	case k.Filled:
		face, edge, ink = look.Mix(face, *k.Tint, 0.16), *k.Tint, *k.Tint
	case k.Tint != nil:
		ink = *k.Tint
	}
	if k.focused {
		edge = c.Text
	}
	return face, edge, ink
}

// Press acts, unless something is in the way.
func (k *Key) Press() {
	why := k.Obstacle()
	k.explaining = why != ""
	if k.Explain(why); why == "" && !k.held {
		k.held = k.Release != nil
		k.Act()
		k.Refresh()
	}
}

func (k *Key) explain(why string) {
	if why != "" || k.explaining {
		k.Explain(why)
	}
	k.explaining = why != ""
}

// letGo ends a hold. Everything that could keep the release from arriving calls it too.
func (k *Key) letGo() {
	if k.held {
		k.held = false
		k.Release()
	}
	k.Refresh()
}

// Tapped is for Fyne.
func (k *Key) Tapped(*fyne.PointEvent) {
	if k.Release == nil {
		k.Press()
	}
}

// MouseDown takes the focus, so that a change of screen or of window ends the hold.
func (k *Key) MouseDown(e *desktop.MouseEvent) {
	if k.Release != nil && e.Button == desktop.MouseButtonPrimary {
		Focus(k)
		k.Press()
	}
}

// MouseUp gives the focus back, or Space would work this key next.
func (k *Key) MouseUp(*desktop.MouseEvent) {
	if k.letGo(); k.focused && k.Obstacle() == "" {
		canvasOf(k).Unfocus()
	}
}

// MouseIn is for Fyne.
func (k *Key) MouseIn(*desktop.MouseEvent) {
	k.hovered = true
	k.explain(k.Obstacle())
	k.Refresh()
}

// MouseMoved is for Fyne.
func (*Key) MouseMoved(*desktop.MouseEvent) {}

// MouseOut is for Fyne.
func (k *Key) MouseOut() {
	k.hovered = false
	k.explain("")
	k.letGo()
}

// FocusGained is for Fyne.
func (k *Key) FocusGained() {
	k.focused = true
	k.explain(k.Obstacle())
	k.Refresh()
}

// FocusLost is for Fyne.
func (k *Key) FocusLost() {
	k.focused = false
	k.explain("")
	k.letGo()
}

// KeyDown starts a hold. Unlike TypedKey, it does not repeat.
func (k *Key) KeyDown(e *fyne.KeyEvent) {
	if k.Release != nil && e.Name == fyne.KeySpace {
		k.Press()
	}
}

// KeyUp is for Fyne.
func (k *Key) KeyUp(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace {
		k.letGo()
	}
}

// TypedKey is for Fyne.
func (k *Key) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace || e.Name == fyne.KeyReturn {
		k.Tapped(nil)
	} else {
		passTypedKey(k, e)
	}
}

// TypedRune is for Fyne.
func (k *Key) TypedRune(r rune) { passRune(k, r) }
