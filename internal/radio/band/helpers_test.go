package band_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/profile"
)

// listener keeps a band's bursts, and the PDUs that were believed.
type listener struct {
	*band.Band
	bursts []band.Heard
	pdus   []link.Received
}

func newListener(rate float64, p *profile.Profile) *listener {
	l := &listener{}
	decoder := link.NewDecoder(p, func(r *link.Received) {
		if r.Check != link.Bad {
			l.pdus = append(l.pdus, *r)
		}
	})
	l.Band = band.New(band.Config{Rate: rate, Syncs: func(float64) *burst.SyncWords { return &p.Syncs }, Emit: func(h *band.Heard) {
		l.bursts = append(l.bursts, *h)
		decoder.Decode(&h.Received)
	}})
	return l
}

func (l *listener) hear(iq []complex64) *listener {
	for block := range slices.Chunk(iq, 5000) {
		l.Process(block)
	}
	l.Flush()
	return l
}

const captureRate = 48_000

func capture(t *testing.T, name string) []complex64 {
	raw := reference.Read(t, "captures/"+name+".sigmf-data")
	iq := make([]complex64, len(raw)/8)
	if _, err := binary.Decode(raw, binary.LittleEndian, iq); err != nil {
		t.Fatal(err)
	}
	return iq
}
