package sheet

import (
	"archive/zip"
	"io"
	"iter"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// MaxRows is the most rows that Excel holds on a sheet below its header.
const MaxRows = excelize.TotalRows - 1

const (
	// sampledRows are held back to size the columns, which a stream must do before its first row.
	sampledRows = 200
	// Widths are in characters.
	timeWidth, widestColumn = 23, 60
)

// workbook streams one sheet. What outgrows memory waits in a temporary file.
type workbook struct {
	stream               *excelize.StreamWriter
	headStyle, timeStyle int
	written              int
}

// Table is one sheet of a workbook.
type Table struct {
	Name   string
	Header []string
	Rows   [][]any
}

// WriteTables is Write for a workbook of several sheets.
func WriteTables(path string, tables ...Table) error {
	return Explain(path, textfile.Replace(path, func(out *os.File) error {
		return writeSheets(out, func(file *excelize.File) (err error) {
			for i, t := range tables {
				if i == 0 {
					err = file.SetSheetName(file.GetSheetName(0), t.Name)
				} else {
					_, err = file.NewSheet(t.Name)
				}
				if err != nil {
					return err
				} else if err = writeSheet(file, t.Name, t.Header, t.rows); err != nil {
					return err
				}
			}
			return nil
		})
	}))
}

func (t *Table) rows(yield func([]any, error) bool) {
	for _, row := range t.Rows {
		if !yield(row, nil) {
			return
		}
	}
}

func writeWorkbook(w io.Writer, header []string, rows iter.Seq2[[]any, error]) error {
	return writeSheets(w, func(file *excelize.File) error { return writeSheet(file, file.GetSheetName(0), header, rows) })
}

func writeSheets(w io.Writer, fill func(*excelize.File) error) error {
	file := excelize.NewFile()
	defer file.Close()
	// The library would otherwise gather the whole archive in memory.
	file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(w) })
	if err := fill(file); err != nil {
		return err
	}
	return file.Write(w)
}

func writeSheet(file *excelize.File, name string, header []string, rows iter.Seq2[[]any, error]) error {
	book, err := newWorkbook(file, name)
	if err != nil {
		return err
	}
	var sample [][]any
	for row, err := range rows {
		switch {
		case err != nil:
		case book.written > 0:
			err = book.add(row)
		default:
			if sample = append(sample, slices.Clone(row)); len(sample) == sampledRows {
				err = book.begin(header, sample)
			}
		}
		if err != nil {
			return err
		}
	}
	if book.written == 0 {
		if err := book.begin(header, sample); err != nil {
			return err
		}
	}
	return book.stream.Flush()
}

func newWorkbook(file *excelize.File, name string) (b *workbook, err error) {
	b = &workbook{}
	if b.headStyle, err = file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}); err != nil {
		return nil, err
	}
	if b.timeStyle, err = file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss.000")}); err != nil {
		return nil, err
	}
	b.stream, err = file.NewStreamWriter(name)
	return b, err
}

// begin sizes the columns, and writes a header that stays in view and the first rows.
func (b *workbook) begin(header []string, sample [][]any) error {
	titles := make([]any, len(header))
	for i, title := range header {
		titles[i] = excelize.Cell{StyleID: b.headStyle, Value: title}
		widest := cellWidth(title)
		for _, row := range sample {
			if i < len(row) {
				widest = max(widest, cellWidth(row[i]))
			}
		}
		if err := b.stream.SetColWidth(i+1, i+1, float64(min(max(widest, 8), widestColumn)+2)); err != nil {
			return err
		}
	}
	if err := b.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for _, row := range append([][]any{titles}, sample...) {
		if err := b.add(row); err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) add(row []any) error {
	if b.written > MaxRows {
		return fault.New(ErrTooLong, "an Excel sheet holds at most %d rows; export fewer, or use .csv", MaxRows)
	}
	cells := make([]any, len(row))
	for i, cell := range row {
		if _, isTime := cell.(time.Time); isTime {
			cells[i] = excelize.Cell{StyleID: b.timeStyle, Value: cell}
		} else if cell != "" {
			cells[i] = cell
		}
	}
	b.written++
	return b.stream.SetRow("A"+strconv.Itoa(b.written), cells)
}

func cellWidth(cell any) (characters int) {
	if _, isTime := cell.(time.Time); isTime {
		return timeWidth
	}
	for _, r := range field(cell) {
		characters++
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			characters++
		}
	}
	return characters
}
