package terminal

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
)

// place chooses where the user's own position comes from.
type place struct {
	desk    *desk.Desk
	panel   fyne.CanvasObject
	column  *fyne.Container
	port    *wiring.Port
	typed   *kit.Entry
	now     *kit.Line
	trouble *kit.Remark

	// shown is the setting as the field last showed it.
	shown    string
	badTyped error
}

func newPlace(d *desk.Desk) *place {
	kept, form := d.Settings.Position, kit.NewForm()
	p := &place{desk: d, typed: kit.NewEntry(kept.Typed, "30.5728, 104.0668"), shown: kept.Typed, trouble: kit.NewRemark(widget.WarningImportance)}
	p.typed.SubmitWith(p.apply)
	p.port = wiring.NewPort(d, form, kept.Port, kept.Baud, beidou.Rates, p.toggle)
	form.Row(words.T("Typed in"), container.NewBorder(nil, nil, nil, kit.Wide(104, widget.NewButton(words.T("Apply"), p.apply)), p.typed))
	p.now = form.Line(words.T("Now")).Bold()
	p.column = container.NewVBox(form.Container, p.trouble,
		kit.Paragraph(words.T("The port is for a separate receiver that sends NMEA. With no fix from it, the position is the terminal's, then the radio's, then the one typed in.")))
	p.panel = kit.Panel(kit.Title(words.T("My position")), container.NewVScroll(p.column))
	return p
}

func (p *place) apply() {
	wanted := p.desk.Settings.Position
	wanted.Typed = strings.TrimSpace(p.typed.Text)
	p.badTyped = p.desk.ConfigurePosition(wanted)
}

func (p *place) toggle() {
	wanted, title := p.desk.Settings.Position, words.T("The receiver cannot be connected")
	if wanted.Port != "" {
		wanted.Port = ""
	} else {
		wanted.Port, wanted.Baud, _ = p.port.Chosen(title)
	}
	p.desk.Fail(title, p.desk.ConfigurePosition(wanted))
}

func (p *place) update(satellite.State) {
	kept, err := p.desk.Settings.Position, p.badTyped
	if p.port.Update(kept.Port != ""); kept.Typed != p.shown {
		p.shown = kept.Typed
		p.typed.SetText(kept.Typed)
	}
	if receiver := p.desk.Console.Receiver(); receiver != nil && err == nil {
		err = receiver.Trouble()
	}
	if p.now.SetText(describeFix(p.desk)); p.trouble.Say(warning(err)) {
		p.column.Refresh()
	}
}
