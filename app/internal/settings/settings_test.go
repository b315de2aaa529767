package settings

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// firstRelease is a file as the first release wrote it. Every later one must read it.
const firstRelease = `language = "zh"
theme = "light"
profile = "pdt"
plan = "信道表.csv"

[receiver]
  server = "127.0.0.1:1234"
  rate = 2400000.0
  centre_hz = 0.0
  gain_db = 29.7
  ppm = -3
`

var first = Settings{
	Language: "zh", Theme: Light, Profile: "pdt", Plan: "信道表.csv",
	Receiver: Receiver{Server: "127.0.0.1:1234", Rate: 2.4e6, GainDB: new(29.7), PPM: -3},
}

func load(t *testing.T, text string) (dir string, s Settings, err error) {
	dir = t.TempDir()
	if err := os.WriteFile(Path(dir), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err = Load(dir)
	return dir, s, err
}

func TestSettingsOpenHoweverTheyWereSaved(t *testing.T) {
	gbk, _ := simplifiedchinese.GBK.NewEncoder().String(firstRelease)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(firstRelease)
	capitals := "Language = \"ZH\"\nTHEME = \" Light\"" + firstRelease[len("language = \"zh\"\ntheme = \"light\""):]
	for _, text := range []string{firstRelease, "\uFEFF" + firstRelease, gbk, wide, capitals} {
		dir, got, err := load(t, text)
		if diff := cmp.Diff(first, got); diff != "" || err != nil {
			t.Errorf("%v\n%s", err, diff)
		}
		if err := got.Save(dir); err != nil {
			t.Fatal(err)
		}
		if again, err := Load(dir); !cmp.Equal(first, again) || err != nil {
			t.Errorf("saved again, they are %+v: %v", again, err)
		}
	}
}

func TestUnreadableSettingsAreKept(t *testing.T) {
	dir, got, err := load(t, "language = ")
	kept, _ := os.ReadFile(Path(dir) + ".damaged")
	if err == nil || !cmp.Equal(got, Settings{}) || string(kept) != "language = " {
		t.Errorf("%+v, %v, and the kept file holds %q", got, err, kept)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(firstRelease)
	f.Fuzz(func(t *testing.T, text string) {
		if dir, s, err := load(t, text); err == nil {
			if err := s.Save(dir); err != nil {
				t.Errorf("what was read cannot be saved: %v", err)
			}
		}
	})
}
