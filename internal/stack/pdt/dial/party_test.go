package dial

import (
	"errors"
	"strings"
	"testing"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

// at is the formula of tables B.1 to B.3, written as they print it.
func at(prefix, short int) numbering.Address {
	return numbering.Address((prefix-328)*0x8000 + short + 0x100000)
}

// home is radio 33021201, under province 329 and ministry 328.
var home = Home{Address: at(330, 702), Province: 329, Ministry: 328, Shortcuts: [10]string{1: "923", 2: "*1957", 3: "4", 4: "3", 5: "0", 8: "234"}}

func listingProfile(t testing.TB) *profile.Profile {
	t.Helper()
	p, err := profile.Parse("[numbers]\n33090998 = 0x111B59\n32998001 = 0x109B59\n20020200 = 257\n20020900 = 257\n200150 = 300\n[all_calls]\nSTATION = 0xFFFFF0")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryFormOfNumber(t *testing.T) {
	p := listingProfile(t)
	pstn, pabx := p.Gateway("PSTNI"), p.Gateway("PABXI")
	for keys, want := range map[string]Party{
		"0":        {Kind: Dispatcher, Address: at(330, 32481), Number: "330100"},
		"5":        {Kind: Dispatcher, Address: at(330, 32481), Number: "330100"},
		"1":        {Kind: Group, Address: at(330, 124), Group: true, Number: "33021923"},
		"2":        {Kind: AllCall, Address: 0xFFFFFC, Group: true, Number: "*1957", Name: "ALL_SITE", Scope: SiteScope},
		"109":      {Kind: Dispatcher, Address: at(330, 32490), Number: "330109"},
		"110":      {Kind: Service, Address: at(330, 32491), Number: "330110"},
		"806129":   {Kind: Service, Address: at(806, 32510), Number: "806129"},
		"899":      {Kind: Individual, Address: at(330, 1400), Number: "33021899"},
		"999":      {Kind: AllCall, Address: at(330, 200), Group: true, Number: "33021999", Scope: FleetScope},
		"9600":     {Kind: Line, Address: at(330, 32511), Number: "3309600"},
		"3289699":  {Kind: Line, Address: at(328, 32610), Number: "3289699"},
		"41899":    {Kind: Individual, Address: at(330, 15400), Number: "33041899"},
		"42200":    {Kind: Individual, Address: at(330, 15401), Number: "33042200"},
		"80689549": {Kind: Individual, Address: at(806, 32200), Number: "80689549"},
		"89998":    {Kind: Group, Address: at(330, 6999), Group: true, Number: "33089998"},

		"90998":    {Kind: Group, Address: 0x111B59, Group: true, Number: "33090998", Scope: DepartmentScope},
		"97999":    {Kind: Group, Group: true, Number: "33097999", Scope: CityScope},
		"98001":    {Kind: Group, Address: 0x109B59, Group: true, Number: "32998001", Scope: ProvinceScope},
		"99000":    {Kind: Group, Group: true, Number: "32899000", Scope: MinistryScope},
		"40098001": {Kind: Group, Group: true, Number: "40098001", Scope: ProvinceScope},
		"20020200": {Kind: Individual, Address: 257, Number: "20020200"},
		"20020900": {Kind: Group, Address: 257, Group: true, Number: "20020900"},
		"32779916": {Kind: Group, Group: true, Number: "32779916"},
		"200150":   {Kind: Dispatcher, Address: 300, Number: "200150"},
		"2009600":  {Kind: Line, Number: "2009600"},

		"1000":               {Kind: PABX, Address: pabx, Number: "3301000", Digits: "1000", Name: "PABXI"},
		"3308999":            {Kind: PABX, Address: pabx, Number: "3308999", Digits: "8999", Name: "PABXI"},
		"3318999":            {Kind: PABX, Address: pabx, Number: "3318999", Digits: "3318999", Name: "PABXI"},
		"021234":             {Kind: PABX, Address: pabx, Number: "021234", Digits: "021234", Name: "PABXI"},
		"0113800138000":      {Kind: PSTN, Address: pstn, Number: "0113800138000", Digits: "0113800138000", Name: "PSTNI"},
		"071234567890123456": {Kind: PSTN, Address: pstn, Number: "071234567890123456", Digits: "071234567890123456", Name: "PSTNI"},
		"*7*213*048*132*2":   {Kind: IP, Address: p.Gateway("IPI"), Number: "*7*213*48*132*2", Digits: "213.48.132.2", Name: "IPI"},

		"10010001":  {Kind: Individual, Address: 8193, Number: "10010001"},
		"11278191":  {Kind: Individual, Address: 0xFFFFF, Number: "11278191"},
		"203200001": {Kind: Individual, Address: 0x100001, Number: "32820200"},
		"303200001": {Kind: Group, Address: 0x100001, Group: true, Number: "32820900"},
		"300009995": {Kind: Group, Address: 9995, Group: true, Number: "300009995"},

		"*2000": {Kind: Group, Address: 0xFFEC18, Group: true, Number: "*2000"},
		"*2999": {Kind: Group, Address: 0xFFEFFF, Group: true, Number: "*2999"},
		"*1917": {Kind: AllCall, Address: at(330, 0x7FFF), Group: true, Number: "303432767", Scope: CityScope},

		"３３０ 　２１－２０１＃": {Kind: Individual, Address: home.Address, Number: "33021201"},
		"＊２０００＃":       {Kind: Group, Address: 0xFFEC18, Group: true, Number: "*2000"},
	} {
		if got, err := ParseParty(p, home, keys); got != want || err != nil {
			t.Errorf("ParseParty(%s) = %+v, %v; want %+v", keys, got, err, want)
		}
		if got, err := Parse(p, home, keys); got.To != want || err != nil {
			t.Errorf("Parse(%s) calls %+v, %v; want %+v", keys, got.To, err, want)
		}
	}
}

func TestTheCityAllCallOfAnOfficeSparesTheCitiesBelowIt(t *testing.T) {
	for _, prefix := range []int{home.Province, home.Ministry} {
		office := home
		office.Address = at(prefix, 1)
		if got, err := ParseParty(profile.PDT(), office, "*1911"); got.Address != at(prefix, 0x7FFE) || err != nil {
			t.Errorf("from %d: %+v, %v", prefix, got, err)
		}
	}
}

func TestDescribe(t *testing.T) {
	p := listingProfile(t)
	for _, want := range []Party{
		{Kind: Individual, Address: 9995},
		{Kind: Individual, Address: at(328, 32201)},
		{Kind: Individual, Address: at(328, 0x7FFF)},
		{Kind: Individual, Address: 0xFFEC18},
		{Kind: Group, Address: at(328, 7001), Group: true},
		{Kind: Group, Address: 0xFFEC17, Group: true},
		{Kind: Group, Address: 0xFFEC19, Group: true, Number: "*2001"},
		{Kind: Group, Address: 0x111B59, Group: true, Number: "33090998", Scope: DepartmentScope},
		{Kind: Gateway, Address: 0xFFFEC6, Name: "REGI"},
		{Kind: PSTN, Address: 0xFFFEC0, Name: "PSTNI"},
		{Kind: AllCall, Address: 0xFFFFFB, Group: true, Number: "*1947", Name: "ALL_CUSTOM", Scope: CustomScope},
		{Kind: AllCall, Address: 0xFFFFF0, Group: true, Name: "STATION"},
		{Kind: AllCall, Address: 0x107FFF, Group: true, Number: "303232767", Scope: HomeScope},
		{Kind: AllCall, Address: 0x107FFE, Group: true, Number: "303232766", Scope: CityScope},
	} {
		if got := Describe(p, want.Address, want.Group); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	for _, nobody := range []numbering.Address{0, numbering.MaxAddress + 1} {
		if got := Describe(p, nobody, false); got != (Party{}) {
			t.Errorf("%X is %+v", nobody, got)
		}
	}
}

func TestWhatAMissingAddressNeeds(t *testing.T) {
	for keys, want := range map[string]string{"32897001": "formula", "20020200": "formula", "98001": "province", "99001": "ministry"} {
		party, err := ParseParty(profile.PDT(), Home{}, keys)
		note := party.CheckAddress()
		if err != nil || !errors.Is(note, ErrNoAddress) || !strings.Contains(note.Error(), want) || !strings.Contains(note.Error(), "[numbers]") {
			t.Errorf("%s: %v, %v; want a word of %q", keys, err, note, want)
		}
	}
	if note := Describe(profile.PDT(), 1, false).CheckAddress(); note != nil {
		t.Error(note)
	}
}

func TestShortNumbersAskForAHome(t *testing.T) {
	for _, keys := range []string{"0", "100", "234", "9600", "20200", "97001", "*1917", "*1927", "*1937", "*9*234"} {
		if _, err := Parse(profile.PDT(), Home{}, keys); !errors.Is(err, ErrNoHome) || !errors.Is(err, ErrUndialable) {
			t.Errorf("%s: %v", keys, err)
		}
	}
	for _, keys := range []string{"150", "9700", "42600"} {
		if _, err := Parse(profile.PDT(), Home{}, keys); err == nil || errors.Is(err, ErrNoHome) {
			t.Errorf("%s is wrong from every home, but gives %v", keys, err)
		}
	}
	if _, err := Parse(profile.PDT(), Home{Address: at(328, 32481)}, "234"); !errors.Is(err, ErrNoHome) || !strings.Contains(err.Error(), "no fleet") {
		t.Errorf("from a dispatcher: %v", err)
	}
}

func TestAPartyHasNoOptions(t *testing.T) {
	for _, keys := range []string{"*9*234", "*47", "#41", "#", "*#"} {
		if party, err := ParseParty(profile.PDT(), home, keys); !errors.Is(err, ErrUndialable) {
			t.Errorf("%s gives %+v, %v", keys, party, err)
		}
	}
}

func TestGatewaysAndAllCallsComeFromTheProfile(t *testing.T) {
	p, err := profile.Parse("base = 'dmr'\n[gateways]\nPSTNI = 77\nIPI = -1")
	if err != nil {
		t.Fatal(err)
	}
	for keys, want := range map[string]numbering.Address{"011234": 77, "*1957": 0xFFFFFD} {
		if got, err := ParseParty(p, home, keys); got.Address != want || err != nil {
			t.Errorf("%s gives %+v, %v", keys, got, err)
		}
	}
	for keys, want := range map[string]string{"*7*1*2*3*4": "IPI", "*1947": "ALL_CUSTOM"} {
		if _, err := Parse(p, home, keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want a word of %q", keys, err, want)
		}
	}
}
