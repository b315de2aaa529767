package report

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/storage"
	"pdtdesk/internal/textfile"
)

// Search calls each with the records that match a query.
func Search(ctx context.Context, db *storage.DB, query storage.Query, each func(storage.Row, *Record) error) error {
	return db.Search(ctx, query, func(row storage.Row) error {
		record, err := FromRow(row)
		if err != nil {
			return err
		}
		return each(row, &record)
	})
}

var writers = map[string]func(io.Writer) (recordWriter, func() error){
	".csv": csvWriter, ".json": jsonWriter, ".jsonl": jsonWriter, ".ndjson": jsonWriter,
}

// CheckExportName refuses a path whose ending names no format.
func CheckExportName(path string) error {
	if writers[strings.ToLower(filepath.Ext(path))] == nil {
		return fault.New(errors.ErrUnsupported, "%s must end in .csv, .json or .jsonl", path)
	}
	return nil
}

// Export writes the matching records, oldest first, as CSV or as JSON lines by the path's ending.
// An existing file is replaced only by a whole new one.
func Export(ctx context.Context, db *storage.DB, query storage.Query, path string) (count int, err error) {
	if err := CheckExportName(path); err != nil {
		return 0, err
	}
	query.OldestFirst = true
	err = textfile.Replace(path, func(file *os.File) error {
		write, flush := writers[strings.ToLower(filepath.Ext(path))](file)
		return errors.Join(Search(ctx, db, query, func(_ storage.Row, r *Record) error {
			count++
			return write(r)
		}), flush())
	})
	return count, err
}

type recordWriter func(*Record) error

func jsonWriter(w io.Writer) (recordWriter, func() error) {
	buffered := bufio.NewWriter(w)
	return func(r *Record) error {
		_, err := fmt.Fprintf(buffered, "%s\n", r.JSON())
		return err
	}, buffered.Flush
}

var csvColumns = []string{
	"time", "event", "name", "freq", "slot", "src", "dst", "src_number", "dst_number", "text", "details", "check", "hex",
	"repeats", "simulated", "source",
}

// csvWriter starts with a byte order mark, without which Excel misreads Chinese.
func csvWriter(w io.Writer) (recordWriter, func() error) {
	_, err := io.WriteString(w, "\uFEFF")
	table := csv.NewWriter(w)
	err = errors.Join(err, table.Write(csvColumns))
	write := func(r *Record) error {
		slot, text := "", r.Text
		if r.Slot != nil {
			slot = strconv.Itoa(int(*r.Slot))
		}
		if r.CallKeys != nil {
			text = r.Alias
		}
		return table.Write([]string{
			r.Time.Local().Format("2006-01-02T15:04:05.000Z07:00"), r.Event, r.Title(), strconv.FormatInt(r.Freq, 10), slot,
			Label(r.Src, ""), Label(r.Dst, ""), inert(r.SrcNumber), inert(r.DstNumber), inert(text),
			inert(strings.Join(r.Phrases(), Separator)), r.Check, r.Hex, strconv.Itoa(r.Repeats), strconv.FormatBool(r.Simulated), inert(r.Source),
		})
	}
	return write, func() error {
		table.Flush()
		return errors.Join(err, table.Error())
	}
}

// inert keeps a spreadsheet from running text as a formula.
func inert(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(trimmed)[0]) {
		return "'" + text
	}
	return text
}
