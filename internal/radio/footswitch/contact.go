package footswitch

// steadyReads in a row must agree, which outlasts a contact's bounce.
const steadyReads = 4

// contact debounces one line. A line counts only once it has been seen up: an adapter may tie it
// high, or something may be resting on the pedal.
type contact struct {
	last         bool
	steady       int
	seenUp, down bool
}

func (c *contact) read(asserted bool) {
	if asserted != c.last {
		c.last, c.steady = asserted, 0
	}
	if c.steady = min(c.steady+1, steadyReads); c.steady == steadyReads {
		c.seenUp = c.seenUp || !asserted
		c.down = asserted && c.seenUp
	}
}
