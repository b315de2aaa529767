package coverage

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sheet"
	"pdtdesk/internal/textfile"
)

func isKML(path string) bool { return strings.EqualFold(filepath.Ext(path), ".kml") }

// CheckName refuses a path whose ending names none of the formats.
func CheckName(path string) error {
	if !isKML(path) && sheet.CheckName(path) != nil {
		return fault.New(errors.ErrUnsupported, "%s must end in .csv, .xlsx or .kml", path)
	}
	return nil
}

// Export writes a survey in the format that the path's ending names. The columns are a promise to scripts.
func Export(path string, s Survey, points []Point) error {
	if err := CheckName(path); err != nil {
		return err
	} else if isKML(path) {
		return sheet.Explain(path, writeKML(path, s, points))
	}
	cell := func(value *float64, scale float64, places int) any {
		if value == nil {
			return nil
		}
		return report.Round(scale**value, places)
	}
	header := []string{"time", "lat", "lon", "level_" + strings.ToLower(s.Unit), "ber_percent", "source", "simulated"}
	return sheet.Write(path, header, func(yield func([]any, error) bool) {
		for _, p := range points {
			if !yield([]any{p.At, report.Round(p.Lat, 6), report.Round(p.Lon, 6), cell(p.Level, 1, 1), cell(p.BER, 100, 3), s.Source, s.Simulated}, nil) {
				return
			}
		}
	})
}

// Describe writes a point's readings.
func Describe(p Point, unit string) string {
	text := "–"
	if p.Level != nil {
		text = fmt.Sprintf("%.0f %s", *p.Level, unit)
	}
	if p.BER != nil {
		text += fmt.Sprintf("%sBER %.2f%%", report.Separator, 100**p.BER)
	}
	return text
}

// writeKML colours each point by its level. The order of fields is that of the KML 2.2 schema.
func writeKML(path string, s Survey, points []Point) error {
	type style struct {
		ID     string `xml:"id,attr"`
		Colour string `xml:"IconStyle>color"`
	}
	type placemark struct {
		Description string `xml:"description"`
		When        string `xml:"TimeStamp>when"`
		Style       string `xml:"styleUrl"`
		Coordinates string `xml:"Point>coordinates"`
	}
	document := struct {
		XMLName    xml.Name    `xml:"http://www.opengis.net/kml/2.2 kml"`
		Name       string      `xml:"Document>name"`
		Styles     []style     `xml:"Document>Style"`
		Placemarks []placemark `xml:"Document>Placemark"`
	}{Name: map[bool]string{true: "[SIM] "}[s.Simulated] + s.Source}
	for g := range Unheard + 1 {
		c := g.Colour()
		document.Styles = append(document.Styles, style{fmt.Sprint("grade", g), fmt.Sprintf("ff%02x%02x%02x", c.B, c.G, c.R)})
	}
	for _, p := range points {
		document.Placemarks = append(document.Placemarks, placemark{
			Describe(p, s.Unit), p.At.UTC().Format(time.RFC3339), fmt.Sprint("#grade", Scale{Unit: s.Unit}.Of(p)), fmt.Sprintf("%.6f,%.6f", p.Lon, p.Lat),
		})
	}
	return textfile.Replace(path, func(file *os.File) error {
		_, err := io.WriteString(file, xml.Header)
		encoder := xml.NewEncoder(file)
		encoder.Indent("", " ")
		return errors.Join(err, encoder.Encode(document), encoder.Close())
	})
}
