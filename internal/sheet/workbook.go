package sheet

import (
	"archive/zip"
	"io"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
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

func writeWorkbook(w io.Writer, header []string, rows iter.Seq2[[]any, error]) error {
	file := excelize.NewFile()
	defer file.Close()
	// The library would otherwise gather the whole archive in memory.
	file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(w) })
	book, err := newWorkbook(file)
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
	if err := book.stream.Flush(); err != nil {
		return err
	}
	return file.Write(w)
}

func newWorkbook(file *excelize.File) (b *workbook, err error) {
	b = &workbook{}
	if b.headStyle, err = file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}); err != nil {
		return nil, err
	}
	if b.timeStyle, err = file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss.000")}); err != nil {
		return nil, err
	}
	b.stream, err = file.NewStreamWriter(file.GetSheetName(0))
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
