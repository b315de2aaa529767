// Package replay plays and exports the recording of one call.
package replay

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// Player is a recording's controls. It hides while it has none.
type Player struct {
	desk       *desk.Desk
	content    fyne.CanvasObject
	play, save *widget.Button
	clock      *kit.Line
	why        *widget.Label

	packed []byte
	// sound is nil while the recording is being decoded.
	sound   *sound
	playing bool
}

type sound struct {
	recording voice.Recording
	samples   []int16
	leftOut   error
}

// New returns a player with no recording.
func New(d *desk.Desk) *Player {
	p := &Player{desk: d, clock: kit.NewLine("", look.Colours.Muted).Sized(12)}
	p.play = widget.NewButtonWithIcon(words.T("Play"), theme.MediaPlayIcon(), p.toggle)
	p.save = widget.NewButtonWithIcon(words.T("Save…"), theme.DocumentSaveIcon(), p.askWhereToSave)
	p.why = &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.WarningImportance}
	p.content = container.NewVBox(container.NewBorder(nil, nil, p.play, p.save, kit.Padded(0, 6, p.clock)), p.why)
	p.content.Hide()
	return p
}

// Content is the controls.
func (p *Player) Content() fyne.CanvasObject { return p.content }

// Set takes a recording as the log stores it, or nil for none.
func (p *Player) Set(packed []byte) {
	if slices.Equal(packed, p.packed) {
		return
	}
	if p.playing {
		p.desk.Console.Sound.StopReplay()
	}
	p.packed, p.sound = packed, nil
	if kit.ShowIf(len(packed) > 0, p.content); len(packed) > 0 {
		p.decode(func() {})
	}
	p.Update()
}

// decode uses the keys and the plug-in of this moment.
func (p *Player) decode(then func()) {
	packed, means := p.packed, p.desk.Console.Means()
	p.desk.Go(func() func() {
		s := &sound{}
		if s.recording, s.leftOut = voice.Unpack(packed); s.leftOut == nil {
			s.samples, s.leftOut = s.recording.Sound(p.desk.Context, means)
		}
		return func() {
			if slices.Equal(packed, p.packed) {
				p.sound = s
				then()
				p.Update()
			}
		}
	})
}

func (p *Player) toggle() {
	engine := p.desk.Console.Sound
	start := func() {
		if p.playing = len(p.sound.samples) > 0; p.playing {
			engine.Replay(p.sound.samples)
		}
	}
	switch {
	case p.playing:
		engine.StopReplay()
	case p.sound == nil || p.sound.leftOut != nil:
		p.decode(start)
	default:
		start()
	}
	p.Update()
}

// Update follows the playing.
func (p *Player) Update() {
	engine := p.desk.Console.Sound
	at, _, playing := engine.Replaying()
	label, icon := words.T("Play"), theme.MediaPlayIcon()
	if p.playing = p.playing && playing; p.playing {
		label, icon = words.T("Stop"), theme.MediaStopIcon()
	} else {
		at = 0
	}
	if p.play.Text != label {
		p.play.Text = label
		p.play.SetIcon(icon)
	}
	var why error
	switch s := p.sound; {
	case s == nil:
		p.clock.SetText(words.T("Decoding…"))
	case len(s.samples) == 0:
		p.clock.SetText(words.T("Cannot be played"))
		why = s.leftOut
	default:
		p.clock.SetText(words.F("%.1f s of %.1f s", at.Seconds(), (time.Duration(len(s.samples)) * time.Second / vocoder.Rate).Seconds()))
		if why = s.leftOut; why == nil {
			why = engine.Status().OutputFault
		}
	}
	if kit.ShowIf(why != nil, p.why); why != nil && p.why.Text != "! "+kit.Sentence(words.Error(why)) {
		p.why.SetText("! " + kit.Sentence(words.Error(why)))
	}
}

func (p *Player) askWhereToSave() {
	s, ending := p.sound, ".wav"
	if s == nil {
		return
	} else if len(s.samples) == 0 {
		ending = ".frames"
	}
	explanation := words.T("End the name in .wav for the sound, or in .frames for the vocoder frames as they were on the air.")
	kit.AskWhereToSave(p.desk.Window, words.T("Save the recording"), explanation, p.desk.Suggest("call", ending), func(path string) error {
		err := s.save(path)
		if err == nil {
			p.desk.Notify(words.F("Saved %s", path))
		}
		return err
	})
}

func (s *sound) save(path string) error {
	switch ending := strings.ToLower(filepath.Ext(path)); {
	case ending == ".frames" && s.recording != nil:
		return textfile.Replace(path, func(file *os.File) error { return s.recording.WriteFrames(file) })
	case ending != ".wav" && ending != ".frames":
		return fault.New(errors.ErrUnsupported, "the name must end in .wav or .frames")
	case len(s.samples) == 0:
		return s.leftOut
	default:
		return textfile.Replace(path, func(file *os.File) error { return audio.WriteWAV(file, s.samples) })
	}
}
