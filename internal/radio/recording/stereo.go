package recording

import "slices"

// stereoPower holds the mean squares and the mean product of two channels, without their DC.
type stereoPower struct{ left, right, shared float64 }

// measureStereo samples a file from end to end, since it may open with silence. Of a stream it
// has only the start.
func measureStereo(in *input, data span, f frame) stereoPower {
	probes, size := int64(1), int64(sniffBytes)
	if in.seekable() {
		probes, size = 32, in.size-data.offset
	}
	if data.size != unknown {
		size = min(size, data.size)
	}
	width := int64(f.bytes())
	frames := max(size, 0) / width

	var sum stereoPower
	values := make([]float32, sniffBytes/f.width)
	for probe := range probes {
		first := probe * frames / probes
		raw := in.peek(data.offset+first*width, int(min(frames-first, sniffBytes/width)*width))
		f.decode(values, slices.Clone(raw))
		sum.add(values[:len(raw)/f.bytes()*2], 1/float64(probes))
	}
	return sum
}

func (p *stereoPower) add(pairs []float32, weight float64) {
	// Over a few symbols, even IQ can lie along a line.
	const minPairs = 200
	count := float64(len(pairs) / 2)
	if count < minPairs || slices.ContainsFunc(pairs, func(value float32) bool { return !usable(value) }) {
		return
	}
	var left, right, leftSquared, rightSquared, product float64
	for pair := range slices.Chunk(pairs, 2) {
		l, r := float64(pair[0]), float64(pair[1])
		left, right = left+l, right+r
		leftSquared, rightSquared, product = leftSquared+l*l, rightSquared+r*r, product+l*r
	}
	// A carrier near the centre draws a short arc far from the origin, which looks like a line.
	if dc := (left*left + right*right) / count; dc > 0.75*(leftSquared+rightSquared) {
		return
	}
	p.left += weight * (leftSquared - left*left/count) / count
	p.right += weight * (rightSquared - right*right/count) / count
	p.shared += weight * (product - left*right/count) / count
}

// isOneSignal reports whether the channels are copies of each other, or one is silent. That is how
// a sound card records a discriminator tap, while I and Q are equally strong and unrelated.
func (p stereoPower) isOneSignal(e encoding) bool {
	// The last bits of a quiet converter may move in one channel alone.
	floor := 1e-4
	if !e.float {
		floor = max(floor, 3/float64(e.fullScale))
	}
	total := p.left + p.right
	// This is 1/4 for a circle of points and 0 for a line, at any angle.
	roundness := (p.left*p.right - p.shared*p.shared) / (total * total)
	return total > floor*floor && roundness < 0.02
}

// audibleChannel is the left, unless the right is much the louder.
func (p stereoPower) audibleChannel() int {
	if p.right > 4*p.left {
		return 1
	}
	return 0
}
