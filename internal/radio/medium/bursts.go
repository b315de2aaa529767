package medium

import (
	"math"
	mathbits "math/bits"
	"math/rand/v2"
	"time"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// Above cleanDB of Eb/N0 errors are too rare to draw, and below deafDB no burst is found.
	cleanDB, deafDB = 16, 3
	// maxSyncErrors is about what the real receiver's correlation forgives.
	maxSyncErrors = 8
	maxDecoded    = 4096
)

// errorRate is that of a discriminator on 4FSK: 5% at 6 dB, 1% at 9 dB and 0.05% at 12 dB.
func errorRate(ebN0 float64) float64 { return 0.5 * math.Erfc(math.Sqrt(0.34*math.Pow(10, ebN0/10))) }

// reception decides what a receiver makes of a burst.
type reception struct {
	// Loss is the share of bursts that each receiver misses, whatever their level.
	Loss float64

	random  *rand.Rand
	now     time.Duration
	decoded map[burst.Burst]*burst.Received
}

func newReception(seed uint64) reception {
	return reception{random: rand.New(rand.NewPCG(seed, ^seed)), decoded: map[burst.Burst]*burst.Received{}}
}

func (m *reception) lost() bool { return m.Loss > 0 && m.random.Float64() < m.Loss }

func (m *Medium) listen(a *Antenna, f station.Frequency) {
	if len(m.onAir[indexOf(f)]) == 0 {
		return
	}
	if r, found := m.receive(m.survey(a, f)); found {
		m.arriving = append(m.arriving, delivery{a.station, r})
	}
}

func (m *reception) receive(wanted signal, restDBm float64) (r station.Reception, found bool) {
	ebN0 := wanted.levelDBm - restDBm
	if ebN0 < deafDB || m.lost() {
		return r, false
	}
	var flips []int
	if ebN0 < cleanDB {
		flips = m.drawErrors(errorRate(ebN0))
	}
	if len(flips) == 0 && wanted.clean == nil {
		wanted.clean = m.stamp(wanted.Emission, m.decodeClean(&wanted.Burst))
	}
	received := wanted.clean
	if len(flips) > 0 {
		damaged, found := decode(&wanted.Burst, flips)
		if !found {
			return r, false
		}
		received = m.stamp(wanted.Emission, damaged)
	}
	return station.Reception{Received: received, Frequency: wanted.Frequency, LevelDBm: wanted.levelDBm}, true
}

// drawErrors returns the places of a burst's wrong bits, by the gaps between them.
func (m *reception) drawErrors(rate float64) (flips []int) {
	for at := m.random.ExpFloat64() / rate; at < burst.Bits; at += m.random.ExpFloat64() / rate {
		flips = append(flips, int(at))
	}
	return flips
}

// decodeClean remembers its results, since most of what is sent is the same few beacons.
func (m *reception) decodeClean(b *burst.Burst) *burst.Received {
	if known := m.decoded[*b]; known != nil {
		return new(*known)
	}
	r, _ := decode(b, nil)
	if len(m.decoded) >= maxDecoded {
		clear(m.decoded)
	}
	if b.Kind == burst.Data {
		m.decoded[*b] = new(*r)
	}
	return r
}

// decode sends a burst through the real codes. The kind of burst is taken as found, unless its sync is ruined.
func decode(b *burst.Burst, flips []int) (r *burst.Received, found bool) {
	syncs := &service.Profile.Syncs
	packed := b.Encode(syncs)
	for _, bit := range flips {
		packed[bit/8] ^= 0x80 >> (bit % 8)
	}
	middle := bits.Get(packed[:], burst.SyncOffset, burst.SyncBits)
	if b.Kind != burst.VoiceEmbedded && mathbits.OnesCount64(middle^syncs.Word(b.Kind, b.Origin)) > maxSyncErrors {
		return nil, false
	}
	var soft [burst.Bits]float32
	bits.Soft(soft[:]).Unpack(packed[:])
	r = &burst.Received{}
	r.Decode(soft[:], b.Kind, b.Origin, syncs)
	return r, true
}

func (m *reception) stamp(e *Emission, r *burst.Received) *burst.Received {
	if place(r, e.Frequency, m.now); e.Burst.Origin == burst.Base {
		var soft [burst.CACHBits]float32
		packed := e.CACH.Encode()
		bits.Soft(soft[:]).Unpack(packed[:])
		r.HasCACH = true
		r.CACH.Decode(soft[:])
	}
	return r
}

// Perfect returns a transmission as it would arrive with no errors.
func Perfect(t *station.Transmission, at time.Duration) *burst.Received {
	r, _ := decode(&t.Burst, nil)
	place(r, t.Frequency, at)
	return r
}
