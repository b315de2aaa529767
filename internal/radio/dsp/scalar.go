package dsp

import "math"

// The odd polynomial for the arctangent on [0, 1], good to 0.0001 radians.
const (
	atan1 = 0.99921315
	atan3 = -0.32117496
	atan5 = 0.14626446
	atan7 = -0.03898651
	tiny  = 1e-30
)

// Atan2 is a quick arctangent. It gives 0 for the origin.
func Atan2(y, x float32) float32 {
	ax, ay := Abs(x), Abs(y)
	steep := ay > ax
	if steep {
		ax, ay = ay, ax
	}
	ratio := ay / (ax + tiny)
	square := ratio * ratio
	angle := ratio * (atan1 + square*(atan3+square*(atan5+square*atan7)))
	if steep {
		angle = math.Pi/2 - angle
	}
	if x < 0 {
		angle = math.Pi - angle
	}
	if y < 0 {
		return -angle
	}
	return angle
}

// Abs is math.Abs for float32.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Clamp limits x to ±limit.
func Clamp(x, limit float32) float32 {
	if x > limit {
		return limit
	}
	if x < -limit {
		return -limit
	}
	return x
}

// Power returns the square of a sample's size.
func Power(z complex64) float32 { return real(z)*real(z) + imag(z)*imag(z) }

// Decibels turns a power into decibels, with a floor for silence.
func Decibels(power float64) float64 { return 10 * math.Log10(max(power, 1e-20)) }

// Log is a quick natural logarithm of a positive, normal number, good to 0.001.
func Log(x float32) float32 {
	word := math.Float32bits(x)
	m := math.Float32frombits(word&(1<<23-1)|127<<23) - 1
	return float32(int32(word>>23)-127)*math.Ln2 + m*(0.98745+m*(-0.40841+m*0.11464))
}

// Exp is a quick exponential for sizes under 80, good to one part in 5,000.
func Exp(x float32) float32 {
	biased := x*math.Log2E + 127
	whole := uint32(biased)
	f := biased - float32(whole)
	return math.Float32frombits(whole<<23) * (1 + f*(0.69543+f*(0.22694+f*0.07738)))
}

const turnSteps = 1024

var turns = func() (table [turnSteps]complex64) {
	for i := range table {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / turnSteps)
		table[i] = complex(float32(cos), float32(sin))
	}
	return table
}()

// Sincos is a quick math.Sincos, as good as float32 for up to a million radians.
func Sincos(radians float64) (sin, cos float32) {
	steps := radians * (turnSteps / (2 * math.Pi))
	whole := int64(steps)
	near, rest := turns[whole&(turnSteps-1)], float32(steps-float64(whole))*(2*math.Pi/turnSteps)
	along := 1 - rest*rest/2
	return imag(near)*along + real(near)*rest, real(near)*along - imag(near)*rest
}
