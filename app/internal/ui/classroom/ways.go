package classroom

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/class/results"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
)

// usualSeats is more than most rooms hold.
const usualSeats = 40

type waysIn struct{ panel fyne.CanvasObject }

func (w waysIn) content() fyne.CanvasObject { return w.panel }
func (waysIn) update()                      {}

func newWaysIn(d *desk.Desk) waysIn {
	return waysIn{desk.WaysIn(words.T("Train a class"), words.T("Each trainee's radio runs on their own laptop, over the room's LAN. Nothing is transmitted."),
		desk.Way(words.T("Host a class…"), look.NetworkIcon, func() { askToHost(d) }, words.T("Run the network on this laptop, and give the class its address and code.")),
		desk.Way(words.T("Join a class…"), look.RadioIcon, func() { askToJoin(d) }, words.T("Get a radio in your instructor's network.")),
		desk.Way(words.T("Practise alone…"), theme.AccountIcon(), func() { askToPractise(d) }, words.T("Do a scored drill on this laptop, with simulated partners.")),
		desk.Way(words.T("Past results…"), theme.DocumentSaveIcon(), func() { askForPast(d) }, words.T("Save the results and the timeline of an earlier class or drill.")))}
}

// lessonChoice offers some built-in scenarios by their titles.
type lessonChoice struct {
	*widget.Select
	names []string
}

func newLessonChoice(all []*scenario.Scenario) lessonChoice {
	c := lessonChoice{Select: &widget.Select{}}
	for _, sc := range all {
		c.Options, c.names = append(c.Options, words.ScenarioTitle(sc)), append(c.names, sc.Name)
	}
	c.Selected = c.Options[0]
	return c
}

func (c lessonChoice) name() string { return c.names[c.SelectedIndex()] }

func classLessons() []*scenario.Scenario {
	plain, _ := scenario.Load(class.Classroom) // it is built in
	return slices.Insert(scenario.Drills(), 0, plain)
}

func askToPractise(d *desk.Desk) {
	drill := newLessonChoice(scenario.Drills())
	kit.Ask(d.Window, words.T("Practise alone"), words.T("The task to do stays at the top of every screen."), words.T("Start"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Drill"), drill.Select)}, func() error {
			d.Open(workstation.Input{Name: workstation.ScenarioPrefix + drill.name()})
			return nil
		})
}

func wholeNumber(e *kit.Entry, usual int) (int, error) {
	text := strings.TrimSpace(width.Fold.String(e.Text))
	number, err := strconv.ParseUint(cmp.Or(text, strconv.Itoa(usual)), 10, 16)
	if err != nil {
		return 0, fault.New(err, "%.40q is not a whole number", e.Text)
	}
	return int(number), nil
}

// askToHost asks how the class is to be held, and starts it.
func askToHost(d *desk.Desk) {
	roster := kit.NewPathEntry(d.Window, "", words.T("None: anyone with the code may join"), d.DataDir)
	seats, prefix, port := kit.NewEntry("", words.F("%d, or none with a roster", usualSeats)), kit.NewEntry("", "328"), kit.NewEntry("", strconv.Itoa(class.Port))
	items := []*widget.FormItem{
		{Text: words.T("Roster"), Widget: roster, HintText: words.T("A contact file, CSV or xlsx, with each trainee's name and radio number.")},
		{Text: words.T("Open seats"), Widget: seats, HintText: words.T("For trainees who are on no roster.")},
		{Text: words.T("Prefix"), Widget: prefix, HintText: words.T("The first three digits of each number. Two linked classes need different ones.")},
		{Text: words.T("TCP port"), Widget: port},
	}
	resume := widget.NewCheck(words.T("Go on with the last class, whose code and results are kept"), func(on bool) { kit.EnableIf(!on, roster, seats, prefix) })
	if class.CanResume(class.Config{Folder: d.ClassFolder(), Port: cmp.Or(d.Settings.Class.Port, class.Port)}) {
		resume.SetChecked(true)
		items = slices.Insert(items, 0, &widget.FormItem{Widget: resume})
	}
	if d.Settings.Class.Port != 0 {
		port.SetText(strconv.Itoa(d.Settings.Class.Port))
	}
	kit.AskSlowly(d.Window, words.T("Host a class"), words.T("Only this laptop can join until you open the class to the LAN."), words.T("Start"), items, func(done func(error)) {
		config, err := readHosting(roster, seats, prefix, port)
		if config.Fresh = !resume.Checked; err != nil {
			done(err)
			return
		}
		d.HostClass(config, func(err error) {
			if done(err); err == nil && config.Port != cmp.Or(d.Settings.Class.Port, class.Port) {
				d.Settings.Class.Port = config.Port
				d.SaveSettings()
			}
		})
	})
}

func readHosting(roster, seats, prefix, port *kit.Entry) (config class.Config, err error) {
	open := usualSeats
	if path := kit.PathOf(roster); path != "" {
		if config.Roster, err = class.ReadRoster(path); err != nil {
			return config, err
		}
		open = 0
	}
	var seatsErr, prefixErr, portErr error
	config.Roster.Open, seatsErr = wholeNumber(seats, open)
	config.Roster.Prefix, prefixErr = wholeNumber(prefix, config.Roster.Prefix)
	config.Port, portErr = wholeNumber(port, class.Port)
	return config, cmp.Or(seatsErr, prefixErr, portErr)
}

// askToJoin asks for the class's address and code, and joins it.
func askToJoin(d *desk.Desk) {
	last := d.Settings.Class
	address, code, name := kit.NewEntry(last.Address, "192.168.1.20"), kit.NewEntry("", "1234 5678"), kit.NewEntry(last.Name, "")
	kit.AskSlowly(d.Window, words.T("Join a class"), words.T("The instructor's screen shows the address and the code. What you say and write in the class is recorded for its results."), words.T("Join"), []*widget.FormItem{
		widget.NewFormItem(words.Either("Address", "地址"), address), widget.NewFormItem(words.T("Class code"), code),
		{Text: words.T("Your name"), Widget: name, HintText: words.T("As on the roster, if there is one. Your radio's number will do too.")},
	}, func(done func(error)) {
		invitation := class.Invitation{Address: address.Text, Code: code.Text, Name: name.Text}
		if _, err := strconv.Atoi(strings.TrimSpace(width.Fold.String(name.Text))); err == nil {
			invitation.Name, invitation.Number = "", name.Text
		}
		d.JoinClass(invitation, func(err error) {
			if done(err); err == nil {
				d.Settings.Class.Address, d.Settings.Class.Name = address.Text, name.Text
				d.SaveSettings()
			}
		})
	})
}

func askForPast(d *desk.Desk) {
	paths, choice := record.List(d.ClassFolder()), &widget.Select{}
	if len(paths) == 0 {
		d.Notify(words.T("No class or drill has been held on this laptop."))
		return
	}
	for _, path := range paths {
		kind := words.T("Class")
		start, port := record.Describe(path)
		if port == 0 {
			kind = words.T("Drill")
		}
		choice.Options = append(choice.Options, words.Join(start.Format("2006-01-02 15:04:05"), kind))
	}
	choice.SetSelectedIndex(0)
	kit.Ask(d.Window, words.T("Past results"), words.T("Choose when it started."), words.T("Save…"), []*widget.FormItem{{Widget: choice}}, func() error {
		d.Post(func() { saveResults(d, paths[choice.SelectedIndex()]) })
		return nil
	})
}

func saveResults(d *desk.Desk, recordPath string) {
	plugin := d.Settings.Sound.Plugin
	d.AskExport(words.T("Class results"), words.T("End the name in .html for a page with the timeline and its speech, or in .xlsx for a spreadsheet."),
		words.T("The results cannot be saved"), d.Suggest("results", ".html"), results.CheckName,
		func(path string) error { return results.Save(d.Context, recordPath, path, plugin) })
}
