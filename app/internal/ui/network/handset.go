package network

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

func (c *controls) needRadio() string {
	return when(c.radio() == nil, words.T("This network has no radios."))
}

func (c *controls) needGroups() string {
	return when(len(c.otherGroups()) == 0, words.T("This network has no other group."))
}

// radioIs is when for a reason that names the selected radio.
func (c *controls) radioIs(blocked bool, format string) string {
	if !blocked {
		return ""
	}
	return fmt.Sprintf(format, c.names.Of(c.radio().Name))
}

func (c *controls) radioDoes(activities ...mobile.Activity) bool {
	return slices.Contains(activities, c.radio().State.Activity)
}

func (c *controls) needLife() string {
	return c.radioIs(c.radioDoes(mobile.Dead), words.T("%s has been killed. Only Restart brings it back."))
}

func (c *controls) describeSelectedRadio() string {
	if c.radio() == nil {
		return words.T("None")
	}
	return words.Join(c.names.Of(c.radio().Name), c.radio().Party.Number)
}

// otherGroups names those that the radio has not selected.
func (c *controls) otherGroups() (groups []string) {
	for _, g := range c.emulation.Scenario.Groups {
		if g.Party.Address != c.radio().State.Selected {
			groups = append(groups, g.Name)
		}
	}
	return groups
}

func (c *controls) radioSections() []fyne.CanvasObject {
	verb := func(do string) func() step { return func() step { return step{Who: c.radio().Name, Do: do} } }
	unless := func(why string, activities ...mobile.Activity) obstacle {
		return func() string { return c.radioIs(!c.radioDoes(activities...), why) }
	}
	living := firstOf(c.needRadio, c.needLife, func() string { return c.radioIs(c.radio().Seat, words.T("%s is in a trainee's hands.")) })
	hasPower := func() string { return c.radioIs(c.radioDoes(mobile.Off), words.T("%s is switched off.")) }
	on := firstOf(living, hasPower)
	usable := firstOf(on, func() string {
		return c.radioIs(c.radioDoes(mobile.Stunned), words.T("%s is stunned. A dispatcher can revive it."))
	})
	ownGroup := func() string { return c.names.InScenario(c.radio().State.Selected, true) }
	keys := c.userKeys(usable, unless(words.T("%s is not ringing."), mobile.Ringing),
		unless(words.T("%s is in no call."), mobile.Asking, mobile.Ringing, mobile.InCall, mobile.Talking), c.selectedRadio, ownGroup)
	return []fyne.CanvasObject{
		c.section(words.T("Selected radio"), c.describeSelectedRadio, append(keys,
			c.key(words.T("Dial…"), usable, func() { c.askKeys(c.radio().Name) }),
			grave(c.stepKey(words.T("Emergency"), usable, verb("emergency"))),
			c.key(words.T("Select group…"), firstOf(usable, c.needGroups), func() { c.askGroup(words.T("Select group"), verb("select")(), c.otherGroups()) }),
			c.key(words.T("Send position…"), usable, func() { c.askPosition(c.radio().Name, ownGroup()) }),
			c.key(words.T("Move…"), c.needRadio, func() { c.askPlace(c.radio().Name, c.radio().At) }))...),
		c.section(words.T("Power supply"), func() string { return "" },
			c.stepKey(words.T("Switch on"), firstOf(living, unless(words.T("%s is on already."), mobile.Off)), verb("switch-on")),
			c.stepKey(words.T("Switch off"), on, verb("switch-off")),
			c.stepKey(words.T("Flat battery"), firstOf(c.needRadio, c.needLife, hasPower), verb("cut-power"))),
		kit.Space(0, 10), c.radioDisplay(),
	}
}

// radioDisplay shows what the selected radio's own screen would.
func (c *controls) radioDisplay() fyne.CanvasObject {
	rows := container.NewVBox()
	add := func(title string, value func(*sim.RadioState) string) {
		line := c.line(func() string {
			if c.radio() == nil {
				return words.Unknown
			}
			return cmp.Or(value(c.radio()), words.Unknown)
		})
		rows.Add(container.NewBorder(nil, nil, kit.Wide(76, kit.NewLine(title, look.Colours.Muted).Sized(12)), nil, line))
	}
	add(words.T("Activity"), func(r *sim.RadioState) string {
		activity, _ := describeRadio(r)
		return activity
	})
	add(words.T("Site"), func(r *sim.RadioState) string {
		if r.State.Site == 0 {
			return c.siteOf(r)
		}
		return words.Join(c.siteOf(r), words.Phrase(fmt.Sprint("channel ", r.State.Channel)), levelOf(r)+" dBm")
	})
	add(words.T("Group"), c.groupsOf)
	add(words.T("Call"), func(r *sim.RadioState) string { return c.names.parties(r.State.Call) })
	add(words.T("Hearing"), func(r *sim.RadioState) string { return c.names.party(r.State.Talker, false) })
	add(words.T("Place"), func(r *sim.RadioState) string { return placeText(r.At) })
	return kit.On(look.Colours.Raised, kit.Padded(6, 8, rows))
}
