// Package sheet writes tables for spreadsheets, as CSV or xlsx.
package sheet

import (
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

var writers = map[string]func(io.Writer, []string, iter.Seq2[[]any, error]) error{".csv": writeCSV, ".xlsx": writeWorkbook}

// CheckName refuses a path whose ending names neither format.
func CheckName(path string) error {
	if writers[ending(path)] == nil {
		return fault.New(errors.ErrUnsupported, "%s must end in .csv or .xlsx", path)
	}
	return nil
}

// Write writes a table in the format that the path's ending names. A cell is a string, a number, a
// bool, a time.Time, or nil for an empty one; a string never becomes a formula. An error from rows
// ends the work and is returned. An existing file is replaced only by a whole new one.
func Write(path string, header []string, rows iter.Seq2[[]any, error]) error {
	if err := CheckName(path); err != nil {
		return err
	}
	return Explain(path, textfile.Replace(path, func(file *os.File) error { return writers[ending(path)](file, header, rows) }))
}

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }
