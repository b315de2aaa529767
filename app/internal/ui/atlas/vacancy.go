package atlas

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// vacancy lies over a map that has nobody on it, and says what to do about that.
type vacancy struct {
	content, card fyne.CanvasObject
	text          *widget.Label
	demo, widen   *widget.Button
}

func newVacancy(d *desk.Desk, showEverything func()) *vacancy {
	v := &vacancy{
		text:  &widget.Label{Wrapping: fyne.TextWrapWord, Alignment: fyne.TextAlignCenter},
		demo:  &widget.Button{Text: words.T("Start the demo"), Icon: theme.ComputerIcon(), Importance: widget.HighImportance, OnTapped: d.OpenDemo},
		widen: &widget.Button{Text: words.T("Show them all"), Importance: widget.HighImportance, OnTapped: showEverything},
	}
	lines := container.NewBorder(nil, container.NewCenter(container.NewHBox(v.demo, v.widen)), nil, nil, v.text)
	v.card = kit.On(look.Colours.Raised, kit.Padded(8, 12, kit.Wide(480, lines)))
	// It keeps to the top, so that a base map can be looked at beneath it.
	v.content = container.NewVBox(kit.Space(0, 40), container.NewCenter(v.card))
	v.content.Hide()
	return v
}

// update reports whether the card needs laying out again.
func (v *vacancy) update(m *model) (changed bool) {
	text, idle := "", m.desk.Player == nil
	switch {
	case !m.loaded || len(m.marks) > 0 || m.layer.bounds.Any:
	case m.fault != nil:
		text = words.T("The log cannot be read.") + "\n" + kit.Sentence(words.Error(m.fault))
	case m.hidden > 0:
		text = words.T("The log has positions, but the filters above hide them all.")
	case idle:
		text = words.T("No positions yet. They appear as radios report them: open a source, or start the demo.")
	default:
		text = words.T("No positions yet. Each radio appears here once it is heard to report one.")
	}
	changed = text != v.text.Text
	changed = kit.ShowIf(m.fault == nil && m.hidden == 0 && idle, v.demo) || changed
	changed = kit.ShowIf(m.fault == nil && m.hidden > 0, v.widen) || changed
	if kit.ShowIf(text != "", v.content); changed {
		v.text.SetText(text)
		// Wrapped text knows its height only once it has been given its width.
		v.content.Refresh()
	}
	return changed
}
