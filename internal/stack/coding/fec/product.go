package fec

import "pdtdesk/internal/stack/coding/bits"

// Product is a matrix, stored by rows, whose rows and columns are each codewords.
type Product struct {
	Row, Column *Block
}

const (
	maxCells   = 200
	iterations = 8
	// damping offsets the overconfidence of max-log decoding.
	damping = 0.7
)

// Len returns the number of bits in the matrix.
func (p Product) Len() int { return p.Row.length * p.Column.length }

// Encode fills a matrix from its data, which is read by rows.
func (p Product) Encode(matrix, data bits.Unpacked) {
	width, dataWidth := p.Row.length, p.Row.dataBits
	for r := range p.Column.dataBits {
		word := p.Row.Encode(uint32(data[r*dataWidth : (r+1)*dataWidth].Uint()))
		matrix[r*width : (r+1)*width].SetUint(uint64(word))
	}
	for c := range width {
		var column uint32
		for r := range p.Column.dataBits {
			column = column<<1 | uint32(matrix[r*width+c])
		}
		column = p.Column.Encode(column)
		for r := range p.Column.length {
			matrix[r*width+c] = uint8(column >> (p.Column.length - 1 - r) & 1)
		}
	}
}

// Decode recovers the data of a matrix by passing beliefs between its rows and columns.
func (p Product) Decode(data bits.Unpacked, matrix bits.Soft) Quality {
	var hardCells [maxCells]uint8
	hard := bits.Unpacked(hardCells[:len(matrix)])
	for i, ratio := range matrix {
		hard[i] = bits.Decide(ratio)
	}
	quality := Quality{Valid: p.holds(hard), Margin: unrivalled}
	if !quality.Valid {
		quality.Valid = p.iterate(hard, matrix)
		quality.Margin = p.margin(hard, matrix)
		for i, ratio := range matrix {
			quality.Flips += int(hard[i] ^ bits.Decide(ratio))
		}
	}
	for r := range p.Column.dataBits {
		copy(data[r*p.Row.dataBits:(r+1)*p.Row.dataBits], hard[r*p.Row.length:])
	}
	return quality
}

func (p Product) iterate(hard bits.Unpacked, matrix bits.Soft) (converged bool) {
	width, height := p.Row.length, p.Column.length
	var fromRows, fromColumns [maxCells]float32
	var in, out [maxLength]float32
	for range iterations {
		for r := range height {
			for c := range width {
				in[c] = matrix[r*width+c] + damping*fromColumns[r*width+c]
			}
			p.Row.infer(fromRows[r*width:], in[:width])
		}
		for c := range width {
			for r := range height {
				in[r] = matrix[r*width+c] + damping*fromRows[r*width+c]
			}
			p.Column.infer(out[:], in[:height])
			for r := range height {
				fromColumns[r*width+c] = out[r]
				hard[r*width+c] = bits.Decide(in[r] + out[r])
			}
		}
		if p.holds(hard) {
			return true
		}
	}
	return false
}

// holds reports whether every row and column is a codeword.
func (p Product) holds(matrix bits.Unpacked) bool {
	var columns [maxLength]uint16
	for r, columnSyndrome := range p.Column.syndromes {
		var row uint16
		for c, rowSyndrome := range p.Row.syndromes {
			bit := uint16(matrix[r*p.Row.length+c])
			row ^= bit * rowSyndrome
			columns[c] ^= bit * columnSyndrome
		}
		if row != 0 {
			return false
		}
	}
	return columns == [maxLength]uint16{}
}

// margin compares a result with its nearest rivals. Those differ from it where a lightest row word
// crosses a lightest column word.
func (p Product) margin(hard bits.Unpacked, matrix bits.Soft) float32 {
	margin := unrivalled
	for _, rows := range p.Column.lightest {
		var support [maxLength]float32
		for _, r := range rows {
			for c := range p.Row.length {
				i := r*p.Row.length + c
				support[c] += matrix[i] * (1 - 2*float32(hard[i]))
			}
		}
		for _, columns := range p.Row.lightest {
			var cost float32
			for _, c := range columns {
				cost += support[c]
			}
			margin = least(margin, cost)
		}
	}
	return margin
}
