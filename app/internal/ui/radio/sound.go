package radio

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/pdu"
)

// sound shows what goes in and out, and what stands in for the standard's own.
type sound struct {
	desk             *desk.Desk
	panel            fyne.CanvasObject
	column           *fyne.Container
	levels           *desk.Levels
	encrypt          *kit.Key
	trouble, vocoder *kit.Remark
	standIns         fyne.CanvasObject
}

func newSound(d *desk.Desk) *sound {
	s := &sound{desk: d, levels: d.NewLevels(), trouble: kit.NewRemark(widget.WarningImportance), vocoder: kit.NewRemark(widget.MediumImportance)}
	s.encrypt = kit.NewKey("", d.RadioObstacle, func(string) {}, func() { d.Console.Handset.Encrypt(!d.Console.Radio.Encrypt) })
	s.standIns = kit.Paragraph(words.T("Authentication and encryption are stand-ins too. Nothing is transmitted: the network is emulated."))
	s.column = kit.Tight(s.levels.Content, kit.Space(0, 6), s.encrypt, s.trouble, s.vocoder, s.standIns)
	s.panel = kit.Panel(kit.Title(words.T("Sound")), container.NewVScroll(s.column),
		&widget.Button{Text: words.T("Devices…"), Importance: widget.LowImportance, OnTapped: s.chooseDevices})
	return s
}

func (s *sound) chooseDevices() {
	if s.desk.Console.Radio.Cable != nil {
		s.desk.Visit("service", desk.SerialPage)
	} else {
		s.desk.Visit("settings", desk.SoundPage)
	}
}

func (s *sound) update() {
	c := s.desk.Console
	s.levels.Update()
	s.encrypt.Set(either(c.Radio.Encrypt, words.T("Encrypting: press to send in the clear"), words.T("Encrypt end to end")).text, "", c.Radio.Encrypt)
	s.encrypt.Update()
	vocoder := words.T("The vocoder is Codec2, a stand-in for NVOC.")
	if name, _ := c.Microphone.Status(); c.Microphone.Vocoder() == pdu.Native {
		vocoder = words.F("The vocoder is the plug-in %s.", name)
	}
	if c.Radio.Cable != nil {
		vocoder = s.describeWiring()
	}
	changed := kit.ShowIf(c.Radio.Cable == nil, s.standIns)
	if changed = s.vocoder.Say(vocoder) || changed; s.trouble.Say(strings.Join(s.desk.SoundTrouble(), "\n")) || changed {
		s.column.Refresh()
	}
}

func (s *sound) describeWiring() string {
	wiring := s.desk.Settings.Serial
	in, out := words.T("Listen on the radio's own speaker."), words.T("Speak into the radio's own microphone.")
	if wiring.SoundIn != "" {
		in = words.F("The radio's sound comes from %s.", wiring.SoundIn)
	}
	if wiring.SoundOut != "" {
		out = words.F("Your speech goes to %s.", wiring.SoundOut)
	}
	return in + "\n" + out
}
