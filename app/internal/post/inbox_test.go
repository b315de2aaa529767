package post

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
)

func TestUnreadMessagesAreCountedByConversation(t *testing.T) {
	r := newRig(t)
	r.hear(boat, "甲", "乙")
	r.Arrive(Piece{Peer: everyone, Sender: medic.Address, Status: new(40)})
	r.Arrive(Piece{Peer: medic, Sender: medic.Address, Encrypted: true, Unreadable: "no-key"})
	r.pass(tick)
	r.expect(boat, "received: 甲", "received: 乙")
	r.expect(medic, "received (no-key): ")
	same(t, r.thread(everyone)[0].Status, new(40))

	type count struct {
		Peer   Peer
		Unread int
	}
	expect := func(total int, want ...count) {
		t.Helper()
		var got []count
		for _, c := range r.Summary().Conversations {
			got = append(got, count{c.Last.Peer, c.Unread})
		}
		same(t, got, want)
		same(t, r.Summary().Unread, total)
	}
	expect(4, count{medic, 1}, count{everyone, 1}, count{boat, 2})
	seen := r.thread(boat)[1].ID
	r.hear(boat, "丙")
	must(t, r.MarkRead(boat, seen))
	expect(3, count{boat, 1}, count{medic, 1}, count{everyone, 1})

	version := r.Summary().Version
	r.pass(time.Minute)
	same(t, r.Summary().Version, version)
}

func TestPiecesAreJoinedOnlyWithTheirOwn(t *testing.T) {
	for name, c := range map[string]struct{ heard, want []string }{
		"a gap is shown":                 {[]string{"(1/3k)甲", "(3/3k)丙"}, []string{"甲[…]丙"}},
		"a lost piece splices no texts":  {[]string{"(2/2k)撤离", "(1/2m)不要", "(2/2m)停留"}, []string{"[…]撤离", "不要停留"}},
		"the same text is sent twice":    {[]string{"(1/2k)甲", "(2/2k)乙", "(1/2m)甲", "(2/2m)乙"}, []string{"甲乙", "甲乙"}},
		"a tag comes round again":        {[]string{"(1/2k)甲", "(2/2k)乙", "(1/2k)丙", "(2/2k)丁"}, []string{"甲乙", "丙丁"}},
		"typed marks":                    {[]string{"(1/2)甲", "(2/2)乙", "(2/2)乙", "(1/2)甲", "(2/2)丙"}, []string{"甲乙", "甲丙"}},
		"a short text may be said twice": {[]string{"收到", "收到"}, []string{"收到", "收到"}},
		"what only looks like a mark":    {[]string{"(3/2)甲", "(1/2)", "(1/1k)(1/2)乙"}, []string{"(3/2)甲", "(1/2)", "(1/2)乙"}},
		"nothing steers the display":     {[]string{"甲\x1b\u202e乙"}, []string{"甲乙"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.hear(boat, c.heard...)
			for i := range c.want {
				c.want[i] = "received: " + c.want[i]
			}
			r.expect(boat, c.want...)
		})
	}
}

func TestALatePieceIsUnreadAgainAndAVeryLateOneStandsAlone(t *testing.T) {
	r := newRig(t)
	r.hear(boat, "(1/3k)甲")
	must(t, r.MarkRead(boat, r.thread(boat)[0].ID))
	r = rigAt(t, r.path)
	r.hear(boat, "(2/3k)乙")
	same(t, r.Summary().Unread, 1)
	r.now = r.now.Add(joinWithin + time.Minute)
	r.hear(boat, "(3/3k)丙")
	r.expect(boat, "received: 甲乙[…]", "received: […][…]丙")
}

func TestTextsOfAGroupAreJoinedInAnyOrderWithRepeats(t *testing.T) {
	r := newRig(t)
	seeded.Check(t, func(t *rapid.T) {
		r.t = t
		must(t, r.Delete(everyone))
		var (
			want   []string
			pieces []Piece
		)
		// Two senders send two texts each, and have the same tags.
		for i := range 4 {
			text, sender := Clean(first+second+anyText(60).Draw(t, "text")), []Peer{boat, medic}[i%2].Address
			split, err := RadioMeasure(false).Split(text)
			must(t, err)
			for _, sent := range airTexts(int64(i/2), split) {
				pieces = append(pieces, slices.Repeat([]Piece{{Peer: everyone, Sender: sender, Text: sent}}, rapid.IntRange(1, 2).Draw(t, "copies"))...)
			}
			want = append(want, sender+text)
		}
		for _, p := range rapid.Permutation(pieces).Draw(t, "order") {
			r.Arrive(p)
		}
		r.pass(tick)
		var got []string
		for _, m := range r.thread(everyone) {
			got = append(got, m.Sender+Text(&m))
		}
		same(t, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
	})
}
