package history

import (
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/replay"
	"pdtdesk/app/internal/words"
)

// detail shows all of one entry, with nothing cut, and plays its recording.
type detail struct {
	desk       *desk.Desk
	panel      fyne.CanvasObject
	title      *kit.Line
	text       *widget.Label
	copy, note *widget.Button
	player     *replay.Player
	// shown is nil with nothing selected.
	shown *entry
}

func newDetail(desk *desk.Desk, askNote func(entry)) *detail {
	d := &detail{desk: desk, title: kit.Title(""), text: &widget.Label{Wrapping: fyne.TextWrapWord, Selectable: true}, player: replay.New(desk)}
	d.copy = tool(words.T("Copy"), theme.ContentCopyIcon(), func() { fyne.CurrentApp().Clipboard().SetContent(d.text.Text) })
	d.note = tool(words.T("Note…"), theme.DocumentCreateIcon(), func() { askNote(*d.shown) })
	d.panel = kit.Panel(d.title, container.NewBorder(d.player.Content(), nil, nil, nil, container.NewVScroll(d.text)), d.note, d.copy)
	d.show(nil)
	return d
}

func (d *detail) show(e *entry) {
	another := e == nil || d.shown == nil || e.row.ID != d.shown.row.ID
	if d.shown = e; another {
		d.loadSpeech()
	}
	if kit.EnableIf(e != nil, d.copy, d.note); e == nil {
		d.explain(words.T("Select an event to read all of it."))
		return
	}
	d.title.SetText(kit.Sentence(words.T(e.record.Title())))
	d.text.SetText(describe(d.desk, e))
}

// explain fills the pane while it has no entry.
func (d *detail) explain(text string) {
	if d.title.SetText(words.T("Details")); d.text.Text != text {
		d.text.SetText(text)
	}
}

func (d *detail) loadSpeech() {
	d.setSpeech(nil)
	if d.shown == nil || !d.shown.row.HasSpeech {
		return
	}
	log, id := d.desk.Log, d.shown.row.ID
	d.desk.Go(func() func() {
		speech, err := log.Speech(id)
		return func() {
			if d.shown != nil && d.shown.row.ID == id {
				d.desk.Fail(words.T("The recording cannot be read"), err)
				d.setSpeech(speech)
			}
		}
	})
}

func (d *detail) setSpeech(speech []byte) {
	shown := d.player.Content().Visible()
	if d.player.Set(speech); d.player.Content().Visible() != shown {
		d.panel.Refresh()
	}
}

func describe(d *desk.Desk, e *entry) string {
	r := e.record
	var lines []string
	add := func(label, value string) {
		if value != "" {
			lines = append(lines, words.F("%s: %s", label, value))
		}
	}
	if r.Simulated {
		lines = append(lines, words.T("SIMULATED: none of this was on the air."))
	}
	lines = append(lines, words.Details(r))
	add(words.T("Note"), report.Printable(e.row.Note))
	lines = append(lines, "")
	add(words.T("From"), party(d.From(r), r.Src, r.SrcNumber))
	add(words.T("To"), party(d.To(r), r.Dst, r.DstNumber))
	if r.SrcNumber+r.DstNumber != "" && r.Bearer == "" {
		add(words.T("Air addresses"), strings.Trim(report.Label(r.Src, "")+" › "+report.Label(r.Dst, ""), " ›"))
	}
	if r.CallKeys != nil {
		talkers := r.TalkerNames()
		for i := range r.Talkers {
			talkers[i] = d.Talker(r, &r.Talkers[i], talkers[i])
		}
		add(words.T("Talkers"), strings.Join(talkers, ", "))
	}
	add(words.T("Time"), e.row.At.Local().Format(dateAndTime+".000"))
	if e.row.Repeats > 1 {
		add(words.T("Heard"), words.F("%d times, last at %s", e.row.Repeats, e.row.LastAt.Local().Format(dateAndTime)))
	}
	if r.Freq != 0 {
		add(words.T("Frequency"), report.Frequency(r.Freq))
	}
	add(words.T("Source"), words.F("%s at %.2f s", e.row.Source, r.Seconds()))
	add(words.T("Check"), words.T(r.Check))
	add(words.T("Bytes"), r.Hex)
	lines = append(lines, "")
	for _, name := range slices.Sorted(maps.Keys(r.Fields)) {
		add(words.Field(name), words.Value(r.Fields[name]))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// party writes a name with its number. The name is the number where it is no contact's.
func party(name string, address *uint32, number string) string {
	if label := report.Label(address, number); name != label {
		return words.Join(name, label)
	}
	return name
}
