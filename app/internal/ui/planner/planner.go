// Package planner is the screen that checks and proposes groups of frequencies (YJ/T 43.1 7.3).
package planner

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/stack/pdt/burst"
)

var spacings = []int64{plan.CavitySpacingHz, plan.SoftSpacingHz}

// Screen is the frequency planner.
type Screen struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	spacing *widget.RadioGroup
	list    *widget.Entry
	heard   *widget.Button
	result  *result

	plan      *plan.Plan
	size      *widget.Select
	propose   *widget.Button
	outcome   *widget.Label
	proposals *kit.Table[[]int64]
	groups    [][]int64
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, plan: plan.EPDT(), result: newResult(), list: widget.NewMultiLineEntry()}
	s.spacing = &widget.RadioGroup{Required: true, Options: []string{words.T("250 kHz, for cavity combiners"), words.T("50 kHz, for software radios")}}
	s.spacing.Selected = s.spacing.Options[0]
	s.spacing.OnChanged = func(string) {
		s.showProposals(nil, nil)
		s.check()
	}
	s.list.PlaceHolder, s.list.Wrapping = words.T("Channel numbers or MHz, such as 1927 1967 382.8625"), fyne.TextWrapWord
	s.list.OnChanged = func(string) { s.check() }
	s.heard = &widget.Button{Text: words.T("Use the carriers heard"), Importance: widget.LowImportance, Icon: theme.DownloadIcon(), OnTapped: func() {
		s.fill(s.baseStations())
	}}

	left := kit.Rows([]float32{15, 27, 58},
		kit.Panel(kit.Title(words.T("Least spacing")), s.spacing),
		kit.Panel(kit.Title(words.T("Check a group")), kit.Padded(3, 0, s.list), s.heard),
		s.newProposer())
	s.content = kit.Columns([]float32{42, 58}, left, s.result.panel)
	s.showProposals(nil, nil)
	s.check()
	return s
}

func (s *Screen) newProposer() fyne.CanvasObject {
	const largestOffered = 12
	var sizes []string
	for size := 2; size <= largestOffered; size++ {
		sizes = append(sizes, strconv.Itoa(size))
	}
	s.size = &widget.Select{Options: sizes, Selected: "4", PlaceHolder: "00"}
	s.propose = &widget.Button{Text: words.T("Propose"), Importance: widget.HighImportance, OnTapped: s.search}
	s.outcome = &widget.Label{Wrapping: fyne.TextWrapWord}
	s.proposals = kit.NewTable(func(group []int64) int64 { return group[0] },
		kit.Column[[]int64]{Title: words.T("Channels of each group"), Text: func(group []int64) string { return s.names(group, "  ") }})
	s.proposals.OnSelected = s.fill
	copyAll := &widget.Button{Text: words.T("Copy"), Icon: theme.ContentCopyIcon(), Importance: widget.LowImportance, OnTapped: s.copyGroups}
	ask := container.NewHBox(kit.NewCaption(words.T("Carriers in each group")), s.size, layout.NewSpacer(), s.propose)
	return kit.Panel(kit.Title(words.T("Propose groups")), container.NewBorder(container.NewVBox(ask, s.outcome), nil, nil, nil, s.proposals), copyAll)
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Enter takes up the channel plan that is in force.
func (s *Screen) Enter() {
	chosen, err := plan.Load(s.desk.PlanName())
	if s.desk.Fail(words.T("The channel plan cannot be read"), err); err == nil && chosen.Name() != s.plan.Name() {
		s.plan = chosen
		s.showProposals(nil, nil)
		s.check()
	}
	s.desk.Window.Canvas().Focus(s.list)
}

// Update offers the carriers heard, where there are some.
func (s *Screen) Update() { kit.ShowIf(len(s.baseStations()) > 1, s.heard) }

func (s *Screen) baseStations() (hz []int64) {
	state := s.desk.State
	for _, c := range state.Carriers {
		if c.Origin == burst.Base && state.Source.CentreHz != 0 {
			hz = append(hz, c.Freq)
		}
	}
	return hz
}

func (s *Screen) spacingHz() int64 {
	if s.spacing.Selected == s.spacing.Options[0] {
		return spacings[0]
	}
	return spacings[1]
}

// names writes channel numbers where the plan has them, and else megahertz.
func (s *Screen) names(group []int64, between string) string {
	names := make([]string, len(group))
	for i, hz := range group {
		if names[i] = plan.Megahertz(hz); number(s.plan, hz) != "" {
			names[i] = number(s.plan, hz)
		}
	}
	return strings.Join(names, between)
}

func number(p *plan.Plan, hz int64) string {
	if channel, ok := p.Exactly(hz); ok && channel.Number != 0 {
		return strconv.Itoa(channel.Number)
	}
	return ""
}

func (s *Screen) fill(group []int64) { s.list.SetText(s.names(group, " ")) }

func (s *Screen) check() {
	if strings.TrimSpace(s.list.Text) == "" {
		s.result.show(s.plan, nil, nil, nil)
		return
	}
	group, err := plan.ParseList(s.list.Text, s.plan)
	s.result.show(s.plan, group, plan.Check(group, s.spacingHz()), err)
}

func (s *Screen) search() {
	pool, size, spacingHz := s.plan.Downlinks(), s.size.SelectedIndex()+2, s.spacingHz()
	s.propose.Disable()
	s.spacing.Disable()
	s.say(words.T("Searching…"), widget.MediumImportance)
	s.desk.Go(func() func() {
		groups, err := plan.Propose(pool, size, 0, spacingHz)
		return func() {
			s.propose.Enable()
			s.spacing.Enable()
			s.showProposals(groups, err)
		}
	})
}

func (s *Screen) say(text string, importance widget.Importance) {
	s.outcome.Importance = importance
	s.outcome.SetText(text)
}

func (s *Screen) showProposals(groups [][]int64, err error) {
	s.groups = groups
	s.proposals.SetRows(groups, "")
	switch {
	case err != nil:
		s.say(kit.Sentence(words.Error(err)), widget.DangerImportance)
	case len(groups) == 0:
		s.say(words.F("Groups are drawn from the %d channels of the plan %s.", s.plan.Len(), s.plan.Name()), widget.MediumImportance)
	default:
		s.say(words.F("Groups found: %d. They share no channel. Select one to see it.", len(groups)), widget.MediumImportance)
		s.proposals.Select(groups[0][0])
		s.fill(groups[0])
	}
}

// copyGroups gives a row for each group, which pastes into a spreadsheet.
func (s *Screen) copyGroups() {
	if len(s.groups) == 0 {
		s.desk.Notify(words.T("Press Propose first."))
		return
	}
	var text strings.Builder
	for _, group := range s.groups {
		for _, hz := range group {
			text.WriteString(plan.Megahertz(hz) + "\t")
		}
		text.WriteString("\n")
	}
	fyne.CurrentApp().Clipboard().SetContent(strings.ReplaceAll(text.String(), "\t\n", "\n"))
	s.desk.Notify(words.T("The groups are copied, in MHz."))
}
