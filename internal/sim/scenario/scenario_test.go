package scenario

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"pdtdesk/internal/assets/scenarios"
)

const town = "extends = \"town\"\n"

func steps(lines ...string) string {
	return town + "steps = [\n" + strings.Join(lines, ",\n") + ",\n]\n"
}

var mistakes = []struct{ text, says string }{
	{"", "no sites, radios or relays"},
	{town + "title = \"unclosed\n", "line 2: it is not TOML"},
	{town + "title = “x”\n", "line 2: .*the plain ones"},
	{town + "title = \"a\"\ntitle = \"b\"", "line 3: "},
	{town + "\nduraton = 5", `line 3: there is no key "duraton" here; did you mean "duration"`},
	{town + "duration = -1", "line 2: duration cannot be -1; write seconds"},
	{town + "duration = nan", "line 2: duration cannot be NaN"},
	{town + "functions = [40]", "line 2: functions runs from 1 to 39"},
	{"\nextends = \"tawn\"", `line 2: .*did you mean "town"`},
	{town + "[network]\nloss = 10", "line 3: loss runs from 0 to 0.9"},
	{town + "[network]\nair = \"fast\"", "line 3: air cannot be \"fast\"; write one of: bursts, iq"},
	{town + "[network]\nsteps = []", "line 3: steps belongs above the first"},
	{town + "network = { authentication = false, air_encryption = true }", "line 2: air_encryption needs authentication"},
	{town + "[[sites]]\nname = \"a\"\nchannels = [2194]\n[[sites]]\nname = \"b\"\n\nchannels = [12]", "line 8: channel runs from 1927 to 2225"},
	{town + "[[sites]]\nname = \"a\"\nchannels = [2194]\n[[sites.transmitters]]\nchannel = 2205", "line 6: the site \"a\" has the channels"},
	{town + "[[sites]]\nname = \"a\"", "line 2: a site needs 1 to 16 channels"},
	{town + "sites = [{ name = \"north\", channels = [2191, 2191] }]", "line 2: the channel 2191 is used twice"},
	{town + "sites = [{ name = \"north\", kind = \"simulcast\" }]", "line 2: masts and kind"},
	{town + "radios = [\n{ name = \"x\", number = \"32820201\" }]", `line 3: 32820201 is already the number of "alpha"`},
	{town + "radios = [\n{ name = \"x\", number = \"32820901\" }]", "line 3: 32820901 is a number of the kind group"},
	{town + "radios = [\n{ name = \"x\", number = \"99920201\" }]", "line 3: .*999"},
	{town + "radios = [\n{ name = \"x\" }]", "line 3: a number is missing"},
	{town + "radios = [\n{ number = 32820299 }]", "line 3: a name is missing"},
	{town + "radios = [{ name = \"Desk\", number = 32820299 }]", `the name "desk" is already taken`},
	{town + "radios = [{ name = \"alpha\", place = [1] }]", "line 2: place cannot be .*two numbers"},
	{town + "radios = [{ name = \"alpha\", on = \"yes\" }]", "line 2: on cannot be \"yes\"; write true or false"},
	{town + "radios = [{ name = \"alpha\", group = \"rescu\" }]", `line 2: nothing is named "rescu"; did you mean "rescue"`},
	{town + "radios = [{ name = \"alpha\", deny = [\"grup\"] }]", `line 2: deny cannot be "grup"; did you mean "group"`},
	{town + "radios = [{ name = \"alpha\", encrypt = true }]", "line 2: encrypt needs a key"},
	{town + "radios = [{ name = \"x\", number = 32821200, count = 20000 }]", "line 2: there are 20004 radios; the limit is 10000"},
	{town + "network.air = \"iq\"\nradios = [{ name = \"x\", number = 32821200, count = 600 }]", "line 2: .*at most 500 radios"},
	{town + "groups = [{ name = \"city\", number = 32897001 }]", "line 2: no formula gives 32897001 an address"},
	{town + "relays = [{ name = \"r\", number = 32821200, channel = 2194 }]", "access_channel runs from"},
	{steps(`{ do = "settle" }`, `{ who = "alpha", do = "tlak", seconds = 1 }`), `line 4: do cannot be "tlak"; did you mean "talk"`},
	{steps(`{ who = "alpha" }`), "line 3: a step needs exactly one of"},
	{steps(`{ do = "press" }`), "line 3: press needs the key who"},
	{steps(`{ who = "alpha", do = "call" }`), "line 3: call needs the key to"},
	{steps(`{ who = "alpha", do = "press", text = "x" }`), "line 3: press has no use for the key text"},
	{steps(`{ who = "alpha", do = "stun", to = "bravo" }`), `line 3: stun: "alpha" is the wrong kind of thing here; write one of: desk, trainee`},
	{steps(`{ who = "alpha", do = "dial", keys = "32842600#" }`), "line 3: .*549"},
	{steps(`{ who = "alpha", do = "dial", keys = "*31*202#" }`), "line 3: .*needs the key text"},
	{steps(`{ who = "alpha", do = "message", to = "bravo", text = "` + strings.Repeat("救", 24) + `" }`), "line 3: the message takes 48 bytes"},
	{steps(`{ who = "alpha", do = "status", to = "bravo", value = 128 }`), "line 3: value runs from 0 to 127"},
	{steps(`{ who = "north", do = "jam", channel = 2207 }`), `line 3: the site "north" has the channels`},
	{steps(`{ expect = "herd" }`), `line 3: expect cannot be "herd"; did you mean "heard"`},
	{steps(`{ expect = "refused", reason = "bared" }`), `line 3: reason cannot be "bared"; did you mean "barred"`},
	{town + "[[steps]]\ndo = \"settle\"\n\n[[steps]]\nwho = \"desk\"\ndo = \"configure\"\nsetting = \"hang_time\"\nvalue = 0", "line 9: hang_time runs from 1"},
	{strings.Repeat("# filler\n", 300_000), "over the limit of 2 MB"},
}

func TestAMistakeIsNamedWithItsLine(t *testing.T) {
	for _, m := range mistakes {
		if _, err := Parse(m.text); !errors.Is(err, ErrScenario) || !regexp.MustCompile(m.says).MatchString(err.Error()) {
			t.Errorf("%.200q\ngives %v, not %s", m.text, err, m.says)
		}
	}
}

var sameMeaning = []cmp.Option{
	cmpopts.IgnoreUnexported(Scenario{}, Network{}, Traffic{}, Site{}, Transmitter{}, Group{}, Radio{}, Terminal{}, Relay{}, Step{}),
	cmpopts.IgnoreFields(Scenario{}, "Digest"), cmpopts.IgnoreFields(User{}, "Number"),
}

func TestAFileReadsTheSameHoweverItWasSaved(t *testing.T) {
	text, _ := scenarios.Text(Demo)
	want, err := Load(Demo)
	if err != nil {
		t.Fatal(err)
	}
	for name, charset := range map[string]encoding.Encoding{
		"GBK": simplifiedchinese.GBK, "BOM": unicode.UTF8BOM, "UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	} {
		path := filepath.Join(t.TempDir(), "demo.TOML")
		data, _ := charset.NewEncoder().String(strings.NewReplacer("\n", "\r\n", "do =", "Do =", `"press"`, `"PRESS"`, "32820203", "３２８-20 203").Replace(text))
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := Load(path); err != nil || !cmp.Equal(want, got, sameMeaning...) {
			t.Errorf("%s: %v\n%s", name, err, cmp.Diff(want, got, sameMeaning...))
		}
	}
}

func TestAScenarioChangesOnlyWhatItNames(t *testing.T) {
	s, err := Parse(town + `
network = { hang_time = "1m" }
radios = [{ name = "Bravo", on = false }, { name = "crew", number = 32820898, count = 3, spread = 2, hears = "medical" }]`)
	if err != nil {
		t.Fatal(err)
	}
	if bravo := s.Radios[1]; bravo.On || bravo.Number != "32820202" || !s.Radios[0].On || s.Network.HangTime != time.Minute || !s.Network.Authentication {
		t.Errorf("bravo is %+v, in %+v", bravo, s.Network)
	}
	// The fleet ends at 899, and the next begins at 200.
	if last := s.Radios[len(s.Radios)-1]; len(s.Radios) != 7 || last.Name != "crew-3" || last.Party.Number != "32821200" || last.Hears[0] != "medical" {
		t.Errorf("the last of %d is %+v", len(s.Radios), last)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range append(scenarios.Networks(), Demo, "management", "keypad") {
		text, _ := scenarios.Text(name)
		f.Add(text)
	}
	for _, m := range mistakes[:len(mistakes)-1] {
		f.Add(m.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse(text); err != nil && !errors.Is(err, ErrScenario) {
			t.Errorf("the error %v is of no known kind", err)
		}
	})
}
