package cli

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func gunzip(t *testing.T, name string) []byte {
	t.Helper()
	file, err := os.Open(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(packed)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The first pdtctl that could keep a log, of commit ea48995, wrote both files. Never make them anew.
//
//	pdtctl decode --db first-log.db demo
//	pdtctl log search --json --db first-log.db > first-log.jsonl
func TestALogOfTheFirstProgramOpensWhole(t *testing.T) {
	want := outcome{out: string(gunzip(t, "first-log.jsonl.gz"))}.events(t)
	message := matching(want, event{"event": "message", "src_number": "328100"})
	if len(want) != 103 || len(message) == 0 {
		t.Fatalf("the first program's %d events have changed", len(want))
	}
	addedSince := cmpopts.IgnoreMapEntries(func(key string, _ any) bool { return key == "id" })
	folder := t.TempDir()
	old, restored := filepath.Join(folder, "old.db"), filepath.Join(folder, "restored.db")
	if err := os.WriteFile(old, gunzip(t, "first-log.db.gz"), 0o600); err != nil {
		t.Fatal(err)
	}
	succeed(t, "log", "restore", "--db", restored, old)

	for _, db := range []string{old, restored} {
		if diff := cmp.Diff(want, succeed(t, "log", "search", "--db", db), addedSince); diff != "" {
			t.Errorf("%s (-then +now):\n%s", db, diff)
		}
		if diff := cmp.Diff(message[:1], succeed(t, "log", "search", "--db", db, "--kind", "message", "管涌"), addedSince); diff != "" {
			t.Errorf("a search of %s (-then +now):\n%s", db, diff)
		}
		succeed(t, "log", "note", "--db", db, "1", "旧记录")
		if found := succeed(t, "log", "search", "--db", db, "旧记录"); len(found) != 1 {
			t.Errorf("a new note in %s finds %d events", db, len(found))
		}
	}
}
