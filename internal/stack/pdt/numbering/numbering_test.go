package numbering

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/seeded"
)

// The addresses are worked from YJ/T 43.1 formulas 3 to 6 and GA/T 1366 tables B.1 to B.3.
func TestNumbersAtTheEdgesOfEachBlock(t *testing.T) {
	for _, c := range []struct {
		number  string
		address Address
		group   bool
	}{
		{"32820200", 0x100001, false},
		{"32841899", 0x100000 + 15400, false},
		{"32842200", 0x103C29, false},
		{"80689549", 510<<15 + 32200, false},
		{"32820900", 0x100001, true},
		{"32989999", 0x108000 + 7000, true},
		{"328100", 0x100000 + 32481, false},
		{"328129", 0x100000 + 32510, false},
		{"3289699", 0x100000 + 32610, false},
	} {
		if got, ok := c.address.Number(c.group); !ok || got != c.number {
			t.Errorf("%X is numbered %q, want %s", c.address, got, c.number)
		}
		if address, group, err := Parse(c.number); address != c.address || group != c.group || err != nil {
			t.Errorf("Parse(%s) = %X, %v, %v", c.number, address, group, err)
		}
	}
}

func TestWhatHasNoNumber(t *testing.T) {
	for _, address := range []Address{0, 9995, 0xFFFFF, 0x100000, 0x100000 + 32201, 0xFF8001, MaxAddress} {
		if number, ok := address.Number(false); ok {
			t.Errorf("%X is numbered %s", address, number)
		}
	}
	for _, number := range []string{"", "200", "32720200", "80720200", "32819200", "32842550", "32800100", "3280100", "+2820200"} {
		if _, _, err := Parse(number); !errors.Is(err, ErrNumber) {
			t.Errorf("Parse(%q): %v", number, err)
		}
	}
}

func TestEveryNumberLeadsBackToItsAddress(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		address := Address(rapid.Uint32Range(0x100000, 0xFFFFFF).Draw(t, "address"))
		group := rapid.Bool().Draw(t, "group")
		if number, ok := address.Number(group); ok {
			if got, gotGroup, err := Parse(number); got != address || gotGroup != group || err != nil {
				t.Fatalf("%s gives %X, %v, %v", number, got, gotGroup, err)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("32820200")
	f.Add("3289600")
	f.Fuzz(func(t *testing.T, number string) {
		if address, group, err := Parse(number); err == nil {
			if back, _ := address.Number(group); back != number {
				t.Fatalf("%q comes back as %q", number, back)
			}
		}
	})
}

func TestSystemCode(t *testing.T) {
	code := SystemCode(0x8407)
	if net, site := code.NetSite(); code.Model() != Large || net != 1 || site != 1 || code.LAI() != 0x101 || code.Zone() != 0 {
		t.Errorf("%v: %v, net %d, site %d", code, code.Model(), net, site)
	}
	if code := NewSystemCode(Large, 0xC12); code != 0xB04B || code.Zone() != 3 {
		t.Errorf("got %v", code)
	}
}

func TestChannelsMatchTheStandardsTable(t *testing.T) {
	rows := regexp.MustCompile(`(\d{4})\t37\d\.\d{4}/(38\d)\.(\d{4})`).
		FindAllStringSubmatch(string(reference.Read(t, "standards/epdt-trunking.txt")), -1)
	var listed []Channel
	for _, row := range rows {
		n, _ := strconv.Atoi(row[1])
		want, _ := strconv.ParseInt(row[2]+row[3]+"00", 10, 64)
		if got, _ := EPDT.Downlink(Channel(n)); got != want {
			t.Errorf("channel %d is at %d, want %d", n, got, want)
		}
		listed = append(listed, Channel(n))
	}
	slices.Sort(listed)
	if !slices.Equal(listed, EmergencyChannels()) {
		t.Errorf("the table lists %v", listed)
	}
}
