package desk

import (
	"cmp"
	"slices"

	"pdtdesk/app/internal/handset"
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
	case d.Console.Radio.Spec == nil:
		return words.T("You hold no radio. Start the demo, or take one on the Radio screen.")
	case d.State.Paused:
		return words.T("The network is paused. Press Play.")
	}
	return ""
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
	case r.Spec == nil:
		return ""
	case r.Call.Dst == 0 || r.Ambient:
		if r.Selected == 0 {
			return words.T("No talkgroup")
		}
		return d.Name(r.Selected, true)
	case r.Call.Group || r.Call.Src == r.Spec.Party.Address:
		return d.Name(r.Call.Dst, r.Call.Group)
	default:
		return d.Name(r.Call.Src, false)
	}
}

// Registration tells how the radio stands with the network, and whether that lets it work.
func (d *Desk) Registration() (text string, good bool) {
	switch r := d.Console.Radio; {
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

// StatusText writes a status with its code. The radio's own three go before the user's.
func (d *Desk) StatusText(code int) string {
	var text string
	if i := slices.IndexFunc(d.Statuses(), func(s settings.Status) bool { return s.Code == code }); i >= 0 {
		text = d.Statuses()[i].Text
	}
	return words.Join(words.F("Status %d", code), cmp.Or(map[int]string{
		service.StatusCallBack: words.T("Please call back"), service.StatusAlarm: words.T("Emergency alarm"),
		service.StatusWithdrawCallBack: words.T("No need to call back"),
	}[code], text))
}

// SoundTrouble tells what keeps the user from hearing or being heard, as sentences.
func (d *Desk) SoundTrouble() (all []string) {
	status := d.Console.Sound.Status()
	_, vocoderFault := d.Console.Microphone.Status()
	for _, err := range []error{status.OutputFault, status.InputFault, status.ProcessingFault, vocoderFault, d.Console.PluginFault(), d.Console.FootFault()} {
		if err != nil {
			all = append(all, "! "+kit.Sentence(words.Error(err)))
		}
	}
	return slices.Compact(all)
}
