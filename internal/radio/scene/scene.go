// Package scene synthesises a band of 4FSK carriers at any sample rate, for tests and benchmarks.
// Its transmitter shares no shaping with the modem's, and differs from the standard as it is told to.
package scene

import (
	"io"
	"iter"
	"math"
	"time"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/pdt/burst"
)

// Slot is what a carrier sends in 30 ms. With no CACH it is keyed for the burst alone, and with no
// burst it is off.
type Slot struct {
	CACH  *burst.CACH
	Burst *burst.Burst
	// OffsetHz adds to the carrier's, since each mobile has its own error.
	OffsetHz float64
}

// Traffic returns a carrier's slots. It is asked for each in turn, from 0.
type Traffic func(index int) Slot

// Carrier is one transmitter. Its faults are all optional.
type Carrier struct {
	Traffic  Traffic
	OffsetHz float64
	// EbN0 is in decibels, against the scene's noise.
	EbN0 float64
	// Delay is the time at which slot 0 begins.
	Delay time.Duration

	// DeviationError is a share of the standard's deviation.
	DeviationError float64
	// ClockPPM is how fast the symbols run against the sample clock.
	ClockPPM float64
	// RampSymbols is how long the power takes to rise and fall. Zero is hard keying.
	RampSymbols float64
	// DopplerHz turns on Rayleigh fading.
	DopplerHz float64
}

// Scene describes a band.
type Scene struct {
	Rate     float64
	Seed     uint64
	Carriers []Carrier
	// NoisePower is over the whole rate, with full scale at 1. It is 0.001 unless set.
	NoisePower float64
	Tuner      air.Tuner
}

// Stream makes the samples of a scene, without end.
type Stream struct {
	scene        Scene
	transmitters []*transmitter
	noise        *air.Noise
	one          []complex64
}

// Start returns the scene's samples. A scene whose traffic has state can be started only once.
func (s Scene) Start() *Stream {
	if s.NoisePower == 0 {
		s.NoisePower = 1e-3
	}
	stream := &Stream{scene: s, noise: air.NewNoise(s.Seed, s.NoisePower)}
	for i, c := range s.Carriers {
		amplitude := math.Sqrt(s.NoisePower / air.NoisePower(1, c.EbN0, s.Rate))
		stream.transmitters = append(stream.transmitters, newTransmitter(c, s.Rate, amplitude, s.Seed<<8+uint64(i)))
	}
	return stream
}

// Fill makes the next samples.
func (s *Stream) Fill(iq []complex64) {
	clear(iq)
	s.one = dsp.Resize(s.one, len(iq))
	for _, t := range s.transmitters {
		t.fill(s.one)
		for i, sample := range s.one {
			iq[i] += sample
		}
	}
	s.noise.Add(iq)
	s.scene.Tuner.Apply(iq)
}

// Blocks yields the next stretch of samples, a block at a time.
func (s *Stream) Blocks(length time.Duration) iter.Seq[[]complex64] {
	return func(yield func([]complex64) bool) {
		block := make([]complex64, 4096)
		for left := int64(math.Round(length.Seconds() * s.scene.Rate)); left > 0; left -= int64(len(block)) {
			block = block[:min(left, int64(len(block)))]
			if s.Fill(block); !yield(block) {
				return
			}
		}
	}
}

// WriteCU8 writes the next stretch of samples as an RTL-SDR gives them.
func (s *Stream) WriteCU8(w io.Writer, length time.Duration) error {
	var raw []byte
	for iq := range s.Blocks(length) {
		raw = air.AppendCU8(raw[:0], iq)
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	return nil
}
