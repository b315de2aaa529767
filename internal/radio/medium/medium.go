// Package medium is the air between emulated stations. Distance gives each burst a level, and that
// and the other transmitters on its frequency decide what arrives.
package medium

import (
	"math"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/station"
)

// Depth is how closely reception is modelled.
type Depth uint8

// The depths.
const (
	// Bursts flips bits at the receiver's error rate, and corrects them with the real codes.
	Bursts Depth = iota
	// IQ runs the real modulator and receiver, on samples with noise.
	IQ
)

// Point is kilometres east and north.
type Point struct{ X, Y float64 }

// Distance returns the kilometres to another point.
func (p Point) Distance(to Point) float64 { return math.Hypot(p.X-to.X, p.Y-to.Y) }

// The height gains of the three kinds of antenna.
const (
	HandheldDB = 0
	PoleDB     = 12
	MastDB     = 25
)

const (
	// NoiseDBm is the level at which Eb/N0 is 0 dB, behind a noise figure of 9 dB.
	NoiseDBm = -125
	// Path loss is Hata's for a town at 380 MHz: its 116.6 dB at 1 km is between a handheld and a 30 m mast.
	lossAtOneKmDB, lossPerDecadeDB = 116.6 + MastDB, 35.2
	nearestKm                      = 0.03
)

// Antenna is a station's place in the air. Its fields may be changed between steps.
type Antenna struct {
	// Masts holds several places for a simulcast site, whose strongest counts in each direction.
	Masts    []Point
	HeightDB float64
	// ReceiveDB is the gain of diversity and a preamplifier.
	ReceiveDB float64

	station   station.Station
	turn      station.Turn
	modems    modems
	lastLevel cachedLoss
}

// cachedLoss spares a logarithm for each burst that a radio hears from the same mast.
type cachedLoss struct{ squareKm, lossDB float64 }

// levelFrom returns the level here of a transmitter.
func (a *Antenna) levelFrom(from *Antenna, powerDBm float64) float64 {
	squareKm := math.Inf(1)
	for _, here := range a.Masts {
		for _, there := range from.Masts {
			squareKm = min(squareKm, (here.X-there.X)*(here.X-there.X)+(here.Y-there.Y)*(here.Y-there.Y))
		}
	}
	if squareKm = max(squareKm, nearestKm*nearestKm); squareKm != a.lastLevel.squareKm {
		a.lastLevel = cachedLoss{squareKm, lossAtOneKmDB + lossPerDecadeDB/2*math.Log10(squareKm)}
	}
	return powerDBm + from.HeightDB + a.HeightDB + a.ReceiveDB - a.lastLevel.lossDB
}

// Emission is a transmission and its sender.
type Emission struct {
	*station.Transmission
	From *Antenna
	// clean is the burst as it arrives with no errors, once somebody has needed that.
	clean  *burst.Received
	packed *Packed
}

// Jammer is interference on one frequency.
type Jammer struct {
	station.Frequency
	Antenna  Antenna
	PowerDBm float64
}

type delivery struct {
	to station.Station
	station.Reception
}

// Medium steps its stations, a slot at a time.
type Medium struct {
	reception
	Jammers []*Jammer

	depth    Depth
	antennas []*Antenna

	emissions []Emission
	// onAir indexes emissions by frequency, and used lists its entries that are not empty.
	onAir [2 << 12][]*Emission
	used  []int
	// arriving was sent in the last slot, and is being decoded in this one.
	arriving, spare []delivery
	iq              iqState
}

// New returns an empty medium.
func New(depth Depth, seed uint64) *Medium {
	return &Medium{reception: newReception(seed), depth: depth}
}

// Add puts a station on the air.
func (m *Medium) Add(s station.Station, antenna *Antenna) {
	antenna.station, m.antennas = s, append(m.antennas, antenna)
}

// Emissions returns what was sent in the last step. It is valid until the next.
func (m *Medium) Emissions() []Emission { return m.emissions }

func indexOf(f station.Frequency) int {
	if f.Uplink {
		return int(f.Channel&0xFFF)<<1 | 1
	}
	return int(f.Channel&0xFFF) << 1
}

// Step runs the slot that starts at a time.
func (m *Medium) Step(now time.Duration) {
	m.now, m.emissions = now, m.emissions[:0]
	for _, a := range m.antennas {
		a.turn = station.Turn{Send: a.turn.Send[:0], Listen: a.turn.Listen[:0], Measure: a.turn.Measure[:0]}
		a.station.Step(now, &a.turn)
		for i := range a.turn.Send {
			m.emissions = append(m.emissions, Emission{Transmission: &a.turn.Send[i], From: a})
		}
	}
	m.index()
	due := m.arriving
	m.arriving = m.spare[:0]
	if m.depth == IQ {
		due = m.stepIQ(due)
	}
	for _, a := range m.antennas {
		for _, f := range a.turn.Measure {
			wanted, rest := m.survey(a, f)
			a.station.Measured(f, sumDBm(wanted.levelDBm, rest))
		}
		if m.depth == Bursts {
			for _, f := range a.turn.Listen {
				m.listen(a, f)
			}
		}
	}
	for _, d := range due {
		d.to.Receive(d.Reception)
	}
	m.spare = due
}

func (m *Medium) index() {
	for _, i := range m.used {
		m.onAir[i] = m.onAir[i][:0]
	}
	m.used = m.used[:0]
	for k := range m.emissions {
		i := indexOf(m.emissions[k].Frequency)
		m.onAir[i], m.used = append(m.onAir[i], &m.emissions[k]), append(m.used, i)
	}
}

type signal struct {
	*Emission
	levelDBm float64
}

// sumDBm adds two powers. One that is 20 dB down adds under 0.05 dB, and is left out.
func sumDBm(a, b float64) float64 {
	high, low := max(a, b), min(a, b)
	if high-low > 20 {
		return high
	}
	return high + 10*math.Log10(1+math.Pow(10, (low-high)/10))
}

// survey returns the strongest burst on a frequency, if any, and the level of all else with the noise.
func (m *Medium) survey(a *Antenna, f station.Frequency) (wanted signal, restDBm float64) {
	wanted.levelDBm, restDBm = math.Inf(-1), m.noiseAt(a, f)
	for _, e := range m.onAir[indexOf(f)] {
		if e.From == a {
			continue
		}
		other := signal{e, a.levelFrom(e.From, e.PowerDBm)}
		if other.levelDBm > wanted.levelDBm {
			wanted, other = other, wanted
		}
		restDBm = sumDBm(restDBm, other.levelDBm)
	}
	return wanted, restDBm
}

func (m *Medium) noiseAt(a *Antenna, f station.Frequency) float64 {
	noiseDBm := float64(NoiseDBm)
	for _, j := range m.Jammers {
		if j.Frequency == f {
			noiseDBm = sumDBm(noiseDBm, a.levelFrom(&j.Antenna, j.PowerDBm))
		}
	}
	return noiseDBm
}

// place gives a burst the time and the slot in which it was sent.
func place(r *burst.Received, f station.Frequency, at time.Duration) {
	r.Time, r.Slot = at, f.SlotAt(at)
	r.Lane = uint8(r.Slot - 1)
}
