package plan

import (
	"errors"
	"slices"
	"strconv"
	"testing"
)

func expectUsable(t *testing.T, p *Plan, err error) {
	t.Helper()
	if err != nil {
		if !errors.Is(err, ErrInput) {
			t.Fatalf("unexplained: %v", err)
		}
		return
	}
	if len(p.channels) == 0 || len(p.channels) > MaxChannels || !slices.IsSorted(p.Downlinks()) {
		t.Fatalf("%+v", p.channels)
	}
	for _, channel := range p.channels {
		_, listed := p.Exactly(channel.DownlinkHz)
		if hz, _ := p.Downlink(channel.Number); !listed || channel.Number != 0 && hz != channel.DownlinkHz {
			t.Fatalf("%+v cannot be looked up", channel)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, text := range savedTables {
		f.Add(text)
	}
	for text := range badTables {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parseTable("plan.csv", text)
		expectUsable(t, p, err)
	})
}

func FuzzGrid(f *testing.F) {
	f.Add("460.0125m:12.5k:1:16")
	f.Add("24:999:0")
	f.Fuzz(func(t *testing.T, spec string) {
		if isGrid(fold(spec)) {
			p, err := parseGrid(spec)
			expectUsable(t, p, err)
		}
	})
}

func FuzzList(f *testing.F) {
	f.Add("1927, 382.2625 MHz、ch2225")
	f.Fuzz(func(t *testing.T, text string) {
		list, _ := ParseList(text, nil)
		for _, hz := range list {
			if again, err := ParseList(Megahertz(hz)+"M", nil); err != nil || again[0] != hz {
				t.Fatalf("%d reads back as %v, %v", hz, again, err)
			}
		}
	})
}

func FuzzSpacing(f *testing.F) {
	f.Add("12,5 kHz")
	f.Fuzz(func(t *testing.T, text string) {
		if hz, err := ParseSpacing(text); err == nil {
			if again, _ := ParseSpacing(strconv.FormatInt(hz, 10)); again != hz {
				t.Fatalf("%d reads back as %d", hz, again)
			}
		}
	})
}
