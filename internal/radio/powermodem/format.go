// Package powermodem is the physical layer of the power grid's 230 MHz data radio (clause 7): GMSK,
// 8PSK and 16QAM bursts to and from samples.
package powermodem

import (
	"math"
	"math/cmplx"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/profile"
)

// run is some consecutive symbols.
type run struct{ start, length int }

// format is where a width's symbols lie, and what they may be.
type format struct {
	width  burst.Width
	points []complex128
	// rotation is the turn from each symbol to the next. GMSK is taken as BPSK that turns by a right angle.
	rotation float64
	// known holds the tails, training and sync, and zero for each symbol of payload.
	known   []complex128
	payload []int
	// pilots are the runs of training and sync.
	pilots []run
}

// Points returns a width's constellation, indexed by its bits (7.2.2.2, tables 4 and 5).
func Points(w burst.Width) (points []complex128) {
	switch w {
	case burst.Narrow:
		return []complex128{1, -1}
	case burst.Medium:
		for _, l := range []float64{3, 4, 2, 1, 6, 5, 7, 0} {
			points = append(points, cmplx.Rect(1, l*math.Pi/4))
		}
	default:
		level := func(negative, outer int) float64 { return float64((1-2*negative)*(1+2*outer)) / math.Sqrt(10) }
		for d := range 16 {
			points = append(points, complex(level(d>>3, d>>1&1), level(d>>2&1, d&1)))
		}
	}
	return points
}

func newFormat(w burst.Width, p *profile.Profile) *format {
	f := &format{width: w, points: Points(w), rotation: math.Pi / 2}
	fields, tail, pilot, payload := "bTPTPSPSPSPTPTb", 3, 16, 99
	switch w {
	case burst.Medium:
		fields, tail, pilot, payload, f.rotation = "bPSPSPb", 4, 24, 208, 3*math.Pi/8
	case burst.Wide:
		fields, tail, pilot, payload, f.rotation = "bPSPSPb", 2, 24, 436, math.Pi/4
	}
	sequences, size := map[rune]bits.Unpacked{'S': p.Sync[w], 'T': p.Training}, w.SymbolBits()
	for _, field := range fields {
		switch field {
		case 'b':
			for range tail {
				f.known = append(f.known, f.points[len(f.points)-1])
			}
		case 'P':
			for range payload {
				f.payload, f.known = append(f.payload, len(f.known)), append(f.known, 0)
			}
		default:
			f.pilots = append(f.pilots, run{len(f.known), pilot})
			for range pilot {
				f.known, sequences[field] = append(f.known, f.points[sequences[field][:size].Uint()]), sequences[field][size:]
			}
		}
	}
	return f
}

// place fills symbols with a whole burst, before rotation.
func (f *format) place(symbols []complex128, sent bits.Unpacked) {
	copy(symbols, f.known)
	size := f.width.SymbolBits()
	for i, k := range f.payload {
		symbols[k] = f.points[sent[i*size:][:size].Uint()]
	}
}

// demap writes the max-log ratios of a symbol's bits, to a scale that all its width's symbols share.
func demap(soft bits.Soft, x complex128, points []complex128) {
	switch len(soft) {
	case 1:
		soft[0] = float32(real(x))
	case 3:
		var m [8]float32
		for i, p := range points {
			m[i] = float32(real(x)*real(p) + imag(x)*imag(p))
		}
		a, b, c, d := larger(m[0], m[1]), larger(m[2], m[3]), larger(m[4], m[5]), larger(m[6], m[7])
		soft[0], soft[1] = larger(a, b)-larger(c, d), larger(a, c)-larger(b, d)
		soft[2] = larger(larger(m[0], m[2]), larger(m[4], m[6])) - larger(larger(m[1], m[3]), larger(m[5], m[7]))
	default:
		const boundary = 0.6324555320336759 // 2/√10
		for i, v := range [2]float64{real(x), imag(x)} {
			inside := boundary - math.Abs(v)
			soft[i], soft[i+2] = float32(v+math.Copysign((math.Abs(inside)-inside)/2, v)), float32(inside)
		}
	}
}

// larger is max without its branches.
func larger(a, b float32) float32 { return (a + b + float32(math.Abs(float64(a-b)))) / 2 }
