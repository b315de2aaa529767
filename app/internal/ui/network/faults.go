package network

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
)

func (c *controls) needSite() string {
	return when(c.site() == nil, words.T("This network has no sites."))
}

func (c *controls) needSiteOn() string {
	return when(!c.site().State.On, words.T("The site is off the air."))
}

func (c *controls) describeSelectedChannel() string {
	if c.site() == nil {
		return words.T("None")
	}
	return words.Join(c.names.Of(c.site().Name), words.Phrase(fmt.Sprint("channel ", c.channel())))
}

func (c *controls) faultSections() []fyne.CanvasObject {
	var sections []fyne.CanvasObject
	if s := c.emulation.Scenario; len(s.Sites) > 0 || len(s.Relays) == 0 {
		sections = append(sections, c.siteFaults(), c.channelFaults())
	}
	if c.relay() != nil {
		sections = append(sections, c.relayFaults())
	}
	return append(sections, kit.Space(0, 6), kit.Paragraph(words.T("Select a row in the overview to choose where the fault strikes. The exchange lists it once it has noticed.")))
}

func (c *controls) siteIs(blocked func() bool, why string) obstacle {
	return firstOf(c.needSite, func() string { return when(blocked(), why) })
}

func (c *controls) siteFaults() fyne.CanvasObject {
	verb := func(do string) func() step { return func() step { return step{Who: c.site().Name, Do: do} } }
	subject := func() string {
		if c.site() == nil {
			return words.T("None")
		}
		state, _ := describeSite(c.site())
		return words.Join(c.names.Of(c.site().Name), state)
	}
	return c.section(words.T("Selected site"), subject,
		grave(c.stepKey(words.T("Site down"), firstOf(c.needSite, c.needSiteOn), verb("switch-off"))),
		c.stepKey(words.T("Site up"), c.siteIs(func() bool { return c.site().State.On }, words.T("The site is on the air.")), verb("switch-on")),
		c.key(words.T("Move…"), c.needSite, func() { c.askPlace(c.site().Name, c.site().At) }),
		grave(c.stepKey(words.T("Cut the link"), c.siteIs(func() bool { return c.site().Cut }, words.T("The link is cut already.")), verb("cut-link"))),
		c.stepKey(words.T("Mend the link"), c.siteIs(func() bool { return !c.site().Cut }, words.T("The link is not cut.")), verb("mend-link")))
}

func (c *controls) channelFaults() fyne.CanvasObject {
	verb := func(do string) func() step {
		return func() step { return step{Who: c.site().Name, Do: do, Channel: c.channel()} }
	}
	jammed := func() bool { return slices.Contains(c.site().Jammed, c.channel()) }
	return c.section(words.T("Selected channel"), c.describeSelectedChannel,
		grave(c.stepKey(words.T("Interfere"), c.siteIs(jammed, words.T("The channel is jammed already.")), verb("jam"))),
		c.stepKey(words.T("Clear it"), c.siteIs(func() bool { return !jammed() }, words.T("The channel is not jammed.")), verb("unjam")))
}

func (c *controls) relayFaults() fyne.CanvasObject {
	verb := func(do string) func() step { return func() step { return step{Who: c.relay().Name, Do: do} } }
	return c.section(words.T("Selected relay"), func() string { return c.names.Of(c.relay().Name) },
		grave(c.stepKey(words.T("Relay down"), func() string { return when(!c.relay().State.On, words.T("The relay is off the air.")) }, verb("switch-off"))),
		c.stepKey(words.T("Relay up"), func() string { return when(c.relay().State.On, words.T("The relay is on the air.")) }, verb("switch-on")),
		c.key(words.T("Move…"), func() string { return "" }, func() { c.askPlace(c.relay().Name, c.relay().At) }))
}
