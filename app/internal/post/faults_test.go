package post

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/storage"
)

// victimVariable makes the test program work the database that it names, until it is killed.
const victimVariable = "POST_TEST_VICTIM"

// workUntilKilled prints each message once the office shows it. It ends by itself only if it is orphaned.
func workUntilKilled(t *testing.T, path string) {
	fmt.Println("opening")
	r := rigAt(t, path)
	r.answer = always(delivered)
	for i := range 10_000 {
		text := fmt.Sprint(os.Getpid(), "-", i)
		must(t, r.SendText(boat, text+first+second, false))
		fmt.Println("shown", text+first+second)
		r.hear(medic, airTexts(int64(i), []string{text, third})...)
		must(t, r.Summary().Fault)
		fmt.Println("shown", text+third)
		r.pass(3 * tick)
	}
}

// killVictim returns what the victim showed. It is killed a moment after it has printed so many lines.
func killVictim(t *testing.T, path string, lines int, moment time.Duration) (shown []string) {
	victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), victimVariable+"="+path)
	output, err := victim.StdoutPipe()
	must(t, err)
	must(t, victim.Start())
	for scanner := bufio.NewScanner(output); scanner.Scan(); {
		if text, ok := strings.CutPrefix(scanner.Text(), "shown "); ok {
			shown = append(shown, text)
		} else if scanner.Text() != "opening" {
			t.Error(scanner.Text())
		}
		if lines--; lines == 0 {
			time.Sleep(moment)
			must(t, victim.Process.Kill())
		}
	}
	if victim.Wait() == nil {
		t.Fatal("the victim ended by itself")
	}
	return shown
}

func TestEveryMessageThatWasShownOutlivesAKill(t *testing.T) {
	if path := os.Getenv(victimVariable); path != "" {
		workUntilKilled(t, path)
		return
	}
	random, path := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "log.db")
	var shown []string
	// The first kills fall while the database is being made, and each victim starts on what the last one left.
	for round := range 20 {
		shown = append(shown, killVictim(t, path, 1+max(round-5, 0)*random.IntN(4), time.Duration(random.IntN(3000))*time.Microsecond)...)
	}
	r := rigAt(t, path)
	r.answer = always(delivered)
	r.pass(time.Duration(len(shown)) * time.Second)
	stored := map[string]int{}
	for _, m := range append(r.thread(boat), r.thread(medic)...) {
		if stored[Text(&m)]++; m.State != Delivered && m.State != Received {
			t.Errorf("%+v was not finished", m)
		}
	}
	for _, text := range shown {
		if stored[text] != 1 {
			t.Errorf("%s is stored %d times", text, stored[text])
		}
	}
	if len(shown) < 50 {
		t.Errorf("only %d messages were shown", len(shown))
	}
	// A backup passes SQLite's integrity check.
	must(t, r.db.Backup(t.Context(), path+".backup", nil))
}

func TestDamageIsToldAndTheFileIsLeftAsItWas(t *testing.T) {
	r := newRig(t)
	must(t, r.SendText(boat, "甲", false))
	must(t, r.db.Close())
	damaged, err := os.ReadFile(r.path)
	must(t, err)

	// The damage comes to a database that is open, and has not read its messages yet.
	db, err := storage.Open(r.path)
	must(t, err)
	const page = 4096
	at := bytes.Index(damaged, []byte("甲")) / page * page
	copy(damaged[at:], bytes.Repeat([]byte{0xFF}, page))
	must(t, os.WriteFile(r.path, damaged, 0o600))
	r.Office, r.answer = Open(db, r.fakeBearer), always(delivered)
	r.hear(medic, "乙")
	if s, err := r.Summary(), r.SendText(boat, "丙", false); !errors.Is(err, storage.ErrDamaged) || !errors.Is(s.Fault, storage.ErrDamaged) || len(s.Unsaved) != 1 {
		t.Errorf("%v, %+v", err, s)
	}
	r.pass(time.Second)
	r.expectCarried()
	must(t, db.Close())

	if _, err := storage.Open(r.path); !errors.Is(err, storage.ErrDamaged) {
		t.Error(err)
	}
	if now, _ := os.ReadFile(r.path); !bytes.Equal(now, damaged) {
		t.Error("the damaged file was changed")
	}
}

func TestWithNoDatabaseNothingIsSentAndWhatComesIsHeldWithinABound(t *testing.T) {
	bearer := &fakeBearer{answer: always(delivered)}
	r := &rig{Office: Open(nil, bearer), fakeBearer: bearer, t: t}
	if err := r.SendText(boat, "甲", false); err == nil || !strings.Contains(err.Error(), "database is not open") {
		t.Error(err)
	}
	for i := range maxUnsaved + 3 {
		r.Arrive(Piece{Peer: boat, Text: fmt.Sprint(i)})
	}
	r.pass(tick)
	r.expectCarried()
	r.expect(boat)
	if s := r.Summary(); s.Fault == nil || len(s.Unsaved) != maxUnsaved || s.Unsaved[0].Text != "0" || s.Dropped != 3 {
		t.Errorf("%v: %d unsaved, %d dropped", s.Fault, len(s.Unsaved), s.Dropped)
	}
}
