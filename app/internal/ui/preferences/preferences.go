// Package preferences is the Settings screen.
package preferences

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/version"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// Screen is Settings.
type Screen struct {
	desk   *desk.Desk
	tabs   *kit.Tabs
	sound  *soundPage
	doctor *doctorPage
}

// pages are the tabs' addresses.
var pages = []string{"", desk.SoundPage, desk.MessagesPage, desk.DoctorPage}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, sound: newSoundPage(d), doctor: newDoctorPage(d)}
	s.tabs = kit.NewTabs(s.Leave)
	s.tabs.Add(words.T("General"), s.generalPage())
	s.tabs.Add(words.T("Sound"), s.sound.content)
	s.tabs.Add(words.T("Messages"), messagesPage(d))
	s.tabs.Add(words.T("Check-up"), s.doctor.content)
	return s
}

func (s *Screen) generalPage() fyne.CanvasObject {
	d := s.desk
	language := s.choice([]string{"中文", "English"}, []string{words.Chinese, words.English}, words.Language(), &d.Settings.Language)
	style := s.choice([]string{words.T("Dark"), words.T("Light, for sunlight")}, []string{settings.Dark, settings.Light}, d.Settings.Theme, &d.Settings.Theme)
	profile := s.named(&d.Settings.Profile, &d.Flags.Profile, words.T("By frequency"), []string{"pdt", "dmr"}, func(name string) error {
		_, err := workstation.LoadProfile(name)
		return err
	})
	channels := s.named(&d.Settings.Plan, &d.Flags.Plan, words.T("The 39 ePDT channels"), []string{"epdt", "460.0125M:12.5k"}, func(name string) error {
		_, err := workstation.LoadPlan(name)
		return err
	})
	path := func(text string) fyne.CanvasObject {
		return &widget.Label{Text: text, Selectable: true, Wrapping: fyne.TextWrapBreak}
	}
	return kit.Columns([]float32{1, 1},
		kit.Rows([]float32{24, 76},
			kit.Panel(kit.Title(words.T("Appearance")), form(
				row{"语言 Language", language}, row{words.T("Theme"), style})),
			kit.Panel(kit.Title(words.T("Decoding")), form(
				row{words.T("Profile"), profile},
				row{"", kit.Paragraph(words.T("Left empty, it is pdt from 350 to 390 MHz and dmr elsewhere. A profile file can change sync words, opcodes and CRC masks."))},
				row{words.T("Channel plan"), channels},
				row{"", kit.Paragraph(words.T("It names channels, follows grants and tunes the dongles. Give epdt, a base and a step, or a CSV file of channel numbers and frequencies."))}))),
		kit.Rows([]float32{24, 76},
			kit.Panel(kit.Title(words.T("Files")), form(
				row{words.T("Log and settings"), path(d.DataDir)}, row{words.T("Recordings"), path(d.RecordingsDir())})),
			kit.Panel(kit.Title("PDT Desk "+version.Version), container.NewVBox(
				kit.Paragraph(words.T("PDT Desk transmits no RF itself. Monitor a network with its owner's authority.")),
				kit.Paragraph(words.T("The pdt profile is a stand-in. The text of PDT's air interface is not at hand, so it uses DMR's layouts with ePDT's numbers and channels. It has been checked against DMR recordings, and not against PDT equipment.")),
				kit.Paragraph(words.T("Apache License 2.0. The Chinese font is Droid Sans Fallback, under the same licence."))))))
}

type row struct {
	label   string
	control fyne.CanvasObject
}

func form(rows ...row) fyne.CanvasObject {
	var objects []fyne.CanvasObject
	for _, r := range rows {
		objects = append(objects, kit.Wide(130, widget.NewLabel(r.label)), r.control)
	}
	return container.New(layout.NewFormLayout(), objects...)
}

// choice is a setting that changes how the window looks.
func (s *Screen) choice(labels, values []string, now string, setting *string) fyne.CanvasObject {
	return &widget.RadioGroup{
		Horizontal: true, Required: true, Options: labels, Selected: labels[max(slices.Index(values, now), 0)],
		OnChanged: func(label string) {
			if *setting = values[slices.Index(labels, label)]; setting == &s.desk.Settings.Language {
				words.Use(*setting)
			}
			s.desk.Restyle()
			s.desk.SaveSettings()
		},
	}
}

// named is a setting that is a built-in name or a file. Applying it overrides the command line's.
func (s *Screen) named(setting, flag *string, whenEmpty string, builtIn []string, load func(string) error) fyne.CanvasObject {
	d, entry := s.desk, widget.NewSelectEntry(builtIn)
	entry.Text, entry.PlaceHolder = cmp.Or(*flag, *setting), whenEmpty
	apply := func() {
		name := strings.TrimSpace(entry.Text)
		if err := load(name); err != nil {
			d.Fail(words.T("The setting is unchanged"), err)
			return
		}
		*setting, *flag = name, ""
		d.Notify(words.T("The setting is saved."))
		d.SaveSettings()
		d.Reopen()
	}
	entry.OnSubmitted = func(string) { apply() }
	return pathField(d, entry, apply)
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject {
	return container.NewBorder(kit.On(look.Colours.Panel, kit.Padded(1, 8, s.tabs.Bar)), nil, nil, nil, s.tabs.Pages)
}

// Address shows a page.
func (s *Screen) Address(page string) { s.tabs.Show(max(slices.Index(pages, page), 0)) }

// Enter looks for devices.
func (s *Screen) Enter() { s.sound.rescan() }

// Leave closes the microphone.
func (s *Screen) Leave() { s.sound.test.SetChecked(false) }

// Update follows the sound devices, and starts the check-up when its page is first shown.
func (s *Screen) Update() {
	if s.sound.update(); pages[s.tabs.Shown] == desk.DoctorPage && !s.doctor.asked {
		s.doctor.examine()
	}
}
