package fec

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/coding/seeded"
)

func soften(hard bits.Unpacked) bits.Soft {
	soft := make(bits.Soft, len(hard))
	for i, bit := range hard {
		soft[i] = 4 - 8*float32(bit)
	}
	return soft
}

// The rows are those of the generator matrices in ETSI TS 102 361-1 B.3.
func TestGeneratorRows(t *testing.T) {
	for name, c := range map[string]struct {
		code *Block
		rows []uint32
	}{
		"Hamming(7,4)":   {NewBlock(4, 0xB, false), []uint32{0x45, 0x27, 0x16, 0x0B}},
		"Hamming(13,9)":  {NewBlock(9, 0x13, false), []uint32{1<<12 | 0b1111}},
		"Hamming(15,11)": {NewBlock(11, 0x13, false), []uint32{1<<14 | 0b1001}},
		"Hamming(16,11)": {NewBlock(11, 0x13, true), []uint32{1<<15 | 0b10011}},
		"Hamming(17,12)": {NewBlock(12, 0x25, false), []uint32{1<<16 | 0b11011}},
		"QR(16,7)":       {NewBlock(7, 0x139, true), []uint32{0x804F, 0x411E, 0x21B7, 0x11E2, 0x09C9, 0x04E5, 0x0273}},
		"Golay(20,8)": {
			NewBlock(8, 0xC75, true), []uint32{0x803DA, 0x40D99, 0x206CD, 0x10367, 0x08DC6, 0x04A97, 0x0293E, 0x018EB},
		},
	} {
		for i, want := range c.rows {
			if got := c.code.Encode(1 << (c.code.dataBits - 1 - i)); got != want {
				t.Errorf("%s row %d = %X, want %X", name, i, got, want)
			}
		}
	}
}

func TestGolayCorrectsThreeErrors(t *testing.T) {
	golay := NewBlock(8, 0xC75, true)
	seeded.Check(t, func(t *rapid.T) {
		data := uint32(rapid.Byte().Draw(t, "data"))
		hard := make(bits.Unpacked, 20)
		hard.SetUint(uint64(golay.Encode(data)))
		errors := rapid.SliceOfNDistinct(rapid.IntRange(0, 19), 0, 3, rapid.ID).Draw(t, "errors")
		for _, i := range errors {
			hard[i] ^= 1
		}
		if got, quality := golay.Decode(soften(hard)); got != data || quality.Flips != len(errors) {
			t.Fatalf("got %X, %+v", got, quality)
		}
	})
}

var bptc = Product{NewBlock(11, 0x13, false), NewBlock(9, 0x13, false)}

func TestProductCorrectsThreeHardErrors(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		data := bits.Unpacked(rapid.SliceOfN(rapid.ByteRange(0, 1), 99, 99).Draw(t, "data"))
		matrix := make(bits.Unpacked, bptc.Len())
		bptc.Encode(matrix, data)
		errors := rapid.SliceOfNDistinct(rapid.IntRange(0, 194), 0, 3, rapid.ID).Draw(t, "errors")
		for _, i := range errors {
			matrix[i] ^= 1
		}
		got := make(bits.Unpacked, 99)
		if quality := bptc.Decode(got, soften(matrix)); !quality.Sure() || quality.Flips != len(errors) || !bytes.Equal(got, data) {
			t.Fatalf("%+v", quality)
		}
	})
}

// At this noise about 6% of bits are wrong, far past the four errors that hard decisions can promise.
func TestProductUsesSoftDecisionsAndKnowsWhenItIsSure(t *testing.T) {
	const trials, sigma = 1000, 0.64
	random := rand.New(rand.NewPCG(1, 1))
	data, got, matrix := make(bits.Unpacked, 99), make(bits.Unpacked, 99), make(bits.Unpacked, 195)
	right := 0
	for range trials {
		for i := range data {
			data[i] = uint8(random.IntN(2))
		}
		bptc.Encode(matrix, data)
		soft := soften(matrix)
		for i := range soft {
			soft[i] = (soft[i]/4 + sigma*float32(random.NormFloat64())) * 2 / (sigma * sigma)
		}
		quality := bptc.Decode(got, soft)
		if bytes.Equal(got, data) {
			right++
		} else if quality.Sure() {
			t.Errorf("sure of a wrong word: %+v", quality)
		}
	}
	if right < trials*95/100 {
		t.Errorf("%d of %d decoded", right, trials)
	}
}

func TestTrellisOverrulesWeakBits(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		data := rapid.SliceOfN(rapid.Byte(), 18, 18).Draw(t, "data")
		coded := make(bits.Unpacked, 196)
		EncodeTrellis(coded, data)
		soft := soften(coded)
		soft[rapid.IntRange(0, 90).Draw(t, "first")] *= -0.5
		soft[rapid.IntRange(110, 195).Draw(t, "second")] *= -0.5
		got := make([]byte, 18)
		if quality := DecodeTrellis(got, soft); !bytes.Equal(got, data) || quality.Flips != 2 {
			t.Fatalf("got %x, %+v", got, quality)
		}
	})
}

func TestReedSolomonParityOfARecordedHeader(t *testing.T) {
	lc := []byte{0x03, 0, 0, 0, 0x27, 0x06, 0x30, 0xB4, 0x3C}
	if got := ReedSolomonParity(lc) ^ 0x969696; got != 0x5DCFC1 {
		t.Errorf("parity %06X", got)
	}
}
