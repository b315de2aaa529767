package atlas

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/tracks"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// liveAlarm is a party's latest emergency call that was seen in progress.
type liveAlarm struct {
	number string
	// began is the source's time, which tells one call from the next, and at the clock's.
	began time.Duration
	at    time.Time
}

// hearAlarms reports whether an emergency call has begun. The log has a call only once it ends, which
// is too late for an alarm. A file is logged ahead of its playing, and under its own date.
func (m *model) hearAlarms() (heard bool) {
	state := m.desk.State
	if state.Source.Seekable {
		return false
	}
	for _, call := range state.Calls {
		r, began := call.Record, call.Event.Where().Time
		if !r.Emergency || r.Src == nil {
			continue
		}
		who := tracks.Who{Address: *r.Src, Simulated: state.Source.Simulated}
		if old, known := m.onAir[who]; !known || old.began != began {
			start := state.Source.Start
			if start.IsZero() {
				start = time.Now().Add(-state.Time)
			}
			m.onAir[who], heard = liveAlarm{r.SrcNumber, began, start.Add(began)}, true
		}
	}
	return heard
}

func (m *model) liveAlarms() (alarmed []tracks.Party) {
	for who, alarm := range m.onAir {
		alarmed = append(alarmed, tracks.Party{Who: who, Number: alarm.number, Alarms: []time.Time{alarm.at}})
	}
	return alarmed
}

func (m *model) acknowledge(alarmed *mark) {
	m.memory.acknowledge(alarmed.party.Who, alarmed.party.Alarms)
	alarmed.waiting = false
	m.sort()
	m.changed()
}

// banner tells of the first waiting alarm.
type banner struct {
	*model
	content    fyne.CanvasObject
	ground     *canvas.Rectangle
	word, text *kit.Line
	locate     *widget.Button
}

func newBanner(m *model, approach func(*mark)) *banner {
	b := &banner{model: m, ground: &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 4}, word: kit.Title(""), text: kit.NewLine("", look.Colours.Text)}
	b.locate = widget.NewButton(words.T("Show on map"), func() { approach(m.marks[0]) })
	acknowledge := &widget.Button{Text: words.T("Acknowledge"), Importance: widget.HighImportance, OnTapped: func() { m.acknowledge(m.marks[0]) }}
	row := container.NewBorder(nil, nil, kit.Padded(0, 6, b.word), container.NewHBox(b.locate, acknowledge), b.text)
	b.content = container.NewStack(b.ground, kit.Padded(3, 3, row))
	b.content.Hide()
	return b
}

// update reports whether the banner needs laying out again.
func (b *banner) update() (changed bool) {
	waiting := 0
	for waiting < len(b.marks) && b.marks[waiting].waiting {
		waiting++
	}
	if changed = kit.ShowIf(waiting > 0, b.content); waiting == 0 {
		return changed
	}
	first, word, colour := b.marks[0], words.T("ALARM"), look.Colours.Bad
	if first.simulated {
		word, colour = words.T("SIMULATED ALARM"), look.Colours.Simulated
	}
	if word != b.word.Text() {
		b.ground.FillColor, b.ground.StrokeColor, changed = look.Mix(look.Colours.Panel, colour, 0.2), colour, true
		b.word.Set(word, colour)
		b.word.Fitted()
	}
	where, others := words.T("position unknown"), ""
	if first.placed {
		where = positionText(first.position)
	}
	if waiting > 1 {
		others = words.F("%d more waiting", waiting-1)
	}
	b.text.SetText(words.Join(first.name, words.F("%s ago", ageText(first.alarm)), others, where))
	kit.EnableIf(first.placed, b.locate)
	return changed
}
