package power

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/profile"
)

// profileFile, in the data folder, replaces the stand-in sync words.
const profileFile = "power.toml"

// sources is the bar that sets the simulated site up, or opens something to monitor.
type sources struct {
	screen                                  *Screen
	content                                 fyne.CanvasObject
	width, duplex, slots, security, carrier *widget.Select
	status                                  *kit.Line
	ownProfile                              bool
}

func newSources(screen *Screen) *sources {
	s := &sources{screen: screen, status: kit.NewLine("", look.Colours.Simulated)}
	var widths, slots []string
	for _, w := range burst.Widths {
		widths = append(widths, fmt.Sprint(int(w), " kHz ", w.Modulation()))
	}
	for n := range burst.Wide.Slots() {
		slots = append(slots, words.F("Slots: up to %d", n+1))
	}
	s.width, s.duplex, s.slots = kit.NewTextChoice(2, s.simulate, widths...), kit.NewTextChoice(0, s.simulate, "FDD", "TDD"), kit.NewTextChoice(3, s.simulate, slots...)
	s.security = kit.NewTextChoice(0, s.simulate, words.T("Not encrypted"), words.T("End-to-end cipher"), words.T("Air-interface cipher"))
	s.carrier = kit.NewTextChoice(0, screen.choose, words.T("Traffic carrier"), words.T("Control carrier"))
	s.content = kit.On(look.Colours.Panel, kit.Padded(2, 4, container.NewBorder(nil, nil, container.NewHBox(s.width, s.duplex, s.slots, s.security),
		container.NewHBox(widget.NewButton(words.T("Simulate afresh"), s.simulate), widget.NewButton(words.T("Monitor a carrier…"), s.ask)), s.status)))
	return s
}

func (s *sources) profile() (*profile.Profile, error) {
	path := filepath.Join(s.screen.desk.DataDir, profileFile)
	_, err := os.Stat(path)
	if s.ownProfile = err == nil; !s.ownProfile {
		path = ""
	}
	return grid.LoadProfile(path)
}

func (s *sources) simulate() {
	c := powersim.Default(burst.Widths[s.width.SelectedIndex()])
	c.TDD, c.Slots, c.Terminals, c.Start = s.duplex.SelectedIndex() == 1, min(s.slots.SelectedIndex()+1, c.Slots), 4, time.Now()
	if s.security.SelectedIndex() == 2 {
		c.Security = pdu.OverTheAir
	}
	var session *grid.Session
	var err error
	if c.Profile, err = s.profile(); err == nil {
		session, err = grid.Simulate(c)
	}
	if s.screen.desk.Fail(words.T("Power data"), err); err == nil {
		s.screen.adopt(session)
	}
}

func (s *sources) ask() {
	d := s.screen.desk
	name := kit.NewPathEntry(d.Window, "", words.T("A file, rtlsdr://0 or rtl_tcp://HOST:PORT"), d.RecordingsDir())
	carrier := kit.NewEntry("", words.T("Such as 230.3M; empty for a file's centre"))
	kit.Ask(d.Window, words.T("Monitor a carrier…"),
		words.F("The width is found by itself. The sync words are stand-ins: for real equipment, put the real ones in %s.", filepath.Join(d.DataDir, profileFile)),
		words.T("Start"), []*widget.FormItem{{Text: words.Either("Source", "信号源"), Widget: name}, {Text: words.T("Carrier frequency"), Widget: carrier}}, func() error {
			hz, err := recording.ParseHz(cmp.Or(strings.TrimSpace(carrier.Text), "0"))
			if err != nil {
				return err
			}
			p, err := s.profile()
			if err == nil {
				r := d.Settings.Receiver
				s.open(workstation.Input{Name: kit.PathOf(name), Stdin: strings.NewReader(""), Dongle: workstation.Dongle{GainDB: r.GainDB, PPM: r.PPM}}, hz, p)
			}
			return err
		})
}

func (s *sources) open(input workstation.Input, hz float64, p *profile.Profile) {
	d := s.screen.desk
	if old := s.screen.session; old != nil && old.Source != nil && old.Source.Live {
		s.simulate() // the same dongle may be wanted
	}
	d.Go(func() func() {
		source, err := grid.Open(input, hz)
		return func() {
			if d.Fail(words.T("Power data"), err); err == nil {
				s.screen.adopt(grid.Monitor(source, p))
			}
		}
	})
}

func (s *sources) update(v *grid.View) {
	source, standIn := s.screen.session.Source, words.T("stand-in sync words, pulse and ciphers")
	if s.ownProfile {
		standIn = words.T("your sync words; stand-in pulse and ciphers")
	}
	switch kit.EnableIf(source == nil, s.carrier, s.width, s.duplex, s.slots, s.security); {
	case source == nil:
		s.status.Set(words.Join(words.T("Simulated network"), standIn), look.Colours.Simulated)
	case v.Err != nil:
		s.status.Set(words.Error(v.Err), look.Colours.Bad)
	default:
		ended, simulated, colour := "", "", look.Colours.Text
		if v.Ended {
			ended = words.Either("ended", "已结束")
		}
		if source.Simulated {
			simulated, colour = words.Either("Simulated", "仿真"), look.Colours.Simulated
		}
		s.status.Set(words.Join(simulated, source.Name, kit.Clock(v.Now), ended, standIn), colour)
	}
}
