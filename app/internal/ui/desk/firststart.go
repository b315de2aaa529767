package desk

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// FirstStart offers a newcomer the three ways in, in place of a page. It is no dialog, so the menus,
// the other screens and a dongle that is plugged in all work meanwhile.
func (d *Desk) FirstStart(usual fyne.CanvasObject) fyne.CanvasObject {
	if !d.Newcomer {
		return usual
	}
	both := container.NewStack()
	choose := func(enter func()) func() {
		return func() {
			d.Newcomer, both.Objects = false, []fyne.CanvasObject{usual}
			both.Refresh()
			// Settings that exist are what marks a later start.
			d.SaveSettings()
			enter()
		}
	}
	offer := WaysIn(words.T("Welcome to PDT Desk"), words.T("Each can be tried with no equipment. Every screen stays in reach at the left."),
		Way(words.T("Monitor a network"), look.MonitorIcon, choose(func() {}), words.T("For the technician: decode and measure a site, from a dongle or a recording.")),
		Way(words.T("Operate a radio"), look.RadioIcon, choose(func() { d.Visit("radio", "") }), words.T("For the field operator: talk and write by a radio on a cable, by BeiDou, or in the demo.")),
		Way(words.T("Train"), look.NetworkIcon, choose(func() { d.Visit("network", ClassPage) }), words.T("For the trainer and the trainee: host a class, join one, or practise alone.")))
	other := map[string]string{words.English: words.Chinese, words.Chinese: words.English}[words.Language()]
	both.Add(container.NewBorder(nil, kit.On(look.Colours.Panel, kit.Padded(12, 12, container.NewHBox(layout.NewSpacer(),
		kit.Tool(words.Either("中文", "English"), nil, func() {
			d.Settings.Language = other
			words.Use(other)
			d.Restyle()
		}),
		kit.Tool(words.T("Check this computer"), theme.ConfirmIcon(), func() { d.Visit("settings", DoctorPage) }), layout.NewSpacer()))), nil, nil, offer))
	return both
}
