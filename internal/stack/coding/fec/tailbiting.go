package fec

import (
	mathbits "math/bits"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
)

const (
	tailMemory = 6
	tailStates = 1 << tailMemory
	// tailOverlap is how far the decoder runs on round the circle at each end, to find the state.
	tailOverlap = 60
)

// TailBiting is a convolutional code of constraint length 7 that starts in the state where it ends.
// It keeps its decoder's room, so it is for one goroutine.
type TailBiting struct {
	rate    int
	outputs [2 * tailStates]uint8
	choices []uint64
}

// NewTailBiting takes two or three generators as standards print them in octal, with the undelayed
// tap highest. Each must have its first and last taps.
func NewTailBiting(generators ...uint8) *TailBiting {
	c := &TailBiting{rate: len(generators)}
	for register := range c.outputs {
		for i, g := range generators {
			c.outputs[register] |= uint8(mathbits.OnesCount8(uint8(register)&(mathbits.Reverse8(g)>>1))&1) << i
		}
	}
	return c
}

// Encode fills coded with one bit from each generator for each bit of data.
func (c *TailBiting) Encode(coded, data bits.Unpacked) {
	register := uint8(data[len(data)-tailMemory:].Uint())
	for i, bit := range data {
		register = (register<<1 | bit) & (2*tailStates - 1)
		for g := range c.rate {
			coded[i*c.rate+g] = c.outputs[register] >> g & 1
		}
	}
}

// Decode fills data with the likeliest message, by the Viterbi algorithm.
func (c *TailBiting) Decode(data bits.Unpacked, soft bits.Soft) {
	var total float32
	for _, ratio := range soft {
		total += max(ratio, -ratio)
	}
	// At a mean size of 256, no path's sum can overflow.
	scale := 256 * float32(len(soft)) / max(total, 1e-20)
	n := len(data)
	steps := n + 2*tailOverlap
	c.choices = slices.Grow(c.choices[:0], steps)[:steps]
	var metrics [2][tailStates]int32
	at := (n - tailOverlap%n) % n
	for step := range steps {
		var in [3]int32
		for g, ratio := range soft[at*c.rate:][:c.rate] {
			in[g] = int32(ratio * scale)
		}
		x, y, z := in[0]+in[1], in[1]-in[0], in[2]
		branches := [8]int32{x + z, y + z, z - y, z - x, x - z, y - z, -y - z, -x - z}
		c.choices[step] = c.butterflies(&metrics[1-step&1], &metrics[step&1], &branches)
		if at++; at == n {
			at = 0
		}
	}
	last := metrics[steps&1][:]
	state := slices.Index(last, slices.Max(last))
	for step := steps - 1; step >= tailOverlap; step-- {
		if step < n+tailOverlap {
			data[step-tailOverlap] = uint8(state & 1)
		}
		state = state>>1 | int(c.choices[step]>>(tailStates-1-state)&1)<<(tailMemory-1)
	}
}

// butterflies takes one step, and returns which predecessor each state chose, state 0 highest.
func (c *TailBiting) butterflies(next, last *[tailStates]int32, branches *[8]int32) (choices uint64) {
	for i := range tailStates / 2 {
		m, a, b := branches[c.outputs[2*i]&7], last[i], last[i+tailStates/2]
		even, odd := a-b+2*m, a-b-2*m
		next[2*i], next[2*i+1] = a+m-even&(even>>31), a-m-odd&(odd>>31)
		choices = choices<<2 | uint64(uint32(even)>>31<<1|uint32(odd)>>31)
	}
	return choices
}
