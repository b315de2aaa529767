package recording

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"time"

	"pdtdesk/internal/fault"
)

// Capture describes the IQ samples to record.
type Capture struct {
	// CentreHz and Start are left out of the metadata when zero.
	Rate, CentreHz float64
	// Start is the time of the first sample.
	Start time.Time
	// Format is cu8, cs8, cs16 or cf32.
	Format                string
	Description, Hardware string
	// Simulated marks traffic that was never on the air. It reads back as Info.Simulated.
	Simulated bool
}

var sigmfDatatypes = map[string]string{"cu8": "cu8", "cs8": "ci8", "cs16": "ci16_le", "cf32": "cf32_le"}

// frame returns the layout of a sample. It refuses a capture that could not be read back.
func (c Capture) frame() (frame, error) {
	t, known := rawType(strings.ToLower(c.Format))
	switch {
	case !known || t.kind != IQ:
		return frame{}, fault.New(ErrNeedsFormat, "%q is not a format for recording; use cu8, cs8, cs16 or cf32", c.Format)
	case !within(c.Rate, minIQRate, maxIQRate):
		return frame{}, fault.New(ErrLimit, "a sample rate of %s S/s cannot be recorded; the limits are 12 kS/s to 10 MS/s", plain(c.Rate))
	case !within(c.CentreHz, 0, maxCentreHz):
		return frame{}, fault.New(ErrLimit, "a centre frequency of %s Hz cannot be recorded; the limits are 0 to 100 GHz", plain(c.CentreHz))
	}
	return t.frame, nil
}

func (c Capture) duration(samples int64) time.Duration {
	return time.Duration(math.Round(float64(samples) / c.Rate * float64(time.Second)))
}

func (c Capture) samples(d time.Duration) int64 { return int64(math.Round(d.Seconds() * c.Rate)) }

// timeOf returns when a sample of the stream was taken, or zero if the start is unknown.
func (c Capture) timeOf(index int64) time.Time {
	if c.Start.IsZero() {
		return time.Time{}
	}
	return c.Start.Add(c.duration(index))
}

// gap is a run of lost samples. The file holds silence for the first filled of them, from sample at.
type gap struct{ at, filled, lost int64 }

type jsonObject = map[string]any

// metadata returns the SigMF description of a recording with these gaps.
func (c Capture) metadata(gaps []gap) ([]byte, error) {
	captures, annotations := []jsonObject{c.segment(0, 0)}, []jsonObject{}
	var leftOut int64
	for _, g := range gaps {
		annotations = append(annotations, jsonObject{
			"core:sample_start": g.at, "core:sample_count": g.filled, "core:label": "gap",
			"core:comment": fmt.Sprintf("%d samples were lost; silence stands in for %d", g.lost, g.filled),
		})
		if g.lost > g.filled {
			leftOut += g.lost - g.filled
			captures = append(captures, c.segment(g.at+g.filled, leftOut))
		}
	}
	text, err := json.MarshalIndent(struct {
		Global      jsonObject   `json:"global"`
		Captures    []jsonObject `json:"captures"`
		Annotations []jsonObject `json:"annotations"`
	}{c.global(), captures, annotations}, "", "  ")
	return append(text, '\n'), err
}

func (c Capture) global() jsonObject {
	global := jsonObject{
		"core:version": "1.2.0", "core:recorder": "PDT Desk",
		"core:datatype": sigmfDatatypes[strings.ToLower(c.Format)], "core:sample_rate": c.Rate,
	}
	if c.Description != "" {
		global["core:description"] = c.Description
	}
	if c.Hardware != "" {
		global["core:hw"] = c.Hardware
	}
	if c.Simulated {
		global["core:extensions"] = []jsonObject{{"name": "pdtdesk", "version": "1.0.0", "optional": true}}
		global["pdtdesk:simulated"] = true
	}
	return global
}

// segment describes the samples from start on, before which the file leaves out some of the stream.
func (c Capture) segment(start, leftOut int64) jsonObject {
	segment := jsonObject{"core:sample_start": start, "core:global_index": start + leftOut}
	if c.CentreHz != 0 {
		segment["core:frequency"] = c.CentreHz
	}
	if t := c.timeOf(start + leftOut); !t.IsZero() {
		segment["core:datetime"] = t.UTC().Format(time.RFC3339Nano)
	}
	return segment
}
