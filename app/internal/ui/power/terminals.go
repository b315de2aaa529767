package power

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/station"
	"pdtdesk/internal/textfile"
)

// errand is something that the user has set going. The session's goroutine ends it, under the session's lock.
type errand struct {
	name         string
	over         bool
	reason       pdu.Reason
	size, before int
}

// terminals lists them, and sends to the one that is selected.
type terminals struct {
	screen    *Screen
	panel     fyne.CanvasObject
	table     *kit.Table[grid.Party]
	text      *kit.Entry
	way       *widget.Select
	outcome   *kit.Line
	controls  []fyne.Disableable
	selected  pdu.Address
	errand    *errand
	parties   []grid.Party
	simulated bool
}

// The ways to send, in the order offered.
const confirmed, unconfirmed, short, multicast = 0, 1, 2, 3

func stateName(s station.State) string {
	return map[station.State]string{
		station.Hunting: words.Either("Searching", "搜索中"), station.Registering: words.Either("Registering", "登记中"),
		station.InService: words.Either("Registered", "已登记"), station.InCall: words.Either("In a data call", "数传中"),
		station.Off: words.Either("Off", "已关机"), station.Denied: words.Either("Denied", "被拒绝"), station.Dead: words.Either("Killed", "已遥毙"),
	}[s]
}

func newTerminals(screen *Screen) *terminals {
	t := &terminals{screen: screen, text: kit.NewEntry("", words.Either("Text to send", "要发送的文字")), outcome: kit.NewLine("", look.Colours.Muted)}
	t.table = kit.NewTable(func(p grid.Party) int64 { return int64(p.Address) },
		kit.Column[grid.Party]{Title: words.Either("Address", "地址"), Width: 72, Text: func(p grid.Party) string { return p.Address.String() }},
		kit.Column[grid.Party]{Title: words.Either("State", "状态"), Width: 100, Text: func(p grid.Party) string {
			if !t.simulated {
				return words.Either("Heard", "已听到")
			}
			return stateName(p.State)
		}},
		kit.Column[grid.Party]{Title: words.T("Last delivered"), Text: func(p grid.Party) string {
			if p.Last == nil {
				return ""
			}
			return delivered(p.Last)
		}})
	t.table.OnSelected = func(p grid.Party) { t.selected = p.Address }
	t.way = kit.NewTextChoice(confirmed, nil, words.Either("Confirmed", "有确认"), words.Either("Unconfirmed", "无确认"), words.Either("Short message", "短消息"), words.Either("Multicast", "组播"))
	t.way.PlaceHolder = t.way.Options[short]
	t.text.SubmitWith(t.sendText)
	send, file := widget.NewButton(words.Either("Send", "发送"), t.sendText), widget.NewButton(words.Either("File…", "文件…"), func() {
		kit.ChooseFile(screen.desk.Window, screen.desk.DataDir, t.sendFile)
	})
	t.controls = []fyne.Disableable{t.text, t.way, send, file}
	footer := kit.Padded(2, kit.Gap, kit.Tight(t.outcome, container.NewBorder(nil, nil, t.way, container.NewHBox(send, file), t.text)))
	t.panel = kit.Panel(kit.Title(words.Either("Terminals", "终端")), container.NewBorder(nil, footer, nil, nil, t.table), t.tools()...)
	return t
}

func (t *terminals) tools() (tools []fyne.CanvasObject) {
	add := func(name string, act func(name string)) {
		tool := kit.Tool(name, nil, func() { act(name) })
		tools, t.controls = append(tools, tool), append(t.controls, tool)
	}
	order := func(start func(*station.Base, pdu.Address, func(pdu.Reason)) error) func(string) {
		return func(name string) {
			t.begin(name, 0, func(n *powersim.Network, done func(pdu.Reason)) error { return start(n.Base, t.selected, done) })
		}
	}
	add(words.Either("Locate", "定位"), order((*station.Base).Locate))
	add(words.Either("Challenge", "鉴权"), order((*station.Base).Authenticate))
	add(words.Either("New key", "换密钥"), order(func(b *station.Base, a pdu.Address, done func(pdu.Reason)) error {
		return b.DeliverKey(a, pdu.CKI, done)
	}))
	add(words.Either("On/off", "开关机"), func(string) {
		_ = t.screen.session.Act(func(n *powersim.Network) error { // it cannot fail
			if terminal := n.Terminal(t.selected); terminal.State() == station.Off || terminal.State() == station.Denied {
				terminal.SwitchOn()
			} else {
				terminal.SwitchOff()
			}
			return nil
		})
	})
	add(words.Either("Kill", "遥毙"), order((*station.Base).Kill))
	return tools
}

func (t *terminals) reset() {
	t.selected, t.errand, t.parties = powersim.FirstTerminal, nil, nil
	t.table.SetRows(nil, words.T("No terminal has been heard yet."))
	if t.simulated = t.screen.session.Source == nil; t.simulated {
		t.outcome.Set(words.T("Select a terminal, and send it a text or a file."), look.Colours.Muted)
	} else {
		t.outcome.Set(words.T("A monitor only listens: simulate to send, or to use the sliders."), look.Colours.Muted)
	}
}

func (t *terminals) begin(name string, size int, start func(*powersim.Network, func(pdu.Reason)) error) bool {
	if t.screen.session == nil {
		return false
	}
	e := &errand{name: words.Join(name, t.selected.String()), size: size}
	err := t.screen.session.Act(func(n *powersim.Network) error {
		e.before = n.Base.Counts.Bytes
		return start(n, func(reason pdu.Reason) { e.over, e.reason = true, reason })
	})
	if t.screen.desk.Fail(name, err); err == nil {
		t.errand = e
	}
	return err == nil
}

func (t *terminals) delivery(done func(pdu.Reason)) station.Delivery {
	way := t.way.SelectedIndex()
	d := station.Delivery{To: t.selected, Unconfirmed: way == unconfirmed, Short: way == short, Sealed: t.screen.sources.security.SelectedIndex() == 1, Done: done}
	if way == multicast {
		d.To, d.Group = powersim.Group, true
	}
	return d
}

func (t *terminals) sendText() {
	if t.begin(t.way.Selected, 0, func(n *powersim.Network, done func(pdu.Reason)) error {
		return n.SendText(pdu.IPI, t.delivery(done), t.text.Text)
	}) {
		t.text.SetText("")
	}
}

func (t *terminals) sendFile(path string) {
	d, name := t.screen.desk, filepath.Base(path)
	d.Go(func() func() {
		data, err := textfile.ReadBytes(path, content.MaxFile)
		return func() {
			if d.Fail(name, err); err == nil {
				t.begin(name, len(data), func(n *powersim.Network, done func(pdu.Reason)) error {
					return n.SendFile(pdu.IPI, t.delivery(done), name, data)
				})
			}
		}
	})
}

func (t *terminals) update(v *grid.View, simulated bool) {
	if kit.EnableIf(simulated, t.controls...); !slices.Equal(v.Parties, t.parties) {
		t.parties = v.Parties
		t.table.SetRows(v.Parties, "")
		t.table.Select(int64(t.selected))
	}
	if t.errand == nil {
		return
	}
	var e errand
	var sent int
	_ = t.screen.session.Act(func(n *powersim.Network) error { // it cannot fail
		e, sent = *t.errand, n.Base.Counts.Bytes-t.errand.before
		return nil
	})
	switch {
	case e.over && e.reason.Good():
		t.outcome.Set(words.Join(e.name, words.Either("done", "已完成")), look.Colours.Good)
	case e.over:
		t.outcome.Set(words.Join(e.name, words.F("failed with reason %v", e.reason)), look.Colours.Bad)
	case e.size > 0:
		t.outcome.Set(words.Join(e.name, words.F("%d%% sent", min(100*sent/e.size, 99))), look.Colours.Text)
	default:
		t.outcome.Set(words.Join(e.name, words.Either("under way", "进行中")), look.Colours.Text)
	}
}
