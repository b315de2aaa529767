package main

import (
	"fmt"
	"sync"

	"pdtdesk/internal/radio/bench"
)

// trials is how many times each point starts afresh, with its own timing, offset and noise.
const trials = 4

type sensitivity struct {
	pdus  int
	total bench.Score
}

func (s *sensitivity) point(run func(pdus int, seed uint64) bench.Score, ebN0 float64) (sum bench.Score) {
	var scores [trials]bench.Score
	var group sync.WaitGroup
	for i := range scores {
		group.Go(func() { scores[i] = run(s.pdus/trials, uint64(10*ebN0+100)*trials+uint64(i)) })
	}
	group.Wait()
	for _, score := range scores {
		sum.Add(score)
	}
	return sum
}

func (s *sensitivity) receiver(c bench.Condition, ebN0 float64) bench.Score {
	score := s.point(func(pdus int, seed uint64) bench.Score { return c.Trial(ebN0, pdus, seed).Run() }, ebN0)
	s.total.Add(score)
	return score
}

func percent(score bench.Score) string {
	if score.Wrong > 0 {
		return fmt.Sprintf("%.1f%%, %d wrong", 100*score.Share(), score.Wrong)
	}
	return fmt.Sprintf("%.1f%%", 100*score.Share())
}

func headings(conditions []bench.Condition, first ...string) []string {
	for _, c := range conditions {
		first = append(first, c.Name)
	}
	return first
}

func (s *sensitivity) measure(v *verdicts) {
	table("White noise", headings(bench.Steady, "Eb/N0, dB", "Ideal discriminator")...)
	for _, ebN0 := range []float64{0, 1, 2, 3, 4.5, 6} {
		baseline := s.point(func(pdus int, seed uint64) bench.Score { return bench.Discriminator(ebN0, pdus, seed) }, ebN0)
		cells := []string{fmt.Sprint(ebN0), percent(baseline)}
		for i, c := range bench.Steady {
			score := s.receiver(c, ebN0)
			if cells = append(cells, percent(score)); i == 0 && (ebN0 == 3 || ebN0 == 4.5) {
				v.add(score.Share() >= 0.9, fmt.Sprintf("90%% of control PDUs at %g dB", ebN0), "%s; the ideal discriminator gets %s", percent(score), percent(baseline))
			}
		}
		row(cells...)
	}

	table("Impairments", "Impairment", "3 dB", "12 dB")
	worst := 1.0
	for _, c := range bench.Impaired {
		score := s.receiver(c, 12)
		worst = min(worst, score.Share())
		row(c.Name, percent(s.receiver(c, 3)), percent(score))
	}
	v.add(worst >= 0.95, "95% under each impairment at 12 dB", "%.1f%% at worst", 100*worst)

	table("Rayleigh fading at 385 MHz", headings(bench.Faded, "Mean Eb/N0, dB")...)
	for _, ebN0 := range []float64{3, 6, 9, 12, 15, 20, 30} {
		cells := []string{fmt.Sprint(ebN0)}
		for _, c := range bench.Faded {
			cells = append(cells, percent(s.receiver(c, ebN0)))
		}
		row(cells...)
	}
	wrong := fmt.Sprintf("%d in %d sent", s.total.Wrong, s.total.Sent)
	if s.total.Wrong > 0 {
		wrong += ", such as " + s.total.FirstWrong
	}
	v.add(s.total.Wrong == 0, "No wrong PDU believed", "%s", wrong)
}
