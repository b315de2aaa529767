package plan

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pdtdesk/internal/reference"
)

func TestEPDTIsTableA1(t *testing.T) {
	entries := regexp.MustCompile(`(\d{4})\t(37\d\.\d{4})/(38\d\.\d{4})`).FindAllStringSubmatch(string(reference.Read(t, "standards/epdt-trunking.txt")), -1)
	p := EPDT()
	if len(entries) != 39 || len(p.Channels()) != 39 {
		t.Fatalf("%d in the table, %d in the plan", len(entries), len(p.Channels()))
	}
	for _, entry := range entries {
		number, _ := strconv.Atoi(entry[1])
		hz, _ := p.Downlink(number)
		if channel, _ := p.Exactly(hz); channel.Number != number || Megahertz(hz) != entry[3] || Megahertz(hz-DuplexHz) != entry[2] {
			t.Errorf("%q is %+v", entry[0], channel)
		}
	}
}

func TestLookingUpChannels(t *testing.T) {
	p := EPDT()
	for hz, want := range map[int64]int{382_087_500: 1927, 382_090_500: 1927, 382_090_501: 0, 382_097_000: 1928, 382_112_500: 0, 0: 0} {
		if channel, found := p.At(hz); channel.Number != want || found != (want != 0) {
			t.Errorf("%d is %+v", hz, channel)
		}
	}
	if channel, found := p.Exactly(382_087_501); found {
		t.Errorf("a hertz off is %+v", channel)
	}
	for number, want := range map[int]int64{1929: 382_112_500, 0: 0, -1: 0, 0xFFF: 0, 0x10000 + 1927: 0} {
		if hz, found := p.Downlink(number); hz != want || found != (want != 0) {
			t.Errorf("channel %d is at %d", number, hz)
		}
	}
}

func TestBaseAndStep(t *testing.T) {
	for spec, want := range map[string][2]Channel{
		"460.0125M:12.5k:1:16":      {{1, 460_012_500, ""}, {16, 460_200_000, ""}},
		"460012500:12500":           {{1, 460_012_500, ""}, {4094, 511_175_000, ""}},
		"４６０．０１２５ MHz：6.25 kHz：100": {{100, 460_012_500, ""}, {4094, 484_975_000, ""}},
		"460:25:7:2":                {{7, 460_000_000, ""}, {8, 460_025_000, ""}},
	} {
		p, err := Load(spec)
		if err != nil {
			t.Errorf("%s: %v", spec, err)
			continue
		}
		channels := p.Channels()
		if got := [2]Channel{channels[0], channels[len(channels)-1]}; got != want {
			t.Errorf("%s runs over %v", spec, got)
		}
		if hz, _ := p.Downlink(want[1].Number); hz != want[1].DownlinkHz {
			t.Errorf("%s puts its last channel at %d", spec, hz)
		}
	}
}

func TestSpecsThatAreRefused(t *testing.T) {
	for spec, want := range map[string]error{
		"460M:": ErrInput, "460M:0": ErrInput, "5M:12.5k": ErrInput, "460M:12.5k:1:0": ErrInput, "460M:12.5k:4000:100": ErrInput,
		"460M:12.5k:1:2:3": ErrInput, "plan.XLSX": ErrInput, "absent.csv": fs.ErrNotExist, `C:\absent.csv`: fs.ErrNotExist,
	} {
		if _, err := Load(spec); !errors.Is(err, want) || !strings.Contains(err.Error(), spec) {
			t.Errorf("%s: %v", spec, err)
		}
	}
}

func TestListsAsPeopleTypeThem(t *testing.T) {
	want := downlinks(1927, 1941)
	for _, text := range []string{
		"1927 1941", "1927,1941", "１９２７，１９４１", "1927、1941", "CH1927; ch1941\n", "382.0875 382.2625", "382.0875,382.2625",
		"382。0875 MHz, 382.2625MHz", "382087500 382262.5k", "1927 382.2625",
	} {
		if got, err := ParseList(text, nil); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", " , ", "1927 x", "1297", "382,0875", "382,262,500", "-382.1", strings.Repeat("1927 ", MaxGroup+1)} {
		if got, err := ParseList(text, nil); !errors.Is(err, ErrInput) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestSpacings(t *testing.T) {
	for text, want := range map[string]int64{"250k": 250_000, "50 kHz": 50_000, "250": 250_000, "50000": 50_000, "0.25M": 250_000, "12,5": 12_500, "0": 0, "-50": 0, "wide": 0} {
		if got, err := ParseSpacing(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q: %d, %v", text, got, err)
		}
	}
}
