// Package delimited reads CSV and its kin as people and spreadsheets really save them.
package delimited

import (
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"pdtdesk/internal/fault"
)

// Row is a line of a table that is not empty. Its last cell is not empty either.
type Row struct {
	Line  int
	Cells []string
}

// NewRow tidies the spaces of cells, and drops the empty ones at the end.
func NewRow(line int, cells []string) Row {
	for i, cell := range cells {
		cells[i] = strings.Join(strings.Fields(cell), " ")
	}
	for len(cells) > 0 && strings.TrimFunc(cells[len(cells)-1], isInvisible) == "" {
		cells = cells[:len(cells)-1]
	}
	return Row{line, cells}
}

func isInvisible(r rune) bool { return r == ' ' || unicode.Is(unicode.Cf, r) }

// Cell returns "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

var (
	quoted       = regexp.MustCompile(`"[^"]*"`)
	spacedQuotes = regexp.MustCompile(`(?m)" +([,;\t]|$)`)
)

// Delimiters returns those that most lines have. The comma is late, since it may be a decimal one.
func Delimiters(text string) []rune {
	const usual = "\t;|；,，"
	lines, counts := 0, map[rune]int{}
	for line := range strings.Lines(quoted.ReplaceAllString(text, `""`)) {
		if line = strings.TrimSpace(line); line == "" || IsComment(line) {
			continue
		}
		lines++
		for _, delimiter := range usual {
			if strings.ContainsRune(line, delimiter) {
				counts[delimiter]++
			}
		}
	}
	found := slices.DeleteFunc([]rune(usual), func(d rune) bool { return 2*counts[d] <= lines })
	if len(found) == 0 {
		// Titles may outnumber the rows of a short file.
		found = append(slices.DeleteFunc([]rune(usual), func(d rune) bool { return counts[d] == 0 }), ' ')
	}
	return found
}

// IsComment spares a heading that is # alone.
func IsComment(text string) bool {
	return strings.HasPrefix(text, "//") || len(text) > 1 && text[0] == '#' && !strings.ContainsRune("\t;|,", rune(text[1]))
}

// Rows yields the rows of a text, comments included. An error ends them, and is of the given kind.
func Rows(name, text string, delimiter rune, kind error) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		// Text that keeps the rules is not mended, since a cell may hold what looks like a slip.
		strict := isStrict(text, delimiter)
		if !strict {
			text = spacedQuotes.ReplaceAllString(text, `"$1`)
		}
		unpaired := !strict && strings.Count(text, `"`)%2 == 1
		reader := newReader(text, delimiter)
		reader.LazyQuotes = true
		for {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				yield(Row{}, fault.New(kind, "%s is not a table: %v", name, err))
				return
			}
			line, _ := reader.FieldPos(0)
			// An unclosed quotation mark swallows the rows after it.
			if unpaired && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
				yield(Row{}, fault.New(kind, "%s, line %d: a quotation mark is not closed", name, line))
				return
			}
			if row := NewRow(line, cells); len(row.Cells) > 0 && !yield(row, nil) {
				return
			}
		}
	}
}

func newReader(text string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	return reader
}

func isStrict(text string, delimiter rune) bool {
	for reader := newReader(text, delimiter); ; {
		if _, err := reader.Read(); err != nil {
			return errors.Is(err, io.EOF)
		}
	}
}

// Bare strips what keeps a spreadsheet from reformatting a number: ="1927" or '1927.
func Bare(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	if len(cell) > 1 && cell[0] == '\'' && cell[1] >= '0' && cell[1] <= '9' {
		return cell[1:]
	}
	return cell
}
