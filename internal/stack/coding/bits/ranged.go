package bits

import (
	"fmt"
	mathbits "math/bits"
)

// Ranged lays out a number as its distance from the lowest, in as few bits as the highest needs.
func (f *Fields) Ranged(name string, low, high int, value *int) {
	Mapped(f, name, mathbits.Len(uint(high-low)), value, func(raw uint64) int { return low + int(raw) }, func(v int) uint64 { return uint64(v - low) })
	if f.err == nil && *value > high {
		f.err = fmt.Errorf("%s is %d, over %d: %w", name, *value, high, ErrRange)
	}
}

// Says lays out a flag that follows from other values, and returns it as it is in the data.
func (f *Fields) Says(name string, set bool) bool {
	f.Bool(name, &set)
	return set && f.err == nil
}
