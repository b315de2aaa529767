package monitor

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/recording"
)

// silentAfter is when a carrier's figures are shown as old.
const silentAfter = 2 * time.Second

// signal is the panel of the tuned carrier: what it is, and how good.
type signal struct {
	panel                fyne.CanvasObject
	title, site, details *kit.Line
	readings             []reading
	scopes               *scopes
}

type reading struct {
	value   *kit.Line
	needsIQ bool
	warning workstation.WarningKind
	text    func(*workstation.Carrier, workstation.Measures) string
}

func newSignal() *signal {
	type carrier = *workstation.Carrier
	type measures = workstation.Measures
	s := &signal{title: kit.Title(""), site: kit.NewLine("", look.Colours.Text), details: kit.NewLine("", look.Colours.Muted), scopes: newScopes()}
	var tiles []fyne.CanvasObject
	add := func(caption string, r reading) {
		r.value = kit.NewLine("", look.Colours.Text).Sized(look.LargeSize).Bold()
		s.readings = append(s.readings, r)
		tiles = append(tiles, tight(kit.NewLine(caption, look.Colours.Muted).Sized(look.SmallSize), r.value))
	}
	add(words.T("Level, dBFS"), reading{needsIQ: true, text: func(_ carrier, m measures) string { return fmt.Sprintf("%.1f", m.LevelDBFS()) }})
	add(words.T("Freq. error"), reading{needsIQ: true, warning: workstation.OffFrequency, text: func(c carrier, m measures) string {
		return fmt.Sprintf("%+.0f Hz", c.OwnErrorHz(m))
	}})
	add(words.T("Deviation"), reading{needsIQ: true, warning: workstation.WrongDeviation, text: func(_ carrier, m measures) string {
		return fmt.Sprintf("%.0f Hz", m.DeviationHz())
	}})
	add(words.T("FSK error"), reading{text: func(_ carrier, m measures) string { return fmt.Sprintf("%.1f%%", 100*m.FSKError()) }})
	add(words.T("BER"), reading{warning: workstation.HighBER, text: func(_ carrier, m measures) string { return fmt.Sprintf("%.2f%%", 100*m.BER()) }})
	head := tight(s.site, s.details, kit.Padded(3, 0, container.NewGridWithRows(1, tiles...)))
	s.panel = kit.Panel(s.title, container.NewBorder(head, nil, nil, nil, s.scopes.content))
	return s
}

func tight(objects ...fyne.CanvasObject) fyne.CanvasObject {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), objects...)
}

func (s *signal) update(d *desk.Desk) {
	c, state := d.TunedCarrier(), d.State
	s.scopes.setHasSamples(state.Source.Kind != recording.Bursts)
	if c == nil {
		s.showNothing(d)
		return
	}
	title := []string{report.Frequency(c.Freq)}
	if !c.FromIQ && c.Freq == 0 {
		title = []string{words.T("Frequency unknown")}
	}
	if c.Channel != 0 {
		title = append(title, strings.TrimSpace(words.F("channel %d", c.Channel)+" "+c.ChannelName))
	}
	if c.Total.Inverted() {
		title = append(title, words.T("inverted"))
	}
	m, plain := c.Recent, look.Colours.Text
	if state.Ended {
		m = c.Total
	} else if quiet := state.Time - c.LastHeard; quiet > silentAfter {
		title, plain = append(title, words.F("silent for %.0f s", quiet.Seconds())), look.Colours.Muted
	}
	s.title.SetText(strings.Join(title, report.Separator))
	site := []string{words.Role(&c.Status), words.Site(&c.Status), words.F("colour %d", c.Colour), strings.ToUpper(c.Profile.Name)}
	s.site.SetText(strings.Join(slices.DeleteFunc(site, func(part string) bool { return part == "" }), report.Separator))
	if len(c.Warnings) > 0 {
		s.details.Set("! "+kit.Sentence(words.Error(c.Warnings[0].Text)), look.Colours.Warning)
	} else if !c.FromIQ {
		s.details.Set(cmp.Or(words.SiteDetails(&c.Status), words.T("Level, frequency error and deviation need IQ samples.")), look.Colours.Muted)
	} else {
		s.details.Set(words.SiteDetails(&c.Status), look.Colours.Muted)
	}
	for _, r := range s.readings {
		var colour color.Color = plain
		if slices.ContainsFunc(c.Warnings, func(w workstation.Warning) bool { return w.Kind == r.warning }) {
			colour = look.Colours.Warning
		}
		if r.needsIQ && !c.FromIQ || state.Source.Kind == recording.Bursts && r.warning != workstation.HighBER {
			r.value.Set(kit.Unknown, look.Colours.Muted)
		} else {
			r.value.Set(r.text(c, m), colour)
		}
	}
}

func (s *signal) showNothing(d *desk.Desk) {
	if s.title.SetText(words.T("Signal quality")); d.Tuned {
		s.title.SetText(report.Frequency(int64(d.TunedHz)))
	}
	s.site.SetText(words.T("No DMR or PDT burst has been heard here."))
	s.details.Set(words.T("Click a carrier in the spectrum or in the list."), look.Colours.Muted)
	for _, r := range s.readings {
		r.value.Set(kit.Unknown, look.Colours.Muted)
	}
}
