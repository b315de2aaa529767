// Package codeplug is a radio's settings as people edit them: under the names of GA/T 1366 annexes A
// and C, in a file, and beside what a radio holds.
package codeplug

import (
	"errors"
	"maps"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/otap"
)

// ErrSettings means that settings cannot be accepted.
var ErrSettings = errors.New("bad radio settings")

// Settings are all of one radio's.
type Settings struct {
	otap.Plug
	Cable
}

// Cable holds the settings for which OTAP has no parameter.
type Cable struct {
	Number, Alias                          string
	Authentication, Encrypt, AirEncryption bool
	LowPower, Handover, SharePosition      bool
	Priority                               uint8
	TalkLimit                              time.Duration
}

// Name is what the screen calls something, in the words of annex C where that has any.
type Name struct{ English, Chinese string }

// Choice is one of a field's values.
type Choice struct {
	Value string
	Name
}

// Field is one column of a section.
type Field struct {
	Key string
	Name
	// Choices starts with the default. It is nil for text.
	Choices []Choice
	// Numeric fields are written without quotation marks.
	Numeric bool
	Hint    Name
}

// Section is one kind of setting.
type Section struct {
	// Key is the file's. That of a list takes _1, _2 and so on. A Flat section's fields stand alone.
	Key string
	Name
	List, Flat bool
	Fields     []Field
	// Parts is empty for a section that only a cable can write. An empty cell there changes nothing.
	Parts []otap.Type

	read  func(*Settings) []Row
	clear func(*Settings)
	write func(*Settings, *cells)
}

// Row has a cell for each field of its section.
type Row []string

// Sheet holds the rows of some sections, by key. A section that it lacks is left as the radio has it.
// Its rows are replaced, never changed.
type Sheet map[string][]Row

// SheetOf returns a radio's settings. Those of the cable are left out unless they were read by one.
func SheetOf(s *Settings, byCable bool) Sheet {
	sheet := Sheet{}
	for _, section := range Sections {
		if byCable || len(section.Parts) > 0 {
			sheet[section.Key] = section.read(s)
		}
	}
	return sheet
}

// Has reports whether the sheet says anything of a section.
func (h Sheet) Has(section *Section) bool {
	_, has := h[section.Key]
	return has
}

// Empty reports whether the sheet would write nothing.
func (h Sheet) Empty() bool { return h.Text() == Sheet{}.Text() }

// Parts returns what the air can carry of the sheet.
func (h Sheet) Parts() (parts []otap.Type) {
	for _, section := range Sections {
		if h.Has(section) {
			parts = append(parts, section.Parts...)
		}
	}
	return parts
}

// NeedsCable reports whether the sheet has more than its Parts.
func (h Sheet) NeedsCable() bool {
	return slices.ContainsFunc(Sections, func(s *Section) bool { return h.Has(s) && len(s.Parts) == 0 })
}

// Over returns some settings with the sheet written over them. The error names the first wrong cell.
func (h Sheet) Over(s Settings) (Settings, error) { return h.over(s, nil) }

// over takes the numbers that a file gave its rows, which may have gaps, for the error.
func (h Sheet) over(s Settings, numbers map[string][]int) (Settings, error) {
	for _, section := range Sections {
		if !h.Has(section) {
			continue
		}
		if section.clear != nil {
			section.clear(&s)
		}
		for i, row := range h[section.Key] {
			c := &cells{section: section, row: row, index: i, name: section.rowKey(i + 1)}
			if given := numbers[section.Key]; given != nil {
				c.name = section.rowKey(given[i])
			}
			if section.write(&s, c); c.err != nil {
				return s, c.err
			}
		}
	}
	return s, nil
}

// Tidy checks the sheet, and returns it with each cell in its usual form.
func (h Sheet) Tidy() (Sheet, error) {
	s, err := h.Over(Settings{})
	if err != nil {
		return nil, err
	}
	tidy := Sheet{}
	for _, section := range Sections {
		if !h.Has(section) {
			continue
		}
		tidy[section.Key] = section.read(&s)
		for i := range section.Fields {
			if len(section.Parts) == 0 && h[section.Key][0][i] == "" {
				tidy[section.Key][0][i] = ""
			}
		}
	}
	return tidy, nil
}

// With returns a tidy copy that has other rows in one section.
func (h Sheet) With(section *Section, rows []Row) (Sheet, error) {
	changed := Sheet{}
	maps.Copy(changed, h)
	changed[section.Key] = rows
	return changed.Tidy()
}

// Without returns a copy that leaves one section alone.
func (h Sheet) Without(section *Section) Sheet {
	changed := maps.Clone(h)
	delete(changed, section.Key)
	return changed
}

// Blank returns a row of defaults.
func (s *Section) Blank() Row {
	row := make(Row, len(s.Fields))
	for i, field := range s.Fields {
		if field.Choices != nil && len(s.Parts) > 0 {
			row[i] = field.Choices[0].Value
		}
	}
	return row
}
