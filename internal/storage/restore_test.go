package storage

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func fileOf(t *testing.T, content []byte) string {
	path := newPath(t)
	must(t, os.WriteFile(path, content, 0o600))
	return path
}

func backupOf(t *testing.T, entries ...Entry) string {
	db, path := newLog(t), newPath(t)
	begin(t, db, Source{}, entries...)
	must(t, db.Backup(t.Context(), path, nil))
	return path
}

func expectFiles(t *testing.T, beside string, want ...string) {
	t.Helper()
	files, err := os.ReadDir(filepath.Dir(beside))
	must(t, err)
	var got []string
	for _, file := range files {
		got = append(got, file.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestARestoreTakesEffectOnAnOpenLog(t *testing.T) {
	db, backup := newLog(t), newPath(t)
	begin(t, db, Source{}, recordedCall("before", []byte{7}))
	runSQL(t, db.path, "CREATE TABLE later (x); INSERT INTO later VALUES (1)")
	must(t, db.Backup(t.Context(), backup, nil))
	runSQL(t, db.path, "DELETE FROM later")
	beacon := Entry{JSON: []byte("beacon"), RepeatKey: "b"}
	running := begin(t, db, Source{Identity: "a"}, message("after"), beacon)
	saved := readFile(t, backup)

	for _, restore := range []func() (string, error){
		func() (string, error) { return db.Restore(t.Context(), backup, nil) },
		func() (string, error) { return Restore(t.Context(), db.path, backup, nil) },
	} {
		replaced := texts(search(t, db, Query{}))
		kept, err := restore()
		must(t, err)
		expect(t, openAt(t, kept), Query{}, replaced...)
		expect(t, db, Query{}, "before")
		must(t, running.Add([]Entry{beacon}))
		expect(t, db, Query{}, "beacon", "before")
	}
	must(t, running.Finish())
	expectLogged(t, db, "a", false)
	if countOf(t, db, "later") != 1 || countOf(t, db, "speech") != 1 {
		t.Error("a table was not restored")
	}
	if expectFiles(t, backup, "log.db"); !bytes.Equal(saved, readFile(t, backup)) {
		t.Error("the backup was changed")
	}
}

func TestAVersion1BackupIsRestoredAndLeftAsItWas(t *testing.T) {
	db, backup := newLog(t), newPath(t)
	runSQL(t, backup, version1)
	before := readFile(t, backup)
	_, err := db.Restore(t.Context(), backup, nil)
	must(t, err)
	must(t, db.SetNote(1, "note"))
	expect(t, db, Query{Text: "note"}, `{"event":"pdu"}`)
	if expectFiles(t, backup, "log.db"); !bytes.Equal(before, readFile(t, backup)) {
		t.Error("the backup was changed")
	}
}

func TestADamagedLogIsRestoredAndKept(t *testing.T) {
	log, backup := filledLog(t), backupOf(t, message("saved"))
	for name, content := range map[string][]byte{
		"scribbled on": scribbled(log), "cut short": log[:len(log)/2], "no header": append(make([]byte, 100), log[100:]...),
	} {
		path := fileOf(t, content)
		kept, err := Restore(t.Context(), path, backup, nil)
		must(t, err)
		if !bytes.Equal(content, readFile(t, kept)) {
			t.Errorf("%s: it was not kept as it was", name)
		}
		expect(t, openAt(t, path), Query{}, "saved")
	}
}

func TestDamageToAnOpenLogSparesTheLastBackupAndIsMendedByIt(t *testing.T) {
	log, backup := filledLog(t), backupOf(t, message("saved"))
	db := openAt(t, fileOf(t, log))
	must(t, os.WriteFile(db.path, scribbled(log), 0o600))
	expectFault(t, db.Backup(t.Context(), backup, nil), ErrDamaged, db.path)
	expectFiles(t, backup, "log.db")
	_, err := db.Restore(t.Context(), backup, nil)
	must(t, err)
	expect(t, db, Query{}, "saved")
}

func TestABadBackupChangesNothing(t *testing.T) {
	db, log := newLog(t), filledLog(t)
	begin(t, db, Source{}, message("mine"))
	newer, lostIndex := fileOf(t, log), fileOf(t, log)
	runSQL(t, newer, "PRAGMA user_version = 9999")
	// Only the whole check compares an index with its table.
	runSQL(t, lostIndex, `PRAGMA writable_schema = ON;
		UPDATE sqlite_master SET sql = 'CREATE INDEX events_by_time ON events (kind, t_ns)' WHERE name = 'events_by_time'`)
	for backup, want := range map[string]error{
		fileOf(t, scribbled(log)): ErrDamaged, lostIndex: ErrDamaged, fileOf(t, []byte("text")): ErrForeign, newer: ErrNewer,
		fileOf(t, nil): fs.ErrNotExist, newPath(t): fs.ErrNotExist, db.path: fs.ErrInvalid,
	} {
		_, err := db.Restore(t.Context(), backup, nil)
		expectFault(t, err, want, backup)
	}
	expect(t, db, Query{}, "mine")
	expectFiles(t, db.path, "log.db", "log.db-shm", "log.db-wal")
}

func TestAnotherProgramsDatabaseIsNotReplaced(t *testing.T) {
	path := newPath(t)
	runSQL(t, path, "CREATE TABLE t (x)")
	_, err := Restore(t.Context(), path, backupOf(t), nil)
	expectFault(t, err, ErrForeign, path)
	expectFiles(t, path, "log.db")
}

func TestARestoreCancelledAtAnyStageChangesNothing(t *testing.T) {
	db, backup := newLog(t), backupOf(t, slices.Repeat([]Entry{recordedCall("long", make([]byte, MaxSpeech))}, 9)...)
	begin(t, db, Source{}, message("mine"))
	for _, at := range []float64{0, 0.5, 0.75} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := db.Restore(ctx, backup, func(done float64) {
			if done > at {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("at %v: %v", at, err)
		}
		expect(t, db, Query{}, "mine")
		expectFiles(t, db.path, "log.db", "log.db-shm", "log.db-wal")
	}
}

func TestARestoreThatFillsTheDiskChangesNothing(t *testing.T) {
	db, backup := newLog(t), backupOf(t, message(strings.Repeat("x", 1<<20)))
	begin(t, db, Source{}, message("mine"))
	// The page limit belongs to a connection, and the restore takes the one that is idle.
	_, err := db.pool.Exec("PRAGMA max_page_count = 100")
	must(t, err)
	_, err = db.Restore(t.Context(), backup, nil)
	expectFault(t, err, ErrFull, db.path)
	expect(t, db, Query{}, "mine")
	expectFiles(t, db.path, "log.db", "log.db-shm", "log.db-wal")
}

func TestABackupIsOneMomentOfALogThatIsBeingWritten(t *testing.T) {
	db, backup := newLog(t), newPath(t)
	session := begin(t, db, Source{}, slices.Repeat([]Entry{recordedCall("long", make([]byte, MaxSpeech))}, 9)...)
	must(t, db.Backup(t.Context(), backup, func(float64) { must(t, session.Add([]Entry{message("meanwhile")})) }))
	if saved, now := countOf(t, openAt(t, backup), "events"), countOf(t, db, "events"); saved != 9 || now < 11 {
		t.Errorf("the backup has %d rows of %d", saved, now)
	}
	for _, own := range []string{db.path, db.path + "-wal"} {
		expectFault(t, db.Backup(t.Context(), own, nil), fs.ErrInvalid, own)
	}
}
