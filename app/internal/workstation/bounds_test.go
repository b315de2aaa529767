package workstation

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/modem"
	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/monitor"
)

func TestHistoryIsBoundedAndLosesNoBurst(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var history History
		var b modem.Burst
		gaps := rapid.SliceOfN(rapid.Int64Range(0, int64(time.Hour)), 1, 300).Draw(t, "gaps")
		for _, gap := range gaps {
			b.Time += time.Duration(gap)
			history.add(&b, 0)
		}
		var bursts float64
		for _, step := range history.Steps {
			bursts += step.bursts
		}
		if len(history.Steps) > maxHistory || int(bursts) != len(gaps) || history.Steps[b.Time/history.Step].Empty() {
			t.Fatalf("%d steps hold %v of %d bursts", len(history.Steps), bursts, len(gaps))
		}
	})
}

func TestListsKeepOnlyTheNewest(t *testing.T) {
	const events = 3 * maxLines
	var lists journal
	var traffic Traffic
	for i := range events {
		record := &report.Record{Event: report.Message, Freq: int64(i)}
		lists.add(&monitor.Message{}, record)
		traffic.Note(record)
	}
	if n := len(lists.Traffic); n > maxLines || lists.Traffic[n-1].Record.Freq != events-1 {
		t.Errorf("the screen keeps %d lines", n)
	}
	if len(traffic.Records) != maxFindings || traffic.Earlier != events-maxFindings || traffic.Records[0].Freq != int64(traffic.Earlier) {
		t.Errorf("a report keeps %d and counts %d", len(traffic.Records), traffic.Earlier)
	}
}
