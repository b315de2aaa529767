package desk

import (
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/at/host"
)

// The addresses of the pages of Service.
const (
	SerialPage   = "serial"
	CoveragePage = "coverage"
)

// SurveyPrefix goes before a survey's ID, in the address of the Map.
const SurveyPrefix = "survey:"

// Connect takes the radio on a cable, or gives it up, and keeps that for the next start.
func (d *Desk) Connect(s settings.Serial) error {
	err := d.Console.Connect(s)
	if err == nil {
		d.Settings.Serial = s
		d.SaveSettings()
	}
	return err
}

// Disconnect gives up the radio on a cable, if there is one.
func (d *Desk) Disconnect() {
	if s := d.Settings.Serial; s.Connected {
		s.Connected = false
		_ = d.Connect(s) // only connecting can fail
	}
}

// CableTrouble tells why the radio on the cable cannot be worked, if so.
func (d *Desk) CableTrouble() string {
	switch c := d.Console.Radio.Cable; {
	case c == nil || c.Link == host.Ready:
		return ""
	case c.Trouble() != nil:
		return kit.Sentence(words.Error(c.Trouble()))
	default:
		return words.F("Looking for a radio on %s…", c.Port)
	}
}

// NetworkPaused reports whether the radio is an emulated network's, and that stands still.
func (d *Desk) NetworkPaused() bool { return d.Console.Radio.Cable == nil && d.State.Paused }

// UsesMicrophone is false where the user speaks into the radio itself.
func (d *Desk) UsesMicrophone() bool {
	return d.Console.Radio.Cable == nil || d.Settings.Serial.SoundOut != ""
}
