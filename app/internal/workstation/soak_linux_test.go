package workstation

import (
	"flag"
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/soak"
	"pdtdesk/internal/storage"
)

var shift = flag.Duration("shift", time.Hour, "how much simulated time the soak plays")

// BenchmarkSoak plays an endless scenario as the window does, from samples to the log, but unpaced.
func BenchmarkSoak(b *testing.B) {
	const readingsTaken, pullEvery = 48, 10 * time.Second
	log, err := storage.Open(filepath.Join(b.TempDir(), "log.db"))
	if err != nil {
		b.Fatal(err)
	}
	defer log.Close()
	p, err := Play(Input{Name: "testdata/shift.toml", Endless: true}, log)
	if err != nil {
		b.Fatal(err)
	}
	// The player's own goroutine ends, so that this one can step it.
	p.cancel()
	p.work.Wait()

	var readings []soak.Reading
	var frame Frame
	for at := pullEvery; at <= *shift; at += pullEvery {
		for p.pipeline.Time() < at && !p.ended {
			p.step()
		}
		p.Update(&frame)
		p.Emulation().State()
		if state := p.State(); state.Ended || state.StorageFault != nil {
			b.Fatalf("stopped at %v: %v, %v", state.Time, state.Fault, state.StorageFault)
		}
		if at >= *shift*time.Duration(len(readings)+1)/readingsTaken {
			r, err := soak.Read()
			if err != nil {
				b.Fatal(err)
			}
			fmt.Printf("%v: %v\n", at, r)
			readings = append(readings, r)
		}
	}
	dropped, _ := p.logger.Trouble()
	if err := p.Close(); err != nil || dropped > 0 {
		b.Errorf("%d events were not logged: %v", dropped, err)
	}
	soak.Judge(b, readings)

	// A network that had fallen silent would be flat too. Each minute's round ends with this text.
	var rounds int
	if err := log.Search(b.Context(), storage.Query{Text: "本轮结束", Kinds: []string{report.Message}}, func(storage.Row) error {
		rounds++
		return nil
	}); err != nil || float64(rounds) < 0.95*shift.Minutes() {
		b.Errorf("the log holds %d rounds: %v", rounds, err)
	}
	b.ReportMetric(float64(rounds), "rounds")
}
