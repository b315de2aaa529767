package network

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
)

const (
	controlsWidth = 336
	// talkTime is the length of a timed press, and longestHold ends a held one whatever becomes of its release.
	talkTime, longestHold = 10 * time.Second, 60 * time.Second
)

type step = scenario.Step

// obstacle returns why something cannot be done now, or "".
type obstacle func() string

// firstOf asks in order, so that an obstacle may rely on those before it.
func firstOf(obstacles ...obstacle) obstacle {
	return func() string {
		for _, one := range obstacles {
			if why := one(); why != "" {
				return why
			}
		}
		return ""
	}
}

func when(blocked bool, why string) string {
	if blocked {
		return why
	}
	return ""
}

// controls is the column of keys: the dispatcher's, the selected radio's, and the faults.
type controls struct {
	*model
	panel   fyne.CanvasObject
	pages   *kit.Tabs
	outcome *outcome
	// followers keep the keys and the headings true.
	followers []func()
}

func newControls(m *model) *controls {
	c := &controls{model: m, outcome: newOutcome(m)}
	c.pages = kit.NewTabs(c.update)
	c.pages.Add(words.T("Dispatcher"), page(c.dispatcherSections()))
	c.pages.Add(words.T("Radio"), page(c.radioSections()))
	c.pages.Add(words.T("Faults"), page(c.faultSections()))
	if len(m.emulation.Scenario.Terminals) == 0 {
		c.pages.Show(1)
	}
	c.panel = kit.Wide(controlsWidth, kit.On(look.Colours.Panel, kit.Padded(4, 8, container.NewBorder(c.pages.Bar, c.outcome.panel, nil, nil, c.pages.Pages))))
	return c
}

func page(sections []fyne.CanvasObject) fyne.CanvasObject {
	return container.NewVScroll(kit.Tight(sections...))
}

func (c *controls) update() {
	for _, follow := range c.followers {
		follow()
	}
	c.outcome.update()
}

// line returns one that follows the model.
func (c *controls) line(text func() string) *kit.Line {
	line := kit.NewLine("", look.Colours.Text).Sized(12)
	c.followers = append(c.followers, func() { line.SetText(text()) })
	return line
}

// section sets keys under a heading that names what they act on.
func (c *controls) section(title string, subject func() string, keys ...fyne.CanvasObject) fyne.CanvasObject {
	head := container.NewBorder(nil, nil, kit.NewLine(title, look.Colours.Muted).Sized(12).Fitted(), nil, kit.Padded(0, 3, c.line(subject).Bold()))
	return kit.Tight(kit.Space(0, 5), head, kit.Space(0, 2), container.NewGridWithColumns(3, keys...))
}

func (c *controls) whilePaused() string {
	return when(c.desk.State.Paused, words.T("The network is paused. Press Play."))
}

// key returns one that runs a function, which may rely on there being no obstacle.
func (c *controls) key(label string, blocked obstacle, act func()) *kit.Key {
	k := kit.NewKey(label, firstOf(c.whilePaused, blocked), c.outcome.explain, act)
	c.followers = append(c.followers, k.Update)
	return k
}

// stepKey returns a key that needs nothing but the selection.
func (c *controls) stepKey(label string, blocked obstacle, build func() step) *kit.Key {
	return c.key(label, blocked, func() { c.outcome.try(label, build()) })
}

func grave(k *kit.Key) *kit.Key {
	k.Tint = &look.Colours.Bad
	return k
}

// userKeys returns those that a dispatcher and a radio share. To is the party that their forms suggest.
func (c *controls) userKeys(usable, canAnswer, canHangUp obstacle, who, to func() string) []fyne.CanvasObject {
	verb := func(do string) func() step { return func() step { return step{Who: who(), Do: do} } }
	var holder string
	hold := c.stepKey(words.T("Hold to talk"), usable, func() step {
		holder = who()
		return step{Who: holder, Do: "talk", Seconds: longestHold}
	})
	hold.Release = func() { c.outcome.release(holder) }
	return []fyne.CanvasObject{
		c.key(words.T("Call…"), usable, func() { c.askCall(who(), to()) }),
		c.stepKey(words.T("Answer"), firstOf(usable, canAnswer), verb("answer")),
		c.stepKey(words.T("Hang up"), firstOf(usable, canHangUp), verb("hang-up")),
		hold,
		c.stepKey(words.T("Talk for 10 s"), usable, func() step { return step{Who: who(), Do: "talk", Seconds: talkTime} }),
		c.key(words.T("Message…"), usable, func() { c.askMessage(who(), to()) }),
		c.key(words.T("Status…"), usable, func() { c.askStatus(who(), to()) }),
	}
}

// move puts a station down where it was dragged to.
func (c *controls) move(name string, to scenario.Place) {
	c.outcome.try(words.T("Move"), step{Who: name, Do: "move", Place: &to})
}
