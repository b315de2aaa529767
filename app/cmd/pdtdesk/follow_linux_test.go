package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	"pdtdesk/internal/radio/live/livetest"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/storage"
)

var follow = flag.Duration("follow", 20*time.Second, "how long the window follows the live stream")

// BenchmarkWindowFollowsSixteenCarriers watches the real window, as its user would, while an rtl_tcp
// server sends a busy band at live pace.
func BenchmarkWindowFollowsSixteenCarriers(b *testing.B) {
	const carriers = 16
	var band bytes.Buffer
	if err := scene.Busy(plan.DefaultRate, carriers).Start().WriteCU8(&band, 200*burst.FrameTime); err != nil {
		b.Fatal(err)
	}
	at := 0
	server := livetest.NewServer(b, livetest.Config{Rate: plan.DefaultRate, Source: livetest.Func(func(p []byte) {
		for len(p) > 0 {
			n := copy(p, band.Bytes()[at:])
			p, at = p[n:], (at+n)%band.Len()
		}
	})})
	s := start(b, "--center", "460M", server.URL())
	s.awaitTitle("Monitor · rtl_tcp")
	s.await("the waterfall", func() bool { return s.pixels(380, 240, 900, 330, hot) > 100 })

	gaps := s.waterfallGaps(*follow / 2)
	halfway := s.statusMB("VmRSS")
	gaps = append(gaps, s.waterfallGaps(*follow/2)...)
	b.ReportMetric(halfway, "MB-halfway")
	b.ReportMetric(s.statusMB("VmRSS"), "MB-at-end")
	slices.Sort(gaps)
	b.ReportMetric(float64(len(gaps))/follow.Seconds(), "pictures/s")
	b.ReportMetric(float64(gaps[len(gaps)*99/100].Milliseconds()), "ms-gap-p99")
	b.ReportMetric(float64(gaps[len(gaps)-1].Milliseconds()), "ms-gap-worst")

	report := s.exportReport()
	lost := number(b, report, `Lost samples</dt><dd>(\d+)`)
	b.ReportMetric(lost, "lost-samples")
	b.ReportMetric(float64(s.quit(storage.Query{})), "events-logged")
	b.ReportMetric((s.program.ProcessState.UserTime()+s.program.ProcessState.SystemTime()).Seconds()/number(b, report, `to ([\d.]+) s`), "cores")
	b.ReportMetric(0, "ns/op")
	if heard := bytes.Count(report, []byte("<h3>")); heard != carriers || lost > 0 {
		b.Errorf("%d carriers were heard, and %v samples lost", heard, lost)
	}
}

func number(tb testing.TB, text []byte, pattern string) float64 {
	match := regexp.MustCompile(pattern).FindSubmatch(text)
	if match == nil {
		tb.Fatal("nothing matches", pattern)
	}
	value, _ := strconv.ParseFloat(string(match[1]), 64)
	return value
}

// statusMB reads one of the sizes that Linux keeps for the program.
func (s *session) statusMB(name string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.program.Process.Pid))
	return number(s, status, name+`:\s*(\d+)`) / 1024
}

// waterfallGaps returns the times between changes of one line of the waterfall.
func (s *session) waterfallGaps(length time.Duration) (gaps []time.Duration) {
	file, err := os.Open(s.screenFile())
	if err != nil {
		s.Fatal(err)
	}
	defer file.Close()
	info, _ := file.Stat()
	screen, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	if err != nil {
		s.Fatal(err)
	}
	line := screenLine(screen, 280)[4*400 : 4*880]
	seen, last := slices.Clone(line), time.Now()
	for end := last.Add(length); time.Now().Before(end); time.Sleep(5 * time.Millisecond) {
		if !bytes.Equal(line, seen) {
			copy(seen, line)
			gaps, last = append(gaps, time.Since(last)), time.Now()
		}
	}
	if err := syscall.Munmap(screen); err != nil {
		s.Fatal(err)
	}
	return append(gaps, time.Since(last))
}
