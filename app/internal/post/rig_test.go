package post

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/storage"
)

const tick = 100 * time.Millisecond

var (
	own, boat, medic = RadioPeer(1, false, true), RadioPeer(2, false, true), RadioPeer(3, false, true)
	// everyone has the address of boat.
	everyone = RadioPeer(2, true, true)

	delivered = Outcome{State: Delivered}
	busy      = Outcome{State: Queued, Reason: "busy"}
)

// fakeBearer answers each piece at once. It takes none while it has no answer.
type fakeBearer struct {
	answer  func(Piece) Outcome
	carried []Piece
}

func (*fakeBearer) Own() Peer { return own }

func (b *fakeBearer) Carry(p Piece) <-chan Outcome {
	if b.answer == nil {
		return nil
	}
	b.carried = append(b.carried, p)
	outcome := make(chan Outcome, 1)
	outcome <- b.answer(p)
	return outcome
}

func always(outcome Outcome) func(Piece) Outcome { return func(Piece) Outcome { return outcome } }

// checker is a test, or one run of a property.
type checker interface {
	Helper()
	Fatal(...any)
	Cleanup(func())
}

func must(t checker, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t checker, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal("(-want +got)\n", diff)
	}
}

// rig is an office whose time the test steps.
type rig struct {
	*Office
	*fakeBearer
	t    checker
	path string
	now  time.Time
}

func newRig(t *testing.T) *rig { return rigAt(t, filepath.Join(t.TempDir(), "log.db")) }

func rigAt(t checker, path string) *rig {
	db, err := storage.Open(path)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	bearer := &fakeBearer{}
	return &rig{Open(db, bearer), bearer, t, path, time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)}
}

func (r *rig) pass(d time.Duration) {
	for range d / tick {
		r.now = r.now.Add(tick)
		r.Step(r.now)
	}
}

func (r *rig) hear(from Peer, texts ...string) {
	for _, text := range texts {
		r.Arrive(Piece{Peer: from, Sender: from.Address, Text: text})
	}
	r.pass(tick)
}

func (r *rig) thread(peer Peer) []Message {
	thread, err := r.Thread(peer, 1<<30)
	must(r.t, err)
	return thread
}

// expect compares a conversation with lines of "state (reason): text".
func (r *rig) expect(peer Peer, want ...string) {
	r.t.Helper()
	var got []string
	for _, m := range r.thread(peer) {
		if m.Reason != "" {
			m.State += " (" + m.Reason + ")"
		}
		got = append(got, m.State+": "+Text(&m))
	}
	same(r.t, got, want)
}

func (r *rig) expectCarried(want ...string) {
	r.t.Helper()
	var got []string
	for _, p := range r.carried {
		got = append(got, p.Text)
	}
	r.carried = nil
	same(r.t, got, want)
}

// airTexts returns the pieces of a message as they are sent.
func airTexts(id int64, pieces []string) []string {
	texts := slices.Clone(pieces)
	for i := range texts {
		texts[i] = partOf(&Message{ID: id, Pieces: pieces, Gone: i}).onAir()
	}
	return texts
}
