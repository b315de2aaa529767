package preferences

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/stack/pdt/pdu"
)

// soundPage chooses the devices, the vocoder and the keys.
type soundPage struct {
	desk    *desk.Desk
	content fyne.CanvasObject

	microphone, speaker, foot *kit.Device
	levels                    *desk.Levels
	test                      *widget.Check
	vocoder, keysHeld         *widget.Label
	trouble                   *kit.Remark
}

func newSoundPage(d *desk.Desk) *soundPage {
	sound := &d.Settings.Sound
	p := &soundPage{
		desk: d, levels: d.NewLevels(), trouble: kit.NewRemark(widget.WarningImportance), vocoder: widget.NewLabel(""), keysHeld: widget.NewLabel(""),
		microphone: newDevice(d, &sound.Microphone, words.T("The system's default")), speaker: newDevice(d, &sound.Speaker, words.T("The system's default")),
		foot: newDevice(d, &sound.FootSwitch, words.T("None")), test: widget.NewCheck(words.T("Test the microphone (nothing is sent)"), d.Console.Handset.TestMicrophone),
	}
	unless := func(label string, off *bool) fyne.CanvasObject {
		return &widget.Check{Text: label, Checked: !*off, OnChanged: func(on bool) {
			*off = !on
			d.SaveSettings()
		}}
	}
	p.content = kit.Columns([]float32{1, 1},
		kit.Panel(kit.Title(words.T("Devices")), container.NewVScroll(container.NewVBox(form(
			row{words.T("Microphone"), p.microphone}, row{words.T("Speaker"), p.speaker},
			row{words.T("Levels"), p.levels.Content}, row{"", p.test},
			row{words.T("Processing"), container.NewHBox(unless(words.T("Suppress noise"), &sound.KeepNoise), unless(words.T("Cancel echo"), &sound.KeepEcho))},
			row{words.T("Foot switch"), p.foot},
			row{"", kit.Paragraph(words.T("A switch on a serial port, between RTS and CTS or between DTR and DSR. It works as PTT on every screen, and so does holding Ctrl+Alt."))}), p.trouble)),
			&widget.Button{Text: words.T("Look for devices"), Icon: theme.ViewRefreshIcon(), Importance: widget.LowImportance, OnTapped: p.rescan}),
		kit.Rows([]float32{1, 1},
			kit.Panel(kit.Title(words.T("Vocoder")), form(
				row{words.T("You speak through"), p.vocoder}, row{words.T("Plug-in"), p.pluginField()},
				row{"", kit.Paragraph(words.T("Real PDT and DMR speech needs a licensed NVOC or AMBE codec, given here as a plug-in program. Without one, such calls are recorded and exported but not played."))})),
			kit.Panel(kit.Title(words.T("End-to-end keys")), form(
				row{words.T("Keys held"), p.keysHeld}, row{words.T("Key phrase"), p.keyField()},
				row{"", kit.Paragraph(words.T("With these the Monitor and the Log play an emulated network's encrypted calls. They are kept, unprotected, in the settings file. Real equipment's encryption is never opened."))}))))
	return p
}

func (p *soundPage) pluginField() fyne.CanvasObject {
	d, entry := p.desk, kit.NewEntry(p.desk.Settings.Sound.Plugin, words.T("None"))
	return pathField(d, entry, func() {
		d.Settings.Sound.Plugin = strings.Trim(entry.Text, ` "`)
		d.SaveSettings()
	})
}

// pathField sets a button to browse, and one to apply, beside a field.
func pathField(d *desk.Desk, entry interface {
	fyne.CanvasObject
	SetText(string)
}, apply func(),
) fyne.CanvasObject {
	browse := widget.NewButtonWithIcon(words.T("File…"), theme.FolderOpenIcon(), func() {
		kit.ChooseFile(d.Window, filepath.Dir(d.Suggest("", "")), func(path string) {
			entry.SetText(path)
			apply()
		})
	})
	return container.NewBorder(nil, nil, nil, container.NewHBox(browse, widget.NewButton(words.T("Apply"), apply)), entry)
}

func (p *soundPage) keyField() fyne.CanvasObject {
	d, entry := p.desk, kit.NewEntry("", words.T("As the scenario gives it"))
	keys := &d.Settings.Sound.Keys
	add := func() {
		if entry.Text != "" && !slices.Contains(*keys, entry.Text) {
			*keys = append(*keys, entry.Text)
			d.SaveSettings()
		}
		entry.SetText("")
	}
	entry.Password = true
	entry.SubmitWith(add)
	return container.NewBorder(nil, nil, nil, container.NewHBox(widget.NewButton(words.T("Add the key"), add), widget.NewButton(words.T("Forget all…"), func() {
		kit.Ask(d.Window, words.T("Forget all the keys?"), words.T("Recordings stay as they are, and play again once their key is added."), words.T("Forget"), nil, func() error {
			*keys = nil
			d.SaveSettings()
			return nil
		})
	})), entry)
}

func (p *soundPage) rescan() {
	p.desk.Console.Sound.Rescan()
	p.desk.Go(func() func() {
		ports := port.List()
		return func() { p.foot.Offer(ports) }
	})
}

func (p *soundPage) update() {
	c := p.desk.Console
	status := c.Sound.Status()
	p.microphone.Offer(status.Inputs)
	p.speaker.Offer(status.Outputs)
	p.levels.Update()
	name, _ := c.Microphone.Status()
	if c.Microphone.Vocoder() != pdu.Native {
		name = words.T("Codec2, a stand-in for NVOC")
	}
	for label, text := range map[*widget.Label]string{p.vocoder: name, p.keysHeld: words.Value(len(p.desk.Settings.Sound.Keys))} {
		if label.Text != text {
			label.SetText(text)
		}
	}
	if p.trouble.Say(strings.Join(p.desk.SoundTrouble(), "\n")) {
		p.content.Refresh()
	}
}

func newDevice(d *desk.Desk, setting *string, none string) *kit.Device {
	return kit.NewDevice(*setting, none, func(name string) {
		*setting = name
		d.SaveSettings()
	})
}
