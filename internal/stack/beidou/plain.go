package beidou

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"pdtdesk/internal/stack/pdt/content"
)

// Plain returns a rescue message or a position as a text that anyone can read. This project uses it with the
// two dialects whose own sentences for those are not known.
func (w *Whereabouts) Plain() string {
	parts := []string{"POS"}
	if w.Rescue && w.Kind == CancelCall {
		parts = []string{"SOS CANCEL"}
	} else if w.Rescue {
		parts = []string{"SOS"}
	}
	if p := w.Position; p != nil {
		parts = append(parts, fmt.Sprintf("%.5f%c %.5f%c", math.Abs(p.Lat), "NS"[sign(p.Lat)], math.Abs(p.Lon), "EW"[sign(p.Lon)]))
	}
	return strings.TrimSpace(strings.Join(append(parts, w.Note()), " "))
}

func sign(degrees float64) int { return map[bool]int{true: 1}[degrees < 0] }

var plain = regexp.MustCompile(`(?s)^((?i:SOS CANCEL|SOS)|POS)\b(?: (\d\d?\.\d+)([NS]) (\d{1,3}\.\d+)([EW]))?\s*(.*)$`)

// ReadPlain undoes Plain. Any text that starts with the word SOS is a call for help.
func ReadPlain(text string) (w Whereabouts, ok bool) {
	parts := plain.FindStringSubmatch(text)
	if parts == nil {
		return w, false
	}
	lat, _ := strconv.ParseFloat(parts[2], 64) // with none, there is no position
	lon, _ := strconv.ParseFloat(parts[4], 64)
	if parts[2] != "" && lat <= 90 && lon <= 180 {
		w.Position = &content.Position{Lat: lat * map[string]float64{"N": 1, "S": -1}[parts[3]], Lon: lon * map[string]float64{"E": 1, "W": -1}[parts[5]]}
	}
	w.SetNote(parts[6])
	w.Kind = map[string]RescueKind{"SOS": CallForHelp, "SOS CANCEL": CancelCall}[strings.ToUpper(parts[1])]
	w.Rescue = w.Kind != 0
	return w, w.Rescue || w.Position != nil
}
