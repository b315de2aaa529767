// Package gridtest turns a recorded power data carrier into what a dongle would give.
package gridtest

import (
	"math"
	"math/cmplx"
	"testing"

	"pdtdesk/internal/radio/air"
	"pdtdesk/internal/radio/dsp"
	"pdtdesk/internal/radio/recording"
)

// Rate is the band's, in samples a second.
const Rate = 1024e3

// Band returns a recording of a 100 kHz carrier as cu8, with the carrier a quarter of the rate below the centre.
func Band(t *testing.T, path string) []byte {
	file, err := recording.Open(path, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var re, im []float32
	for iq := make([]complex64, 4096); err == nil; {
		var n int
		n, err = file.ReadIQ(iq)
		for _, x := range iq[:n] {
			re, im = append(re, real(x)), append(im, imag(x))
		}
	}
	re, im = dsp.NewResampling(dsp.LowPass(100e3, 300e3, 60), 400e3, Rate).NewResampler().Complex(nil, nil, re, im)
	band := make([]complex64, len(re))
	for i := range band {
		band[i] = complex(re[i], im[i]) * complex64(cmplx.Rect(1, -math.Pi/2*float64(i%4)))
	}
	return air.AppendCU8(nil, band)
}
