package profile

import (
	"errors"
	"strings"
	"testing"

	"pdtdesk/internal/stack/pdt/burst"
)

func TestPDTDiffersFromDMRWhereItsTextsSay(t *testing.T) {
	for _, c := range [][2]string{
		{DMR().TextFormats.Name(0xA), "address_utf16be"},
		{PDT().TextFormats.Name(0xA), "gb2312"},
		{DMR().HeaderFormats.Name(7), ""},
		{PDT().HeaderFormats.Name(7), "labelled"},
		{DMR().Label(0xFFFFFD, true), "ALL_SITE"},
		{PDT().Label(0xFFFFFD, true), "ALL_LOCAL"},
		{DMR().Label(0x100001, false), "1048577"},
		{PDT().Label(0x100001, false), "32820200"},
		{PDT().Label(0x100001, true), "32820900"},
		{PDT().Label(9995, false), "9995"},
		{PDT().Label(0xFFFEC6, false), "REGI"},
		{ForFrequency(382.0875e6).Name, "pdt"},
		{ForFrequency(460.1375e6).Name, "dmr"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAFileOverridesItsBaseAndLeavesItAlone(t *testing.T) {
	p, err := Parse("base = 'DMR'\n[Masks]\nCSBK = 0x1234\n[opcodes]\nc_aloha = 0x18\n[gateways]\nhq = 77")
	if err != nil {
		t.Fatal(err)
	}
	if p.Masks.ByType[burst.CSBK] != 0x1234 || p.Opcodes.Name(0x18) != "C_ALOHA" || p.Opcodes.Name(0x19) != "" ||
		p.Label(77, false) != "HQ" || p.Syncs != DMR().Syncs || p.EPDTNumbers {
		t.Errorf("got %+v", p)
	}
	if DMR().Opcodes.Name(0x19) != "C_ALOHA" || DMR().source.Masks["csbk"] != 0xA5A5 {
		t.Error("the built-in profile changed")
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "sets nothing",
		"base = 'p25'":                     "p25",
		"colour = 1":                       "colour",
		"[masks]\ncsbq = 1":                "csbq",
		"[masks]\ncsbk = 0x10000":          "16 bits",
		"[masks]\ncsbk = A5A5":             "line 2",
		"[sync]\nbase_data = -1":           "48 bits",
		"[opcodes]\nC_ALOHA = 0x1C":        "C_AHOY and C_ALOHA",
		"[feature_sets]\nC_AHOY = [256]":   "8 bits",
		"[masks]\ncsbk = 1\nCSBK = 2":      "twice",
		"[sync]\nreverse = 0x755FD7DF75F7": "base_voice and reverse",
		"[feature_sets]\nC_HELO = [1]":     "C_HELO",
	} {
		if _, err := Parse(text); !errors.Is(err, ErrProfile) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want a word of %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(dmrText)
	f.Add(pdtText)
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse(text); err != nil && !errors.Is(err, ErrProfile) {
			t.Fatal(err)
		}
	})
}
