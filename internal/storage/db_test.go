package storage

import (
	"bytes"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mattn/go-sqlite3"

	"pdtdesk/internal/fault"
)

// expectFault checks that err is of the given kind, can be translated, and names the file.
func expectFault(t *testing.T, err, kind error, path string) {
	t.Helper()
	if _, worded := errors.AsType[*fault.Error](err); !worded || !errors.Is(err, kind) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want a fault of kind %q that names %s", err, kind, path)
	}
}

func TestAnyNameIsTakenLiterally(t *testing.T) {
	names := []string{"a#b.db", "100%41.db", "two words.db", "值班/日志.db", "new/deep/log.db"}
	if runtime.GOOS != "windows" {
		names = append(names, "what?mode=memory", ":memory:", "file:log.db")
	}
	t.Chdir(t.TempDir())
	for _, name := range names {
		db := openAt(t, name)
		begin(t, db, Source{}, message(name))
		must(t, db.Close())
		if !bytes.Contains(readFile(t, name), []byte(name)) {
			t.Errorf("%s does not hold its entry", name)
		}
		db, err := OpenExisting(name)
		must(t, err)
		expect(t, db, Query{}, name)
		must(t, db.Close())
	}
}

func TestSettingsOfANewLog(t *testing.T) {
	db := newLog(t)
	for pragma, want := range map[string]string{
		"journal_mode": "wal", "foreign_keys": "1", "busy_timeout": "10000", "application_id": "1346655300",
	} {
		var got string
		must(t, db.pool.QueryRow("PRAGMA "+pragma).Scan(&got))
		if got != want {
			t.Errorf("%s is %s, want %s", pragma, got, want)
		}
	}
}

func TestOpenExistingCreatesNothing(t *testing.T) {
	folder := t.TempDir()
	empty := filepath.Join(folder, "empty.db")
	must(t, os.WriteFile(empty, nil, 0o600))
	for _, path := range []string{empty, filepath.Join(folder, "log.db"), filepath.Join(folder, "new", "log.db")} {
		_, err := OpenExisting(path)
		expectFault(t, err, fs.ErrNotExist, path)
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 || len(readFile(t, empty)) != 0 {
		t.Errorf("the folder was changed: %v", files)
	}
}

func TestManyOpenANewFileAtOnce(t *testing.T) {
	const openers = 6
	for range 10 {
		path := newPath(t)
		var group sync.WaitGroup
		for range openers {
			group.Go(func() {
				db, err := Open(path)
				if err != nil {
					t.Error(err)
					return
				}
				session, err := db.Begin(Source{})
				if err == nil {
					err = session.Add([]Entry{message("here")})
				}
				if err := errors.Join(err, db.Close()); err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		expect(t, openAt(t, path), Query{}, slices.Repeat([]string{"here"}, openers)...)
	}
}

// filledLog returns the bytes of a closed log of many pages.
func filledLog(t *testing.T) []byte {
	db := newLog(t)
	begin(t, db, Source{}, slices.Repeat([]Entry{message(strings.Repeat("x", 200))}, 500)...)
	must(t, db.Close())
	return readFile(t, db.path)
}

func scribbled(log []byte) []byte {
	log = slices.Clone(log)
	copy(log[len(log)/2:], bytes.Repeat([]byte{0xFF}, 3*4096))
	return log
}

func TestRefusedFilesAreLeftAsTheyWere(t *testing.T) {
	log := filledLog(t)
	for name, c := range map[string]struct {
		content []byte
		script  string
		want    error
	}{
		"one byte":                {content: []byte("\n"), want: ErrForeign},
		"text":                    {content: bytes.Repeat([]byte("name,number\n"), 1000), want: ErrForeign},
		"another's tables":        {script: "CREATE TABLE events (x)", want: ErrForeign},
		"another's, in WAL mode":  {script: "PRAGMA journal_mode = WAL; CREATE TABLE t (x)", want: ErrForeign},
		"another's id, no tables": {script: "PRAGMA application_id = 7", want: ErrForeign},
		"newer":                   {content: log, script: "PRAGMA user_version = 9999", want: ErrNewer},
		"negative version":        {content: log, script: "PRAGMA user_version = -1", want: ErrDamaged},
		"table missing":           {content: log, script: "DROP TABLE events", want: ErrDamaged},
		"cut short":               {content: log[:len(log)/2], want: ErrDamaged},
		"scribbled on":            {content: scribbled(log), want: ErrDamaged},
	} {
		t.Run(name, func(t *testing.T) {
			path := newPath(t)
			must(t, os.WriteFile(path, c.content, 0o600))
			if c.script != "" {
				runSQL(t, path, c.script)
			}
			before := readFile(t, path)
			for _, open := range []func(string) (*DB, error){Open, OpenExisting} {
				_, err := open(path)
				expectFault(t, err, c.want, path)
			}
			if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || !bytes.Equal(before, readFile(t, path)) {
				t.Errorf("the file or its folder was changed: %v", files)
			}
		})
	}
}

// crashCopy copies an open database with its write-ahead log, as a crash would leave them.
func crashCopy(t *testing.T, path string) string {
	copied := newPath(t)
	for _, suffix := range []string{"", "-wal"} {
		must(t, os.WriteFile(copied+suffix, readFile(t, path+suffix), 0o600))
	}
	return copied
}

func TestOurLogSurvivesACrash(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, message("kept"))
	expect(t, openAt(t, crashCopy(t, db.path)), Query{}, "kept")
}

func TestAnothersWriteAheadLogIsNotMerged(t *testing.T) {
	path := newPath(t)
	other, err := sql.Open("sqlite3", path)
	must(t, err)
	defer other.Close()
	_, err = other.Exec("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
	must(t, err)

	path = crashCopy(t, path)
	before := readFile(t, path)
	_, err = Open(path)
	expectFault(t, err, ErrForeign, path)
	if !bytes.Equal(before, readFile(t, path)) {
		t.Error("the file was changed")
	}
}

func TestDamageFoundWhileSearching(t *testing.T) {
	path, log := newPath(t), filledLog(t)
	must(t, os.WriteFile(path, log, 0o600))
	db := openAt(t, path)
	must(t, os.WriteFile(path, scribbled(log), 0o600))
	expectFault(t, db.Search(t.Context(), Query{}, func(Row) error { return nil }), ErrDamaged, path)
}

func TestPathsThatCannotBeALog(t *testing.T) {
	folder := t.TempDir()
	_, err := Open(folder)
	expectFault(t, err, fs.ErrInvalid, folder)
	_, err = Open("")
	expectFault(t, err, fs.ErrInvalid, "")

	file := filepath.Join(folder, "file")
	must(t, os.WriteFile(file, nil, 0o600))
	_, err = Open(filepath.Join(file, "log.db"))
	expectFault(t, err, fs.ErrInvalid, file)
}

func TestUnwritableFolder(t *testing.T) {
	if os.Geteuid() <= 0 {
		t.Skip("permission bits bind neither root nor Windows")
	}
	folder := t.TempDir()
	must(t, os.Chmod(folder, 0o500))
	for _, path := range []string{filepath.Join(folder, "log.db"), filepath.Join(folder, "new", "log.db")} {
		_, err := Open(path)
		expectFault(t, err, fs.ErrPermission, path)
	}
}

func TestReadOnlyLog(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, message("kept"))
	pool, err := connect(db.path, "ro") // what SQLite falls back to for a read-only file
	must(t, err)
	defer pool.Close()

	readOnly := &DB{pool: pool, path: db.path}
	expect(t, readOnly, Query{}, "kept")
	_, err = readOnly.Begin(Source{})
	expectFault(t, err, fs.ErrPermission, db.path)
}

func TestALockedLogIsExplained(t *testing.T) {
	err := explain("log.db", sqlite3.Error{Code: sqlite3.ErrBusy})
	if !strings.Contains(err.Error(), "keeping log.db locked") {
		t.Error(err)
	}
}
