package voice

import (
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const groupA, groupB, groupE, groupN numbering.Address = 1, 2, 3, 4

func callOf(letter rune) *monitor.Call {
	c := &monitor.Call{Emergency: letter == 'e'}
	// c is another site's copy of a, and i is a call to the individual with a's address.
	dst := map[rune]numbering.Address{'a': groupA, 'c': groupA, 'i': groupA, 'b': groupB, 'e': groupE, 'n': groupN}[letter]
	c.Freq, c.Parties = int64(letter), pdu.Parties{Src: numbering.Address(letter), Dst: dst, Group: letter != 'i'}
	c.Talker.Parties = c.Parties
	return c
}

// scan gives each line's call a burst for each of its letters, and returns whose were played in each
// 60 ms. Call n cannot be played.
func scan(rules Rules, lines ...string) string {
	var played []byte
	var last numbering.Address
	s := &Scanner{Unplayable: func() bool { return last == 'n' }}
	s.Play = func(b Burst) { last, played = b.Talker.Src, append(played, byte(b.Talker.Src)) }
	s.Follow(rules)
	for i := range len(lines[0]) {
		before := len(played)
		for _, line := range lines {
			if line[i] != '.' {
				s.Hear(time.Duration(i)*burst.FrameTime, callOf(rune(line[i])), link.VoiceFrames{})
			}
		}
		if len(played) == before {
			played = append(played, '.')
		}
	}
	return string(played)
}

func TestTheScannerChoosesOneCall(t *testing.T) {
	on, only := Rules{On: true}, func(a numbering.Address) []numbering.Address { return []numbering.Address{a} }
	pause := strings.Repeat(".", int(linger/burst.FrameTime))
	for name, c := range map[string]struct {
		rules Rules
		lines []string
		want  string
	}{
		"off":                          {Rules{}, []string{"eee"}, "..."},
		"the first keeps it":           {on, []string{".bbb", "aaaa"}, "aaaa"},
		"a reply is waited for":        {on, []string{".bbbb", "a...a"}, "a...a"},
		"but not for ever":             {on, []string{"a" + pause + "..", "." + strings.Repeat("b", len(pause)+2)}, "a" + pause + "bb"},
		"muted":                        {Rules{On: true, Muted: only(groupA)}, []string{"aaaa", "..bb"}, "..bb"},
		"muting spares an individual":  {Rules{On: true, Muted: only(groupA)}, []string{"ii"}, "ii"},
		"held":                         {Rules{On: true, Hold: groupB}, []string{"aaaa", "eeee", "..bb"}, "..bb"},
		"held though muted":            {Rules{On: true, Hold: groupB, Muted: only(groupB)}, []string{"bb"}, "bb"},
		"priority cuts in":             {Rules{On: true, Priority: only(groupB)}, []string{"..bb", "aaaa"}, "aabb"},
		"an emergency cuts into that":  {Rules{On: true, Priority: only(groupB)}, []string{"..ee", "bbbb"}, "bbee"},
		"two sites are not doubled":    {on, []string{"aa......", "cccccccc"}, "aa....cc"},
		"an unplayable call gives way": {on, []string{".aaaaaaaaa", "nnnnnnnnnn"}, "nnnnnnaaaa"},
	} {
		if got := scan(c.rules, c.lines...); got != c.want {
			t.Errorf("%s: %s was played, not %s", name, got, c.want)
		}
	}
}

func TestTheScannerTellsWhatItPlaysAndFollowsNewRulesAtOnce(t *testing.T) {
	s := &Scanner{Play: func(Burst) {}, Unplayable: func() bool { return false }}
	expect := func(at time.Duration, want numbering.Address) {
		t.Helper()
		if call, playing := s.Playing(at); playing != (want != 0) || playing && call.Dst != want {
			t.Errorf("at %v it plays %d (%t), not %d", at, call.Dst, playing, want)
		}
	}
	s.Follow(Rules{On: true})
	expect(0, 0)
	s.Hear(time.Minute, callOf('a'), link.VoiceFrames{})
	expect(time.Minute, groupA)
	expect(time.Minute+linger, 0)
	expect(0, 0) // The user has gone back in a recording.
	s.Follow(Rules{On: true, Muted: []numbering.Address{groupA}})
	expect(time.Minute, 0)
	s.Hear(time.Minute, callOf('b'), link.VoiceFrames{})
	expect(time.Minute, groupB)
}
