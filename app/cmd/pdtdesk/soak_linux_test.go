package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"pdtdesk/app/internal/soak"
	"pdtdesk/internal/storage"
)

var shift = flag.Duration("shift", 10*time.Minute, "how long the soak keeps the window open")

const readingFile = "reading.json"

// screenKeys go with Ctrl, and visit every screen.
var screenKeys = []string{"1", "2", "3", "6", "k", "m", "7", "8", "g", "9", "0", "t", "4", "5"}

// answerReadings runs in the program, since only it can count its goroutines.
func answerReadings() {
	asked := make(chan os.Signal, 1)
	signal.Notify(asked, syscall.SIGUSR1)
	go func() {
		for range asked {
			if r, err := soak.Read(); err == nil {
				text, _ := json.Marshal(r)
				_ = os.WriteFile(filepath.Join(os.Getenv("HOME"), readingFile), text, 0o600) // the asker gives up
			}
		}
	}()
}

func (s *session) reading() (r soak.Reading) {
	path := filepath.Join(s.folder, readingFile)
	defer os.Remove(path) //nolint:errcheck // it has just been read
	if err := s.program.Process.Signal(syscall.SIGUSR1); err != nil {
		s.Fatal(err)
	}
	s.await("a reading", func() bool {
		text, _ := os.ReadFile(path)
		return json.Unmarshal(text, &r) == nil
	})
	return r
}

// tour stays on each screen in turn.
func (s *session) tour(stay time.Duration) {
	for _, key := range screenKeys {
		before := s.xdotool("getwindowname", s.window)
		s.xdotool("key", "ctrl+"+key)
		s.await("the screen of Ctrl+"+key, func() bool { return !slices.Contains([]string{"", before}, s.xdotool("getwindowname", s.window)) })
		time.Sleep(stay)
	}
}

// BenchmarkSoak goes round and round the screens of the real window, while the demo plays.
func BenchmarkSoak(b *testing.B) {
	s := start(b, "--screen", "settings", "demo")
	s.awaitTitle("Settings · Demo")
	var readings []soak.Reading
	began := time.Now()
	for time.Since(began) < *shift {
		s.tour(2 * time.Second)
		readings = append(readings, s.reading())
		fmt.Printf("%v: %v\n", time.Since(began).Round(time.Second), readings[len(readings)-1])
	}
	soak.Judge(b, readings)
	b.ReportMetric(s.statusMB("VmHWM"), "peak-MB")
	// A demo that had stopped would be flat too. It ends with this text, every 50 seconds.
	rounds := s.quit(storage.Query{Text: "演练结束", Kinds: []string{"message"}})
	if b.ReportMetric(float64(rounds), "rounds"); rounds < int(shift.Minutes()) {
		b.Errorf("the log holds %d rounds of the demo", rounds)
	}
}
