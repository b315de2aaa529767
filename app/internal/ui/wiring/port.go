// Package wiring holds the widgets of a serial port, for each screen that has something on one.
package wiring

import (
	"image/color"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/port"
)

const listEvery = 3 * time.Second

// Port chooses a port and its rate, and has the button that connects.
type Port struct {
	desk    *desk.Desk
	name    *widget.SelectEntry
	rate    *widget.Select
	connect *widget.Button

	ports    []string
	listedAt time.Time
}

// NewPort adds two rows to a form. Toggle connects, or disconnects.
func NewPort(d *desk.Desk, form kit.Form, name string, rate int, rates []int, toggle func()) *Port {
	act := func() {
		toggle()
		d.Post(func() {})
	}
	p := &Port{desk: d, name: widget.NewSelectEntry(nil), connect: &widget.Button{Importance: widget.HighImportance, OnTapped: act}}
	p.name.Text, p.name.PlaceHolder, p.name.OnSubmitted = name, words.T("Choose one, or type its name"), func(string) { act() }
	options := []string{words.T("Find it")}
	for _, one := range slices.Sorted(slices.Values(rates)) {
		options = append(options, strconv.Itoa(one))
	}
	p.rate = &widget.Select{Options: options, Selected: options[max(slices.Index(options, strconv.Itoa(rate)), 0)]}
	form.Row(words.T("Serial port"), container.NewBorder(nil, nil, nil, kit.Wide(104, p.connect), p.name))
	form.Row(words.T("Baud rate"), p.rate)
	return p
}

// Chosen returns a rate of zero for one that is to be found. With no port it says so under a title.
func (p *Port) Chosen(title string) (name string, rate int, ok bool) {
	rate, _ = strconv.Atoi(p.rate.Selected) // the first option gives none
	if name = strings.Trim(p.name.Text, ` "`); name == "" {
		kit.Tell(p.desk.Window, title, words.T("Choose its serial port first."))
	}
	return name, rate, name != ""
}

// Update locks the choices, and others that go with them, while the port is in use.
func (p *Port) Update(connected bool, others ...fyne.Disableable) {
	if kit.EnableIf(!connected, append(others, p.name, p.rate)...); connected {
		kit.Relabel(p.connect, words.T("Disconnect"))
		return
	}
	if kit.Relabel(p.connect, words.T("Connect")); time.Since(p.listedAt) < listEvery {
		return
	}
	p.listedAt = time.Now()
	p.desk.Go(func() func() {
		ports := port.List()
		return func() {
			if !slices.Equal(ports, p.ports) {
				p.ports = ports
				p.name.SetOptions(ports)
			}
		}
	})
}

// Link is how a line stands. At most one of its first three is set.
type Link struct {
	Ready, Searching, Unplugged, Emulated bool
	Rate                                  int
}

// Describe returns its words and their colour.
func (l Link) Describe() (string, color.Color) {
	switch colours := &look.Colours; {
	case l.Ready && l.Emulated:
		return words.Join(words.F("Connected at %d baud", l.Rate), words.T("SIMULATED")), colours.Simulated
	case l.Ready:
		return words.F("Connected at %d baud", l.Rate), colours.Good
	case l.Searching:
		return words.F("Trying %d baud…", l.Rate), colours.Accent
	case l.Unplugged:
		return words.T("Waiting for the cable"), colours.Warning
	default:
		return words.Either("Not connected", "未连接"), colours.Muted
	}
}
