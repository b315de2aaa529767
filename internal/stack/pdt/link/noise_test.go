package link

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

// flipping is a channel of hard decisions, as in a file of bursts.
func flipping(random *rand.Rand, rate float64) func(bits.Soft) {
	return func(soft bits.Soft) {
		for i := range soft {
			if random.Float64() < rate {
				soft[i] *= -1
			}
		}
	}
}

// gaussian adds noise to the levels ±1 and ±3, and gives max-log soft bits.
func gaussian(random *rand.Rand, sigma float64) func(bits.Soft) {
	return func(soft bits.Soft) {
		for dibit := range slices.Chunk(soft, 2) {
			level := (1-2*float64(bits.Decide(dibit[0])))*(1+2*float64(bits.Decide(dibit[1]))) + sigma*random.NormFloat64()
			size, scale := math.Abs(level), 2/(sigma*sigma)
			dibit[0], dibit[1] = float32(scale*math.Copysign(max(size, 2*size-2), level)), float32(scale*(2-size))
		}
	}
}

// traffic returns a little of everything, between callers whose addresses differ by a bit or two.
func (r *rig) traffic(random *rand.Rand, keyed bool) []burst.Burst {
	talker := parties
	talker.Src ^= 1 << random.IntN(3)
	data := binaryOf(random, 30)
	bursts := slices.Concat(
		[]burst.Burst{must(r.Control(pdu.CAloha, &pdu.Aloha{System: 0x8407}))},
		must(r.MultiBlock(pdu.TVGrant, &pdu.Grant{Channel: 0xFFF, Slot: 2, Parties: talker}, pdu.Frequencies{DownlinkHz: 382e6})),
		must(r.Transmission(&pdu.Voice{Parties: talker}, make([]VoiceFrames, 18))),
		must(r.Packet(packetHeader(random.IntN(2) == 0), rates[random.IntN(len(rates))], pdu.Whole(data))),
	)
	for i, b := range bursts {
		if keyed && b.Kind == burst.Data && b.Type <= burst.DataHeader {
			bursts[i] = restricted(b)
		}
	}
	return bursts
}

func binaryOf(random *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

// A second decoder hears the same bursts clean, and so says what was sent.
func TestNothingWrongIsBelieved(t *testing.T) {
	const rounds = 60
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name     string
		spoil    func(bits.Soft)
		minShare float64
	}{
		{"2% wrong", flipping(random, 0.02), 0.6}, {"5% wrong", flipping(random, 0.05), 0.1}, {"9% wrong", flipping(random, 0.09), 0},
		{"noise only", flipping(random, 0.5), 0}, {"sigma 0.55", gaussian(random, 0.55), 0.5}, {"sigma 0.75", gaussian(random, 0.75), 0},
	} {
		for _, keyed := range []bool{false, true} {
			noisy, quiet, believed, sent := newRig(), newRig(), 0, 0
			noisy.spoil = c.spoil
			for range rounds {
				bursts := quiet.traffic(random, keyed)
				for _, r := range []*rig{noisy, quiet} {
					r.heard = nil
					r.send(bursts...)
					r.skip(20)
				}
				sent += len(quiet.heard)
				for _, p := range noisy.heard {
					if p.Check == Bad {
						continue
					}
					if believed++; !slices.ContainsFunc(quiet.heard, func(right *Received) bool { return same(p, right) }) {
						t.Errorf("%s, keyed %v: %s %x is %s", c.name, keyed, p.Name, p.Bytes, p.Check)
					}
				}
			}
			if float64(believed) < c.minShare*float64(sent) {
				t.Errorf("%s, keyed %v: only %d of %d PDUs are believed", c.name, keyed, believed, sent)
			}
		}
	}
}

func same(got, right *Received) bool {
	samePacket := got.Packet == nil || right.Packet != nil && bytes.Equal(got.Packet.Data, right.Packet.Data)
	return got.Time == right.Time && got.Name == right.Name && bytes.Equal(got.Bytes, right.Bytes) && samePacket
}

// The input is blocks before their error correction, so that the fuzzer gets past it. Whatever they
// hold, each data burst but an idle one gives exactly one PDU, and a bad one carries no packet.
func FuzzDecoder(f *testing.F) {
	const record = 1 + len(burst.Burst{}.Block)
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 6 {
		var seed []byte
		for _, b := range newRig().traffic(random, false) {
			if b.Kind == burst.Data {
				seed = append(append(seed, byte(b.Type)|byte(i%2)<<4), b.Block[:]...)
			}
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		r, want := newRig(), 0
		for chunk := range slices.Chunk(input, record) {
			b := burst.NewData(burst.DataType(chunk[0]&0xF), chunk[1:])
			b.Restricted = chunk[0]&0x10 != 0
			r.skip(int(chunk[0]>>5) * 5)
			if r.send(b); b.Type != burst.Idle {
				want++
			}
		}
		if r.Flush(); len(r.heard) != want {
			t.Errorf("%d PDUs, want %d", len(r.heard), want)
		}
		for _, p := range r.heard {
			if p.Packet != nil && (p.Check == Bad || p.Header == nil) {
				t.Errorf("a packet comes with %+v", p)
			}
		}
	})
}
