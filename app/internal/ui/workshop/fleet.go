package workshop

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/programmer"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
)

// fleet lists the emulated network's radios, and writes and reads them.
type fleet struct {
	desk    *desk.Desk
	content fyne.CanvasObject

	table                                 *kit.Table[int]
	read, push, cancel, cableIn, cableOut *widget.Button
	demo                                  *widget.Button
	bar                                   *kit.Gauge
	summary, detail                       *kit.Line
	foot                                  *fyne.Container

	emulation *workstation.Emulation
	radios    []scenario.Radio
	chosen    int
}

func newFleet(d *desk.Desk) *fleet {
	type column = kit.Column[int]
	f := &fleet{desk: d, bar: kit.NewGauge(40, 100, 10), summary: kit.NewLine("", look.Colours.Text), detail: kit.NewLine("", look.Colours.Muted).Sized(12)}
	f.table = kit.NewTable(keyOfIndex,
		column{Title: words.T("Name"), Width: 104, Text: func(i int) string { return d.Cast().Of(f.radios[i].Name) }},
		column{Title: words.T("Number"), Width: 80, Colour: kit.Muted[int], Text: func(i int) string { return f.radios[i].Party.Number }},
		column{Title: words.T("State"), Text: func(i int) string { return stageOf(f.radio(i)) }, Colour: func(i int) color.Color {
			return map[exchange.Stage]color.Color{exchange.Verified: look.Colours.Good, exchange.Failed: look.Colours.Bad}[f.radio(i).Stage]
		}})
	f.table.OnSelected = func(i int) {
		f.chosen = i
		d.Post(func() {})
	}
	f.read = widget.NewButtonWithIcon(words.T("Read over the air"), theme.DownloadIcon(), func() {
		d.Fail(words.T("The radio cannot be read"), d.Programmer.Start(sim.Programming{Radios: []string{f.radios[f.chosen].Name}}))
	})
	f.push = &widget.Button{Text: words.T("Push over the air…"), Icon: theme.UploadIcon(), Importance: widget.HighImportance, OnTapped: f.askToPush}
	f.cableIn, f.cableOut = widget.NewButton(words.T("Read by cable"), func() { f.byCable(nil) }), widget.NewButton(words.T("Write by cable"), func() { f.byCable(d.Programmer.Sheet) })
	f.cancel, f.demo = widget.NewButton(words.T("Cancel"), d.Programmer.Cancel), kit.Tool(words.T("Start the demo"), theme.ComputerIcon(), d.OpenDemo)
	f.foot = container.NewVBox(f.detail, f.summary, container.NewBorder(nil, nil, nil, f.cancel, f.bar), container.NewGridWithColumns(2, f.read, f.push, f.cableIn, f.cableOut),
		kit.Paragraph(words.T("Only emulated radios can be programmed: PDT Desk does not transmit, and GA/T 1366 gives the cable no protocol.")))
	f.content = kit.Panel(kit.Title(words.T("Radios")), container.NewBorder(nil, f.foot, nil, nil, f.table), f.demo)
	return f
}

func (f *fleet) radio(i int) programmer.Radio {
	return f.desk.Programmer.Radio(f.radios[i].Party.Address)
}

func (f *fleet) chosenRadio() (r programmer.Radio) {
	if len(f.radios) > 0 {
		r = f.radio(f.chosen)
	}
	return r
}

func (f *fleet) chosenName() string {
	if len(f.radios) == 0 {
		return ""
	}
	return f.desk.Cast().Of(f.radios[f.chosen].Name)
}

func stageOf(r programmer.Radio) string {
	stage := kit.Sentence(words.T(string(r.Stage)))
	switch {
	case r.Stage == "" && r.Held != nil:
		return words.T("Read by cable")
	case r.Stage == exchange.Failed:
		return "! " + words.Join(stage, words.T(string(r.Cause)))
	case r.Stage == "" || r.Stage.Final() || r.Stage == exchange.Waiting:
		return words.Join(stage, words.T(string(r.Cause)))
	default:
		return words.Join(stage, fmt.Sprintf("%.0f%%", 100*r.Share))
	}
}

func detailOf(r programmer.Radio) string {
	switch hash := r.Version.String(); {
	case r.Stage == exchange.Failed && r.Part != 0:
		return words.F("Item %d failed: %s", r.Item, words.T(r.Part.String()))
	case hash != "" && r.ByGroup:
		return words.Join(words.F("Hash %s", hash), words.T("from the group's copy"))
	case hash != "":
		return words.F("Hash %s", hash)
	}
	return ""
}

func (f *fleet) update() {
	d, bench := f.desk, f.desk.Programmer
	if e := d.Emulation(); e != f.emulation {
		if f.emulation, f.radios, f.chosen = e, nil, 0; e != nil {
			f.radios = slices.DeleteFunc(slices.Clone(e.Scenario.Radios), func(r scenario.Radio) bool { return r.Impostor != "" || r.Model })
			f.chosen = max(slices.IndexFunc(f.radios, func(r scenario.Radio) bool { return r.Name == e.Scenario.Operator }), 0)
		}
	}
	f.table.SetRows(indexes(len(f.radios)), words.T("Start the demo or a scenario to program its radios."))
	f.table.Keep(int64(f.chosen))
	free := len(f.radios) > 0 && !bench.Busy()
	kit.EnableIf(free, f.read, f.cableIn)
	kit.EnableIf(free && len(bench.Sheet.Parts()) > 0, f.push)
	kit.EnableIf(free && !bench.Sheet.Empty(), f.cableOut)
	kit.EnableIf(bench.Busy(), f.cancel)
	if kit.ShowIf(f.emulation == nil, f.demo) {
		f.content.Refresh()
	}
	f.detail.SetText(detailOf(f.chosenRadio()))
	f.showProgress(bench.Progress())
}

func (f *fleet) showProgress(all []exchange.Progress) {
	share, done, failed := 0.0, 0, 0
	for _, p := range all {
		if share += p.Share / float64(len(all)); p.Stage == exchange.Failed {
			failed++
		} else if p.Stage.Final() {
			done++
		}
	}
	if done+failed == len(all) && len(all) > 0 {
		share = 1
	}
	f.bar.Set(share, look.Colours.Accent)
	switch text := words.F("%d of %d radios done, %d failed", done, len(all), failed); {
	case len(all) == 0:
		f.summary.SetText("")
	case f.desk.Programmer.Busy() && f.desk.State.Paused:
		f.summary.Set(words.T("The network is paused. Press Play."), look.Colours.Warning)
	case failed > 0:
		f.summary.Set("! "+text, look.Colours.Warning)
	default:
		f.summary.Set(text, look.Colours.Text)
	}
}

func (f *fleet) byCable(sheet codeplug.Sheet) {
	d, r := f.desk, f.radios[f.chosen]
	err := d.Programmer.ByCable(r.Name, r.Party.Address, sheet)
	if d.Fail(words.T("The radio is unchanged"), err); err == nil && sheet != nil {
		d.Notify(words.F("%s has been written, and starts again.", f.chosenName()))
	}
}

func (f *fleet) askToPush() {
	d, sheet := f.desk, f.desk.Programmer.Sheet
	targets := []sim.Programming{{Radios: []string{f.radios[f.chosen].Name}}, {}, {Group: sim.Everyone}}
	options := []string{f.chosenName(), words.F("All %d radios, one by one", len(f.radios)), words.F("All %d radios, by all-call", len(f.radios))}
	for _, r := range f.radios {
		targets[1].Radios = append(targets[1].Radios, r.Name)
	}
	for _, g := range f.emulation.Scenario.Groups {
		targets, options = append(targets, sim.Programming{Group: g.Party.Address}), append(options, words.F("All who hear %s, by group call", words.Join(d.Cast().Of(g.Name), g.Party.Number)))
	}
	var sections []string
	for _, s := range codeplug.Sections {
		if sheet.Has(s) && len(s.Parts) > 0 {
			sections = append(sections, nameOf(s.Name))
		}
	}
	explanation := words.F("These sections are replaced on each radio: %s.", strings.Join(sections, words.Either(", ", "、")))
	if sheet.NeedsCable() {
		explanation += " " + words.T("Those that only a cable writes are left out.")
	}
	to, notice := &widget.Select{Options: options, Selected: options[0]}, kit.NewEntry("", words.T("Optional: the radio shows it"))
	readBack, reboot := &widget.Check{Text: words.T("Read back and compare"), Checked: true}, &widget.Check{Text: words.T("Restart the radio")}
	items := []*widget.FormItem{widget.NewFormItem(words.T("Push to"), to), widget.NewFormItem(words.T("Notice"), notice), widget.NewFormItem(words.T("Afterwards"), container.NewHBox(readBack, reboot))}
	kit.Ask(d.Window, words.T("Push over the air"), explanation, words.T("Push"), items, func() error {
		p := targets[to.SelectedIndex()]
		p.Sheet, p.ReadBack, p.Reboot, p.Notice = sheet, readBack.Checked, reboot.Checked, notice.Text
		return d.Programmer.Start(p)
	})
}
