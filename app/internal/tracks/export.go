package tracks

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// Named is a party with what the user calls it.
type Named struct {
	Party
	Name string
}

var documents = map[string]func([]Named) any{".gpx": gpxOf, ".kml": kmlOf}

// CheckName refuses a path whose ending names neither format.
func CheckName(path string) error {
	if documents[strings.ToLower(filepath.Ext(path))] == nil {
		return fault.New(errors.ErrUnsupported, "%s must end in .gpx or .kml", path)
	}
	return nil
}

// Export writes each party's last position, its alarms and its track, as GPX or KML by the path's ending.
func Export(path string, parties []Named) error {
	if err := CheckName(path); err != nil {
		return err
	}
	return textfile.Replace(path, func(file *os.File) error {
		_, err := io.WriteString(file, xml.Header)
		encoder := xml.NewEncoder(file)
		encoder.Indent("", " ")
		return errors.Join(err, encoder.Encode(documents[strings.ToLower(filepath.Ext(path))](parties)), encoder.Close())
	})
}

// title marks a drill in the name, which is all that many viewers show.
func (n Named) title() string {
	if n.Simulated {
		return "[" + words.T("SIM") + "] " + n.Name
	}
	return n.Name
}

// mark is a named point.
type mark struct {
	Fix
	name string
}

// marks puts each alarm at the last position before it, or failing that at the first.
func (n Named) marks() []mark {
	last, placed := n.Last()
	if !placed {
		return nil
	}
	marks := []mark{{last, n.title()}}
	for _, at := range n.Alarms {
		place := n.Fixes[0]
		for _, fix := range n.Fixes {
			if !fix.At.After(at) {
				place = fix
			}
		}
		marks = append(marks, mark{Fix{at, place.Position}, words.Join(n.title(), words.T("ALARM"))})
	}
	return marks
}

// degrees has no exponent, which neither format allows.
func degrees(value float64) string { return strconv.FormatFloat(value, 'f', 6, 64) }

func stamp(at time.Time) string { return at.UTC().Format("2006-01-02T15:04:05.000Z") }
