package ui

import (
	"cmp"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/classroom"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// seekSteps is how finely the slider is divided. An arrow key moves it by one.
const seekSteps = 200

// toolbar chooses and steers the source. It shows only the controls that the source has.
type toolbar struct {
	desk    *desk.Desk
	content *fyne.Container

	pause, replay, record, keep *widget.Button
	seek                        *widget.Slider
	dragging                    bool
	clock                       *kit.Line
	simulated, live             fyne.CanvasObject

	ptt       *kit.Key
	talk      fyne.CanvasObject
	emergency *kit.Line
	urgent    *banner
	class     *classroom.Strip

	banner  fyne.CanvasObject
	trouble *widget.Label
}

func newToolbar(d *desk.Desk) *toolbar {
	button := func(text string, icon fyne.Resource, action func()) *widget.Button {
		return &widget.Button{Text: text, Icon: icon, Importance: widget.LowImportance, OnTapped: func() { d.Post(action) }}
	}
	t := &toolbar{
		desk: d, seek: widget.NewSlider(0, seekSteps), clock: kit.NewLine("", look.Colours.Text),
		pause: button(words.T("Pause"), theme.MediaPauseIcon(), d.TogglePause), replay: button(words.T("Replay"), theme.MediaReplayIcon(), d.Replay),
		record: button(words.T("Record"), theme.MediaRecordIcon(), d.ToggleRecording), keep: button(words.T("Save the last 30 s"), theme.DocumentSaveIcon(), d.SaveRecent),
		simulated: kit.Badge(words.T("SIMULATED"), look.Colours.Simulated), live: kit.Badge(words.T("LIVE"), look.Colours.Good),
		trouble: &widget.Label{Wrapping: fyne.TextWrapWord},
	}
	t.ptt, t.emergency, t.urgent = d.NewPTT(d.Notify), kit.NewLine("", look.Colours.Bad).Bold(), newBanner(d)
	t.class = classroom.NewStrip(d)
	t.talk = kit.Wide(230, kit.Padded(1, 0, t.ptt))
	t.clock.Aligned(fyne.TextAlignTrailing).Width = 116
	t.seek.OnChanged = func(float64) { t.dragging = true }
	t.seek.OnChangeEnded = func(value float64) {
		t.dragging = false
		d.SeekTo(t.timeAt(value))
	}
	sources := container.NewHBox(
		button(words.T("Open…"), theme.FolderOpenIcon(), d.ChooseRecording), button(words.T("Receiver…"), look.ReceiverIcon, d.ChooseReceiver),
		button(words.T("Demo"), theme.ComputerIcon(), d.OpenDemo), widget.NewSeparator(), t.pause, t.replay, t.record, t.keep)
	bar := container.NewBorder(nil, nil, sources, container.NewHBox(t.talk, t.clock, kit.Space(4, 0), t.simulated, t.live, kit.Space(2, 0)), t.seek, kit.Padded(0, 8, t.emergency))
	t.banner = kit.On(look.Mix(look.Colours.Panel, look.Colours.Bad, 0.25),
		container.NewBorder(nil, nil, kit.Padded(0, 6, widget.NewIcon(theme.NewErrorThemedResource(theme.WarningIcon()))), nil, t.trouble))
	t.banner.Hide()
	t.content = container.NewVBox(kit.On(look.Colours.Panel, kit.Padded(1, 2, bar)), t.urgent.alarm, t.urgent.ringing, t.class.Content, t.banner)
	return t
}

func (t *toolbar) timeAt(value float64) time.Duration {
	return time.Duration(value / seekSteps * float64(t.desk.State.Duration))
}

func relabel(button *widget.Button, text string, icon fyne.Resource) {
	if button.Text != text {
		button.Text, button.Icon = text, icon
		button.Refresh()
	}
}

func (t *toolbar) update(radioOnShow bool) {
	d, state := t.desk, t.desk.State
	seekable := state.Source.Seekable && state.Duration > 0
	changed := kit.ShowIf(d.CanPause(), t.pause)
	changed = kit.ShowIf(seekable, t.replay, t.seek) || changed
	changed = kit.ShowIf(d.CanRecord(), t.record, t.keep) || changed
	changed = kit.ShowIf(state.Source.Simulated, t.simulated) || changed
	changed = kit.ShowIf(state.Live, t.live) || changed
	changed = kit.ShowIf(d.Console.Radio.Held() && !radioOnShow, t.talk) || changed
	changed = t.urgent.update(radioOnShow) || changed
	changed = t.class.Update() || changed
	t.emergency.SetText(monitoredEmergency(d))
	t.updatePTT()
	if state.Paused || state.Ended {
		relabel(t.pause, words.T("Play"), theme.MediaPlayIcon())
	} else {
		relabel(t.pause, words.T("Pause"), theme.MediaPauseIcon())
	}
	if state.Recording {
		relabel(t.record, words.T("Stop recording"), theme.NewErrorThemedResource(theme.MediaStopIcon()))
	} else {
		relabel(t.record, words.T("Record"), theme.MediaRecordIcon())
	}
	t.showTime(seekable)

	trouble := t.describeTrouble()
	if trouble != t.trouble.Text {
		t.trouble.SetText(trouble)
	}
	if kit.ShowIf(trouble != "", t.banner) || changed {
		t.content.Refresh()
	}
}

func (t *toolbar) updatePTT() {
	d, r := t.desk, t.desk.Console.Radio
	state := "Ctrl+Alt"
	if d.Transmitting() {
		state = words.T("Speak now")
	} else if r.Talker != 0 {
		state = d.Name(r.Talker, false)
	}
	// The badge beside it is the source's, which may be a drill while the radio is real.
	t.ptt.Set(words.Join(map[bool]string{true: "PTT", false: words.T("REAL PTT")}[r.Simulated], d.Peer(), state), "", r.Pressed)
	t.ptt.Update()
}

func (t *toolbar) showTime(seekable bool) {
	state := t.desk.State
	switch {
	case t.desk.Player == nil:
		t.clock.SetText("")
	case !seekable:
		t.clock.SetText(kit.Clock(state.Time))
	case t.dragging:
		t.clock.SetText(kit.Clock(t.timeAt(t.seek.Value)) + " / " + kit.Clock(state.Duration))
	default:
		t.clock.SetText(kit.Clock(min(state.Time, state.Duration)) + " / " + kit.Clock(state.Duration))
		if value := min(seekSteps*state.Time.Seconds()/state.Duration.Seconds(), seekSteps); value != t.seek.Value {
			t.seek.Value = value
			t.seek.Refresh()
		}
	}
}

// describeTrouble tells what stops the samples, or the keeping of them.
func (t *toolbar) describeTrouble() string {
	state := t.desk.State
	for _, tuner := range state.Tuners {
		if tuner.Trouble != nil {
			return words.F("%s. It resumes by itself when the receiver is back.", kit.Sentence(words.Error(tuner.Trouble)))
		}
	}
	if state.Fault != nil {
		return words.F("%s. What was decoded before this is kept.", kit.Sentence(words.Error(state.Fault)))
	}
	if err := cmp.Or(state.StorageFault, t.desk.LogFault); err != nil {
		return words.F("Not everything is being saved: %s", words.Error(err))
	}
	if state.Ended && len(state.Carriers) == 0 && state.Source.Seekable {
		return words.F("No DMR or PDT signal was found, reading the file as %s at %.0f samples a second. If that is wrong, correct it in the File menu.", state.Source.Format, state.Source.Rate)
	}
	return ""
}
