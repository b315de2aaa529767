package fec

import "pdtdesk/internal/stack/coding/bits"

// Exchange is what the rows and the columns of a product code have told each other so far. Keeping
// it lets a demodulator improve the soft bits between rounds.
type Exchange struct {
	fromRows, fromColumns [maxCells]float32
}

// Hint returns what the code and the other bits say of one cell.
func (e *Exchange) Hint(cell int) float32 { return damping * (e.fromRows[cell] + e.fromColumns[cell]) }

// Round passes beliefs along the rows and then the columns. It writes the likeliest bits to hard,
// and reports whether they make a codeword.
func (p Product) Round(e *Exchange, hard bits.Unpacked, matrix bits.Soft) bool {
	width, height := p.Row.length, p.Column.length
	var in, out [maxLength]float32
	for r := range height {
		for c := range width {
			in[c] = matrix[r*width+c] + damping*e.fromColumns[r*width+c]
		}
		p.Row.infer(e.fromRows[r*width:], in[:width])
	}
	for c := range width {
		for r := range height {
			in[r] = matrix[r*width+c] + damping*e.fromRows[r*width+c]
		}
		p.Column.infer(out[:], in[:height])
		for r := range height {
			e.fromColumns[r*width+c] = out[r]
			hard[r*width+c] = bits.Decide(in[r] + out[r])
		}
	}
	return p.holds(hard)
}

// Assess tells how well soft bits support a codeword.
func (p Product) Assess(word bits.Unpacked, matrix bits.Soft) Quality {
	quality := Quality{Valid: p.holds(word), Margin: p.margin(word, matrix)}
	for i, ratio := range matrix {
		quality.Flips += int(word[i] ^ bits.Decide(ratio))
	}
	return quality
}
