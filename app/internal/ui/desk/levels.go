package desk

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// The addresses of two pages of Settings.
const (
	SoundPage    = "sound"
	DoctorPage   = "doctor"
	MessagesPage = "messages"
)

// Levels is the two level meters and the volume.
type Levels struct {
	Content fyne.CanvasObject

	desk                *Desk
	microphone, speaker *kit.Gauge
	speech              *kit.Line
	volume              *widget.Slider
}

// NewLevels returns the meters.
func (d *Desk) NewLevels() *Levels {
	l := &Levels{desk: d, microphone: kit.NewGauge(24, 60, 10), speaker: kit.NewGauge(24, 60, 10), volume: widget.NewSlider(0, 100)}
	l.speech = kit.NewLine("", look.Colours.Muted).Sized(12).Aligned(fyne.TextAlignTrailing)
	l.speech.Width = 48
	l.volume.OnChanged = func(percent float64) {
		d.Settings.Sound.Volume = new(int(percent))
		d.Console.Configure(d.Settings.Sound)
	}
	l.volume.OnChangeEnded = func(float64) {
		d.Window.Canvas().Unfocus()
		d.SaveSettings()
	}
	l.Content = container.New(layout.NewFormLayout(),
		kit.NewCaption(words.T("Microphone")), container.NewBorder(nil, nil, nil, l.speech, l.microphone),
		kit.NewCaption(words.T("Speaker")), container.NewBorder(nil, nil, nil, kit.Space(l.speech.Width, 0), l.speaker),
		kit.NewCaption(words.T("Volume")), l.volume)
	return l
}

// Update moves the meters.
func (l *Levels) Update() {
	status := l.desk.Console.Sound.Status()
	l.microphone.SetLevel(status.InputLevel)
	l.speaker.SetLevel(status.OutputLevel)
	switch {
	case !status.InputOpen:
		l.speech.Set(words.T("Closed"), look.Colours.Muted)
	case status.Speech:
		l.speech.Set(words.T("Speech"), look.Colours.Good)
	default:
		l.speech.Set(words.T("Quiet"), look.Colours.Muted)
	}
	if percent := float64(int(100*l.desk.Settings.Sound.Loudness() + 0.5)); percent != l.volume.Value {
		l.volume.Value = percent
		l.volume.Refresh()
	}
}
