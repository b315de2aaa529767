package dsp

import "math"

// phases is the number of steps between two input samples at which a pulse is tabled.
const phases = 256

// Resampling is a filter tabled for one pair of rates. Any number of resamplers can share it.
type Resampling struct {
	step  float64
	width int
	taps  []float32
}

// NewResampling tables a pulse for a change of rate by any ratio.
func NewResampling(pulse Pulse, inRate, outRate float64) *Resampling {
	width := (2*int(math.Ceil(pulse.Reach*inRate)) + lanes - 1) / lanes * lanes
	r := &Resampling{step: inRate / outRate, width: width, taps: make([]float32, (phases+1)*width)}
	for phase := range phases + 1 {
		pulse.Sample(r.taps[phase*width:][:width], inRate, float64(width/2-1)+float64(phase)/phases)
	}
	return r
}

// Resampler filters a real signal, or the two parts of a complex one, to another rate. It adds no
// delay: output 0 lies on input 0.
type Resampler struct {
	*Resampling
	re, im []float32
	// position is where in the buffers the next output's taps begin.
	position float64
}

// NewResampler starts a signal.
func (r *Resampling) NewResampler() *Resampler {
	return &Resampler{Resampling: r, re: make([]float32, r.width/2-1), im: make([]float32, r.width/2-1)}
}

// Real appends to out what the next samples yield, once they are tamed.
func (r *Resampler) Real(out, samples []float32) []float32 {
	r.re = AppendTame(r.re, samples)
	for start, taps, ok := r.next(); ok; start, taps, ok = r.next() {
		value, _ := dot2(taps, r.re[start:], r.re[start:])
		out = append(out, value)
	}
	r.re = Drop(r.re, r.consume())
	return out
}

// Complex appends to outRe and outIm what the next samples yield.
func (r *Resampler) Complex(outRe, outIm, re, im []float32) ([]float32, []float32) {
	r.re, r.im = append(r.re, re...), append(r.im, im...)
	for start, taps, ok := r.next(); ok; start, taps, ok = r.next() {
		x, y := dot2(taps, r.re[start:], r.im[start:])
		outRe, outIm = append(outRe, x), append(outIm, y)
	}
	used := r.consume()
	r.re, r.im = Drop(r.re, used), Drop(r.im, used)
	return outRe, outIm
}

func (r *Resampler) next() (start int, taps []float32, ok bool) {
	start = int(r.position)
	if start+r.width > len(r.re) {
		return 0, nil, false
	}
	phase := int((r.position-float64(start))*phases + 0.5)
	r.position += r.step
	return start, r.taps[phase*r.width:][:r.width], true
}

func (r *Resampler) consume() int {
	used := min(int(r.position), len(r.re))
	r.position -= float64(used)
	return used
}
