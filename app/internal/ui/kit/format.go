package kit

import (
	"fmt"
	"image/color"
	"strings"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/monitor"
)

// Clock writes a time within a source.
func Clock(t time.Duration) string {
	tenths := int(t / (time.Second / 10))
	if t >= time.Hour {
		return fmt.Sprintf("%d:%02d:%02d", tenths/36000, tenths/600%60, tenths/10%60)
	}
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// Megahertz writes a frequency for a column that is headed MHz. An offset keeps its own unit, and
// none is a dash.
func Megahertz(hz int64) string {
	if hz == 0 {
		return words.Unknown
	}
	return strings.TrimSuffix(report.Frequency(hz), " MHz")
}

// Repeats writes how often something was heard, where that was more than once.
func Repeats(count int) string {
	if count < 2 {
		return ""
	}
	return fmt.Sprint("×", count)
}

// RecordColour marks what must stand out. Its words say the same.
func RecordColour(r *report.Record) color.Color {
	switch {
	case r.CallKeys != nil && r.Emergency, r.Fields["emergency"] == true && r.Check != "bad":
		return look.Colours.Bad
	case r.Check == "bad":
		return look.Colours.Warning
	case strings.HasSuffix(r.Name, "_GRANT"):
		return look.Colours.Good
	}
	return nil
}

// UseColour goes with the word for a slot's use.
func UseColour(slot monitor.SlotStatus, now time.Duration) color.Color {
	c := &look.Colours
	return [...]color.RGBA{monitor.Silent: c.Muted, monitor.Idle: c.Muted, monitor.Signalling: c.Accent, monitor.Voice: c.Good, monitor.Data: c.Series[5]}[slot.UseAt(now)]
}
