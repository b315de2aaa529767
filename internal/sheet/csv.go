package sheet

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// writeCSV starts with a byte order mark, without which Excel misreads Chinese.
func writeCSV(w io.Writer, header []string, rows iter.Seq2[[]any, error]) error {
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	table := csv.NewWriter(w)
	if err := table.Write(header); err != nil {
		return err
	}
	var fields []string
	for row, err := range rows {
		if err != nil {
			return err
		}
		fields = fields[:0]
		for _, cell := range row {
			fields = append(fields, field(cell))
		}
		if err := table.Write(fields); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

func field(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		return inert(cell)
	case float64:
		return strconv.FormatFloat(cell, 'f', -1, 64)
	case time.Time:
		return cell.Format("2006-01-02T15:04:05.000Z07:00")
	}
	return fmt.Sprint(cell)
}

// inert keeps a spreadsheet from running text as a formula.
func inert(text string) string {
	if first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, unicode.IsSpace)); strings.ContainsRune("=+-@＝＋－＠", first) {
		return "'" + text
	}
	return text
}
