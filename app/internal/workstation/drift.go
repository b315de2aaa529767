package workstation

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/stack/pdt/burst"
)

const (
	// maxPPM bounds what is learnt. The worst dongles reach it.
	maxPPM = 100
	// agreeHz is how near base stations lie to one another when the error is the tuner's.
	agreeHz = 600
	// settleTime is how long a band's first bursts are held, so that even they get the right channel.
	settleTime = 200 * time.Millisecond
	learnEvery = time.Second
)

// drift is a tuner's frequency error, learnt from base stations. It corrects the names of all the
// band's channels and never retunes, so it has no loop that could run away.
type drift struct {
	// ppm is by how much carriers appear too high. It is zero until known.
	ppm   float64
	known bool

	settled bool
	held    []band.Heard
	learnAt time.Duration
}

func (d *drift) errorAt(hz float64) float64 { return hz * d.ppm / 1e6 }

// agree takes the error that most base stations share. One alone could as well be the one at fault.
func (d *drift) agree(errorsHz []float64, centreHz float64) {
	if len(errorsHz) < 2 {
		return
	}
	slices.Sort(errorsHz)
	median := (errorsHz[(len(errorsHz)-1)/2] + errorsHz[len(errorsHz)/2]) / 2
	near := 0
	for _, hz := range errorsHz {
		if math.Abs(hz-median) <= agreeHz/2 {
			near++
		}
	}
	if ppm := median / centreHz * 1e6; 2*near > len(errorsHz) && math.Abs(ppm) <= maxPPM {
		d.ppm, d.known = ppm, true
	}
}

func (p *Pipeline) learnDrift(f *feed, last bool) {
	d := &f.drift
	if !d.settled && len(d.held) > 0 && (last || f.band.Time()-d.held[0].Time >= settleTime) {
		d.agree(p.firstErrors(f), f.centreHz)
		held := d.held
		d.settled, d.held = true, nil
		for i := range held {
			p.hearIQ(f, &held[i])
		}
	}
	if f.centreHz == 0 || f.time() < d.learnAt && !last {
		return
	}
	d.learnAt = f.time() + learnEvery
	var errorsHz []float64
	for _, c := range p.carriers {
		if c.feed == f && c.follower.Status().Origin == burst.Base && c.Bursts() >= fewestBursts && f.time()-c.LastHeard < time.Minute {
			errorsHz = append(errorsHz, c.Recent.ErrorHz())
		}
	}
	d.agree(errorsHz, f.centreHz)
}

// firstErrors returns how far the held base stations lie from their channels. The raster shows an
// error only up to half a channel. A larger one is taken where it alone puts them all on the plan.
func (p *Pipeline) firstErrors(f *feed) []float64 {
	var bases []float64
	for i := range f.drift.held {
		h := &f.drift.held[i]
		hz := f.centreHz + h.CarrierHz
		if h.Origin == burst.Base && h.Proven() && !slices.ContainsFunc(bases, func(other float64) bool { return math.Abs(other-hz) < sameCarrierHz }) {
			bases = append(bases, hz)
		}
	}
	nearest, accurate := make([]float64, len(bases)), 0
	for i, hz := range bases {
		if nearest[i] = hz - float64(p.nearestChannel(f.centreHz, hz)); math.Abs(nearest[i]) < agreeHz {
			accurate++
		}
	}
	if len(bases) < 2 || 2*accurate >= len(bases) {
		return nearest
	}
	var fits [][]float64
	for _, channel := range p.plan.Channels() {
		if shift := bases[0] - float64(channel.DownlinkHz); math.Abs(shift) <= f.centreHz*maxPPM/1e6 {
			if errorsHz := p.errorsOnPlan(bases, shift); errorsHz != nil {
				fits = append(fits, errorsHz)
			}
		}
	}
	if len(fits) != 1 {
		return nearest
	}
	return fits[0]
}

// errorsOnPlan returns nil unless the shift puts every base station on a listed channel.
func (p *Pipeline) errorsOnPlan(bases []float64, shift float64) (errorsHz []float64) {
	for _, hz := range bases {
		freq := p.nearestChannel(0, hz-shift)
		if _, listed := p.plan.At(freq); !listed || math.Abs(hz-shift-float64(freq)) > 2*agreeHz {
			return nil
		}
		errorsHz = append(errorsHz, hz-float64(freq))
	}
	return errorsHz
}
