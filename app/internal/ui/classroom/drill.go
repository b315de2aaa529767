package classroom

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
)

// tally tells how many of those who have come have done a task, or have kept a rule.
func (c *console) tally(task int) string {
	good, all := 0, 0
	for _, s := range c.status.Seats {
		if task >= len(s.Marks) {
			continue
		}
		if all++; s.Marks[task].Outcome == sim.Done || c.status.Tasks[task].Rule && s.Marks[task].Outcome == "" {
			good++
		}
	}
	return fmt.Sprintf("%d / %d", good, all)
}

func (c *console) drillPanel() fyne.CanvasObject {
	type column = kit.Column[int]
	tasks := c.status.Tasks
	table := kit.NewTable(func(i int) int64 { return int64(i) },
		column{Title: words.T("Task"), Text: func(i int) string { return words.Either(tasks[i].Title, tasks[i].TitleZH) }},
		column{Title: words.T("Passed"), Width: 64, Right: true, Text: c.tally})
	table.OnSelected = func(i int) { c.desk.Notify(words.Either(tasks[i].Title, tasks[i].TitleZH)) }
	rows := make([]int, len(tasks))
	for i := range rows {
		rows[i] = i
	}
	choice := newLessonChoice(classLessons())
	if i := slices.Index(choice.names, c.status.Source); i >= 0 {
		choice.Selected = choice.Options[i]
	} else {
		choice.Selected, choice.PlaceHolder = "", words.ScenarioTitle(c.status.Lesson.Emulation.Scenario)
	}
	choice.OnChanged = func(string) { c.desk.Teach(choice.name()) }
	start := &widget.Button{Text: words.T("Start the drill"), Icon: theme.MediaPlayIcon(), Importance: widget.HighImportance, OnTapped: func() { c.act(c.host.Begin) }}
	bar := container.NewBorder(nil, nil, nil, container.NewHBox(start, kit.Tool(words.T("Open a scenario…"), theme.FolderOpenIcon(), c.desk.ChooseScenario)), choice.Select)
	c.follow(func() {
		if c.status.Lesson.Emulation == c.desk.Emulation() {
			table.SetRows(rows, words.T("No tasks: the class talks freely. Choose a drill above."))
		}
		if kit.ShowIf(!c.status.Begun, start) {
			bar.Refresh()
		}
	})
	return kit.Panel(kit.Title(words.T("Drill")), container.NewBorder(bar, nil, nil, nil, table))
}
