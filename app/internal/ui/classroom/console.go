package classroom

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// console is the instructor's page, for one lesson.
type console struct {
	desk   *desk.Desk
	host   *class.Host
	status *class.Status
	panel  fyne.CanvasObject
	// followers keep its parts true.
	followers []func()
}

func newConsole(p *Page) *console {
	c := &console{desk: p.desk, host: p.desk.Class.Host}
	c.status = c.host.Status()
	side := kit.Rows([]float32{50, 50}, c.talkPanel(), c.linkPanel())
	c.panel = container.NewBorder(kit.Tight(c.doorPanel(), kit.Space(0, 1)), nil, nil, nil,
		kit.Rows([]float32{53, 47}, c.rosterPanel(p), kit.Columns([]float32{61, 39}, c.drillPanel(), side)))
	return c
}

func (c *console) content() fyne.CanvasObject { return c.panel }

func (c *console) follow(update func()) { c.followers = append(c.followers, update) }

func (c *console) update() {
	c.status = c.host.Status()
	for _, follow := range c.followers {
		follow()
	}
}

// order has the host do something, away from the screens.
func (c *console) order(do func() error) {
	c.desk.Go(func() func() {
		err := do()
		return func() { c.desk.Fail(words.T("Class"), err) }
	})
}

// act is order for what cannot fail.
func (c *console) act(do func()) {
	c.order(func() error {
		do()
		return nil
	})
}

// check returns one that shows the host's word, and passes the user's on.
func (c *console) check(label string, isSet func() bool, set func(bool)) *widget.Check {
	box, last := &widget.Check{Text: label, Checked: isSet(), OnChanged: set}, isSet()
	c.follow(func() {
		if now := isSet(); now != last {
			box.Checked, last = now, now
			box.Refresh()
		}
	})
	return box
}

func (c *console) doorPanel() fyne.CanvasObject {
	large := func(caption string, width float32) (*kit.Line, fyne.CanvasObject) {
		line := kit.NewLine("", look.Colours.Text).Sized(24).Bold()
		line.Width = width
		return line, kit.Tight(kit.NewCaption(caption), line)
	}
	address, addressBox := large(words.Either("Address", "地址"), 280)
	code, codeBox := large(words.T("Class code"), 150)
	remark := kit.NewLine("", look.Colours.Muted).Sized(12)
	switches := kit.Tight(
		c.check(words.T("Open to the LAN"), func() bool { return c.status.Open }, func(open bool) { c.order(func() error { return c.host.OpenToLAN(open) }) }),
		c.check(words.T("No newcomers"), func() bool { return c.status.Locked }, func(locked bool) { c.act(func() { c.host.Lock(locked) }) }))
	buttons := container.NewHBox(
		kit.Tool(words.T("Save the results…"), theme.DocumentSaveIcon(), func() { saveResults(c.desk, c.status.Record) }),
		kit.Tool(words.T("End the class…"), theme.LogoutIcon(), c.askToEnd))
	c.follow(func() {
		s := c.status
		address.SetText(s.Addresses[0])
		switch code.SetText(class.Spaced(s.Code)); {
		case s.Fault != nil:
			remark.Set("! "+kit.Sentence(words.Error(s.Fault)), look.Colours.Bad)
		case !s.Open:
			remark.Set(words.T("Only this laptop can join. Tick “Open to the LAN” when the class is ready."), look.Colours.Warning)
		case s.TurnedAway != nil:
			remark.Set(words.F("Last turned away: %s", words.Error(s.TurnedAway)), look.Colours.Muted)
		case len(s.Addresses) > 1:
			remark.Set(words.F("This laptop's other addresses: %s", strings.Join(s.Addresses[1:], ", ")), look.Colours.Muted)
		default:
			remark.Set(words.T("Trainees choose Network › Join a class, and type these two."), look.Colours.Muted)
		}
	})
	row := container.NewBorder(nil, nil, container.NewHBox(addressBox, codeBox, switches), container.NewCenter(buttons))
	return kit.On(look.Colours.Panel, kit.Padded(4, 8, kit.Tight(row, remark)))
}

func (c *console) askToEnd() {
	kit.Ask(c.desk.Window, words.T("End the class"), words.T("Every trainee is sent away, and the code stops working. The results stay under Past results."), words.T("End the class"), nil, func() error {
		c.desk.Post(c.desk.LeaveClass)
		return nil
	})
}
