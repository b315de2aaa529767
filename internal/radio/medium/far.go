package medium

import (
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// faintDB below the noise, a signal changes nothing.
const faintDB = 10

// Packed is a burst as it is on the air, with what a receiver's sync would tell of it.
type Packed struct {
	Kind   burst.Kind
	Origin burst.Origin
	Bits   [burst.Bytes]byte
	CACH   [burst.CACHBits / 8]byte
}

// Pack returns a transmission's bits.
func Pack(t *station.Transmission) *Packed {
	p := &Packed{Kind: t.Burst.Kind, Origin: t.Burst.Origin, Bits: t.Burst.Encode(&service.Profile.Syncs)}
	if p.Origin == burst.Base {
		p.CACH = t.CACH.Encode()
	}
	return p
}

// Unpack undoes Pack. It returns nil for bits that no station would send.
func (p *Packed) Unpack() *station.Transmission {
	if p.Kind > burst.VoiceEmbedded || p.Origin >= burst.Origins {
		return nil
	}
	var soft [burst.Bits]float32
	var r burst.Received
	bits.Soft(soft[:]).Unpack(p.Bits[:])
	r.Decode(soft[:], p.Kind, p.Origin, &service.Profile.Syncs)
	bits.Soft(soft[:burst.CACHBits]).Unpack(p.CACH[:])
	r.CACH.Decode(soft[:burst.CACHBits])
	if r.Encode(&service.Profile.Syncs) != p.Bits {
		return nil
	}
	return &station.Transmission{Burst: r.Burst, CACH: r.CACH.CACH}
}

// Arrival is what reaches an antenna on a downlink frequency in one slot.
type Arrival struct {
	Channel numbering.Channel
	// Burst is the strongest, and nil where there is only interference. RestDBm is all else, with the noise.
	Burst             *Packed
	LevelDBm, RestDBm float64
}

// Arrivals appends what reached an antenna in the last step.
func (m *Medium) Arrivals(list []Arrival, a *Antenna) []Arrival {
	add := func(f station.Frequency) {
		wanted, restDBm := m.survey(a, f)
		arrival := Arrival{Channel: f.Channel, LevelDBm: NoiseDBm - faintDB, RestDBm: restDBm}
		if wanted.levelDBm > arrival.LevelDBm {
			if wanted.packed == nil {
				wanted.packed = Pack(wanted.Transmission)
			}
			arrival.Burst, arrival.LevelDBm = wanted.packed, wanted.levelDBm
		}
		if arrival.Burst != nil || restDBm > NoiseDBm {
			list = append(list, arrival)
		}
	}
	for k := range m.emissions {
		if e := &m.emissions[k]; !e.Uplink && m.onAir[indexOf(e.Frequency)][0] == e {
			add(e.Frequency)
		}
	}
	for _, j := range m.Jammers {
		if !j.Uplink && len(m.onAir[indexOf(j.Frequency)]) == 0 {
			add(j.Frequency)
		}
	}
	return list
}

// Far is the receiver of a station whose air is stepped on another computer.
type Far struct {
	reception
	unpacked map[Packed]*station.Transmission
}

// NewFar returns a receiver that misses a share of the bursts, whatever their level.
func NewFar(loss float64, seed uint64) *Far {
	f := &Far{reception: newReception(seed), unpacked: map[Packed]*station.Transmission{}}
	f.Loss = loss
	return f
}

// Open returns an arrival's burst, or nil for none.
func (f *Far) Open(a *Arrival) *station.Transmission {
	if a.Burst == nil {
		return nil
	}
	known, seen := f.unpacked[*a.Burst]
	if !seen {
		if len(f.unpacked) >= maxDecoded/16 {
			clear(f.unpacked)
		}
		known = a.Burst.Unpack()
		f.unpacked[*a.Burst] = known
	}
	if known == nil {
		return nil
	}
	return &station.Transmission{Frequency: station.Down(a.Channel), Burst: known.Burst, CACH: known.CACH}
}

// Measure tells a station the levels that it asked for.
func (*Far) Measure(s station.Station, wanted []station.Frequency, arrivals []Arrival) {
	for _, frequency := range wanted {
		levelDBm := float64(NoiseDBm)
		for _, a := range arrivals {
			if station.Down(a.Channel) == frequency {
				levelDBm = sumDBm(a.LevelDBm, a.RestDBm)
			}
		}
		s.Measured(frequency, levelDBm)
	}
}

// Listen gives a station the bursts of a slot, on the frequencies that it was tuned to.
func (f *Far) Listen(s station.Station, at time.Duration, tuned []station.Frequency, arrivals []Arrival) {
	f.now = at
	for _, frequency := range tuned {
		for i := range arrivals {
			a := &arrivals[i]
			if station.Down(a.Channel) != frequency {
				continue
			}
			if t := f.Open(a); t != nil {
				if r, found := f.receive(signal{&Emission{Transmission: t}, a.LevelDBm}, a.RestDBm); found {
					s.Receive(r)
				}
			}
			break
		}
	}
}
