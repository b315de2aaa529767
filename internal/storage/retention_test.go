package storage

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"time"
)

func recordedCall(text string, speech []byte) Entry {
	return Entry{Kind: "call", Search: text, JSON: []byte(text), Speech: speech}
}

func TestSpeechIsKeptWithItsRow(t *testing.T) {
	db, longest := newLog(t), bytes.Repeat([]byte{0, 0xFF}, MaxSpeech/2)
	begin(t, db, Source{}, recordedCall("none", nil), recordedCall("longest", longest), recordedCall("too long", append(longest, 1)))
	rows := search(t, db, Query{OldestFirst: true})
	for i, want := range [][]byte{nil, longest, nil} {
		if got, err := db.Speech(rows[i].ID); err != nil || !bytes.Equal(got, want) || rows[i].HasSpeech != (want != nil) {
			t.Errorf("%s: %d bytes, marked %t, %v", rows[i].JSON, len(got), rows[i].HasSpeech, err)
		}
	}
}

func TestNotesAreSearchedReplacedAndRemoved(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{}, message("fire"), message("flood"))
	must(t, db.SetNote(1, "wrong"))
	must(t, db.SetNote(1, " 已回复 ＯＫ\n"))
	if rows := search(t, db, Query{Text: "fire 复 ok"}); len(rows) != 1 || rows[0].Note != "已回复 ＯＫ" {
		t.Errorf("%+v", rows)
	}
	expect(t, db, Query{Text: "wrong"})
	if err := db.SetNote(1, strings.Repeat("长", MaxNote+1)); !errors.Is(err, fs.ErrInvalid) {
		t.Error(err)
	}
	if err := db.SetNote(3, "x"); !errors.Is(err, fs.ErrNotExist) {
		t.Error(err)
	}
	must(t, db.SetNote(1, " "))
	expect(t, db, Query{Text: "复"})
}

func TestReplayingAnInterruptedRecordingKeepsItsNotes(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{Identity: "a"}, message("noted"), message("plain"))
	must(t, db.SetNote(1, "mine"))
	begin(t, db, Source{Identity: "a"}, message("again"))
	expect(t, db, Query{}, "again", "noted")
}

func TestPruningSparesTheYoungTheNotedAndTheStillHeard(t *testing.T) {
	const day = 24 * time.Hour
	db, now := newLog(t), noon.Add(10*day)
	must(t, begin(t, db, Source{Start: noon, Identity: "gone"}, recordedCall("old", []byte{1})).Finish())
	young := message("young")
	young.T = 3 * day
	beacon := Entry{JSON: []byte("beacon"), RepeatKey: "b", RepeatGap: 10 * day}
	running := begin(t, db, Source{Start: noon}, recordedCall("noted", []byte{2}), message("old too"), beacon, young)
	beacon.T = 9 * day
	must(t, running.Add([]Entry{beacon}))
	must(t, db.SetNote(2, "keep"))

	for _, c := range []struct{ days, want int }{{0, 0}, {10, 0}, {7, 2}} {
		must(t, db.SetRetention(c.days))
		expired, err := db.Expired(t.Context(), now, c.days)
		must(t, err)
		if removed, err := db.Prune(t.Context(), now, nil); err != nil || removed != c.want || expired != c.want {
			t.Errorf("%d days: %d foretold and %d removed, %v", c.days, expired, removed, err)
		}
	}
	expect(t, db, Query{}, "young", "beacon", "noted")
	if recordings := countOf(t, db, "speech"); recordings != 1 {
		t.Errorf("%d recordings are left", recordings)
	}
	expectLogged(t, db, "gone", false)
	if err := db.SetRetention(-1); !errors.Is(err, fs.ErrInvalid) {
		t.Error(err)
	}
}

func TestPruningCanBeCancelledAndTakesWordsFromTheIndex(t *testing.T) {
	db := newLog(t)
	begin(t, db, Source{Start: noon}, slices.Repeat([]Entry{message("secret")}, 2*blockRows)...)
	must(t, db.SetRetention(1))
	ctx, cancel := context.WithCancel(t.Context())
	removed, err := db.Prune(ctx, noon.AddDate(1, 0, 0), func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) || removed != blockRows-1 {
		t.Errorf("%d removed, %v", removed, err)
	}
	if left := countOf(t, db, "word_shelves WHERE instr(words, CAST('secret' AS BLOB))"); left != 1 {
		t.Errorf("%d blocks hold the word", left)
	}
}
