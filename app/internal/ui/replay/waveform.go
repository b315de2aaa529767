package replay

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
)

const waveformBars, waveformHeight = 64, 34

// outline is the peak of each stretch of a sound, as a share of the loudest.
type outline [waveformBars]float32

func outlineOf(samples []int16) (o outline) {
	loudest := float32(1)
	for i, sample := range samples {
		bar := &o[int64(i)*waveformBars/int64(len(samples))]
		*bar = max(*bar, float32(math.Abs(float64(sample))))
		loudest = max(loudest, *bar)
	}
	for i := range o {
		o[i] /= loudest
	}
	return o
}

// waveform shows where in a recording there is speech, and how far it has been played.
type waveform struct {
	widget.BaseWidget
	outline outline
	// played is in bars.
	played int
	seek   func(share float64)
}

func newWaveform(seek func(share float64)) *waveform {
	w := &waveform{seek: seek}
	w.ExtendBaseWidget(w)
	return w
}

func (w *waveform) show(o outline, share float64) {
	if played := int(math.Ceil(share * waveformBars)); o != w.outline || played != w.played {
		w.outline, w.played = o, played
		w.Refresh()
	}
}

func (w *waveform) Tapped(e *fyne.PointEvent) {
	w.seek(float64(min(max(e.Position.X/max(w.Size().Width, 1), 0), 1)))
}

func (*waveform) Cursor() desktop.Cursor { return desktop.PointerCursor }

func (w *waveform) CreateRenderer() fyne.WidgetRenderer {
	r := &kit.Renderer{Of: w, Least: func() fyne.Size { return fyne.NewSize(2*waveformBars, waveformHeight) }}
	var bars [waveformBars]*canvas.Rectangle
	for i := range bars {
		bars[i] = canvas.NewRectangle(nil)
		r.Parts = append(r.Parts, bars[i])
	}
	r.Place = func(size fyne.Size) {
		pitch := size.Width / waveformBars
		for i, bar := range bars {
			height, colour := max(w.outline[i]*size.Height, 2), color.Color(look.Colours.Muted)
			if i < w.played {
				colour = look.Colours.Accent
			}
			if kit.Put(bar, float32(i)*pitch, (size.Height-height)/2, pitch*0.6, height); bar.FillColor != colour {
				bar.FillColor = colour
				bar.Refresh()
			}
		}
	}
	return r
}
