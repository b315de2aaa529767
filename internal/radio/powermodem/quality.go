package powermodem

import (
	"math"

	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/stack/power/burst"
)

// Quality is what a burst shows of its channel.
type Quality struct {
	// Symbols is the payload after equalisation, without its rotation.
	Symbols []complex64
	// EVM is the RMS error of the symbols against the decoded ones, as a share of their RMS.
	EVM float64
	// SNR is Es/N0, and Echo the power of the other paths against the main one, in decibels.
	SNR, Echo float64
	OffsetHz  float64
}

// measure follows decode.
func (d *decoder) measure(est estimate, good bool) *Quality {
	if !good {
		d.pass(est, d.known, d.shapedPilots, 1)
	}
	est = d.learn(est)
	if d.width == burst.Narrow {
		// A linear equaliser leaves GMSK's neighbours in quadrature, where they would look like error.
		d.equalise(d.equalised, est, d.decided, d.shaped, 0)
	} else {
		d.equalise(d.equalised, est, d.known, d.shapedPilots, 1)
	}
	q := &Quality{Symbols: make([]complex64, len(d.equalised)), OffsetHz: d.hz(est.omega)}
	for i, x := range d.equalised {
		q.Symbols[i], q.EVM = complex64(x), q.EVM+power(x-d.decided[d.payload[i]])
	}
	response, main := d.response(est), power(est.gains[mainPath])+1e-30
	q.EVM = math.Sqrt(q.EVM / float64(len(q.Symbols)))
	q.SNR = dsp.Decibels(real(dot(response[:], response[:])) / est.noise)
	q.Echo = dsp.Decibels(real(dot(est.gains[:], est.gains[:]))/main - 1)
	return q
}
