package storage

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// version1 is a log as the first release wrote it. Never edit it: users hold such files.
const version1 = `
PRAGMA journal_mode = WAL;
PRAGMA application_id = 1346655300;
PRAGMA user_version = 1;
CREATE TABLE sessions (
    id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, simulated INTEGER NOT NULL,
    start_us INTEGER NOT NULL, identity TEXT NOT NULL, finished INTEGER NOT NULL DEFAULT 0);
CREATE INDEX sessions_by_identity ON sessions (identity);
CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    session INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    kind TEXT NOT NULL, t_ns INTEGER NOT NULL, last_t_ns INTEGER NOT NULL, repeats INTEGER NOT NULL,
    freq_hz INTEGER NOT NULL, src INTEGER NOT NULL, dst INTEGER NOT NULL,
    search TEXT NOT NULL, json TEXT NOT NULL);
CREATE INDEX events_by_time ON events (session, t_ns);
CREATE INDEX events_by_kind ON events (session, kind, t_ns);
INSERT INTO sessions VALUES
    (1, 'site.cu8', 0, 1772366400000000, 'f00d', 1),
    (2, 'demo', 1, 1772370000000000, '', 0);
INSERT INTO events VALUES
    (1, 1, 'pdu', 60000000, 9000000000, 150, 382087500, 0, 0, 'c_aloha 382.0875', '{"event":"pdu"}'),
    (2, 2, 'message', 2000000000, 2000000000, 1, 382087500, 7, 8, 'sos 应急', '{"text":"ＳＯＳ 应急"}');
`

func TestVersion1OpensWhole(t *testing.T) {
	path := newPath(t)
	runSQL(t, path, version1)
	db := openAt(t, path)

	sent := noon.Add(time.Hour + 2*time.Second)
	want := []Row{
		{ID: 2, Kind: "message", At: sent, LastAt: sent, Repeats: 1, Source: "demo", Simulated: true, JSON: []byte(`{"text":"ＳＯＳ 应急"}`)},
		{ID: 1, Kind: "pdu", At: noon.Add(60 * time.Millisecond), LastAt: noon.Add(9 * time.Second), Repeats: 150, Source: "site.cu8", JSON: []byte(`{"event":"pdu"}`)},
	}
	if diff := cmp.Diff(want, search(t, db, Query{})); diff != "" {
		t.Error(diff)
	}
	expectLogged(t, db, "f00d", true)
	begin(t, db, Source{}, message("new SOS"))
	expect(t, db, Query{Text: "SOS"}, "new SOS", `{"text":"ＳＯＳ 应急"}`)
}

func TestVersion1IsIndexedAndTakesNotes(t *testing.T) {
	path := newPath(t)
	runSQL(t, path, version1+`WITH RECURSIVE n (id) AS (SELECT 3 UNION ALL SELECT id + 1 FROM n WHERE id < 9000)
		INSERT INTO events SELECT id, 2, 'pdu', 3e9 + id, 3e9 + id, 1, 0, 0, 0, 'tv_grant', '{}' FROM n`)
	db := openAt(t, path)
	if version, err := schemaVersion(db.pool, path, len(migrations)); err != nil || version != len(migrations) {
		t.Errorf("version %d, %v", version, err)
	}
	if blocks := countOf(t, db, "word_spans WHERE session = 2"); blocks != 2 {
		t.Errorf("%d blocks are indexed", blocks)
	}
	if rows := search(t, db, Query{Text: "grant"}); len(rows) != 8998 {
		t.Errorf("%d grants are found", len(rows))
	}
	expect(t, db, Query{Text: "急", Parties: []string{"8"}}, `{"text":"ＳＯＳ 应急"}`)
	must(t, db.SetNote(1, "干扰"))
	expect(t, db, Query{Text: "扰"}, `{"event":"pdu"}`)
	if days, err := db.Retention(); days != 0 || err != nil {
		t.Errorf("retention is %d days: %v", days, err)
	}
}

func TestVersion1GainsEveryLaterTable(t *testing.T) {
	path := newPath(t)
	runSQL(t, path, version1)
	db, fresh := openAt(t, path), newLog(t)
	layout := func(db *DB) (columns string) {
		must(t, db.pool.QueryRow(`SELECT group_concat(m.name || '.' || coalesce(c.name, ''), ' ' ORDER BY m.name, c.cid)
			FROM sqlite_master m LEFT JOIN pragma_table_info(m.name) c`).Scan(&columns))
		return columns
	}
	if diff := cmp.Diff(layout(fresh), layout(db)); diff != "" {
		t.Error(diff)
	}
	if countOf(t, db, "pragma_integrity_check WHERE integrity_check != 'ok'")+countOf(t, db, "pragma_foreign_key_check") > 0 {
		t.Error("the migrated log fails SQLite's checks")
	}
	want := Message{At: noon, Peer: Peer{Bearer: "pdt", Address: "7"}, Pieces: []string{"应急", ""}, Tag: "k", State: "queued", Unread: true}
	must(t, db.SaveMessage(&want))
	got, err := openAt(t, path).Outbox()
	if diff := cmp.Diff([]Message{want}, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestAFailedMigrationKeepsTheStepsBeforeIt(t *testing.T) {
	db := newLog(t)
	steps := append(slices.Clone(migrations), "CREATE TABLE whole (x)", "CREATE TABLE half (x); not SQL")
	if db.migrate(steps) == nil {
		t.Fatal("bad SQL was accepted")
	}
	if version, err := schemaVersion(db.pool, db.path, len(steps)); err != nil || version != len(steps)-1 {
		t.Errorf("version %d, %v", version, err)
	}
	// This fails if the whole step runs again, or if the failed one left its table.
	steps[len(steps)-1] = "CREATE TABLE half (x); SELECT * FROM whole"
	must(t, db.migrate(steps))
}
