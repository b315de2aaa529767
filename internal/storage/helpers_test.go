package storage

import (
	"database/sql"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPath(t testing.TB) string { return filepath.Join(t.TempDir(), "log.db") }

func openAt(t testing.TB, path string) *DB {
	t.Helper()
	db, err := Open(path)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

func newLog(t testing.TB) *DB { return openAt(t, newPath(t)) }

func begin(t testing.TB, db *DB, source Source, entries ...Entry) *Session {
	t.Helper()
	session, err := db.Begin(source)
	must(t, err)
	must(t, session.Add(entries))
	return session
}

// message is an entry that is found by its text and known by it afterwards.
func message(text string) Entry { return Entry{Kind: "message", Search: text, JSON: []byte(text)} }

func search(t testing.TB, db *DB, q Query) []Row {
	t.Helper()
	var rows []Row
	must(t, db.Search(t.Context(), q, func(row Row) error {
		rows = append(rows, row)
		return nil
	}))
	return rows
}

func texts(rows []Row) []string {
	var texts []string
	for _, row := range rows {
		texts = append(texts, string(row.JSON))
	}
	return texts
}

func expect(t testing.TB, db *DB, q Query, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, texts(search(t, db, q))); diff != "" {
		t.Errorf("%+v (-want +got):\n%s", q, diff)
	}
}

// runSQL works on a file as another program would.
func runSQL(t testing.TB, path, script string) {
	t.Helper()
	other, err := sql.Open("sqlite3", path)
	must(t, err)
	_, err = other.Exec(script)
	must(t, err)
	must(t, other.Close())
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

// countOf counts the rows of a table, with any condition that follows its name.
func countOf(t testing.TB, db *DB, from string) (count int) {
	t.Helper()
	must(t, db.pool.QueryRow("SELECT count(*) FROM "+from).Scan(&count))
	return count
}
