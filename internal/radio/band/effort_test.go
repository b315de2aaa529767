package band

import (
	"testing"
	"time"

	"pdtdesk/internal/radio/scene"
	"pdtdesk/internal/stack/pdt/burst"
)

// crowd plays a second of many carriers, and returns the detector's passes and the first carrier's blocks.
func crowd(weak int, ebN0 float64) (passes, blocks int) {
	s := scene.Busy(1.2e6, 40)
	for i := range weak {
		s.Carriers[i].EbN0 = ebN0
	}
	b := New(Config{Rate: s.Rate, Syncs: func(float64) *burst.SyncWords { return scene.Syncs }, Emit: func(h *Heard) {
		if h.Proven() && h.CarrierHz < s.Carriers[0].OffsetHz+1000 {
			blocks++
		}
	}})
	for iq := range s.Start().Blocks(time.Second) {
		b.Process(iq)
	}
	b.Flush()
	for _, c := range b.channels {
		passes += c.receiver.Passes()
	}
	return passes, blocks
}

func TestABandOfWeakCarriersKeepsToItsBudget(t *testing.T) {
	if passes, _ := crowd(40, 0); passes < maxEffort/2 || passes > maxEffort*1.2 {
		t.Errorf("a second took %d passes, with a budget of %d", passes, maxEffort)
	}
}

func TestStrongCarriersLeaveTheirShareToAWeakOne(t *testing.T) {
	if _, blocks := crowd(1, 2); blocks < 30 {
		t.Errorf("the weak carrier gave %d blocks of 33", blocks)
	}
}
