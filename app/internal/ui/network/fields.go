package network

import (
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
)

// offered is how many of each kind of party a field lists. Any other can be typed.
const offered = 30

// partyField takes a party from a list, or by its name, alias or number.
type partyField struct {
	widget.SelectEntry
	names *names
	// listed maps each option to its name in the scenario.
	listed map[string]string
}

func (c *controls) newPartyField(suggested, except string, classes scenario.Class) *partyField {
	f, s := &partyField{names: c.names, listed: map[string]string{}}, c.emulation.Scenario
	f.ExtendBaseWidget(f)
	f.Text, f.PlaceHolder, f.Wrapping = suggested, words.T("A name or a number"), fyne.TextWrap(fyne.TextTruncateClip)
	var options []string
	offer := func(class scenario.Class, index int, name, number string) {
		if classes&class == 0 || name == except || index >= offered && name != suggested {
			return
		}
		option := words.Join(c.names.Of(name), number)
		if options, f.listed[option] = append(options, option), name; name == suggested {
			f.Text = option
		}
	}
	for i, g := range s.Groups {
		offer(scenario.IsGroup, i, g.Name, g.Party.Number)
	}
	for i, t := range s.Terminals {
		offer(scenario.IsTerminal, i, t.Name, t.Party.Number)
	}
	for i := range s.Radios {
		if r := &s.Radios[i]; !c.desk.Vacant(r) {
			offer(scenario.IsRadio, i, r.Name, r.Party.Number)
		}
	}
	f.SetOptions(options)
	return f
}

// SubmitWith says what Enter does.
func (f *partyField) SubmitWith(submit func()) { f.OnSubmitted = func(string) { submit() } }

// TypedKey leaves Escape to the window.
func (f *partyField) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		kit.CloseDialog()
	} else {
		f.SelectEntry.TypedKey(event)
	}
}

// party returns what a step calls the party.
func (f *partyField) party() (string, error) {
	text := strings.TrimSpace(f.Text)
	if text == "" {
		return "", fault.New(scenario.ErrScenario, "choose a party, or type its number")
	} else if name, ok := f.listed[text]; ok {
		return name, nil
	} else if _, isName := f.names.Shown[text]; isName {
		return text, nil
	}
	for name, shown := range f.names.Shown {
		if shown == text {
			return name, nil
		}
	}
	return text, nil
}

func plain(entry *kit.Entry) string { return strings.TrimSpace(width.Fold.String(entry.Text)) }

func wholeNumber(entry *kit.Entry) (*int, error) {
	value, err := strconv.Atoi(plain(entry))
	if err != nil {
		return nil, fault.New(err, "%.40q is not a whole number", entry.Text)
	}
	return &value, nil
}

func decimal(entry *kit.Entry) (float64, error) {
	value, err := strconv.ParseFloat(plain(entry), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fault.New(strconv.ErrSyntax, "%.40q is not a number such as 2.5", entry.Text)
	}
	return value, nil
}
