package kit

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// guardTime is how long an emergency key must be held (GA/T 1366 5.1.7.1).
const guardTime = 1500 * time.Millisecond

// Guard is an emergency key, which acts only once it has been held until its bar is full.
type Guard struct {
	Key     *Key
	Content fyne.CanvasObject

	bar *Gauge
	act func()
	// armedAt is when the key went down, and zero once it has acted or is up.
	armedAt time.Time
}

// NewGuard returns one of a least size.
func NewGuard(width, height float32, obstacle func() string, explain func(string), act func()) *Guard {
	g := &Guard{bar: NewGauge(12, 0, 4), act: act}
	g.Key = NewKey("", obstacle, explain, func() { g.armedAt = time.Now() })
	g.Key.Tint, g.Key.Filled, g.Key.Release = &look.Emergency, true, func() {
		if !g.armedAt.IsZero() {
			g.armedAt = time.Time{}
			explain(words.T("Hold the emergency key until its bar is full."))
		}
	}
	g.Content = Tight(container.NewStack(Space(width, height), g.Key), Space(0, 2), g.bar)
	return g
}

// Update fills the bar, and acts once it is full.
func (g *Guard) Update() {
	var share float64
	if !g.armedAt.IsZero() {
		share = time.Since(g.armedAt).Seconds() / guardTime.Seconds()
	}
	if g.bar.Set(share, look.Emergency); share >= 1 {
		g.armedAt = time.Time{}
		g.act()
	}
	g.Key.Update()
}
