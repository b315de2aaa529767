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
