// Package burst is one slot's bits on the power grid's 230 MHz data radio: their fields, check, code
// and interleaving (clauses 8.5, 8.6.7 and 8.7.5, and annexes C and D).
package burst

import "time"

// Width is a carrier's width in kHz, which is also its rate in thousands of symbols a second.
type Width int

// The three carriers (7.2.1).
const (
	Narrow Width = 25
	Medium Width = 50
	Wide   Width = 100
)

// Widths lists them in the order of their CHSP codes (table 16).
var Widths = []Width{Narrow, Medium, Wide}

const (
	// FrameTime is that of a TDMA frame (7.3.1).
	FrameTime = 60 * time.Millisecond
	// BlockBytes is the size of a CSBK, a header or a block of data.
	BlockBytes = 10
)

func pick[T any](w Width, narrow, medium, wide T) T {
	switch w {
	case Narrow:
		return narrow
	case Medium:
		return medium
	}
	return wide
}

// Slots returns the number in a frame.
func (w Width) Slots() int { return pick(w, 2, 4, 4) }

// SlotTime returns the length of a slot, with its guards.
func (w Width) SlotTime() time.Duration { return FrameTime / time.Duration(w.Slots()) }

// Blocks returns the number in a burst.
func (w Width) Blocks() int { return pick(w, 2, 11, 32) }

// SymbolRate is in symbols a second.
func (w Width) SymbolRate() float64 { return 1000 * float64(w) }

// SymbolBits returns the number of bits in a symbol.
func (w Width) SymbolBits() int { return pick(w, 1, 3, 4) }

// Modulation names it.
func (w Width) Modulation() string { return pick(w, "GMSK", "8PSK", "16QAM") }

// PlainBits returns the length of a burst before coding, with its CRC.
func (w Width) PlainBits() int { return pick(w, 198, 936, 2616) }

// CodedBits returns the length after coding.
func (w Width) CodedBits() int { return pick(w, 594, 1872, 5232) }
