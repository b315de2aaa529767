package main

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/storage"
)

// BenchmarkDemoIsReady times the program from its launch to the demo's carriers in the waterfall.
// The first start makes the log and fills the caches of fonts and shaders.
func BenchmarkDemoIsReady(b *testing.B) {
	const starts, target = 7, 2 * time.Second
	s := newSession(b)
	drawn := func() bool { return s.pixels(380, 200, 900, 330, hot) > 0 }
	var waits, work []time.Duration
	for range starts {
		s.await("an empty screen", func() bool { return !drawn() })
		began := time.Now()
		s.run("demo")
		s.awaitEvery(20*time.Millisecond, "the waterfall", drawn)
		waits, work = append(waits, time.Since(began)), append(work, s.cpuTime())
		s.focus()
		s.quit(storage.Query{})
	}
	first := waits[0]
	slices.Sort(waits)
	slices.Sort(work)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(first.Seconds(), "s-first")
	b.ReportMetric(waits[starts/2].Seconds(), "s-median")
	b.ReportMetric(work[starts/2].Seconds(), "CPU-s-median")
	if max(first, waits[starts/2]) > target {
		b.Errorf("ready in %v at first, and %v in the median, on %v of CPU; the target is %v", first, waits[starts/2], work[starts/2], target)
	}
}

// BenchmarkDemoMemory takes the peak over a whole demo on the Monitor, and two tours of the screens.
func BenchmarkDemoMemory(b *testing.B) {
	const targetMB = 400
	s := start(b, "demo")
	s.await("the end of the demo", func() bool {
		time.Sleep(time.Second)
		return s.logged(storage.Query{Text: "演练结束"}) > 0
	})
	b.ReportMetric(s.statusMB("VmHWM"), "peak-MB-on-Monitor")
	s.xdotool("key", "ctrl+5")
	s.awaitTitle("Settings")
	s.tour(2 * time.Second)
	s.tour(2 * time.Second)
	peak := s.statusMB("VmHWM")
	b.ReportMetric(0, "ns/op")
	if b.ReportMetric(peak, "peak-MB"); peak > targetMB {
		b.Errorf("the peak is %.0f MB; the target is %d", peak, targetMB)
	}
}

// cpuTime is the program's so far, in user and system mode.
func (s *session) cpuTime() time.Duration {
	const tick = 10 * time.Millisecond
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.program.Process.Pid))
	return time.Duration(number(s, stat, `\) (?:\S+ ){11}(\d+)`)+number(s, stat, `\) (?:\S+ ){12}(\d+)`)) * tick
}
