package transfer

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/stack/mesh/rrc"
)

func TestATransferArrivesOnceOrSaysThatItFailed(t *testing.T) {
	for _, loss := range []float64{0, 0.05, 1} {
		random, data := rand.New(rand.NewPCG(1, 0)), bytes.Repeat([]byte("河堤"), 100_000)
		var arrivals []Arrival
		var ends [2]End
		for i := range ends {
			ends[i].Arrive = func(a Arrival) { arrivals = append(arrivals, a) }
			ends[i].Send = func(to rrc.Serial, p []byte) bool { return random.Float64() < loss || ends[to].Hear(rrc.Serial(i), p) }
		}
		sending, err := ends[0].Start(1, "a.txt", data)
		for now := time.Duration(0); err == nil && now < 5*time.Minute; now += 20 * time.Millisecond {
			ends[0].Step(now)
			ends[1].Step(now)
		}
		if lost := loss == 1; sending.Failed != lost || sending.Done == lost || !lost && (len(arrivals) != 1 || !bytes.Equal(arrivals[0].Data, data)) {
			t.Errorf("at a loss of %g: %+v, and %d came", loss, sending, len(arrivals))
		}
	}
	if _, err := new(End).Start(1, "", make([]byte, MaxSize+1)); !errors.Is(err, ErrLimit) {
		t.Error(err)
	}
}

func FuzzHear(f *testing.F) {
	f.Add(packet(chunkKind, 1, 0, 1, []byte("\x01ab")))
	f.Fuzz(func(t *testing.T, data []byte) {
		e := End{Send: func(rrc.Serial, []byte) bool { return true }, Arrive: func(a Arrival) {
			if len(a.Name)+len(a.Data) >= len(data) {
				t.Errorf("%+v came of %d bytes", a, len(data))
			}
		}}
		for p := range bytes.SplitSeq(data, []byte{0xFE}) {
			e.Hear(1, p)
		}
		e.Step(time.Second)
	})
}
