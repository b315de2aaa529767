package plan

import (
	"regexp"

	"pdtdesk/internal/delimited"
	"pdtdesk/internal/fault"
)

// maxRows leaves room for titles, comments and repeats beside the largest plan.
const maxRows = 3 * MaxChannels

// row is a line of a table that is neither empty nor a comment.
type row = delimited.Row

var spacedUnit = regexp.MustCompile(`(?i) +([(（]?[kmg]?hz\b)`)

func readRows(name, text string, delimiter rune) ([]row, error) {
	if delimiter == ' ' {
		text = spacedUnit.ReplaceAllString(text, "$1")
	}
	var rows []row
	for r, err := range delimited.Rows(name, text, delimiter, ErrInput) {
		if err != nil {
			return nil, err
		}
		for i, cell := range r.Cells {
			r.Cells[i] = delimited.Bare(cell)
		}
		if r = delimited.NewRow(r.Line, r.Cells); len(r.Cells) == 0 || delimited.IsComment(r.Cells[0]) {
			continue
		}
		if rows = append(rows, r); len(rows) > maxRows {
			return nil, tooManyFault(name)
		}
	}
	return rows, nil
}

func tooManyFault(name string) error {
	return fault.New(ErrInput, "%s is over the limit of %d channels", name, MaxChannels)
}
