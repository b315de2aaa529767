package report

import (
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/storage"
)

func message(text string) Record {
	return FromEvent(&monitor.Message{Place: monitor.Place{Profile: profile.PDT()}, Text: text})
}

func TestReceivedTextStaysText(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom([]string{"=", "+", " @", "＝", "\x1b[2J", "\n", `",`, "\u202E", "演"}).Draw(t, "start") + rapid.String().Draw(t, "rest")
		record := message(text)
		if strings.ContainsFunc(record.Line(), unicode.IsControl) || strings.ContainsAny(string(record.JSON()), "\n\r") {
			t.Fatalf("%q breaks its line", text)
		}
		stored, err := FromRow(storage.Row{JSON: record.JSON()})
		if err != nil || stored.Text != text {
			t.Fatalf("%q comes back as %q: %v", text, stored.Text, err)
		}
	})
}

func TestFrequencies(t *testing.T) {
	want := []string{"382.0875 MHz", "446.00625 MHz", "-12.5 kHz", "0 kHz"}
	if diff := cmp.Diff(want, []string{Frequency(382_087_500), Frequency(446_006_250), Frequency(-12_500), Frequency(0)}); diff != "" {
		t.Error(diff)
	}
}

// Whatever a damaged log holds, it can be listed.
func FuzzFromRow(f *testing.F) {
	record := message("演练")
	f.Add(record.JSON())
	f.Add([]byte(`{"event":"call","duration":1,"talkers":[1],"talker_numbers":["a","b"],"lat":1,"ber":0,"lai":1}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := FromRow(storage.Row{JSON: data}); err == nil && r.Line() == "" {
			t.Errorf("%s has no line", data)
		}
	})
}
