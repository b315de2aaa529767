package powermodem

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

func randomBurst(w burst.Width, random *rand.Rand) *burst.Burst {
	b := burst.New(w, burst.Data, nil)
	for i := range b.Payload {
		b.Payload[i] = byte(random.Uint32())
	}
	return b
}

// blockErrors sends bursts as one stream to a receiver that is told nothing of timing or frequency.
func blockErrors(tb testing.TB, w burst.Width, c Conditions, count int) float64 {
	p, random := profile.Default(), rand.New(rand.NewPCG(1, 2))
	tx, channel, rx := NewTransmitter(w, p), NewChannel(w, 3), NewReceiver(w, p, Rate(w))
	slot, sent, good := make([]complex64, SlotSamples(w)), [][]byte{}, 0
	found := func(r Reception) {
		if r.Burst == nil {
			return
		}
		if good++; !bytes.Equal(r.Burst.Payload, sent[(r.At+w.SlotTime()/2)/w.SlotTime()]) {
			tb.Errorf("%d kHz: a damaged burst passed as good", w)
		}
	}
	rx.Push(slot[:1], found) // so that symbols fall between the receiver's samples
	for range count {
		b := randomBurst(w, random)
		sent = append(sent, b.Payload)
		clear(slot)
		tx.Add(slot, b)
		channel.Apply(slot, c)
		rx.Push(slot, found)
	}
	rx.Flush(0, found)
	return 1 - float64(good)/float64(count)
}

// idealErrors is the same code and mapping with no pulse, and with nothing to estimate.
func idealErrors(w burst.Width, snr float64, count int) float64 {
	codec, points, size, random := burst.NewCodec(w), Points(w), w.SymbolBits(), rand.New(rand.NewPCG(1, 2))
	soft, sigma, lost := make(bits.Soft, w.CodedBits()), math.Sqrt(math.Pow(10, -snr/10)/2), 0
	for range count {
		sent := codec.Encode(randomBurst(w, random))
		for i := 0; i < len(sent); i += size {
			demap(soft[i:][:size], points[sent[i:][:size].Uint()]+complex(sigma*random.NormFloat64(), sigma*random.NormFloat64()), points)
		}
		if codec.Decode(soft) == nil {
			lost++
		}
	}
	return float64(lost) / float64(count)
}

// BenchmarkBlockErrors prints each curve down to 1%, and reports the Es/N0 there.
func BenchmarkBlockErrors(b *testing.B) {
	const count = 2000
	for w, start := range map[burst.Width]float64{burst.Narrow: -4, burst.Medium: 5, burst.Wide: 8} {
		b.Run(w.Modulation(), func(b *testing.B) {
			crossing := func(name string, from float64, errors func(snr float64) float64) float64 {
				last, line := 1.0, name
				for snr := from; snr < from+15; snr += 0.5 {
					rate := errors(snr)
					if line += fmt.Sprintf("  %.1f dB %.2f%%", snr, 100*rate); rate <= 0.01 {
						b.Log(line)
						at := snr - 0.5*math.Log(0.01/max(rate, 0.5/count))/math.Log(last/max(rate, 0.5/count))
						b.ReportMetric(at, "dB-"+name)
						return at
					}
					last = rate
				}
				b.Fatal("never reached 1%: ", line)
				return 0
			}
			ideal := crossing("ideal", start, func(snr float64) float64 { return idealErrors(w, snr, count) })
			plain := crossing("receiver", math.Floor(ideal)-1, func(snr float64) float64 { return blockErrors(b, w, Conditions{snr, 0, NoEcho}, count) })
			crossing("offset+echo", math.Floor(plain), func(snr float64) float64 { return blockErrors(b, w, Conditions{snr, 500, -6}, count) })
			if b.ReportMetric(plain-ideal, "dB-gap"); w == burst.Narrow && plain-ideal > 1.5 {
				b.Errorf("the gap is %.1f dB, and the target 1.5", plain-ideal)
			}
		})
	}
}

// BenchmarkDecoding takes a full carrier through a 500 Hz offset and a -6 dB echo.
func BenchmarkDecoding(b *testing.B) {
	for _, w := range burst.Widths {
		b.Run(w.Modulation(), func(b *testing.B) {
			const slots = 200
			p, random, n := profile.Default(), rand.New(rand.NewPCG(1, 2)), SlotSamples(w)
			tx, channel, rx, iq := NewTransmitter(w, p), NewChannel(w, 3), NewReceiver(w, p, Rate(w)), make([]complex64, slots*n)
			for i := range slots {
				tx.Add(iq[i*n:][:n], randomBurst(w, random))
				channel.Apply(iq[i*n:][:n], Conditions{20, 500, -6})
			}
			var decoded time.Duration
			for b.Loop() {
				for i := range slots {
					rx.Push(iq[i*n:][:n], func(r Reception) {
						if r.Burst != nil {
							decoded += w.SlotTime()
						}
					})
				}
			}
			speed, target := decoded.Seconds()/b.Elapsed().Seconds(), map[burst.Width]float64{burst.Narrow: 50, burst.Medium: 20, burst.Wide: 10}[w]
			if b.ReportMetric(speed, "x-real-time"); speed < target {
				b.Errorf("%.0f times real time, and the target is %.0f", speed, target)
			}
		})
	}
}
