package book

import (
	"bytes"
	"cmp"
	"io"
	"iter"
	"slices"

	"github.com/xuri/excelize/v2"

	"pdtdesk/internal/delimited"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

const (
	// MaxFileBytes is the size limit of a file to import.
	MaxFileBytes = textfile.MaxBytes
	// maxUnpackedBytes bounds what a small workbook can swell to.
	maxUnpackedBytes = 128 << 20
	// maxRows leaves room for titles and repeats beside the largest book.
	maxRows = 2 * MaxContacts
)

// table is the contact rows of a text file, or of one sheet.
type table struct {
	// sheet is empty unless a workbook has several with contacts.
	sheet string
	// text is set where cells may carry the marks that guard them from a spreadsheet.
	text    bool
	columns columns
	rows    []delimited.Row
}

// readTables goes by what a file holds, since names are often wrong.
func readTables(name string, r io.Reader) ([]table, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > MaxFileBytes:
		return nil, fault.New(ErrContact, "%s is over the limit of %d MB for a file of contacts", name, MaxFileBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(name, data)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		return nil, fault.New(ErrContact, "%s is an old .xls workbook or has a password; save it as .xlsx or .csv with none", name)
	}
	text, err := textfile.ReadFrom(bytes.NewReader(data), name)
	if err != nil {
		return nil, err
	}
	return readText(name, text)
}

// readText takes the delimiter under which the header says most.
func readText(name, text string) ([]table, error) {
	var (
		best     table
		firstErr error
	)
	for _, delimiter := range delimited.Delimiters(text) {
		rows, err := collect(name, delimited.Rows(name, text, delimiter, ErrContact))
		if t := findTable(rows); len(t.rows) > 0 && (best.rows == nil || t.columns.headed > best.columns.headed) {
			best = t
		} else if len(best.rows) == 0 && t.columns.headed > 0 {
			best.columns = t.columns
		}
		firstErr = cmp.Or(firstErr, err)
	}
	if best.text = true; len(best.rows) > 0 {
		return []table{best}, nil
	} else if best.columns.headed > 0 {
		return nil, nil
	}
	return nil, cmp.Or(firstErr, noContactsFault(name))
}

func noContactsFault(name string) error {
	return fault.New(ErrContact, "%s lists no contacts; head one column \"name\" or 姓名, and one \"number\" or 号码", name)
}

func collect(name string, rows iter.Seq2[delimited.Row, error]) (all []delimited.Row, err error) {
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		if all = append(all, row); len(all) > maxRows {
			return nil, fault.New(ErrContact, "%s is over the limit of %d rows", name, maxRows)
		}
	}
	return all, nil
}

// readWorkbook takes every sheet that is on show and lists contacts.
func readWorkbook(name string, data []byte) (tables []table, err error) {
	// Raw values, because a narrow column shows a long number rounded.
	workbook, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes,
	})
	if err != nil {
		return nil, unreadableFault(name, err)
	}
	defer workbook.Close()
	headed := false
	for _, sheet := range workbook.GetSheetList() {
		if visible, _ := workbook.GetSheetVisible(sheet); !visible {
			continue
		}
		rows, err := collect(name, sheetRows(name, workbook, sheet))
		if err != nil {
			return nil, err
		}
		t := findTable(rows)
		if t.sheet, headed = sheet, headed || t.columns.headed > 0; len(t.rows) > 0 {
			tables = append(tables, t)
		}
	}
	// Beside a sheet with a header, one without is something else.
	tables = slices.DeleteFunc(tables, func(t table) bool { return headed && t.columns.headed == 0 })
	if len(tables) == 1 {
		tables[0].sheet = ""
	} else if len(tables) == 0 && !headed {
		return nil, noContactsFault(name)
	}
	return tables, nil
}

func sheetRows(name string, workbook *excelize.File, sheet string) iter.Seq2[delimited.Row, error] {
	return func(yield func(delimited.Row, error) bool) {
		rows, err := workbook.Rows(sheet)
		if err != nil {
			yield(delimited.Row{}, unreadableFault(name, err))
			return
		}
		defer rows.Close()
		for line := 1; line <= excelize.TotalRows && rows.Next(); line++ {
			cells, err := rows.Columns(excelize.Options{RawCellValue: true})
			if err != nil {
				yield(delimited.Row{}, unreadableFault(name, err))
				return
			}
			if row := delimited.NewRow(line, slices.Clone(cells[:min(len(cells), maxColumns)])); len(row.Cells) > 0 && !yield(row, nil) {
				return
			}
		}
		if err := rows.Error(); err != nil {
			yield(delimited.Row{}, unreadableFault(name, err))
		}
	}
}

func unreadableFault(name string, err error) error {
	return fault.New(ErrContact, "%s cannot be read as an .xlsx workbook: %v", name, err)
}
