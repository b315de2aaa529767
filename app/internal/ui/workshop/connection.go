package workshop

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/content"
)

const listEvery = 3 * time.Second

// connection chooses the port and the sound devices, and shows what the radio tells of itself.
type connection struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	column  *fyne.Container

	port              *widget.SelectEntry
	rate              *widget.Select
	number            *kit.Entry
	soundIn, soundOut *kit.Device
	connect, work     *widget.Button
	trouble           *kit.Remark

	state, model, group, level, errors, battery, position *kit.Line

	ports    []string
	listedAt time.Time
}

func newConnection(d *desk.Desk) *connection {
	kept := d.Settings.Serial
	c := &connection{desk: d, port: widget.NewSelectEntry(nil), number: kit.NewEntry(kept.Number, words.T("Optional: short numbers need it")), trouble: kit.NewRemark(widget.WarningImportance)}
	c.port.Text, c.port.PlaceHolder, c.port.OnSubmitted = kept.Port, words.T("Choose one, or type its name"), func(string) { c.toggle() }
	rates := []string{words.T("Find it")}
	for _, rate := range slices.Sorted(slices.Values(at.Rates)) {
		rates = append(rates, strconv.Itoa(rate))
	}
	c.rate = &widget.Select{Options: rates, Selected: rates[max(slices.Index(rates, strconv.Itoa(kept.Baud)), 0)]}
	sound := func(name, none string, set func(string)) *kit.Device {
		return kit.NewDevice(name, none, func(name string) {
			set(name)
			d.Fail(words.T("The radio cannot be connected"), d.Connect(d.Settings.Serial))
		})
	}
	c.soundIn = sound(kept.SoundIn, words.T("None: use the radio's speaker"), func(name string) { d.Settings.Serial.SoundIn = name })
	c.soundOut = sound(kept.SoundOut, words.T("None: use the radio's microphone"), func(name string) { d.Settings.Serial.SoundOut = name })
	c.connect = &widget.Button{Importance: widget.HighImportance, OnTapped: c.toggle}
	c.work = tool(words.T("Work this radio"), look.RadioIcon, func() { d.Visit("radio", "") })

	choices, facts := newForm(), newForm()
	choices.add(words.T("Serial port"), container.NewBorder(nil, nil, nil, kit.Wide(104, c.connect), c.port))
	choices.add(words.T("Baud rate"), c.rate)
	choices.add(words.T("Its own number"), c.number)
	choices.add(words.T("Sound from it"), c.soundIn)
	choices.add(words.T("Sound to it"), c.soundOut)
	c.state, c.model, c.group = facts.line(words.T("State")).Bold(), facts.line(words.T("Model")), facts.line(words.T("Talkgroup"))
	c.level, c.errors = facts.line(words.T("Level")), facts.line(words.T("Bit errors"))
	c.battery, c.position = facts.line(words.T("Battery")), facts.line(words.T("Position"))
	c.column = container.NewVBox(choices.Container, c.trouble,
		kit.Paragraph(words.T("The radio must speak the AT commands of GA/T 1366 clause 8. No real radio has been tried. For an emulated one, run pdtctl mobile --pty and give the port that it prints.")))
	c.content = kit.Rows([]float32{61, 39},
		kit.Panel(kit.Title(words.T("Cable")), container.NewVScroll(c.column)), kit.Panel(kit.Title(words.T("What the radio tells")), container.NewVScroll(facts.Container), c.work))
	return c
}

func (c *connection) toggle() {
	d, wanted := c.desk, c.desk.Settings.Serial
	defer d.Post(func() {})
	if wanted.Connected {
		d.Disconnect()
		return
	}
	wanted.Connected, wanted.Port, wanted.Number = true, strings.Trim(c.port.Text, ` "`), strings.TrimSpace(c.number.Text)
	if wanted.Baud, _ = strconv.Atoi(c.rate.Selected); wanted.Port == "" { // the first option gives none
		kit.Tell(d.Window, words.T("The radio cannot be connected"), words.T("Choose its serial port first."))
	} else {
		d.Fail(words.T("The radio cannot be connected"), d.Connect(wanted))
	}
}

func (c *connection) listPorts() {
	if time.Since(c.listedAt) < listEvery {
		return
	}
	c.listedAt = time.Now()
	c.desk.Go(func() func() {
		ports := port.List()
		return func() {
			if !slices.Equal(ports, c.ports) {
				c.ports = ports
				c.port.SetOptions(ports)
			}
		}
	})
}

func (c *connection) update() {
	d, s := c.desk, c.desk.Console.Radio.Cable
	sound := d.Console.Sound.Status()
	c.soundIn.Offer(sound.Inputs)
	c.soundOut.Offer(sound.Outputs)
	kit.EnableIf(s == nil, c.port, c.rate, c.number)
	kit.EnableIf(s != nil, c.work)
	var trouble []string
	if s == nil {
		c.listPorts()
		kit.Relabel(c.connect, words.T("Connect"))
		s = &cable.Status{}
	} else {
		kit.Relabel(c.connect, words.T("Disconnect"))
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
	switch colours := &look.Colours; {
	case s.Link == host.Ready && s.Emulated:
		c.state.Set(words.Join(words.F("Connected at %d baud", s.Rate), words.T("SIMULATED")), colours.Simulated)
	case s.Link == host.Ready:
		c.state.Set(words.F("Connected at %d baud", s.Rate), colours.Good)
	case s.Link == host.Searching:
		c.state.Set(words.F("Trying %d baud…", s.Rate), colours.Accent)
	case s.Link == host.Unplugged:
		c.state.Set(words.T("Waiting for the cable"), colours.Warning)
	default:
		c.state.Set(words.T("Not connected"), colours.Muted)
	}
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
