package recording

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestFrequenciesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"48000": 48000, " 48k ": 48000, "48 kS/s": 48000, "2.4e6": 2.4e6, "2.4M": 2.4e6, "2.4msps": 2.4e6, ".25M": 250000,
		"2,048,000": 2048000, "2 048 000": 2048000, "382.0875 MHz": 382087500, "３８２。０８７５ＭＨｚ": 382087500, "1.2G": 1.2e9,
	} {
		if got, err := ParseHz(text); got != want || err != nil {
			t.Errorf("%q is %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "M", "2,4M", "0,250M", "-48000", "NaN", "Inf", "0x10", "1e999", "2.4.8", "48 kg"} {
		_, err := ParseHz(text)
		expectFault(t, err, strconv.ErrSyntax, strconv.Quote(text))
	}
}

func TestMegahertzAreExactToTheHertz(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hz := float64(rapid.Int64Range(0, maxCentreHz).Draw(t, "hz"))
		text := strconv.FormatFloat(hz/1e6, 'f', 6, 64) + "MHz"
		if got, err := ParseHz(text); got != hz || err != nil {
			t.Fatalf("%s is %v, %v", text, got, err)
		}
	})
}
