package dial

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

func TestAnAddressIsReachedByItsNumberAndByItsEngineeringForm(t *testing.T) {
	p := listingProfile(t)
	seeded.Check(t, func(t *rapid.T) {
		area := rapid.OneOf(rapid.IntRange(0, 511), rapid.Just(511)).Draw(t, "area")
		short := rapid.OneOf(rapid.IntRange(1, 32767), rapid.IntRange(32400, 32767)).Draw(t, "short")
		address, group := numbering.InArea(area, short), rapid.Bool().Draw(t, "group")
		want := Describe(p, address, group)
		if got, err := ParseParty(p, Home{}, want.Number); want.Number != "" && (got != want || err != nil) {
			t.Fatalf("%+v comes back as %+v, %v", want, got, err)
		}
		if got, err := ParseParty(p, Home{}, Engineering(address, group)); got.Address != address || got.Kind != want.Kind || err != nil {
			t.Fatalf("%+v is dialled directly as %+v, %v", want, got, err)
		}
	})
}

func TestShortFormsReachTheSameRadio(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		own := Home{Address: at(rapid.IntRange(328, 806).Draw(t, "prefix"), rapid.IntRange(1, 32200).Draw(t, "SSI"))}
		whole := Describe(profile.PDT(), own.Address, false)
		for _, keys := range []string{whole.Number[3:], whole.Number[5:]} {
			if got, err := ParseParty(profile.PDT(), own, keys); got != whole || err != nil {
				t.Fatalf("%s from %s gives %+v, %v", keys, whole.Number, got, err)
			}
		}
	})
}

func TestTheOrderOfOptionsDoesNotMatter(t *testing.T) {
	codes := rapid.SampledFrom([]string{"0", "07", "1", "11", "2", "31", "32", "5", "6", "8", "9"})
	seeded.Check(t, func(t *rapid.T) {
		options := rapid.SliceOfN(codes, 1, 3).Draw(t, "options")
		shuffled := rapid.Permutation(options).Draw(t, "shuffled")
		one, _ := Parse(profile.PDT(), home, "*"+strings.Join(options, "*")+"*923")
		other, _ := Parse(profile.PDT(), home, "*"+strings.Join(shuffled, "*")+"*923")
		if one != other {
			t.Fatalf("%+v differs from %+v", one, other)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, keys := range []string{"32820200", "*8*11*923#", "*4412*123*234#", "#611#", "*7*213*48*132*2#", "*1925*1", "*9**2001", "98001", "＊５２＊１", "0112345", "303232767"} {
		f.Add(keys, uint32(home.Address))
	}
	p := listingProfile(f)
	f.Fuzz(func(t *testing.T, keys string, own uint32) {
		from := home
		from.Address = numbering.Address(own)
		c, err := Parse(p, from, keys)
		if (err != nil) != errors.Is(err, ErrUndialable) || (err != nil) != (c.Action == "") {
			t.Fatalf("%q gives %+v, %v", keys, c, err)
		}
		for _, party := range []Party{c.To, c.Owner} {
			again, err := ParseParty(p, Home{}, party.Number)
			if party.Kind != "" && (err != nil || again.Address != party.Address || again.Kind != party.Kind || again.Number != party.Number) {
				t.Fatalf("%q names %+v, whose number gives %+v, %v", keys, party, again, err)
			}
		}
	})
}
