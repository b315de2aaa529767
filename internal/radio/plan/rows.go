package plan

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// maxRows leaves room for titles, comments and repeats beside the largest plan.
const maxRows = 3 * MaxChannels

// row is a line of a table that is neither empty nor a comment.
type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

var (
	quoted       = regexp.MustCompile(`"[^"]*"`)
	spacedUnit   = regexp.MustCompile(`(?i) +([(（]?[kmg]?hz\b)`)
	spacedQuotes = regexp.MustCompile(`(?m)" +([,;\t]|$)`)
)

// delimiters returns those that most lines have. The comma is late, since it may be a decimal one.
func delimiters(text string) []rune {
	const usual = "\t;|；,，"
	lines, counts := 0, map[rune]int{}
	for line := range strings.Lines(quoted.ReplaceAllString(text, `""`)) {
		if line = strings.TrimSpace(line); line == "" || isComment(line) {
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
		// Titles may outnumber the channels of a short file.
		found = append(slices.DeleteFunc([]rune(usual), func(d rune) bool { return counts[d] == 0 }), ' ')
	}
	return found
}

// isComment spares a heading that is # alone.
func isComment(text string) bool {
	return strings.HasPrefix(text, "//") || len(text) > 1 && text[0] == '#' && !strings.ContainsRune("\t;|,", rune(text[1]))
}

func readRows(name, text string, delimiter rune) ([]row, error) {
	if delimiter == ' ' {
		text = spacedUnit.ReplaceAllString(text, "$1")
	}
	reader := csv.NewReader(strings.NewReader(spacedQuotes.ReplaceAllString(text, `"$1`)))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	var rows []row
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, fault.New(ErrInput, "%s is not a table: %v", name, err)
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			// An unclosed quotation mark swallows the channels after it.
			if strings.Contains(cell, "\n") && strings.Count(text, `"`)%2 == 1 {
				return nil, fault.New(ErrInput, "%s, line %d: a quotation mark is not closed", name, line)
			}
			cells[i] = bare(cell)
		}
		for len(cells) > 0 && fold(cells[len(cells)-1]) == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) == 0 || isComment(cells[0]) {
			continue
		}
		if rows = append(rows, row{line, cells}); len(rows) > maxRows {
			return nil, tooManyFault(name)
		}
	}
}

// bare strips what keeps a spreadsheet from reformatting a cell, ="1927" or '1927, and tidies spaces.
func bare(cell string) string {
	cell = strings.Join(strings.Fields(cell), " ")
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	if len(cell) > 1 && cell[0] == '\'' && cell[1] >= '0' && cell[1] <= '9' {
		return cell[1:]
	}
	return cell
}

func tooManyFault(name string) error {
	return fault.New(ErrInput, "%s is over the limit of %d channels", name, MaxChannels)
}
