package classroom

import (
	"image/color"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
)

// traineeView is the page of a trainee, in a class or alone.
type traineeView struct {
	desk                *desk.Desk
	panel               fyne.CanvasObject
	who, link, progress *kit.Line
	roam                *widget.Button
	table               *kit.Table[int]
	shown               []class.ShownTask
}

func outcomeColour(outcome sim.Outcome) color.Color {
	switch outcome {
	case sim.Current:
		return look.Colours.Accent
	case sim.Done:
		return look.Colours.Good
	case "":
		return look.Colours.Muted
	default:
		return look.Colours.Bad
	}
}

func newTraineeView(d *desk.Desk) *traineeView {
	type column = kit.Column[int]
	v := &traineeView{desk: d, who: kit.NewLine("", look.Colours.Text).Sized(20).Bold(), link: kit.NewLine("", look.Colours.Muted), progress: kit.Title("")}
	v.table = kit.NewTable(func(i int) int64 { return int64(i) },
		column{Title: words.Either("Outcome", "结果"), Width: 96, Colour: func(i int) color.Color { return outcomeColour(v.shown[i].Outcome) }, Text: func(i int) string {
			return words.Outcome(v.shown[i].Outcome, v.shown[i].Rule)
		}},
		column{Title: words.T("Task"), Text: func(i int) string { return words.Either(v.shown[i].Title, v.shown[i].TitleZH) }},
		column{Title: words.Either("Points", "分数"), Width: 56, Right: true, Text: func(i int) string { return strconv.Itoa(v.shown[i].Points) }})
	v.roam = widget.NewButtonWithIcon("", theme.NavigateNextIcon(), func() { d.Class.Guest.Roam(!d.Class.Guest.Attendance().Visiting) })
	buttons := container.NewHBox(&widget.Button{Text: words.T("Go to my radio"), Icon: look.RadioIcon, Importance: widget.HighImportance, OnTapped: func() { d.Visit("radio", "") }})
	if host := d.Class.Host; host != nil {
		buttons.Add(widget.NewButtonWithIcon(words.T("Save the results…"), theme.DocumentSaveIcon(), func() { saveResults(d, host.Status().Record) }))
		buttons.Add(widget.NewButtonWithIcon(words.T("End the drill"), theme.LogoutIcon(), func() { d.Post(d.LeaveClass) }))
	} else {
		buttons.Add(v.roam)
		buttons.Add(widget.NewButtonWithIcon(words.T("Leave the class"), theme.LogoutIcon(), func() { d.Post(d.LeaveClass) }))
	}
	head := kit.On(look.Colours.Panel, kit.Padded(10, 14, container.NewVBox(v.who, v.link, buttons)))
	v.panel = container.NewBorder(head, nil, nil, nil, kit.Panel(v.progress, v.table))
	return v
}

func (v *traineeView) content() fyne.CanvasObject { return v.panel }

func (v *traineeView) update() {
	d, tasks := v.desk, v.desk.Class.Tasks()
	title := words.ScenarioTitle(d.Emulation().Scenario)
	if guest := d.Class.Guest; guest == nil {
		v.who.SetText(title)
		v.link.SetText(words.T("You are practising alone. The other stations are simulated."))
	} else {
		v.showAttendance(guest.Attendance(), title)
	}
	// The rules go last.
	v.shown = slices.Clone(tasks.Shown)
	slices.SortStableFunc(v.shown, func(a, b class.ShownTask) int { return map[bool]int{true: 1}[a.Rule] - map[bool]int{true: 1}[b.Rule] })
	rows := make([]int, len(v.shown))
	for i := range rows {
		rows[i] = i
	}
	if v.progress.SetText(words.T("Tasks")); tasks.Count == 0 {
		v.table.SetRows(nil, words.T("There is no drill now. Use your radio freely."))
		return
	}
	v.progress.SetText(words.Join(words.F("Tasks over: %d of %d", tasks.Over, tasks.Count), words.F("Points: %d of %d", tasks.Points, tasks.Most)))
	v.table.SetRows(rows, words.T("Wait for the instructor to start the drill."))
}

func (v *traineeView) showAttendance(a *class.Attendance, title string) {
	v.who.SetText(words.Join(a.Name, a.Number, title))
	switch {
	case a.Trouble != nil:
		v.link.Set("! "+describeTrouble(a), look.Colours.Warning)
	case a.Visiting:
		v.link.Set(words.T("Your radio has roamed to the linked network."), look.Colours.Accent)
	default:
		v.link.Set(words.F("Connected to %s. The link is encrypted.", a.Address), look.Colours.Muted)
	}
	if kit.ShowIf(a.Trouble == nil && a.Peer != 0, v.roam); a.Visiting {
		kit.Relabel(v.roam, words.T("Roam home"))
	} else {
		kit.Relabel(v.roam, words.F("Roam to the network %d", a.Peer))
	}
}

func describeTrouble(a *class.Attendance) string {
	if a.Over {
		return kit.Sentence(words.Error(a.Trouble))
	}
	return words.F("Rejoining the class. Your messages wait. Cause: %s", words.Error(a.Trouble))
}
