// Package replay plays and exports the recording of one call.
package replay

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio/vocoder"
)

// Player is a recording's controls. It hides while it has none.
type Player struct {
	desk       *desk.Desk
	content    fyne.CanvasObject
	play, save *widget.Button
	clock      *kit.Line
	waveform   *waveform
	why        *widget.Label

	packed []byte
	// replay is nil while the recording is first being decoded.
	replay       *voice.Replay
	outline      outline
	stopDecoding context.CancelFunc
	playing      bool
	// from is the sample at which the playing began.
	from int
}

// New returns a player with no recording.
func New(d *desk.Desk) *Player {
	p := &Player{desk: d, clock: kit.NewLine("", look.Colours.Muted).Sized(12), stopDecoding: func() {}}
	p.play = widget.NewButtonWithIcon(words.T("Play"), theme.MediaPlayIcon(), p.toggle)
	p.save = widget.NewButtonWithIcon(words.T("Save…"), theme.DocumentSaveIcon(), p.askWhereToSave)
	p.waveform = newWaveform(p.playFrom)
	p.why = &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.WarningImportance}
	p.content = container.NewVBox(container.NewBorder(nil, nil, p.play, p.save, kit.Padded(0, 4, p.clock)), p.waveform, p.why)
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
	p.stop()
	p.stopDecoding()
	p.packed, p.replay = packed, nil
	if kit.ShowIf(len(packed) > 0, p.content); len(packed) > 0 {
		p.decode(p.Update)
	}
	p.Update()
}

// decode uses the keys and the plug-in of this moment.
func (p *Player) decode(then func()) {
	p.stopDecoding()
	ctx, cancel := context.WithCancel(p.desk.Context)
	packed, means := p.packed, p.desk.Console.Means()
	p.stopDecoding = cancel
	p.desk.Go(func() func() {
		replay := voice.NewReplay(ctx, packed, means)
		outline := outlineOf(replay.Samples)
		return func() {
			if ctx.Err() == nil {
				p.replay, p.outline = replay, outline
				then()
			}
		}
	})
}

func (p *Player) toggle() {
	switch {
	case p.playing:
		p.stop()
		p.Update()
	case p.replay == nil || p.replay.LeftOut != nil:
		p.decode(func() { p.playFrom(0) }) // The user may have a key or a plug-in by now.
	default:
		p.playFrom(0)
	}
}

func (p *Player) playFrom(share float64) {
	// With no speaker the sound would wait, and start unasked when one came.
	if engine := p.desk.Console.Sound; p.replay != nil && engine.Status().OutputFault == nil {
		p.from, p.playing = int(share*float64(len(p.replay.Samples))), true
		engine.Replay(p.replay.Samples[p.from:])
	}
	p.Update()
}

func (p *Player) stop() {
	if p.playing {
		p.desk.Console.Sound.StopReplay()
	}
	p.playing = false
}

// Update follows the playing.
func (p *Player) Update() {
	engine := p.desk.Console.Sound
	played, _, playing := engine.Replaying()
	label, icon, at := words.T("Play"), theme.MediaPlayIcon(), 0.0
	if p.playing = p.playing && playing; p.playing {
		label, icon, at = words.T("Stop"), theme.MediaStopIcon(), played.Seconds()+float64(p.from)/vocoder.Rate
	}
	if p.play.Text != label {
		p.play.Text = label
		p.play.SetIcon(icon)
	}
	audible, noSpeaker := p.replay != nil && len(p.replay.Samples) > 0, engine.Status().OutputFault
	var why error
	switch {
	case p.replay == nil:
		p.clock.SetText(words.T("Decoding…"))
	case !audible:
		p.clock.SetText(words.T("Cannot be played"))
		why = p.replay.LeftOut
	default:
		length := float64(len(p.replay.Samples)) / vocoder.Rate
		p.clock.SetText(words.F("%.1f s of %.1f s", at, length))
		p.waveform.show(p.outline, at/length)
		if why = noSpeaker; why == nil {
			why = p.replay.LeftOut
		}
	}
	kit.EnableIf(p.playing || !audible || noSpeaker == nil, p.play)
	kit.EnableIf(p.replay != nil, p.save)
	if changed := p.explain(why); kit.ShowIf(audible, p.waveform) || changed {
		p.content.Refresh()
	}
}

func (p *Player) explain(why error) (changed bool) {
	text := ""
	if why != nil {
		text = "! " + kit.Sentence(words.Error(why))
	}
	if changed = text != p.why.Text; changed {
		p.why.SetText(text)
	}
	return kit.ShowIf(why != nil, p.why) || changed
}

func (p *Player) askWhereToSave() {
	ending := voice.SoundFile
	if len(p.replay.Samples) == 0 {
		ending = voice.FramesFile
	}
	explanation := words.T("End the name in .wav for the sound, or in .frames for the vocoder frames as they were on the air.")
	p.desk.AskExport(words.T("Save the recording"), explanation, words.T("The recording cannot be saved"), p.desk.Suggest("call", ending), p.replay.CheckFile, p.replay.Save)
}
