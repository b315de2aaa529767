package results

import (
	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sheet"
)

func (c *Class) writeWorkbook(path string) error {
	who := []string{words.T("Drill"), words.T("Start"), words.T("Name"), words.T("Number")}
	totals := sheet.Table{Name: words.T("Results"), Header: append(who[:4:4], words.T("Present"), words.Either("Points", "分数"), words.T("Out of"), words.T("Turns to talk"), words.T("Messages"))}
	tasks := sheet.Table{Name: words.T("Tasks"), Header: append(who[:4:4], words.T("Task"), words.Either("Outcome", "结果"), words.T("Seconds"), words.T("Wrong answers"))}
	timeline := sheet.Table{Name: words.T("Timeline"), Header: []string{words.T("Drill"), words.T("Time"), words.Either("Who", "台站"), words.T("Event"), words.T("Details")}}
	for _, l := range c.Lessons {
		title := words.Join(words.T("SIMULATED"), words.Either(l.Title, l.TitleZH))
		for _, r := range l.Results {
			points, most := record.Score(l.Tasks, r.Marks)
			row := []any{title, l.Start.Local(), l.NameOf(r.Trainee), r.Number}
			totals.Rows = append(totals.Rows, append(row[:4:4], r.Came, points, most, r.Turns, r.Messages))
			for i, task := range l.Tasks {
				var seconds any
				if r.Marks[i].Over() && !task.Rule {
					seconds = report.Round(r.Marks[i].Took.Seconds(), 1)
				}
				tasks.Rows = append(tasks.Rows, append(row[:4:4], words.Either(task.Title, task.TitleZH), l.outcome(r, i), seconds, r.Marks[i].Errors))
			}
		}
		for _, m := range l.Timeline {
			timeline.Rows = append(timeline.Rows, []any{title, m.At.Local(), m.Who, m.What, m.Details})
		}
	}
	return sheet.WriteTables(path, totals, tasks, timeline)
}
