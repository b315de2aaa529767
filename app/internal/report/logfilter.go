package report

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"pdtdesk/app/internal/book"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// AddressesGroup reports whether a record's destination is a group, where the record tells. A PDU
// has no key for that, and a wrong guess would give it a stranger's name.
func AddressesGroup(r *Record) (group, known bool) {
	if r.Group != nil {
		return *r.Group, true
	} else if _, group, err := numbering.Parse(r.DstNumber); err == nil {
		return group, true
	} else if group, known = r.Fields["group"].(bool); known {
		return group, true
	}
	group, known = groupGrants[r.Name]
	return group, known
}

var groupGrants = map[string]bool{pdu.TVGrant: true, pdu.BTVGrant: true, pdu.TDGrant: true, pdu.PVGrant: false, pdu.PDGrant: false}

// Parties returns who a search by party is for, as storage.Query takes them. What was typed is a
// number, an address, a gateway, or a contact's name or a part of it. A whole name shuts out the
// longer ones that contain it.
func Parties(typed string, contacts []book.Contact) []string {
	plain := func(text string) string { return strings.ToUpper(strings.TrimSpace(width.Fold.String(text))) }
	if typed = plain(typed); typed == "" {
		return nil
	}
	digits := strings.NewReplacer(" ", "", "-", "").Replace(typed)
	isNumber := digits != "" && strings.Trim(digits, "0123456789") == ""
	var whole, partial []string
	for _, c := range contacts {
		if name := plain(c.Name); name == typed {
			whole = append(whole, c.Number)
		} else if !isNumber && strings.Contains(name, typed) {
			partial = append(partial, c.Number)
		}
	}
	switch {
	case isNumber:
		return slices.Compact(append(whole, typed, digits))
	case whole != nil:
		return whole
	}
	return append(partial, typed)
}

// ParseRange reads the ends of a time range. Each is a local date with or without a time, a time
// today, RFC 3339, an age such as 90m, 24h or 7d, or blank for no bound. A date alone at the end
// takes in all of that day.
func ParseRange(sinceText, untilText string, now time.Time) (since, until time.Time, err error) {
	if since, _, err = parseMoment(sinceText, now); err != nil {
		return since, until, err
	}
	until, wholeDay, err := parseMoment(untilText, now)
	if wholeDay {
		until = until.AddDate(0, 0, 1)
	}
	if !until.IsZero() && !until.After(since) {
		err = fault.New(fs.ErrInvalid, "the end of the time range must come after its start")
	}
	return since, until, err
}

func parseMoment(typed string, now time.Time) (moment time.Time, wholeDay bool, err error) {
	text := strings.TrimSpace(width.Fold.String(typed))
	if text == "" {
		return time.Time{}, false, nil
	} else if moment, err := time.Parse(time.RFC3339, text); err == nil {
		return moment, false, nil
	} else if age, err := time.ParseDuration(text); err == nil && age > 0 {
		return now.Add(-age), false, nil
	} else if days, err := strconv.ParseUint(strings.TrimSuffix(text, "d"), 10, 16); err == nil && strings.HasSuffix(text, "d") {
		return now.AddDate(0, 0, -int(days)), false, nil
	}
	text = strings.Join(strings.Fields(strings.NewReplacer("/", "-", "年", "-", "月", "-", "日", " ", "T", " ").Replace(text)), " ")
	if !strings.Contains(text, "-") {
		text = now.Format(time.DateOnly) + " " + text
	}
	for i, layout := range []string{"2006-1-2", "2006-1-2 15:04", "2006-1-2 15:04:05"} {
		if moment, err := time.ParseInLocation(layout, text, now.Location()); err == nil {
			return moment, i == 0, nil
		}
	}
	return time.Time{}, false, fault.New(fs.ErrInvalid, "%.40q is not a time; write it like 2026-03-01, 2026-03-01 14:30, 14:30 or 7d", typed)
}
