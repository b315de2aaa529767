package workstation

import (
	"path/filepath"
	"strings"
	"testing"

	"pdtdesk/internal/stack/pdt/monitor"
)

type slowDisk struct {
	sampleSink
	dropped int64
}

func (d slowDisk) Dropped() int64 { return d.dropped }

func TestAGapInARecordingIsAWarningThatOutlastsIt(t *testing.T) {
	source, err := Open(Input{Name: Demo})
	if err != nil {
		t.Fatal(err)
	}
	p := NewPipeline(source, func(monitor.Event) {})
	if _, err := p.Record(filepath.Join(t.TempDir(), "gap")); err != nil || len(p.Survey(Whole).Warnings) > 0 {
		t.Fatal(err, p.Survey(Whole).Warnings)
	}
	p.feeds[0].recorder = slowDisk{p.feeds[0].recorder, int64(source.Rate / 2)}
	for _, when := range []string{"during", "after"} {
		if w := p.Survey(Whole).Warnings; len(w) != 1 || w[0].Kind != SlowDisk || !strings.Contains(w[0].String(), "0.50 s") {
			t.Errorf("%s the recording, the warnings are %v", when, w)
		}
		if err := p.StopRecording(); err != nil {
			t.Fatal(err)
		}
	}
}
