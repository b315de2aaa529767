package sheet

import (
	"encoding/csv"
	"errors"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// table gives its rows, and then end if that is not nil.
func table(end error, rows ...[]any) iter.Seq2[[]any, error] {
	return func(yield func([]any, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
		if end != nil {
			yield(nil, end)
		}
	}
}

var mixed = []any{"=1+1", " @张三", "＋86", "007", "a,\"b\"\nc", nil, -1.5, uint32(7), time.Date(2026, 3, 1, 8, 30, 0, 0, time.FixedZone("", 8*3600))}

func TestCSVIsMarkedAsUTF8AndHoldsNoFormula(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.CSV")
	must(t, Write(path, []string{"姓名"}, table(nil, mixed)))
	text, err := os.ReadFile(path)
	must(t, err)
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.FieldsPerRecord = -1
	got, err := reader.ReadAll()
	must(t, err)
	want := [][]string{{"\uFEFF姓名"}, {"'=1+1", "' @张三", "'＋86", "007", "a,\"b\"\nc", "", "-1.5", "7", "2026-03-01T08:30:00.000+08:00"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAWorkbookKeepsTextAsItIs(t *testing.T) {
	want := []string{"=1+1", " @张三", "＋86", "007", "a,\"b\"\nc", "", "-1.5", "7", "2026-03-01 08:30:00.000"}
	for _, count := range []int{0, 1, sampledRows, sampledRows + 1} {
		path := filepath.Join(t.TempDir(), "a.xlsx")
		must(t, Write(path, []string{"姓名"}, table(nil, slices.Repeat([][]any{mixed}, count)...)))
		file, err := excelize.OpenFile(path)
		must(t, err)
		got, err := file.GetRows("Sheet1")
		must(t, err)
		if diff := cmp.Diff(append([][]string{{"姓名"}}, slices.Repeat([][]string{want}, count)...), got); diff != "" {
			t.Errorf("%d rows: %s", count, diff)
		}
		if formula, err := file.GetCellFormula("Sheet1", "A2"); formula != "" || err != nil {
			t.Errorf("the formula %q: %v", formula, err)
		}
		must(t, file.Close())
	}
}

func TestAFailureLeavesTheOldFile(t *testing.T) {
	full := &os.PathError{Op: "write", Path: "temporary", Err: syscall.ENOSPC}
	for _, c := range []struct {
		name, says string
		rows       iter.Seq2[[]any, error]
	}{
		{"a.csv", "no room on the disk", table(full, mixed)},
		{"a.xlsx", "no room on the disk", table(full, mixed)},
		{"a.xlsx", "at most 1048575 rows", table(nil, make([][]any, MaxRows+1)...)},
		{"a.xls", "must end in", table(errors.ErrUnsupported)},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		must(t, os.WriteFile(path, []byte("old"), 0o600))
		if err := Write(path, []string{"a"}, c.rows); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v", c.name, err)
		}
		files, _ := os.ReadDir(filepath.Dir(path))
		if text, _ := os.ReadFile(path); string(text) != "old" || len(files) != 1 {
			t.Errorf("%s holds %q, among %v", c.name, text, files)
		}
	}
}
