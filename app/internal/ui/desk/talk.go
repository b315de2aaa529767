package desk

import (
	"slices"

	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/service"
)

// RadioObstacle tells why the radio's keys cannot work, if so.
func (d *Desk) RadioObstacle() string {
	switch {
	case !d.Console.Radio.Held():
		return words.T("You hold no radio. Start the demo, or take one on the Radio screen.")
	case d.NetworkPaused():
		return words.T("The network is paused. Press Play.")
	}
	return d.CableTrouble()
}

// NewPTT returns a key that talks while it is held.
func (d *Desk) NewPTT(explain func(string)) *kit.Key {
	push := func(down bool) func() { return func() { d.Push(handset.Mouse, down) } }
	k := kit.NewKey("PTT", d.RadioObstacle, explain, push(true))
	k.Release, k.Tint, k.Filled = push(false), &look.Colours.Good, true
	return k
}

// Push presses or releases PTT, and has the screens follow at once.
func (d *Desk) Push(switches handset.Switch, down bool) {
	d.Console.Handset.Push(switches, down)
	d.Post(func() {})
}

// Transmitting reports whether the user's speech is going out.
func (d *Desk) Transmitting() bool {
	return d.Console.Radio.Activity == mobile.Talking && !d.Console.Radio.Ambient
}

// Peer names whom PTT would reach: the other party of the call, or else the selected group.
func (d *Desk) Peer() string {
	switch r := d.Console.Radio; {
	case !r.Held():
		return ""
	case r.Call.Dst == 0 || r.Ambient || r.Programming:
		if r.Selected == 0 {
			return words.T("No talkgroup")
		}
		return d.Name(r.Selected, true)
	case r.Call.Group || r.Call.Src == r.Own:
		return d.Name(r.Call.Dst, r.Call.Group)
	default:
		return d.Name(r.Call.Src, false)
	}
}

// Registration tells how the radio stands with the network, and whether that lets it work.
func (d *Desk) Registration() (text string, good bool) {
	switch r := d.Console.Radio; {
	case r.Cable != nil && r.Activity == mobile.Off:
		return words.T("No radio on the cable"), false
	case r.Cable != nil && !r.OutOfService:
		return words.T("Radio on the cable"), true
	case r.Activity == mobile.Off, r.Activity == mobile.Dead, r.Activity == mobile.Stunned:
		return kit.Sentence(words.T(string(r.Activity))), false
	case r.Direct:
		return words.F("Direct %d", r.Channel), true
	case r.Security != "":
		return words.T("Registered"), true
	case r.OutOfService:
		return kit.Sentence(words.T("out of service")), false
	default:
		return words.T("Not registered"), false
	}
}

// Canned returns the texts that are sent with one click.
func (d *Desk) Canned() []string {
	if len(d.Settings.Messages.Canned) > 0 {
		return d.Settings.Messages.Canned
	}
	return []string{
		words.T("Message received."), words.T("Please report your position."), words.T("Please call me."),
		words.T("We need more people here."), words.T("The road is blocked."), words.T("Everyone is safe."),
	}
}

// Statuses returns the codes that have a text.
func (d *Desk) Statuses() []settings.Status {
	if len(d.Settings.Messages.Statuses) > 0 {
		return d.Settings.Messages.Statuses
	}
	return []settings.Status{
		{Code: 32, Text: words.T("Standing by")}, {Code: 33, Text: words.T("On the way")}, {Code: 34, Text: words.T("Help needed")},
		{Code: 35, Text: words.T("Task complete")}, {Code: 40, Text: words.T("In position")},
	}
}

// QuickTexts returns those that the radio is programmed with, and then the canned ones.
func (d *Desk) QuickTexts() (texts []string) {
	if plug := d.Console.Radio.Plug; plug != nil {
		for _, t := range plug.Texts {
			texts = append(texts, t.Text)
		}
	}
	return append(texts, slices.DeleteFunc(slices.Clone(d.Canned()), func(text string) bool { return slices.Contains(texts, text) })...)
}

// StatusTexts returns the text of each status of a real network, or of an emulated one. The radio's go
// before the user's. Only the emulated network is known to give the reserved codes a meaning.
func (d *Desk) StatusTexts(simulated bool) map[int]string {
	texts := map[int]string{}
	for _, s := range d.Statuses() {
		texts[s.Code] = s.Text
	}
	if r := d.Console.Radio; r.Plug != nil && r.Simulated == simulated {
		for _, s := range r.Plug.Statuses {
			texts[int(s.Key)] = report.Printable(s.Text)
		}
	}
	if simulated {
		texts[service.StatusCallBack], texts[service.StatusAlarm] = words.T("Please call back"), words.T("Emergency alarm")
		texts[service.StatusWithdrawCallBack] = words.T("No need to call back")
	}
	return texts
}

// StatusText writes a status with its code.
func (d *Desk) StatusText(code int, simulated bool) string {
	return words.Join(words.F("Status %d", code), d.StatusTexts(simulated)[code])
}

// SoundTrouble tells what keeps the user from hearing or being heard, as sentences.
func (d *Desk) SoundTrouble() (all []string) {
	status := d.Console.Sound.Status()
	_, vocoderFault := d.Console.Microphone.Status()
	if !d.UsesMicrophone() {
		status.InputFault, status.ProcessingFault = nil, nil
	}
	for _, err := range []error{
		status.OutputFault, status.InputFault, status.LineInFault, status.LineOutFault, status.ProcessingFault, vocoderFault, d.Console.PluginFault(), d.Console.FootFault(),
	} {
		if err != nil {
			all = append(all, "! "+kit.Sentence(words.Error(err)))
		}
	}
	return slices.Compact(all)
}
