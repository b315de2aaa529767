package meshsim

import (
	"math"

	"pdtdesk/internal/stack/mesh/mac"
)

// The link stands in for the physical layer, which is another part of the standard.
const (
	// edge is the share of the range from which more is lost, up to edgeLoss at its end.
	edge, edgeLoss = 0.75, 0.25
)

// path is from one station to another. Its CQI is zero beyond the range.
type path struct {
	cqi  int
	loss float64
}

type sending struct {
	from  *Station
	burst *mac.Burst
}

// survey works out every path again.
func (m *Mesh) survey() {
	for _, a := range m.Stations {
		a.paths = a.paths[:0]
		for _, b := range m.Stations {
			var p path
			if share := a.At.Distance(b.At) / m.Range; share <= 1 && !m.parts(a, b) {
				p.cqi = mac.BestCQI - int(math.Round(share*float64(mac.BestCQI-mac.WorstCQI)))
				p.loss = 1 - (1-m.Loss)*(1-edgeLoss*max(share-edge, 0)/(1-edge))
			}
			a.paths = append(a.paths, p)
		}
	}
}

func (m *Mesh) parts(a, b *Station) bool {
	return m.wall != nil && a.At.X < *m.wall != (b.At.X < *m.wall)
}

// carry gives each station that is not sending what it can hear.
func (m *Mesh) carry() {
	for _, s := range m.Stations {
		if s.sentAt == m.now {
			continue
		}
		frequency, measured := s.Tuned()
		if m.hear(s, frequency); measured != 0 && measured != frequency {
			m.hear(s, measured)
		}
	}
}

// hear loses all of two bursts that meet. Only preambles can be told apart, and those of one index pass as one.
func (m *Mesh) hear(s *Station, frequency int) {
	reaches := func(x sending) bool { return x.burst.Frequency == frequency && s.paths[x.from.index].cqi > 0 }
	bursts, preambles := 0, 0
	for _, x := range m.sendings {
		if reaches(x) && x.burst.Preamble != nil {
			preambles++
		} else if reaches(x) {
			bursts++
		}
	}
	if bursts > 1 || bursts == 1 && preambles > 0 {
		m.Collisions++
		return
	}
	var heard uint64
	for _, x := range m.sendings {
		if !reaches(x) {
			continue
		}
		p := s.paths[x.from.index]
		if preamble := x.burst.Preamble; preamble != nil {
			if heard>>preamble.Index&1 == 1 {
				continue
			}
			heard, p.loss = heard|1<<preamble.Index, math.Pow(p.loss, math.Pow(10, float64(preamble.Ramp)/10))
		}
		if p.loss == 0 || m.random.Float64() >= p.loss {
			s.Hear(x.burst, p.cqi)
		}
	}
}
