package network

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/assets/scenarios"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/textfile"
)

// builtIn lists the demo, the plain networks, the drills, and then the other scenarios.
var builtIn = sync.OnceValue(func() []*scenario.Scenario {
	all := slices.Insert(scenario.BuiltIn(), 1, scenario.Drills()...)
	for _, name := range slices.Backward(scenarios.Networks()) {
		if network, err := scenario.Load(name); err == nil {
			all = slices.Insert(all, 1, network)
		}
	}
	return all
})

// catalogue offers the built-in scenarios, and the user's own files.
type catalogue struct {
	desk   *desk.Desk
	panel  fyne.CanvasObject
	table  *kit.Table[*scenario.Scenario]
	filter *kit.Entry

	asked bool
	all   []*scenario.Scenario
	// chosen is nil while no scenario is listed.
	chosen    *scenario.Scenario
	run, save *widget.Button
}

func newCatalogue(d *desk.Desk) *catalogue {
	type column = kit.Column[*scenario.Scenario]
	count := func(title string, of func(*scenario.Scenario) int) column {
		return column{Title: title, Width: 56, Right: true, Text: func(s *scenario.Scenario) string {
			if of(s) == 0 {
				return words.Unknown
			}
			return strconv.Itoa(of(s))
		}}
	}
	c := &catalogue{desk: d, filter: kit.NewEntry("", words.T("Find a title, or a row of table 1"))}
	c.table = kit.NewTable(c.key,
		column{Title: words.T("Scenario"), Text: words.ScenarioTitle},
		column{Title: words.T("Name"), Width: 150, Colour: kit.Muted[*scenario.Scenario], Text: func(s *scenario.Scenario) string { return s.Name }},
		column{Title: words.T("Rows of YJ/T 43.1 table 1"), Width: 286, Text: functionsOf},
		count(words.T("Sites"), func(s *scenario.Scenario) int { return len(s.Sites) }),
		count(words.T("Relays"), func(s *scenario.Scenario) int { return len(s.Relays) }),
		count(words.T("Radios"), func(s *scenario.Scenario) int { return len(s.Radios) }),
		count(words.T("Steps"), func(s *scenario.Scenario) int { return len(s.Steps) }))
	c.table.OnSelected = func(s *scenario.Scenario) { c.chosen = s }
	c.filter.OnChanged, c.filter.OnSubmitted = func(string) { c.list() }, func(string) { c.start() }
	c.run = &widget.Button{Text: words.T("Run"), Icon: theme.MediaPlayIcon(), Importance: widget.HighImportance, OnTapped: c.start}
	c.save = widget.NewButtonWithIcon(words.T("Save a copy to edit…"), theme.DocumentSaveIcon(), c.saveCopy)
	tools := container.NewBorder(nil, nil,
		container.NewHBox(kit.Wide(96, c.run), c.save, widget.NewButtonWithIcon(words.T("Open a scenario…"), theme.FolderOpenIcon(), d.ChooseScenario)),
		kit.Wide(230, c.filter))
	head := container.NewVBox(
		kit.NewLine(words.T("Choose a network to run"), look.Colours.Text).Sized(20).Bold(),
		kit.NewLine(words.T("Select one and press Run. A scenario plays its steps and checks the results; a plain network waits for you. You can drop a .toml file here."), look.Colours.Muted),
		kit.Padded(5, 0, tools))
	c.panel = kit.On(look.Colours.Panel, kit.Padded(10, 14, container.NewBorder(head, nil, nil, nil, c.table)))
	c.list()
	return c
}

func (c *catalogue) key(s *scenario.Scenario) int64 { return int64(slices.Index(c.all, s)) }

func functionsOf(s *scenario.Scenario) string {
	if len(s.Tasks) > 0 {
		return words.T("Scored drill")
	} else if len(s.Functions) == 0 && len(s.Steps) == 0 && s.Duration == 0 {
		return words.T("Plain network")
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Functions), "[]"), " ", words.T(", "))
}

func (c *catalogue) load() {
	if c.asked {
		return
	}
	c.asked = true
	c.desk.Go(func() func() {
		all := builtIn()
		return func() {
			c.all = all
			c.list()
		}
	})
}

// searchTerm returns what was typed into a filter, ready to be compared.
func searchTerm(filter *kit.Entry) string {
	return strings.ToLower(strings.TrimSpace(width.Fold.String(filter.Text)))
}

func mentions(term string, texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(strings.ToLower(text), term) })
}

func (c *catalogue) list() {
	term := searchTerm(c.filter)
	rows := slices.DeleteFunc(slices.Clone(c.all), func(s *scenario.Scenario) bool {
		if function, err := strconv.Atoi(term); err == nil && function <= scenario.Functions {
			return !slices.Contains(s.Functions, function)
		}
		return !mentions(term, s.Name, s.Title, s.TitleZH)
	})
	empty := words.T("No scenario matches.")
	if c.all == nil {
		empty = words.T("Reading the scenarios…")
	}
	if c.table.SetRows(rows, empty); len(rows) == 0 {
		c.chosen = nil
	} else if !slices.Contains(rows, c.chosen) {
		c.chosen = rows[0]
	}
	c.table.Select(c.key(c.chosen))
	kit.EnableIf(c.chosen != nil, c.run, c.save)
}

func (c *catalogue) start() {
	switch {
	case c.chosen == nil:
	case c.chosen.Name == workstation.Demo:
		c.desk.OpenDemo()
	default:
		c.desk.Open(workstation.Input{Name: workstation.ScenarioPrefix + c.chosen.Name})
	}
}

func (c *catalogue) saveCopy() {
	d, name := c.desk, c.chosen.Name
	explanation := words.T("Change the copy in any text editor, and open it here. Restart reads the file again.")
	kit.AskWhereToSave(d.Window, words.ScenarioTitle(c.chosen), explanation, d.Suggest(name, ".toml"), func(path string) error {
		if !workstation.IsScenarioFile(path) {
			return fault.New(os.ErrInvalid, "end the name in .toml, so that it opens as a scenario")
		}
		text, err := scenario.Text(name)
		if err != nil {
			return err
		}
		err = textfile.Replace(path, func(file *os.File) error {
			_, err := file.WriteString(text)
			return err
		})
		if err == nil {
			d.Notify(words.F("Saved %s", path))
		}
		return err
	})
}
