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
		var exchange Exchange
		for round := 0; round < iterations && !p.Round(&exchange, hard, matrix); {
			round++
		}
		quality = p.Assess(hard, matrix)
	}
	for r := range p.Column.dataBits {
		copy(data[r*p.Row.dataBits:(r+1)*p.Row.dataBits], hard[r*p.Row.length:])
	}
	return quality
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
