package report

import (
	"fmt"
	"slices"
	"strings"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
)

// summarise picks out what a technician looks for first in a PDU. The words of a bad one mean nothing.
func summarise(e *monitor.PDU, fields []bits.Field) string {
	if e.Check == link.Bad {
		return ""
	} else if _, ok := e.Body.(*pdu.Carried); ok {
		return summariseOTAP(fields)
	}
	var phrases []string
	for _, field := range fields {
		switch value := field.Value.(type) {
		case numbering.SystemCode:
			phrases = append(phrases, fmt.Sprintf("LAI 0x%03X", value.LAI()), fmt.Sprintf("zone %d", value.Zone()))
		case fmt.Stringer:
			phrases = append(phrases, value.String())
		case bool:
			if value && notableFlags[field.Name] {
				phrases = append(phrases, strings.ReplaceAll(field.Name, "_", " "))
			}
		default:
			if notableNumbers[field.Name] {
				phrases = append(phrases, fmt.Sprint(field.Name, " ", value))
			}
		}
	}
	if p := e.Content.Position; p != nil {
		phrases = append(phrases, Coordinates(p.Lat, p.Lon))
	}
	if e.Content.Text != "" {
		phrases = append(phrases, "“"+Printable(e.Content.Text)+"”")
	}
	return strings.Join(phrases, Separator)
}

// summariseOTAP names each parameter once, however long its list is.
func summariseOTAP(fields []bits.Field) string {
	var phrases []string
	for _, field := range fields {
		switch field.Value.(type) {
		case otap.Type, otap.Result:
			if phrase := fmt.Sprint(field.Value); field.Value != otap.Check && !slices.Contains(phrases, phrase) {
				phrases = append(phrases, phrase)
			}
		case bool:
			if field.Name == "finished" && field.Value == true {
				phrases = append(phrases, field.Name)
			}
		}
	}
	return strings.Join(phrases, Separator)
}

var (
	notableFlags   = map[string]bool{"emergency": true, "encrypted": true, "broadcast": true, "late_entry": true}
	notableNumbers = map[string]bool{"channel": true, "slot": true, "blocks": true, "serial": true, "status": true}
)
