// Package sitereport writes what was found of a band as one HTML file, which needs nothing else.
package sitereport

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/version"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

//go:embed page.html
var pageText string

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"T": words.T, "F": words.F, "frequency": report.Frequency, "details": words.Details, "warning": words.Warning,
	}).Parse(pageText))
})

type page struct {
	*workstation.Findings
	Language, Version string
	Facts             [][2]string
	Readings          []words.Reading
	Graphs            []graph
	Rows              []row
	Records           []*report.Record
}

type row struct {
	*workstation.Carrier
	Listing, Role, Site, Details string
	Figures                      []figure
	// Use is each slot's, in per cent.
	Use    [2]float64
	Graphs []graph
}

type figure struct {
	Text   string
	Faulty bool
}

// IsName reports whether a path is one that a browser will open.
func IsName(path string) bool {
	return slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path)))
}

// Save writes the report, in the language in use.
func Save(path string, findings *workstation.Findings) error {
	if !IsName(path) {
		return fault.New(errors.ErrUnsupported, "%s must end in .html", path)
	}
	return textfile.Replace(path, func(file *os.File) error { return write(file, findings, time.Now()) })
}

func write(w io.Writer, f *workstation.Findings, now time.Time) error {
	p := page{Findings: f, Language: words.Language(), Version: version.Version, Facts: facts(f, now), Readings: words.Readings()}
	// A call is noted when it ends, and listed by its start.
	p.Records = slices.SortedStableFunc(slices.Values(f.Records), func(a, b *report.Record) int { return cmp.Compare(a.Seconds(), b.Seconds()) })
	for i := range f.Spectra {
		if f.Spectra[i].Count > 0 {
			p.Graphs = append(p.Graphs, spectrumGraph(&f.Spectra[i], f.Carriers))
		}
	}
	for i := range f.Carriers {
		c := &f.Carriers[i]
		r := row{Carrier: c, Listing: words.Channel(c.Channel), Role: words.Role(&c.Status), Site: words.Site(&c.Status), Details: words.SiteDetails(&c.Status)}
		r.Use = [2]float64{100 * c.SlotUse(0, f.Elapsed), 100 * c.SlotUse(1, f.Elapsed)}
		for _, reading := range p.Readings {
			r.Figures = append(r.Figures, figure{reading.Of(&f.Survey, c), reading.Faulty(c)})
		}
		for _, trend := range chart.Trends(c, f.Time) {
			if len(trend.Runs) > 0 {
				r.Graphs = append(r.Graphs, trendGraph(trend))
			}
		}
		p.Rows = append(p.Rows, r)
	}
	return layout().Execute(w, p)
}

func facts(f *workstation.Findings, now time.Time) [][2]string {
	const date = "2006-01-02 15:04:05 -07:00"
	list := [][2]string{{words.T("Source"), f.Source.Name}}
	if !f.Source.Start.IsZero() {
		list = append(list, [2]string{words.T("Received"), f.Source.Start.Local().Format(date)})
	}
	list = append(list, [2]string{words.T("Measured"), words.F("from %.1f s to %.1f s", (f.Time - f.Elapsed).Seconds(), f.Time.Seconds())})
	for i := range f.Tuners {
		list = append(list, [2]string{words.T("Receiver"), words.Tuner(&f.Tuners[i], f.Source.Rate)})
	}
	if f.Live {
		list = append(list, [2]string{words.T("Lost samples"), fmt.Sprint(f.Lost())})
	}
	return append(list, [2]string{words.T("Coverage"), words.Coverage(&f.Survey)}, [2]string{words.T("Written"), now.Format(date)})
}
