package mesh

import (
	"fmt"
	"math/bits"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
)

// frames shows who holds each frame of the selected node's subnet.
type frames struct {
	widget.BaseWidget
	*model
	renderer kit.Renderer
	sketch   kit.Sketch
}

func newFrames(m *model) *frames {
	f := &frames{model: m}
	f.renderer = kit.Renderer{Of: f, Place: f.draw, Least: func() fyne.Size { return fyne.NewSize(200, 44) }}
	f.ExtendBaseWidget(f)
	return f
}

// CreateRenderer is for Fyne.
func (f *frames) CreateRenderer() fyne.WidgetRenderer { return &f.renderer }

// holders has a bit for each station, by its index. Several may hold a dynamic frame, if they are over two hops apart.
func (f *frames) holders(frame int) (fixed, dynamic uint64) {
	own := f.view(f.selected)
	for i, view := range f.views {
		if view.State == node.Connected && own.State == node.Connected && view.Master == own.Master {
			if dynamic |= uint64(view.Dynamic>>frame&1) << i; view.ID == frame {
				fixed |= 1 << i
			}
		}
	}
	return fixed, dynamic
}

func (f *frames) draw(size fyne.Size) {
	const height = 26
	if size.Width < 1 || f.run == nil {
		return
	}
	d, c, width := &f.sketch, &look.Colours, size.Width/mac.Frames
	d.Begin()
	for frame := range mac.Frames {
		fixed, dynamic := f.holders(frame)
		x, fill, edge, who := float32(frame)*width, c.Plot, c.Rule, fixed
		if fixed != 0 {
			fill = look.Mix(c.Plot, c.Accent, 0.35)
		} else if who = dynamic; dynamic != 0 {
			fill = look.Mix(c.Plot, c.Warning, 0.45)
		}
		if who>>(f.selected.Serial-1)&1 == 1 {
			edge, who = c.Text, 1<<(f.selected.Serial-1)
		}
		if d.Box(x, 0, width-2, height, 2, fill, edge); who != 0 {
			text := fmt.Sprint(bits.TrailingZeros64(who) + 1)
			d.Label(text, x+(width-2-kit.TextWidth(text, look.SmallSize, fixed != 0))/2, 5, width, look.SmallSize, fixed != 0, c.Text)
		}
		if frame%4 == 0 {
			d.Label(fmt.Sprint(frame), x+1, height+1, width, 10, false, c.Muted)
		}
	}
	f.renderer.Parts = append(f.renderer.Parts[:0], d.Parts()...)
	canvas.Refresh(f)
}
