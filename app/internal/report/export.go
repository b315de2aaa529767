package report

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pdtdesk/app/internal/book"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sheet"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/numbering"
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

func namesJSON(path string) bool {
	return slices.Contains([]string{".json", ".jsonl", ".ndjson"}, strings.ToLower(filepath.Ext(path)))
}

// CheckExportName refuses a path whose ending names no format.
func CheckExportName(path string) error {
	if !namesJSON(path) && sheet.CheckName(path) != nil {
		return fault.New(errors.ErrUnsupported, "%s must end in .csv, .xlsx, .json or .jsonl", path)
	}
	return nil
}

// Export writes the matching records, oldest first, as CSV, xlsx or JSON lines by the path's ending.
// An existing file is replaced only by a whole new one. Each watcher is told the count as it grows.
func Export(ctx context.Context, db *storage.DB, query storage.Query, path string, watchers ...func(count int)) (count int, err error) {
	if err := errors.Join(CheckExportName(path), db.CheckTarget(path)); err != nil {
		return 0, err
	}
	query.OldestFirst = true
	// Without the contacts there are no names, but a damaged log must still give up its events.
	contacts, _ := book.Open(db)
	search := func(each func(Logged) error) error {
		return Search(ctx, db, query, func(row storage.Row, r *Record) error {
			count++
			for _, watch := range watchers {
				watch(count)
			}
			return each(NewLogged(row, r, contacts))
		})
	}
	if namesJSON(path) {
		err = exportJSON(path, search)
	} else {
		err = exportTable(path, search)
	}
	return count, err
}

// Logged is a record with what only the log and the contacts know of it. Its JSON keys are a promise too.
type Logged struct {
	*Record
	ID        int64  `json:"id"`
	Note      string `json:"note,omitempty"`
	HasSpeech bool   `json:"has_speech,omitempty"`
	SrcName   string `json:"src_name,omitempty"`
	DstName   string `json:"dst_name,omitempty"`
}

// NewLogged joins a row to its record and the names of its parties.
func NewLogged(row storage.Row, r *Record, contacts *book.Book) Logged {
	l := Logged{Record: r, ID: row.ID, Note: row.Note, HasSpeech: row.HasSpeech}
	if r.Check == "bad" {
		return l
	} else if r.Bearer != "" {
		from, _ := beidou.ParseAddress(r.SrcNumber) // one that is not known has no name
		to, _ := beidou.ParseAddress(r.DstNumber)
		l.SrcName, l.DstName = contacts.CardName(from), contacts.CardName(to)
		return l
	}
	if r.Src != nil {
		l.SrcName = contacts.Name(numbering.Address(*r.Src), false)
	}
	if group, known := AddressesGroup(r); known && r.Dst != nil {
		l.DstName = contacts.Name(numbering.Address(*r.Dst), group)
	}
	return l
}

// JSON returns it as one line, without its line break.
func (l Logged) JSON() []byte { return JSONLine(l) }

// Line returns it for a terminal.
func (l Logged) Line() string {
	named := *l.Record
	if l.SrcName != "" {
		named.SrcNumber = l.SrcName + " (" + l.From() + ")"
	}
	if l.DstName != "" {
		named.DstNumber = l.DstName + " (" + l.To() + ")"
	}
	line := fmt.Sprintf("%7d  %s", l.ID, named.Line())
	if l.HasSpeech {
		line += Separator + "recorded"
	}
	if l.Note != "" {
		line += Separator + "note: " + Printable(l.Note)
	}
	return line
}

func exportJSON(path string, search func(func(Logged) error) error) error {
	return sheet.Explain(path, textfile.Replace(path, func(file *os.File) error {
		buffered := bufio.NewWriter(file)
		return errors.Join(search(func(l Logged) error {
			_, err := fmt.Fprintf(buffered, "%s\n", l.JSON())
			return err
		}), buffered.Flush())
	}))
}

// exportColumns only ever grows at its end, for the scripts that count columns.
var exportColumns = []string{
	"time", "event", "name", "freq", "slot", "src", "dst", "src_number", "dst_number", "text", "details", "check", "hex",
	"repeats", "simulated", "source", "id", "src_name", "dst_name", "note", "has_speech",
}

func exportTable(path string, search func(func(Logged) error) error) error {
	enough := errors.New("the writer has stopped")
	return sheet.Write(path, exportColumns, func(yield func([]any, error) bool) {
		err := search(func(l Logged) error {
			if !yield(l.cells(), nil) {
				return enough
			}
			return nil
		})
		if err != nil && !errors.Is(err, enough) {
			yield(nil, err)
		}
	})
}

func (l Logged) cells() []any {
	text := l.Text
	if l.CallKeys != nil {
		text = l.Alias
	}
	return []any{
		l.Time.Local(), l.Event, l.Title(), l.Freq, cellOf(l.Slot), cellOf(l.Src), cellOf(l.Dst), l.SrcNumber, l.DstNumber, text,
		strings.Join(l.Phrases(), Separator), l.Check, l.Hex, l.Repeats, l.Simulated, l.Source, l.ID, l.SrcName, l.DstName, l.Note, l.HasSpeech,
	}
}

func cellOf[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}
