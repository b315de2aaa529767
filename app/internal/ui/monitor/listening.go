package monitor

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/numbering"
)

// talkgroup is one that has been heard, or that has a rule.
type talkgroup struct {
	address numbering.Address
	number  string
	calls   int
	last    time.Duration
	onAir   bool
}

// listening steers the scanner, and tells what it plays.
type listening struct {
	desk   *desk.Desk
	page   fyne.CanvasObject
	table  *kit.Table[talkgroup]
	status *kit.Line
	listen *widget.Check

	hold, mute, priority *kit.Key
	chosen               numbering.Address
	obstacle             string
}

func newListening(d *desk.Desk) *listening {
	l := &listening{desk: d, status: kit.NewLine("", look.Colours.Muted).Aligned(fyne.TextAlignTrailing)}
	sound := &d.Settings.Sound
	l.listen = &widget.Check{Text: words.T("Listen"), Checked: !sound.MonitorSilent, OnChanged: func(on bool) {
		sound.MonitorSilent = !on
		d.SaveSettings()
	}}
	key := func(act func()) *kit.Key {
		return kit.NewKey("", l.noneChosen, func(why string) { l.obstacle = why }, func() {
			act()
			d.SaveSettings()
			l.update()
		})
	}
	l.hold = key(func() {
		if d.Console.Hold == l.chosen {
			d.Console.Hold = 0
		} else {
			d.Console.Hold = l.chosen
		}
	})
	l.mute, l.priority = key(func() { sound.Muted = toggled(sound.Muted, l.chosen) }), key(func() { sound.Priority = toggled(sound.Priority, l.chosen) })
	l.table = l.newTable()
	l.page = container.NewBorder(nil, nil, nil, kit.Wide(120, container.NewVBox(l.hold, l.mute, l.priority)), l.table)
	return l
}

// toggled returns a new list, because the scanner still reads the old.
func toggled(list []numbering.Address, group numbering.Address) []numbering.Address {
	if i := slices.Index(list, group); i >= 0 {
		return slices.Concat(list[:i], list[i+1:])
	}
	return append(slices.Clone(list), group)
}

func (l *listening) noneChosen() string {
	if l.chosen == 0 {
		return words.T("Choose a row first.")
	}
	return ""
}

func (l *listening) newTable() *kit.Table[talkgroup] {
	type column = kit.Column[talkgroup]
	table := kit.NewTable(func(g talkgroup) int64 { return int64(g.address) },
		column{Title: words.T("Name"), Text: func(g talkgroup) string { return l.desk.Party(new(uint32(g.address)), g.number, true) }},
		column{Title: words.T("Calls heard"), Width: 80, Text: func(g talkgroup) string { return fmt.Sprint(g.calls) }},
		column{Title: words.T("Last call"), Width: 90, Text: func(g talkgroup) string {
			if g.onAir {
				return "• " + words.T("On air")
			} else if g.calls == 0 {
				return words.Unknown
			}
			return kit.Clock(g.last)
		}},
		column{Title: words.T("Listening"), Width: 220, Colour: func(talkgroup) color.Color { return look.Colours.Accent }, Text: l.rulesOf})
	table.Colour = func(g talkgroup) color.Color {
		if g.onAir {
			return look.Colours.Good
		}
		return nil
	}
	table.OnSelected = func(g talkgroup) {
		l.chosen = g.address
		l.update()
	}
	return table
}

func (l *listening) rulesOf(g talkgroup) string {
	var rules []string
	for _, rule := range l.rules(g.address) {
		if rule.set {
			rules = append(rules, rule.name)
		}
	}
	return words.Join(rules...)
}

type rule struct {
	key  *kit.Key
	name string
	set  bool
}

func (l *listening) rules(group numbering.Address) []rule {
	sound := &l.desk.Settings.Sound
	return []rule{
		{l.hold, words.T("Hold"), group != 0 && l.desk.Console.Hold == group},
		{l.mute, words.T("Mute"), slices.Contains(sound.Muted, group)}, {l.priority, words.T("Priority"), slices.Contains(sound.Priority, group)},
	}
}

func (l *listening) update() {
	d, groups := l.desk, map[numbering.Address]talkgroup{}
	for _, address := range slices.Concat(d.Settings.Sound.Muted, d.Settings.Sound.Priority, []numbering.Address{d.Console.Hold}) {
		groups[address] = talkgroup{address: address}
	}
	for _, one := range slices.Concat(d.State.Traffic, d.State.Calls) {
		if r := one.Record; r.CallKeys != nil && r.Dst != nil && r.Group != nil && *r.Group {
			g := groups[numbering.Address(*r.Dst)]
			groups[numbering.Address(*r.Dst)] = talkgroup{numbering.Address(*r.Dst), r.DstNumber, g.calls + 1, max(g.last, one.Event.Where().Time), g.onAir || one.ID < 0}
		}
	}
	delete(groups, 0)
	l.table.SetRows(slices.SortedFunc(maps.Values(groups), func(a, b talkgroup) int { return cmp.Compare(a.address, b.address) }), words.T("Talkgroups appear here as their calls are heard."))
	for _, rule := range l.rules(l.chosen) {
		rule.key.Set(rule.name, "", rule.set)
		rule.key.Update()
	}
	l.status.Set(l.describe())
}

func (l *listening) describe() (string, color.Color) {
	d, c := l.desk, &look.Colours
	call, playing := d.Console.Scanner.Playing(d.State.Time)
	_, unplayable := d.Console.Loudspeaker.Heard()
	switch deaf := d.Console.Sound.Status().OutputFault; {
	case l.obstacle != "":
		return l.obstacle, c.Warning
	case playing && cmp.Or(unplayable, deaf) != nil:
		return "! " + words.F("No sound: %s", words.Error(cmp.Or(unplayable, deaf))), c.Warning
	case playing:
		r := d.Player.RecordOf(&call)
		return "• " + words.F("Playing %s to %s", d.From(r), d.To(r)), c.Good
	case d.Console.Hold != 0:
		return words.F("Holding %s", d.Name(d.Console.Hold, true)), c.Accent
	}
	return words.F("Calls in progress: %d", len(d.State.Calls)), c.Muted
}
