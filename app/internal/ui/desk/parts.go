package desk

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
)

// Way is a button of WaysIn, and what it leads to.
func Way(label string, icon fyne.Resource, open func(), explanation string) []fyne.CanvasObject {
	button := &widget.Button{Text: label, Icon: icon, Alignment: widget.ButtonAlignLeading, OnTapped: open}
	return []fyne.CanvasObject{container.NewStack(kit.Space(190, 40), button), kit.Padded(0, 12, kit.NewCaption(explanation))}
}

// WaysIn stands in for a screen that has nothing to show yet.
func WaysIn(title, footnote string, ways ...[]fyne.CanvasObject) fyne.CanvasObject {
	return kit.On(look.Colours.Panel, container.NewCenter(container.NewVBox(kit.NewLine(title, look.Colours.Text).Sized(22).Bold().Fitted(), kit.Space(0, 12),
		container.New(layout.NewFormLayout(), slices.Concat(ways...)...), kit.Space(0, 12), kit.NewCaption(footnote))))
}

func (d *Desk) wayToTalk() []fyne.CanvasObject {
	return Way(words.T("Talk on a radio"), look.RadioIcon, func() {
		d.Disconnect()
		d.OpenDemo()
		d.Visit("radio", "")
	}, words.T("Hold a radio in the demo. Its echo group plays back what you say and write."))
}

// Welcome stands in for a screen that needs a source.
func (d *Desk) Welcome() fyne.CanvasObject {
	return WaysIn(words.T("Choose what to monitor"), words.T("PDT Desk transmits no RF itself. Monitor a network with its owner's authority."),
		Way(words.T("Live receiver…"), look.ReceiverIcon, d.ChooseReceiver, words.T("Plug in an RTL-SDR and it starts by itself, or use an rtl_tcp server.")),
		Way(words.T("Open a recording…"), theme.FolderOpenIcon(), d.ChooseRecording, words.T("SigMF, WAV, raw IQ, discriminator audio, bursts or a scenario. You can drop a file here.")),
		Way(words.T("Start the demo"), theme.ComputerIcon(), d.OpenDemo, words.T("A flood drill on an emulated ePDT network of two sites, heard through the real receiver.")),
		d.wayToTalk())
}

// Invitation stands in for a screen that needs a radio.
func (d *Desk) Invitation() fyne.CanvasObject {
	return WaysIn(words.T("Join a network"), words.T("The demo and the scenarios are emulated, and transmit nothing."), d.wayToTalk(),
		Way(words.T("Open a scenario…"), look.NetworkIcon, d.ChooseScenario, words.T("Run a network of your own, and take any of its radios.")),
		Way(words.T("Join a class…"), theme.AccountIcon(), func() { d.Visit("network", ClassPage) }, words.T("Get a radio in your instructor's network.")),
		Way(words.T("Connect a radio…"), look.ServiceIcon, func() { d.Visit("service", SerialPage) }, words.T("Work a PDT radio on a serial cable, by its AT commands.")),
		Way(words.T("Connect BeiDou…"), look.BeiDouIcon, func() { d.Visit("beidou", TerminalPage) }, words.T("Send short messages by satellite, through a terminal on a cable.")))
}

// ListCarriers fills a table with the carriers, and selects the tuned one.
func (d *Desk) ListCarriers(table *kit.Table[*workstation.Carrier]) {
	rows := make([]*workstation.Carrier, len(d.State.Carriers))
	for i := range rows {
		rows[i] = &d.State.Carriers[i]
	}
	empty := words.T("Searching for carriers…")
	if d.State.Ended {
		empty = words.T("No DMR or PDT signal")
	}
	if table.SetRows(rows, empty); d.TunedCarrier() != nil {
		table.Select(d.TunedCarrier().Freq)
	} else {
		table.Unselect()
	}
}
