package fec

import "pdtdesk/internal/stack/coding/bits"

// TrellisSteps is the length of the rate 3/4 code: 48 tribits of data and a closing zero.
const TrellisSteps = 49

// trellisOutput gives the four bits sent for a state and an input (ETSI TS 102 361-1 B.2.4).
// The next state is the input.
var trellisOutput = [8][8]uint8{
	{0x2, 0xD, 0xE, 0x1, 0x7, 0x8, 0xB, 0x4},
	{0xE, 0x1, 0x7, 0x8, 0xB, 0x4, 0x2, 0xD},
	{0xA, 0x5, 0x6, 0x9, 0xF, 0x0, 0x3, 0xC},
	{0x6, 0x9, 0xF, 0x0, 0x3, 0xC, 0xA, 0x5},
	{0xF, 0x0, 0x3, 0xC, 0xA, 0x5, 0x6, 0x9},
	{0x3, 0xC, 0xA, 0x5, 0x6, 0x9, 0xF, 0x0},
	{0x7, 0x8, 0xB, 0x4, 0x2, 0xD, 0xE, 0x1},
	{0xB, 0x4, 0x2, 0xD, 0xE, 0x1, 0x7, 0x8},
}

// EncodeTrellis turns 18 bytes into 196 bits, not yet interleaved.
func EncodeTrellis(coded bits.Unpacked, data []byte) {
	var state uint64
	for step := range TrellisSteps {
		var input uint64
		if step < TrellisSteps-1 {
			input = bits.Get(data, 3*step, 3)
		}
		coded[4*step : 4*step+4].SetUint(uint64(trellisOutput[state][input]))
		state = input
	}
}

// DecodeTrellis recovers 18 bytes from 196 soft bits, by the Viterbi algorithm.
func DecodeTrellis(data []byte, coded bits.Soft) Quality {
	var from [TrellisSteps][8]uint8
	var lead [TrellisSteps][8]float32
	cost := [8]float32{0, 1e9, 1e9, 1e9, 1e9, 1e9, 1e9, 1e9}
	for step := range TrellisSteps {
		var nibbleCost [16]float32
		for nibble := range nibbleCost {
			for i := range 4 {
				nibbleCost[nibble] += coded[4*step+i] * float32(nibble>>(3-i)&1)
			}
		}
		var next [8]float32
		for input := range next {
			best, second := unrivalled, unrivalled
			for state := range cost {
				if c := cost[state] + nibbleCost[trellisOutput[state][input]]; c < best {
					best, second, from[step][input] = c, best, uint8(state)
				} else {
					second = least(second, c)
				}
			}
			next[input], lead[step][input] = best, second-best
		}
		cost = next
	}

	quality := Quality{Valid: true, Margin: unrivalled}
	var state uint8
	for step := TrellisSteps - 1; step >= 0; step-- {
		if step < TrellisSteps-1 {
			bits.Put(data, 3*step, 3, uint64(state))
		}
		sent := trellisOutput[from[step][state]][state]
		for i := range 4 {
			quality.Flips += int(sent>>(3-i)&1 ^ bits.Decide(coded[4*step+i]))
		}
		quality.Margin = least(quality.Margin, lead[step][state])
		state = from[step][state]
	}
	return quality
}
