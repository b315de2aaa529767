package preferences

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/doctor"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
)

// doctorPage shows the checks of pdtctl doctor.
type doctorPage struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	asked   bool

	list        *fyne.Container
	scroll      *container.Scroll
	again, copy *widget.Button
}

func newDoctorPage(d *desk.Desk) *doctorPage {
	p := &doctorPage{desk: d, list: kit.Tight(), copy: kit.Tool(words.T("Copy"), theme.ContentCopyIcon(), nil)}
	p.again, p.scroll = kit.Tool(words.T("Check again"), theme.ViewRefreshIcon(), p.examine), container.NewVScroll(p.list)
	p.content = kit.Panel(kit.Title(words.T("What PDT Desk needs of this computer")), p.scroll, p.copy, p.again)
	return p
}

func (p *doctorPage) examine() {
	d := p.desk
	patient := doctor.Patient{
		DataDir: d.DataDir, LogPath: filepath.Join(d.DataDir, options.LogFile), Window: doctor.WindowBeside(),
		Sound: new(d.Console.Sound.Status()), Receiving: d.State.Live,
	}
	p.asked, p.list.Objects = true, []fyne.CanvasObject{kit.Paragraph(words.T("Checking…"))}
	p.scroll.Refresh()
	kit.EnableIf(false, p.again, p.copy)
	d.Go(func() func() {
		results := doctor.Examine(d.Context, patient)
		return func() { p.show(results) }
	})
}

func (p *doctorPage) show(results []doctor.Result) {
	colours := map[doctor.Status]color.RGBA{doctor.OK: look.Colours.Good, doctor.Warning: look.Colours.Warning, doctor.Failed: look.Colours.Bad}
	var all strings.Builder
	p.list.Objects = nil
	for _, r := range results {
		fmt.Fprintln(&all, words.Join(r.Status.Label(), r.Title, r.Found, r.Mend))
		text := container.New(layout.NewCustomPaddedVBoxLayout(-10), &widget.Label{Text: kit.Sentence(r.Found), Wrapping: fyne.TextWrapWord})
		if r.Mend != "" {
			text.Add(kit.Paragraph(kit.Sentence(r.Mend)))
		}
		head := container.NewHBox(kit.Wide(90, kit.Badge(r.Status.Label(), colours[r.Status])), kit.Wide(140, kit.Title(r.Title)))
		p.list.Objects = append(p.list.Objects, widget.NewSeparator(), kit.Padded(4, 0, container.NewBorder(nil, nil, head, nil, text)))
	}
	p.copy.OnTapped = func() {
		fyne.CurrentApp().Clipboard().SetContent(all.String())
		p.desk.Notify(words.T("The results are on the clipboard."))
	}
	// The first pass gives the texts their width, and the second the height that they then need.
	p.scroll.Refresh()
	p.scroll.Refresh()
	kit.EnableIf(true, p.again, p.copy)
}
