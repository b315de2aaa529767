package workshop

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/ui/wiring"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/content"
)

// connection chooses the port and the sound devices, and shows what the radio tells of itself.
type connection struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	column  *fyne.Container

	port              *wiring.Port
	number            *kit.Entry
	soundIn, soundOut *kit.Device
	work              *widget.Button
	trouble           *kit.Remark

	state, model, group, level, errors, battery, position *kit.Line
}

func newConnection(d *desk.Desk) *connection {
	kept := d.Settings.Serial
	c := &connection{desk: d, number: kit.NewEntry(kept.Number, words.T("Optional: short numbers need it")), trouble: kit.NewRemark(widget.WarningImportance)}
	sound := func(name, none string, set func(string)) *kit.Device {
		return kit.NewDevice(name, none, func(name string) {
			set(name)
			d.Fail(words.T("The radio cannot be connected"), d.Connect(d.Settings.Serial))
		})
	}
	c.soundIn = sound(kept.SoundIn, words.T("None: use the radio's speaker"), func(name string) { d.Settings.Serial.SoundIn = name })
	c.soundOut = sound(kept.SoundOut, words.T("None: use the radio's microphone"), func(name string) { d.Settings.Serial.SoundOut = name })
	c.work = kit.Tool(words.T("Work this radio"), look.RadioIcon, func() { d.Visit("radio", "") })

	choices, facts := kit.NewForm(), kit.NewForm()
	c.port = wiring.NewPort(d, choices, kept.Port, kept.Baud, at.Rates, c.toggle)
	choices.Row(words.T("Its own number"), c.number)
	choices.Row(words.T("Sound from it"), c.soundIn)
	choices.Row(words.T("Sound to it"), c.soundOut)
	c.state, c.model, c.group = facts.Line(words.T("State")).Bold(), facts.Line(words.T("Model")), facts.Line(words.T("Talkgroup"))
	c.level, c.errors = facts.Line(words.T("Level")), facts.Line(words.T("Bit errors"))
	c.battery, c.position = facts.Line(words.T("Battery")), facts.Line(words.T("Position"))
	c.column = container.NewVBox(choices.Container, c.trouble,
		kit.Paragraph(words.T("The radio must speak the AT commands of GA/T 1366 clause 8. No real radio has been tried. For an emulated one, run pdtctl mobile --pty and give the port that it prints.")))
	c.content = kit.Rows([]float32{61, 39},
		kit.Panel(kit.Title(words.T("Cable")), container.NewVScroll(c.column)), kit.Panel(kit.Title(words.T("What the radio tells")), container.NewVScroll(facts.Container), c.work))
	return c
}

func (c *connection) toggle() {
	d, wanted := c.desk, c.desk.Settings.Serial
	if title := words.T("The radio cannot be connected"); wanted.Connected {
		d.Disconnect()
	} else if wanted.Port, wanted.Baud, wanted.Connected = c.port.Chosen(title); wanted.Connected {
		wanted.Number = strings.TrimSpace(c.number.Text)
		d.Fail(title, d.Connect(wanted))
	}
}

func (c *connection) update() {
	d, s := c.desk, c.desk.Console.Radio.Cable
	sound := d.Console.Sound.Status()
	c.soundIn.Offer(sound.Inputs)
	c.soundOut.Offer(sound.Outputs)
	c.port.Update(s != nil, c.number)
	kit.EnableIf(s != nil, c.work)
	var trouble []string
	if s == nil {
		s = &cable.Status{}
	}
	for _, err := range []error{s.Trouble(), sound.LineInFault, sound.LineOutFault} {
		if err != nil {
			trouble = append(trouble, "! "+kit.Sentence(words.Error(err)))
		}
	}
	if c.trouble.Say(strings.Join(slices.Compact(trouble), "\n")) {
		c.column.Refresh()
	}
	c.showFacts(s)
}

func (c *connection) showFacts(s *cable.Status) {
	c.state.Set(wiring.Link{Ready: s.Link == host.Ready, Searching: s.Link == host.Searching, Unplugged: s.Link == host.Unplugged, Emulated: s.Emulated, Rate: s.Rate}.Describe())
	group := words.Unknown
	if selected := c.desk.Console.Radio.Selected; s.Link == host.Ready && selected != 0 {
		group = c.desk.Name(selected, true)
	}
	c.group.SetText(group)
	c.model.SetText(cmp.Or(report.Printable(words.Join(s.Maker, s.Model, s.Firmware)), words.Unknown))
	c.level.SetText(known(s.LevelDBm, func(dBm float64) string { return fmt.Sprint(dBm, " dBm") }))
	c.errors.SetText(known(s.BERClass, at.DescribeBER))
	c.battery.SetText(known(s.Battery, words.Battery))
	c.position.SetText(known(s.Position, func(p content.Position) string { return report.Coordinates(p.Lat, p.Lon) }))
}
