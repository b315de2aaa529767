package codeplug

import (
	"fmt"
	"slices"
	"strings"
)

// Change is one way in which writing a sheet would change a radio.
type Change struct {
	Section *Section
	// Row is the one that is added, removed or changed. Field is set for the last, with its cell From and To.
	Row            Row
	Added, Removed bool
	Field          *Field
	From, To       string
}

// Changes returns what the sheet would change of the sections that a radio is known to hold. Order does not count.
func (h Sheet) Changes(held Sheet) (changes []Change) {
	for _, s := range Sections {
		if !h.Has(s) || !held.Has(s) {
			continue
		}
		for _, row := range h[s.Key] {
			if i := s.find(held[s.Key], row); i < 0 {
				changes = append(changes, Change{Section: s, Row: row, Added: true})
			} else {
				changes = append(changes, s.compare(held[s.Key][i], row)...)
			}
		}
		for _, row := range held[s.Key] {
			if s.find(h[s.Key], row) < 0 {
				changes = append(changes, Change{Section: s, Row: row, Removed: true})
			}
		}
	}
	return changes
}

// find knows a list's row by its first cell.
func (s *Section) find(rows []Row, row Row) int {
	return slices.IndexFunc(rows, func(other Row) bool { return !s.List || other[0] == row[0] })
}

func (s *Section) compare(from, to Row) (changes []Change) {
	for i := range s.Fields {
		if from[i] != to[i] && (to[i] != "" || len(s.Parts) > 0) {
			changes = append(changes, Change{Section: s, Row: to, Field: &s.Fields[i], From: from[i], To: to[i]})
		}
	}
	return changes
}

// String tells of the change under the file's names.
func (c Change) String() string {
	switch {
	case c.Added:
		return fmt.Sprint("+ ", c.Section.Key, " ", strings.Join(c.Row[:min(len(c.Row), 2)], " "))
	case c.Removed:
		return fmt.Sprint("- ", c.Section.Key, " ", strings.Join(c.Row[:min(len(c.Row), 2)], " "))
	case c.Section.List:
		return fmt.Sprintf("~ %s %s %s: %q to %q", c.Section.Key, c.Row[0], c.Field.Key, c.From, c.To)
	default:
		return fmt.Sprintf("~ %s: %q to %q", strings.TrimSpace(c.Section.Key+" "+c.Field.Key), c.From, c.To)
	}
}
