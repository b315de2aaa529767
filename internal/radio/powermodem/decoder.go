package powermodem

import (
	"cmp"
	"math"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
)

const (
	// offsetsTried and rounds bound the work that a bad burst costs.
	offsetsTried, rounds = 3, 3
	// leastAgreement keeps noise from passing CRC-16 by luck: the code word that is nearest to pure
	// noise correlates with it by about 0.58, and the weakest burst that decodes by 0.7.
	leastAgreement = 0.63
	// sameOffsetHz is half the distance between the offsets that the pilots cannot tell apart.
	sameOffsetHz = 100
)

// decoder turns a sampled burst into bits.
type decoder struct {
	*estimator
	codec *burst.Codec
	soft  bits.Soft
	// equalised is of the payload alone, and decided of the whole burst.
	equalised, decided []complex128
	omegas             []float64
	candidates         []estimate
}

func newDecoder(f *format) *decoder {
	return &decoder{
		estimator: newEstimator(f), codec: burst.NewCodec(f.width), soft: make(bits.Soft, f.width.CodedBits()),
		equalised: make([]complex128, len(f.payload)), decided: make([]complex128, len(f.known)),
	}
}

func (d *decoder) hz(omega float64) float64 { return omega * d.width.SymbolRate() / (2 * math.Pi) }

// decode tries the offset nearest to the last good burst's, and then the others that fit best.
// Where none gives a burst, it returns the estimate that came nearest.
func (d *decoder) decode(lastOmega float64) (*burst.Burst, estimate) {
	d.whiten()
	var best estimate
	bestAgreement := -1.0
	try := func(est estimate) *burst.Burst {
		b, agreement := d.pass(est, d.known, d.shapedPilots, 1)
		if b != nil || agreement > bestAgreement {
			best, bestAgreement = est, agreement
			for round := 0; b == nil && round < rounds; round++ {
				b, est = d.again(est, 0.3/float64(round+1))
			}
			if b != nil {
				best = est
			}
		}
		return b
	}
	if i := slices.IndexFunc(d.omegas, func(omega float64) bool { return math.Abs(d.hz(omega-lastOmega)) < sameOffsetHz }); i >= 0 {
		if b := try(d.refine(d.pilotRows, d.shapedPilots, d.omegas[i])); b != nil {
			return b, best
		}
		d.omegas = slices.Delete(d.omegas, i, i+1)
	}
	d.candidates = d.candidates[:0]
	for _, omega := range d.omegas {
		d.candidates = append(d.candidates, d.refine(d.pilotRows, d.shapedPilots, omega))
	}
	slices.SortFunc(d.candidates, func(a, b estimate) int { return cmp.Compare(a.noise, b.noise) })
	for _, est := range d.candidates[:min(offsetsTried, len(d.candidates))] {
		if b := try(est); b != nil {
			return b, best
		}
	}
	return nil, best
}

// pass equalises and decodes once. Agreement is the correlation of the soft bits with the code word.
func (d *decoder) pass(est estimate, believed, shaped []complex128, doubt float64) (b *burst.Burst, agreement float64) {
	d.equalise(d.equalised, est, believed, shaped, doubt)
	size := d.width.SymbolBits()
	for i, x := range d.equalised {
		demap(d.soft[i*size:][:size], x, d.points)
	}
	if b = d.codec.Decode(d.soft); b != nil && d.width != burst.Narrow {
		return b, 1
	}
	var along, energy float32
	for i, bit := range d.codec.Corrected() {
		along, energy = along+d.soft[i]*(1-2*float32(bit)), energy+d.soft[i]*d.soft[i]
	}
	if agreement = float64(along) / math.Sqrt(float64(energy)*float64(len(d.soft))); !(agreement >= leastAgreement) {
		b = nil
	}
	return b, agreement
}

// learn fits the channel to the whole burst as it was last decoded, which is mostly right even where its CRC fails.
func (d *decoder) learn(est estimate) estimate {
	d.place(d.decided, d.codec.Corrected())
	d.shapeInto(d.shaped, d.decided)
	return d.refine(d.allRows, d.shaped, est.omega)
}

// again is a round of turbo equalisation: it decodes with each symbol's neighbours mostly taken away.
func (d *decoder) again(est estimate, doubt float64) (*burst.Burst, estimate) {
	est = d.learn(est)
	for _, k := range d.payload {
		d.decided[k] = scaled(d.decided[k], 1-doubt/2)
	}
	d.shapeInto(d.shaped, d.decided)
	b, _ := d.pass(est, d.decided, d.shaped, doubt)
	return b, est
}
