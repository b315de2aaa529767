package audiotest

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/audio/vocoder"
)

func TestLikenessTellsSpeechApart(t *testing.T) {
	var said, heard [][]int16
	for _, words := range []string{"各组注意，河堤出现管涌", "两名伤员，正在靠岸", "一组收到，马上出发", "radio check, loud and clear", "the north bridge is closed"} {
		speech, codec := Speech(t, words), Codec2(t)
		said, heard = append(said, speech), append(heard, Decode(t, codec, Encode(t, codec, speech, true), true))
	}
	noise, random := make([]int16, 3*vocoder.Rate), rand.New(rand.NewPCG(1, 2))
	for i := range noise {
		noise[i] = int16(random.NormFloat64() * 3000)
	}
	heard = append(heard, noise, make([]int16, vocoder.Rate), nil)
	for i, a := range said {
		for j, b := range heard {
			likeness := Likeness(a, b)
			t.Logf("%d in %d: %.2f", i, j, likeness)
			if likeness > Alike != (i == j) {
				t.Errorf("speech %d in sound %d scores %.2f", i, j, likeness)
			}
		}
	}
}

func TestMatchFindsTheDelay(t *testing.T) {
	speech := Speech(t, "radio check, loud and clear")
	if _, delay := Match(speech, slices.Concat(make([]int16, 5000), speech)); delay != 625*time.Millisecond {
		t.Errorf("a delay of 625 ms is found as %v", delay)
	}
	if _, delay := Match(speech, speech[800:]); delay != -100*time.Millisecond {
		t.Errorf("a start 100 ms late is found as %v", delay)
	}
	interrupted := slices.Concat(speech[:7000], make([]int16, 1000), speech[7000:])
	if likeness := Likeness(speech, interrupted); likeness < Alike {
		t.Errorf("speech with a gap scores %.2f", likeness)
	}
}
