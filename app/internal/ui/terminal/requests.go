package terminal

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/console"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
)

// requests queues what is neither a text nor an SOS.
type requests struct {
	desk   *desk.Desk
	panel  fyne.CanvasObject
	to     *recipient
	code   *kit.Entry
	every  time.Duration
	repeat *widget.Button
	remark *kit.Line
	// Only the standard has sentences for ofCards and ofService, and the first takes no telephone.
	ofAnyone, ofCards, ofService []fyne.Disableable
}

func newRequests(d *desk.Desk) *requests {
	r := &requests{desk: d, to: newRecipient(d), code: kit.NewEntry("", words.T("Hexadecimal digits")), every: 5 * time.Minute, remark: kit.NewLine("", look.Colours.Muted).Sized(12)}
	button := func(among *[]fyne.Disableable, label string, act func()) *widget.Button {
		b := widget.NewButton(label, act)
		*among = append(*among, b)
		return b
	}
	ask := func(among *[]fyne.Disableable, label, kind string) fyne.CanvasObject {
		return button(among, label, func() { r.send(kind, "") })
	}
	silence := button(&r.ofCards, words.T("Silence it…"), func() {
		to, _ := r.to.peer()
		kit.Ask(d.Window, words.F("Silence %s?", d.PeerName(to)), words.T("The service stops that terminal from sending, until the silence is ended."), words.T("Silence it"), nil,
			func() error { return d.Console.Post.SendKind(to, post.Silence, "") })
	})
	r.repeat = widget.NewButton("", r.toggleReports)
	periods := kit.NewChoice([]time.Duration{time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute, 30 * time.Minute, time.Hour}, r.every,
		func(every time.Duration) string { return words.F("Every %d min", int(every.Minutes())) }, func(every time.Duration) { r.every = every }).Select
	r.code.SubmitWith(r.sendCode)

	form := kit.NewForm()
	beside := func(wide, last fyne.CanvasObject) fyne.CanvasObject {
		return container.NewBorder(nil, nil, nil, kit.Wide(190, last), wide)
	}
	row := func(caption string, objects ...fyne.CanvasObject) {
		objects = append(objects, kit.Space(0, 0))
		form.Row(caption, beside(container.NewGridWithColumns(2, objects[:2]...), objects[2]))
	}
	write := button(&r.ofAnyone, words.T("Write a message"), func() {
		to, _ := r.to.peer()
		d.Compose(desk.CardKeys(to))
	})
	form.Row(words.T("Recipient"), beside(r.to.SelectEntry, write))
	row(words.T("My position"), ask(&r.ofAnyone, words.T("Send it once"), post.Position), periods, r.repeat)
	row(words.T("Ask it for"), ask(&r.ofCards, words.T("Its position"), post.AskPosition), ask(&r.ofCards, words.T("Its receipts"), post.AskReceipts))
	row(words.T("Silence"), silence, ask(&r.ofCards, words.T("End its silence"), post.EndSilence))
	form.Row(words.T("Code message"), beside(r.code, button(&r.ofAnyone, words.T("Send the code"), r.sendCode)))
	row(words.T("Tell the service"), ask(&r.ofService, words.T("I am switched on"), post.PowerOn), ask(&r.ofService, words.T("I am switching off"), post.PowerOff))
	r.panel = kit.Panel(kit.Title(words.T("Reports and queries")), container.NewVScroll(container.NewVBox(form.Container, r.remark)))
	return r
}

func (r *requests) send(kind, text string) {
	to, _ := r.to.peer()
	if kind == post.PowerOn || kind == post.PowerOff {
		to = r.desk.CardPeer(0)
	}
	queue(r.desk, func() error { return r.desk.Console.Post.SendKind(to, kind, text) })
}

func (r *requests) sendCode() {
	if _, ok := r.to.peer(); !ok {
		return
	}
	code, err := r.desk.Console.Satellite.CheckCode(r.code.Text)
	if r.desk.Fail(words.T("The message was not queued"), err); err == nil {
		r.send(post.Code, code)
		r.code.SetText("")
	}
}

func (r *requests) toggleReports() {
	if to, ok := r.to.peer(); ok && r.desk.Console.Reporting() == nil {
		r.desk.Console.Report(&console.Reporting{To: to, Every: r.every})
	} else {
		r.desk.Console.Report(nil)
	}
}

func (r *requests) update(state satellite.State) {
	if turned := r.to.offer(); turned && r.to.drill {
		r.to.choose(sky.Boat)
	} else if turned {
		r.to.SetText("")
	}
	to, chosen := r.to.peer()
	reporting, standard := r.desk.Console.Reporting(), state.Speaks(beidou.Standard)
	kit.EnableIf(chosen, r.ofAnyone...)
	kit.EnableIf(chosen && standard && post.CardOf(&post.Message{Peer: to}) <= beidou.MaxCard, r.ofCards...)
	kit.EnableIf(standard, r.ofService...)
	kit.EnableIf(chosen || reporting != nil, r.repeat)
	kit.Relabel(r.repeat, map[bool]string{false: words.T("Start the reports"), true: words.T("Stop the reports")}[reporting != nil])
	switch {
	case reporting != nil:
		r.remark.Set(words.F("Your position goes to %s every %d min.", r.desk.PeerName(reporting.To), int(reporting.Every.Minutes())), look.Colours.Accent)
	case state.Ready && !standard:
		r.remark.Set(words.T("This dialect has no known sentences for queries, silence or power reports."), look.Colours.Muted)
	default:
		r.remark.Set(words.T("Each of these takes the place of one message in the queue."), look.Colours.Muted)
	}
}
