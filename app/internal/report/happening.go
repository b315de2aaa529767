package report

import (
	"cmp"
	"fmt"
	"strings"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Happening is an event of an emulated network. Its JSON keys are a promise to scripts: add, never change.
type Happening struct {
	Event string  `json:"event"`
	T     float64 `json:"t"`
	Who   string  `json:"who"`

	// From and To are the scenario's names for Src and Dst.
	From      string `json:"from,omitempty"`
	To        string `json:"to,omitempty"`
	Src       uint32 `json:"src,omitempty"`
	Dst       uint32 `json:"dst,omitempty"`
	SrcNumber string `json:"src_number,omitempty"`
	DstNumber string `json:"dst_number,omitempty"`
	Group     bool   `json:"group,omitempty"`

	Site      string   `json:"site,omitempty"`
	Channel   uint16   `json:"channel,omitempty"`
	Call      int      `json:"call,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	Text      string   `json:"text,omitempty"`
	Value     *int     `json:"value,omitempty"`
	Lat       *float64 `json:"lat,omitempty"`
	Lon       *float64 `json:"lon,omitempty"`
	Emergency bool     `json:"emergency,omitempty"`
	Encrypted bool     `json:"encrypted,omitempty"`
	Broadcast bool     `json:"broadcast,omitempty"`
	Priority  uint8    `json:"priority,omitempty"`
	Simulated bool     `json:"simulated"`
}

// valueFormats says what the value of each kind of event is.
var valueFormats = map[station.Kind]string{
	station.Status: "status %d", station.Power: "%d dBm", station.Data: "bytes %d", station.Heard: "bursts %d",
	station.Queued: "place %d", station.Linked: "hops %d", station.Topology: "relays %d", station.Programmed: "item %d",
}

// FromSim returns the record of an emulated network's event.
func FromSim(e *sim.Event) *Happening {
	h := &Happening{
		Event: string(e.Kind), T: Round(e.Time.Seconds(), 3), Who: e.Who, From: e.From, To: e.To, Src: uint32(e.Src), Dst: uint32(e.Dst), Group: e.Group,
		Site: e.SiteName, Channel: uint16(e.Channel), Call: e.Call, Reason: string(e.Cause), Text: e.Text,
		Emergency: e.Emergency, Encrypted: e.Encrypted, Broadcast: e.Broadcast, Priority: e.Priority, Simulated: true,
	}
	_, h.SrcNumber = party(service.Profile, e.Src, false)
	_, h.DstNumber = party(service.Profile, e.Dst, e.Group)
	if e.Value != 0 || e.Kind == station.Linked || e.Kind == station.Report {
		h.Value = new(e.Value)
	}
	if p := e.Position; p != nil {
		h.Lat, h.Lon = new(Round(p.Lat, 6)), new(Round(p.Lon, 6))
	}
	return h
}

// JSON returns the record as one line, without its line break.
func (h *Happening) JSON() []byte { return JSONLine(h) }

// Title names the event.
func (h *Happening) Title() string { return strings.ReplaceAll(h.Event, "-", " ") }

// ownWords reports whether the text is the program's, and so can be translated.
func (h *Happening) ownWords() bool {
	switch station.Kind(h.Event) {
	case station.Done, station.Audit, station.Report, station.Topology:
		return true
	default:
		return false
	}
}

// Phrases tells the rest of the event, after its parties. What people wrote is not among them: see Words.
func (h *Happening) Phrases() (phrases []string) {
	add := func(wanted bool, phrase string) {
		if wanted {
			phrases = append(phrases, phrase)
		}
	}
	if h.ownWords() && h.Text != "" {
		phrases = strings.Split(h.Text, Separator)
	}
	add(h.Emergency, "EMERGENCY")
	add(h.Reason != "", h.Reason)
	add(h.Broadcast, "broadcast")
	add(h.Encrypted, "encrypted")
	add(h.Priority > 0, fmt.Sprint("priority ", h.Priority))
	if format := valueFormats[station.Kind(h.Event)]; h.Value != nil && format != "" {
		phrases = append(phrases, fmt.Sprintf(format, *h.Value))
	}
	add(h.Channel != 0, fmt.Sprint("channel ", h.Channel))
	if h.Lat != nil {
		phrases = append(phrases, Coordinates(*h.Lat, *h.Lon))
	}
	return phrases
}

// Words returns the start of a message, an alias or data.
func (h *Happening) Words() string {
	const maxShown = 80
	if h.ownWords() {
		return ""
	}
	if runes := []rune(h.Text); len(runes) > maxShown {
		return Printable(string(runes[:maxShown])) + "…"
	}
	return Printable(h.Text)
}

// Line returns the record for a terminal.
func (h *Happening) Line() string {
	var parts []string
	if h.From != "" && h.To != "" {
		parts = append(parts, h.From+" → "+h.To)
	} else if one := cmp.Or(h.From, h.To); one != "" {
		parts = append(parts, one)
	}
	if parts = append(parts, h.Phrases()...); h.Site != "" {
		parts = append(parts, "at "+h.Site)
	}
	if words := h.Words(); words != "" {
		parts = append(parts, "“"+words+"”")
	}
	return strings.TrimRight(fmt.Sprintf("%8.2f  %-12s %-14s  %s", h.T, h.Who, h.Title(), strings.Join(parts, Separator)), " ")
}

// Signal names a chart's row, and tells what matters in it.
func Signal(row *sim.Row) (name string, phrases []string) {
	if row.PDU == nil {
		h := FromSim(row.Event)
		return h.Title(), h.Phrases()
	}
	if summary := summarise(&monitor.PDU{Received: row.PDU}, row.PDU.Fields()); summary != "" {
		phrases = strings.Split(summary, Separator)
	}
	return row.PDU.Name, phrases
}
