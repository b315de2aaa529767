package monitor

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/radio/recording"
)

// signal is the panel of the tuned carrier: what it is, and how good.
type signal struct {
	panel                fyne.CanvasObject
	title, site, details *kit.Line
	readings             []reading
	scopes               *scopes
}

type reading struct {
	words.Reading
	value *kit.Line
}

func newSignal() *signal {
	s := &signal{title: kit.Title(""), site: kit.NewLine("", look.Colours.Text), details: kit.NewLine("", look.Colours.Muted), scopes: newScopes()}
	var tiles []fyne.CanvasObject
	for _, r := range words.Readings() {
		value := kit.NewLine("", look.Colours.Text).Sized(look.LargeSize).Bold()
		s.readings = append(s.readings, reading{r, value})
		tiles = append(tiles, kit.Tight(kit.NewLine(r.Title, look.Colours.Muted).Sized(look.SmallSize), value))
	}
	head := kit.Tight(s.site, s.details, kit.Padded(3, 0, container.NewGridWithRows(1, tiles...)))
	s.panel = kit.Panel(s.title, container.NewBorder(head, nil, nil, nil, s.scopes.content))
	return s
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
	if listing := words.Channel(c.Channel); listing != "" {
		title = append(title, words.F("channel %s", listing))
	}
	if c.Total.Inverted() {
		title = append(title, words.T("inverted"))
	}
	plain := look.Colours.Text
	if silence := d.Silence(c); silence != "" {
		title, plain = append(title, silence), look.Colours.Muted
	}
	s.title.SetText(strings.Join(title, report.Separator))
	s.site.SetText(words.Join(words.Role(&c.Status), words.Site(&c.Status), words.F("colour %d", c.Colour), words.Profile(c.Profile)))
	switch details := words.SiteDetails(&c.Status); {
	case len(c.Warnings) > 0:
		s.details.Set("! "+kit.Sentence(words.Error(c.Warnings[0].Text)), look.Colours.Warning)
	case details == "" && !c.FromIQ:
		s.details.Set(words.T("Level, frequency error and deviation need IQ samples."), look.Colours.Muted)
	default:
		s.details.Set(details, look.Colours.Muted)
	}
	for _, r := range s.readings {
		if text := r.Of(&state.Survey, c); r.Faulty(c) {
			r.value.Set(text, look.Colours.Warning)
		} else {
			r.value.Set(text, plain)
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
		r.value.Set(words.Unknown, look.Colours.Muted)
	}
}
