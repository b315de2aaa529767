package burst

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/fec"
)

// DataType says what a data burst carries (ETSI TS 102 361-1 9.3.6).
type DataType uint8

// The data types. Higher values are reserved.
const (
	PrivacyHeader DataType = iota
	VoiceHeader
	Terminator
	CSBK
	MBCHeader
	MBCContinuation
	DataHeader
	RateHalf
	RateThreeQuarters
	Idle
	RateOne
	SingleBlockData
)

// BlockBytes returns the size of the block that a burst of this type carries.
func (t DataType) BlockBytes() int {
	switch t {
	case RateThreeQuarters:
		return 18
	case RateOne:
		return 24
	default:
		return 12
	}
}

// NewData returns a data burst that carries payload.
func NewData(dataType DataType, payload []byte) Burst {
	b := Burst{Kind: Data, Type: dataType}
	copy(b.Block[:], payload)
	return b
}

// NewIdle returns the burst that a base station sends in an unused slot.
func NewIdle() Burst {
	return NewData(Idle, []byte{0xFF, 0x83, 0xDF, 0x17, 0x32, 0x09, 0x4E, 0xD1, 0xE7, 0xCD, 0x8A, 0x91})
}

var bptc = fec.Product{Row: fec.NewBlock(11, 0x13, false), Column: fec.NewBlock(9, 0x13, false)}

const (
	bptcCells    = 195
	bptcReserved = 3
	bptcData     = bptcReserved + 96
	rateOnePad   = 4
)

// bptcPosition returns where a cell of the matrix is sent. Position 0 carries nothing.
func bptcPosition(cell int) int { return 181 * (cell + 1) % infoBits }

// trellisPosition returns where a coded bit is sent: nibbles 0, 4 ... 48 go first, then 1, 5 ... 45.
func trellisPosition(bit int) int {
	nibble := bit / 4
	return 4*([4]int{0, 13, 25, 37}[nibble%4]+nibble/4) + bit%4
}

func (b *Burst) encodeInfo(info bits.Unpacked) {
	switch b.Type {
	case RateOne:
		var data [infoBits - rateOnePad]uint8
		bits.Unpacked(data[:]).Unpack(b.Block[:])
		surround(info, data[:], make([]uint8, rateOnePad))
	case RateThreeQuarters:
		var coded [infoBits]uint8
		fec.EncodeTrellis(coded[:], b.Block[:])
		for i, bit := range coded {
			info[trellisPosition(i)] = bit
		}
	default:
		var data [bptcData]uint8
		var matrix [bptcCells]uint8
		if b.Restricted {
			data[0] = 1
		}
		bits.Unpacked(data[bptcReserved:]).Unpack(b.Block[:])
		bptc.Encode(matrix[:], data[:])
		for cell, bit := range matrix {
			info[bptcPosition(cell)] = bit
		}
	}
}

// decodeInfo also returns how many bits the code let it compare, for the error rate.
func (b *Burst) decodeInfo(info bits.Soft) (quality fec.Quality, compared int) {
	switch b.Type {
	case RateOne:
		var data [infoBits - rateOnePad]float32
		peel(data[:], info)
		bits.Soft(data[:]).Pack(b.Block[:])
		quality = fec.Quality{Valid: true, Margin: max(data[0], -data[0])}
		for _, ratio := range data {
			quality.Margin = min(quality.Margin, max(ratio, -ratio))
		}
		return quality, 0
	case RateThreeQuarters:
		var coded [infoBits]float32
		for i := range coded {
			coded[i] = info[trellisPosition(i)]
		}
		return fec.DecodeTrellis(b.Block[:], coded[:]), infoBits
	default:
		var data [bptcData]uint8
		var matrix [bptcCells]float32
		for cell := range matrix {
			matrix[cell] = info[bptcPosition(cell)]
		}
		quality = bptc.Decode(data[:], matrix[:])
		b.Restricted = data[0] == 1
		bits.Unpacked(data[bptcReserved:]).Pack(b.Block[:])
		return quality, bptcCells
	}
}
