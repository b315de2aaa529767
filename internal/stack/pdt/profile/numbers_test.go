package profile

import (
	"errors"
	"strings"
	"testing"
)

func TestListedNumbersLabelTheirAddresses(t *testing.T) {
	p, err := Parse("name = 'pdt'\n[numbers]\n32897001 = 0x101B59\n'20020200' = 257")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{p.Label(0x101B59, true), "32897001"},
		{p.Label(0x101B59, false), "32830200"},
		{p.Label(257, false), "20020200"},
		{p.Label(257, true), "257"},
		{PDT().Label(257, false), "257"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	empty, err := Parse("name = 'pdt'\n[numbers]")
	if err != nil {
		t.Fatal(err)
	}
	if p.Fingerprint() == empty.Fingerprint() || empty.Fingerprint() != PDT().Fingerprint() {
		t.Error("the fingerprint does not follow the numbers")
	}
}

func TestMistakesInNumbersAreNamed(t *testing.T) {
	for entries, want := range map[string]string{
		"97001 = 1":                  "whole level groups",
		"32820900 = 1":               "whole level groups",
		"90097001 = 1":               "prefix 900",
		"20020100 = 1":               "CPSX",
		"32897001 = 0":               "0x1 to 0xffffff",
		"32897001 = 0x1000000":       "0x1 to 0xffffff",
		"32897001 = 0x100001":        "another party",
		"32897001 = 0x107FFF":        "another party",
		"32897001 = 0xFFEC18":        "another party",
		"20020200 = 0xFFFEC6":        "another party",
		"32897001 = 5\n32897002 = 5": "another party",
	} {
		if _, err := Parse("[numbers]\n" + entries); !errors.Is(err, ErrProfile) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want a word of %q", entries, err, want)
		}
	}
}
