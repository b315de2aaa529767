package main

import (
	"encoding/binary"
	"hash/crc32"
	"math"
)

// frame is 20 ms: period:7, level:5, eight reflection coefficients in 36 bits, and a check byte.
// Two more coefficients fill the two bytes that encryption takes.
type frame [9]byte

var reflectionBits = [8]int{6, 6, 5, 5, 4, 4, 3, 3}

const levelStepsAnOctave = 2

func (m model) pack(sealed bool) (f frame) {
	var word uint64
	if m.period > 0 {
		word = uint64(m.period - shortestPeriod + 1)
	}
	word = word<<5 | uint64(min(math.Round(levelStepsAnOctave*math.Log2(1+m.level)), 31))
	for i, bits := range reflectionBits {
		word = word<<bits | quantise(m.reflections[i], bits)
	}
	binary.BigEndian.PutUint64(f[:], word<<16)
	f[6] = f.check()
	if !sealed {
		f[7], f[8] = byte(quantise(m.reflections[8], 8)), byte(quantise(m.reflections[9], 8))
	}
	return f
}

func unpack(f frame, sealed bool) (m model, intact bool) {
	word := binary.BigEndian.Uint64(f[:]) >> 16
	for i := len(reflectionBits) - 1; i >= 0; i-- {
		bits := reflectionBits[i]
		m.reflections[i] = restore(word&(1<<bits-1), bits)
		word >>= bits
	}
	m.level = math.Exp2(float64(word&31)/levelStepsAnOctave) - 1
	if word >>= 5; word > 0 {
		m.period = int(word) + shortestPeriod - 1
	}
	if !sealed {
		m.reflections[8], m.reflections[9] = restore(uint64(f[7]), 8), restore(uint64(f[8]), 8)
	}
	return m, f[6] == f.check()
}

func (f *frame) check() byte { return byte(crc32.ChecksumIEEE(f[:6])) }

// quantise takes even steps of the arcsine, which are finest where the filter is sharpest.
func quantise(reflection float64, bits int) uint64 {
	return min(uint64(math.Ldexp(math.Asin(reflection)/math.Pi+0.5, bits)), 1<<bits-1)
}

func restore(step uint64, bits int) float64 {
	return math.Sin((math.Ldexp(float64(step)+0.5, -bits) - 0.5) * math.Pi)
}
