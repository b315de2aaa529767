package powermodem

import (
	"math/cmplx"

	"pdtdesk/internal/radio/dsp"
)

// scoredAtOnce is the number of positions that one pass of the correlator takes.
const scoredAtOnce = 128

// finder scores how well each position in the matched signal, at two samples a symbol, fits the
// start of a burst. The pilots add by power, so a frequency error does it little harm.
type finder struct {
	*format
	re, im []float32

	templates      []template
	first          int
	scores         []float32
	power          []float32
	sumRe, sumIm   [scoredAtOnce]float32
	fitted, energy [scoredAtOnce]float32
}

// template is one run of pilots, of unit energy, with a zero between its symbols.
type template struct{ re, im, negatedIm, ones []float32 }

// tune makes the templates for a frequency error, in radians a symbol.
func (f *finder) tune(omega float64) {
	f.templates, f.scores = f.templates[:0], f.scores[:0]
	for _, r := range f.pilots {
		n := 2*r.length - 1
		t := template{make([]float32, n), make([]float32, n), make([]float32, n), make([]float32, n)}
		var energy complex128
		for _, s := range f.known[r.start:][:r.length] {
			energy += s * cmplx.Conj(s)
		}
		for k, s := range f.known[r.start:][:r.length] {
			s *= cmplx.Rect(1, (f.rotation+omega)*float64(k)) / cmplx.Sqrt(energy)
			t.re[2*k], t.im[2*k], t.negatedIm[2*k], t.ones[2*k] = float32(real(s)), float32(imag(s)), float32(-imag(s)), 1
		}
		f.templates = append(f.templates, t)
	}
}

// last returns the last position at which a whole burst has arrived.
func (f *finder) last() int { return len(f.re) - 2*len(f.known) }

// score returns the share of the pilots' energy that they explain, for a position up to last.
func (f *finder) score(position int) float32 {
	if position < f.first || position >= f.first+len(f.scores) {
		f.scoreFrom(max(position-2, 0))
	}
	return f.scores[position-f.first]
}

func (f *finder) scoreFrom(first int) {
	n := min(scoredAtOnce, f.last()+1-first)
	f.first, f.scores = first, dsp.Resize(f.scores, n)
	clear(f.fitted[:])
	clear(f.energy[:])
	for i, t := range f.templates {
		start, length := first+2*f.pilots[i].start, n+len(t.re)-1
		re, im := f.re[start:][:length], f.im[start:][:length]
		f.power = dsp.Resize(f.power, length)
		for k := range f.power {
			f.power[k] = re[k]*re[k] + im[k]*im[k]
		}
		clear(f.sumRe[:])
		clear(f.sumIm[:])
		dsp.Correlate(f.sumRe[:n], re, t.re)
		dsp.Correlate(f.sumRe[:n], im, t.im)
		dsp.Correlate(f.sumIm[:n], im, t.re)
		dsp.Correlate(f.sumIm[:n], re, t.negatedIm)
		dsp.Correlate(f.energy[:n], f.power, t.ones)
		for k := range n {
			f.fitted[k] += f.sumRe[k]*f.sumRe[k] + f.sumIm[k]*f.sumIm[k]
		}
	}
	for k := range n {
		f.scores[k] = f.fitted[k] / (f.energy[k] + 1e-20)
	}
}

// sample fills out with one value a symbol from a fractional position, by cubic interpolation.
func (f *finder) sample(out []complex128, position float64) {
	const bias = 1 << 20 // makes truncation round down
	whole := int(position+bias) - bias
	t := float32(position - float64(whole))
	a, b, c, d := -t*(t-1)*(t-2)/6, (t+1)*(t-1)*(t-2)/2, -(t+1)*t*(t-2)/2, (t+1)*t*(t-1)/6
	for k := range out {
		out[k] = 0
		if at := whole + 2*k - 1; at >= 0 && at+4 <= len(f.re) {
			re, im := (*[4]float32)(f.re[at:]), (*[4]float32)(f.im[at:])
			out[k] = complex128(complex(a*re[0]+b*re[1]+c*re[2]+d*re[3], a*im[0]+b*im[1]+c*im[2]+d*im[3]))
		}
	}
}
