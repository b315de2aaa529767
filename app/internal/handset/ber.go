package handset

import (
	"slices"
	"time"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/mobile"
)

// maxBERReadings is an hour of the shortest ones.
const maxBERReadings = 10_000

// BERReading is one of a bit error test's. Its BER is mobile.Unmeasured where there was no speech.
type BERReading struct {
	At  time.Time
	BER float64
}

type berTest struct {
	// superframes is zero while there is no test.
	superframes int
	readings    []BERReading
}

// TestBER starts a bit error test afresh, with a reading after so many superframes (GA/T 1366 8.6).
// With none it stops, and keeps its readings.
func (h *Handset) TestBER(superframes int) {
	h.act(func(m radio) {
		h.locked(func() {
			if h.ber.superframes = superframes; superframes > 0 {
				h.ber.readings = nil
			}
		})
		m.TestBER(superframes, func(r mobile.BERReading) {
			h.locked(func() {
				if r.Fresh {
					h.ber.readings = latest.Append(h.ber.readings, maxBERReadings, BERReading{time.Now(), r.BER})
				}
			})
		})
	})
}

// BER returns the test's readings, which never change, and how many superframes each counts while it runs.
func (h *Handset) BER() (readings []BERReading, superframes int) {
	h.locked(func() { readings, superframes = slices.Clip(h.ber.readings), h.ber.superframes })
	return readings, superframes
}
