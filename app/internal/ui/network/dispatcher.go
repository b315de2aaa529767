package network

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

func (c *controls) console() *scenario.Terminal {
	return element(c.emulation.Scenario.Terminals, c.consoleIndex)
}

func (c *controls) needConsole() string {
	return when(c.console() == nil, words.T("This network has no dispatcher. Add one to the scenario's terminals."))
}

func (c *controls) needCall() string {
	return when(c.call() == nil, words.T("No call is in progress."))
}

func (c *controls) dispatcherSections() []fyne.CanvasObject {
	return []fyne.CanvasObject{c.consoleSection(), c.callSection(), c.orderSection(), c.managementSection()}
}

// consoleSection lets any wired terminal be worked, so that a telephone can be answered too.
func (c *controls) consoleSection() fyne.CanvasObject {
	terminals, choice := c.emulation.Scenario.Terminals, &widget.Select{PlaceHolder: words.T("None")}
	for _, t := range terminals {
		choice.Options = append(choice.Options, words.Join(c.names.Of(t.Name), t.Party.Number))
	}
	c.consoleIndex = max(slices.IndexFunc(terminals, func(t scenario.Terminal) bool { return t.Party.Kind == dial.Dispatcher }), 0)
	if own, err := c.emulation.Scenario.Find(c.emulation.Scenario.Console, scenario.IsTerminal); err == nil {
		c.consoleIndex = own.Index
	}
	if choice.SetSelectedIndex(c.consoleIndex); len(terminals) == 0 {
		choice.Disable()
	}
	choice.OnChanged = func(string) { c.choose(&c.consoleIndex, choice.SelectedIndex()) }
	ringing := func() string {
		return when(!slices.ContainsFunc(c.state.Exchange.Calls, func(one exchange.CallState) bool {
			return one.Stage == station.Alerting && one.Dst == c.console().Party.Address
		}), words.T("No call is ringing here."))
	}
	verb := func(do string) func() step { return func() step { return step{Who: c.console().Name, Do: do} } }
	keys := append(c.userKeys(c.needConsole, ringing, c.needCall, func() string { return c.console().Name }, c.selectedRadio),
		c.stepKey(words.T("Report"), c.needConsole, verb("report")), c.stepKey(words.T("Stop listening"), c.needConsole, verb("stop-monitoring")))
	head := container.NewBorder(nil, nil, kit.NewLine(words.T("Console"), look.Colours.Muted).Sized(12).Fitted(), nil, choice)
	return kit.Tight(kit.Padded(3, 0, head), container.NewGridWithColumns(3, keys...))
}

// selectedRadio returns its name, or "" in a network with none.
func (c *controls) selectedRadio() string {
	if c.radio() == nil {
		return ""
	}
	return c.radio().Name
}

// onCall aims a verb at the selected call: by its group, by a party inside the network, or by its channel.
func (c *controls) onCall(do string) step {
	chosen, s := c.call(), step{Who: c.console().Name, Do: do}
	isRadio := func(a numbering.Address) bool {
		return slices.ContainsFunc(c.state.Radios, func(r sim.RadioState) bool { return r.Party.Address == a })
	}
	switch {
	case chosen.Group && service.IsAllCall(chosen.Dst) && len(chosen.Channels) > 0:
		s.Channel = chosen.Channels[0].Channel
	case !chosen.Group && isRadio(chosen.Src):
		s.To = c.names.InScenario(chosen.Src, false)
	case chosen.Group || isRadio(chosen.Dst):
		s.To = c.names.InScenario(chosen.Dst, chosen.Group)
	// Between two wired terminals, only a number will do.
	case service.IsGateway(chosen.Src):
		s.To = service.Profile.Label(chosen.Dst, false)
	default:
		s.To = service.Profile.Label(chosen.Src, false)
	}
	return s
}

func (c *controls) callSection() fyne.CanvasObject {
	subject := func() string {
		if c.call() == nil {
			return words.T("None")
		}
		return fmt.Sprintf("#%d %s", c.call().ID, c.names.parties(c.call().Parties))
	}
	connected := func() string {
		return when(c.call().Stage != station.Connected, words.T("The call is not connected yet."))
	}
	return c.section(words.T("Selected call"), subject,
		c.key(words.T("Listen in…"), c.needConsole, func() {
			if c.call() != nil {
				c.askMonitor(c.onCall("monitor"))
			} else {
				c.askMonitor(step{Who: c.console().Name, Do: "monitor", To: c.selectedRadio()})
			}
		}),
		c.stepKey(words.T("Interrupt"), firstOf(c.needConsole, c.needCall, connected), func() step { return c.onCall("interrupt") }),
		c.stepKey(words.T("Force release"), firstOf(c.needConsole, c.needCall), func() step { return c.onCall("force-release") }))
}

func (c *controls) orderSection() fyne.CanvasObject {
	on := func(do string) func() step {
		return func() step { return step{Who: c.console().Name, Do: do, To: c.radio().Name} }
	}
	ready := firstOf(c.needConsole, c.needRadio)
	enrolled := firstOf(ready, func() string { return c.radioIs(c.radio().Account == nil, words.T("%s is not enrolled.")) })
	living := firstOf(enrolled, c.needLife)
	account := func(blocked func(*exchange.Account) bool, why string) obstacle {
		return firstOf(living, func() string { return c.radioIs(blocked(c.radio().Account), why) })
	}
	unenrolled := func() string {
		return c.radioIs(c.radio().Account != nil && !c.radio().Account.Suspended, words.T("%s is enrolled already."))
	}
	stunned := func(*exchange.Account) bool {
		return c.radio().Account.Stunned || c.radio().State.Activity == mobile.Stunned
	}
	return c.section(words.T("Selected radio"), c.describeSelectedRadio,
		c.stepKey(words.T("Locate"), living, on("locate")),
		c.stepKey(words.T("Radio check"), living, on("check")),
		c.stepKey(words.T("Ambient listen"), living, on("ambient")),
		c.stepKey(words.T("Stun"), account(stunned, words.T("%s is stunned already.")), on("stun")),
		c.stepKey(words.T("Revive"), account(func(a *exchange.Account) bool { return !stunned(a) }, words.T("%s is not stunned.")), on("revive")),
		grave(c.key(words.T("Kill…"), living, func() { c.confirmKill(on("kill")()) })),
		c.key(words.T("Regroup…"), firstOf(living, c.needGroups), func() { c.askGroup(words.T("Regroup"), on("regroup")(), c.otherGroups()) }),
		c.key(words.T("Ungroup…"), account(func(a *exchange.Account) bool { return len(a.Regrouped) == 0 }, words.T("%s has not been regrouped.")), func() {
			var groups []string
			for _, group := range c.radio().Account.Regrouped {
				groups = append(groups, c.names.InScenario(group, true))
			}
			c.askGroup(words.T("Ungroup"), on("ungroup")(), groups)
		}),
		c.key(words.T("Rights…"), enrolled, func() { c.askRights(on("set-rights")(), c.radio().Account.Rights) }),
		c.stepKey(words.T("Enrol"), firstOf(ready, unenrolled), on("enrol")),
		c.stepKey(words.T("Suspend"), account(func(a *exchange.Account) bool { return a.Suspended }, words.T("%s is suspended already.")), on("suspend")))
}

func (c *controls) managementSection() fyne.CanvasObject {
	on := func(do string) func() step {
		return func() step { return step{Who: c.console().Name, Do: do, Site: c.site().Name, Channel: c.channel()} }
	}
	// Interference hides whether a channel is blocked, so then either key may be wanted.
	slotIs := func(use site.Use) bool { return c.site().State.Slots[2*c.carrierIndex+1].Use == use }
	ready := firstOf(c.needConsole, c.needSite, c.needSiteOn)
	return c.section(words.T("Management"), c.describeSelectedChannel,
		c.stepKey(words.T("Block channel"), firstOf(ready, func() string { return when(slotIs(site.Blocked), words.T("The channel is blocked already.")) }), on("block")),
		c.stepKey(words.T("Unblock"), firstOf(ready, func() string { return when(slotIs(site.Free), words.T("The channel is not blocked.")) }), on("unblock")),
		c.key(words.T("Configure…"), c.needConsole, func() { c.askSetting(c.console().Name) }))
}
