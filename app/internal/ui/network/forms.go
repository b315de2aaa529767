package network

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
)

const anyParty = scenario.IsRadio | scenario.IsTerminal | scenario.IsGroup

// form asks for the rest of a step.
type form struct {
	title, explanation, verb string
	items                    []*widget.FormItem
	// complete reads the items into the step.
	complete func(*step) error
}

// ask shows a form, which stays open for as long as its step is wrong.
func (c *controls) ask(s step, f form) {
	title := words.Join(f.title, between(c.names.Of(s.Who), c.names.Of(s.To)))
	kit.Ask(c.desk.Window, title, f.explanation, f.verb, f.items, func() error {
		completed := s
		if f.complete != nil {
			if err := f.complete(&completed); err != nil {
				return err
			}
		}
		return c.outcome.perform(f.title, completed)
	})
}

// askWithParty is ask with a first item for the step's To.
func (c *controls) askWithParty(s step, suggested string, f form) {
	to, rest := c.newPartyField(suggested, s.Who, anyParty), f.complete
	f.items = append([]*widget.FormItem{widget.NewFormItem(words.T("To"), to)}, f.items...)
	f.complete = func(s *step) (err error) {
		if s.To, err = to.party(); err != nil || rest == nil {
			return err
		}
		return rest(s)
	}
	c.ask(s, f)
	// With the party suggested, the next field is where the typing starts.
	if c.desk.Window.Canvas().Focus(to); len(f.items) > 1 && suggested != "" {
		if next, ok := f.items[1].Widget.(*kit.Entry); ok {
			c.desk.Window.Canvas().Focus(next)
		}
	}
}

// flag is a step's option: absent unless it is set.
func flag(set bool) *bool {
	if set {
		return &set
	}
	return nil
}

func (c *controls) askCall(who, to string) {
	check := func(text string) *widget.Check { return widget.NewCheck(text, nil) }
	emergency, broadcast, ring, duplex := check(words.T("Emergency")), check(words.T("Broadcast")), check(words.T("Ring first")), check(words.T("Full duplex"))
	priority := widget.NewSelect([]string{words.T("Ordinary"), "1", "2", words.T("3, pre-emptive")}, nil)
	priority.SetSelectedIndex(0)
	c.askWithParty(step{Who: who, Do: "call"}, to, form{
		words.T("Call"), words.T("Broadcast applies to a group; ringing and duplex to an individual. Talk once the call is connected."), words.T("Call"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Options"), container.NewHBox(emergency, broadcast, ring, duplex)), widget.NewFormItem(words.T("Priority"), priority)},
		func(s *step) error {
			s.Emergency, s.Broadcast, s.Ring, s.Duplex, s.Priority = flag(emergency.Checked), flag(broadcast.Checked), ring.Checked, duplex.Checked, priority.SelectedIndex()
			return nil
		},
	})
}

func (c *controls) askMessage(who, to string) {
	text := kit.NewEntry("", words.T("The words of the message"))
	c.askWithParty(step{Who: who, Do: "message"}, to, form{
		words.T("Short message"), words.T("It is sent within the emulated network only."), words.T("Send"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Text"), text)},
		func(s *step) error {
			if s.Text = text.Text; strings.TrimSpace(s.Text) == "" {
				return fault.New(scenario.ErrScenario, "type the message first")
			}
			return nil
		},
	})
}

func (c *controls) askStatus(who, to string) {
	value := kit.NewEntry("40", "0–127")
	c.askWithParty(step{Who: who, Do: "status"}, to, form{
		words.T("Status message"), words.T("A status is a number from 0 to 127. Those below 32 are the system's."), words.T("Send"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Value"), value)},
		func(s *step) (err error) {
			s.Value, err = wholeNumber(value)
			return err
		},
	})
}

func (c *controls) askPosition(who, to string) {
	c.askWithParty(step{Who: who, Do: "position"}, to, form{
		title: words.T("Send position"), explanation: words.T("It is sent within the emulated network only."), verb: words.T("Send"),
	})
}

func (c *controls) askKeys(who string) {
	keys, text := kit.NewEntry("", "202#, *9*901#"), kit.NewEntry("", words.T("Only for a data call or short data"))
	c.ask(step{Who: who, Do: "dial"}, form{
		words.T("Dial"), words.T("Key a number with its options, as on a radio (GA/T 1366 annex B)."), words.T("Dial"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Keys"), keys), widget.NewFormItem(words.T("Data"), text)},
		func(s *step) error {
			if s.Keys, s.Text = plain(keys), text.Text; s.Keys == "" {
				return fault.New(scenario.ErrScenario, "nothing was dialled: give a number")
			}
			return nil
		},
	})
}

func (c *controls) askMonitor(suggested step) {
	to, channel := c.newPartyField(suggested.To, "", scenario.IsRadio|scenario.IsGroup), kit.NewEntry("", words.T("Instead of a party"))
	if suggested.Channel != 0 {
		channel.Text = fmt.Sprint(suggested.Channel)
	}
	c.ask(step{Who: suggested.Who, Do: suggested.Do}, form{
		words.T("Listen in"), words.T("The console joins these calls unheard, now and from now on. The events tell what it hears. Only a class's instructor console has sound."), words.T("Listen in"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Radio or group"), to), widget.NewFormItem(words.T("Channel"), channel)},
		func(s *step) (err error) {
			if plain(channel) == "" {
				s.To, err = to.party()
				return err
			}
			number, err := strconv.ParseUint(plain(channel), 10, 16)
			if s.Channel = numbering.Channel(number); err != nil || number == 0 {
				return fault.New(strconv.ErrSyntax, "%.40q is not a channel's number", channel.Text)
			}
			return nil
		},
	})
}

func (c *controls) confirmKill(s step) {
	c.ask(s, form{
		title: words.T("Kill"), verb: words.T("Kill"),
		explanation: words.F("%s will never work again, and cannot be revived. To disable it for a while, stun it instead.", c.names.Of(s.To)),
	})
}

func (c *controls) askGroup(title string, s step, groups []string) {
	choice := &widget.Select{}
	for _, group := range groups {
		choice.Options = append(choice.Options, c.names.Of(group))
	}
	choice.SetSelectedIndex(0)
	explanation := words.T("A radio hears the groups that a dispatcher adds, beside its own, until they are taken away.")
	if s.Do == "select" {
		explanation = words.T("PTT calls the selected group. The network may refuse a group that the radio has no right to.")
	}
	c.ask(s, form{title, explanation, title, []*widget.FormItem{widget.NewFormItem(words.T("Group"), choice)}, func(s *step) error {
		s.Group = groups[choice.SelectedIndex()]
		return nil
	}})
}

func (c *controls) askRights(s step, held exchange.Rights) {
	grid, rights := container.NewGridWithColumns(3), exchange.RightNames()
	for i, right := range rights {
		grid.Add(&widget.Check{Text: words.Right(right), Checked: held&(1<<i) != 0})
	}
	c.ask(s, form{words.T("Rights"), words.T("Tick what the radio may do."), words.T("Apply"), []*widget.FormItem{{Widget: grid}}, func(s *step) error {
		for i, right := range rights {
			if grid.Objects[i].(*widget.Check).Checked {
				s.Allow = append(s.Allow, right)
			} else {
				s.Deny = append(s.Deny, right)
			}
		}
		return nil
	}})
}

func (c *controls) askSetting(who string) {
	now, settings := c.state.Exchange.Settings, scenario.Settings()
	values := map[string]float64{
		"hang_time": now.HangTime.Seconds(), "talk_limit": now.TalkLimit.Seconds(), "call_limit": now.CallLimit.Seconds(), "ring_time": now.RingTime.Seconds(),
		"queue_time": now.QueueTime.Seconds(), "heartbeat": now.Heartbeat.Seconds(), "queue_length": float64(now.QueueLength),
	}
	choice, value := &widget.Select{}, kit.NewEntry("", words.T("A whole number"))
	for _, setting := range settings {
		choice.Options = append(choice.Options, words.Setting(setting))
	}
	choice.OnChanged = func(string) { value.SetText(fmt.Sprintf("%.0f", values[settings[choice.SelectedIndex()]])) }
	choice.SetSelectedIndex(0)
	c.ask(step{Who: who, Do: "configure"}, form{
		words.T("Configure"), words.T("The value shown is the one in force. A new one lasts until Restart."), words.T("Apply"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Setting"), choice), widget.NewFormItem(words.T("Value"), value)},
		func(s *step) (err error) {
			s.Setting = settings[choice.SelectedIndex()]
			s.Value, err = wholeNumber(value)
			return err
		},
	})
}

func (c *controls) askPlace(who string, at medium.Point) {
	km := func(value float64) string { return strconv.FormatFloat(math.Round(value*100)/100, 'f', -1, 64) }
	east, north, takes := kit.NewEntry(km(at.X), words.T("East")), kit.NewEntry(km(at.Y), words.T("North")), kit.NewEntry("0", words.T("Seconds"))
	c.ask(step{Who: who, Do: "move"}, form{
		words.T("Move"), words.T("It travels in a straight line. Give it some seconds to see a call handed over."), words.T("Move"),
		[]*widget.FormItem{widget.NewFormItem(words.T("East, km"), east), widget.NewFormItem(words.T("North, km"), north), widget.NewFormItem(words.T("Time, s"), takes)},
		func(s *step) error {
			x, eastErr := decimal(east)
			y, northErr := decimal(north)
			seconds, timeErr := decimal(takes)
			if seconds < 0 || seconds > scenario.MaxTime.Seconds() {
				return fault.New(scenario.ErrScenario, "a journey takes from 0 to %.0f seconds", scenario.MaxTime.Seconds())
			}
			s.Place, s.Seconds = &scenario.Place{x, y}, time.Duration(seconds*float64(time.Second))
			return cmp.Or(eastErr, northErr, timeErr)
		},
	})
}
