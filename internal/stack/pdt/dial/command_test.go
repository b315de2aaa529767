package dial

import (
	"errors"
	"strings"
	"testing"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

func TestControlOptions(t *testing.T) {
	p := listingProfile(t)
	party := func(number string) Party {
		found, err := ParseParty(p, home, number)
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	radio, group := party("33021234"), party("33021923")
	for keys, want := range map[string]Command{
		// Table B.13, and the examples of B.2.7.
		"*8*234#":          {Action: Call, To: radio, Priority: true},
		"*1*923#":          {Action: Call, To: group, Conference: true},
		"*8*11*923#":       {Action: Call, To: group, Priority: true, Broadcast: true},
		"*0127*234#":       {Action: Status, To: radio, Value: 127},
		"*44*123*234#":     {Action: Forward, Owner: party("330123"), To: radio, Calls: AllCalls, Condition: Always},
		"*5*200":           {Action: Call, To: party("33021200"), OpenChannel: true},
		"*7*213*48*132*2#": {Action: PacketData, To: party("*7*213*48*132*2")},
		"*611*90998#":      {Action: TemporaryGroup, To: party("33090998"), Value: 1},
		"#611#":            {Action: TemporaryGroup, Cancel: true, Value: 1},
		"*#":               {Action: HangUp},
		"#":                {Action: Answer},

		"234#":           {Action: Call, To: radio},
		"*11*9*923":      {Action: Call, To: group, Emergency: true, Broadcast: true},
		"*00*234":        {Action: Status, To: radio},
		"*9*05*923":      {Action: Status, To: group, Value: 5, Emergency: true},
		"*0*234#":        {Action: AskCallBack, To: radio},
		"#0*234#":        {Action: AskCallBack, To: radio, Cancel: true},
		"#0#":            {Action: AskCallBack, Cancel: true},
		"*2*234":         {Action: ShortData, To: radio},
		"*2*8*234*12*34": {Action: ShortData, To: radio, Priority: true, Data: "12*34"},
		"*2*411*9":       {Action: ShortData, To: party("411"), Data: "9"},
		"*1985*120":      {Action: ShortData, To: party("*1987"), Data: "120"},
		"*31*234":        {Action: CircuitData, To: radio, Value: 1},
		"*11*32*923":     {Action: CircuitData, To: group, Value: 2, Broadcast: true},
		"*6*234":         {Action: Transfer, To: radio},
		"*8*7*1*2*8*9":   {Action: PacketData, To: party("*7*1*2*8*9"), Priority: true},

		"*9*0":        {Action: Call, To: party("330100"), Emergency: true},
		"*9*8":        {Action: Call, To: radio, Emergency: true},
		"*9*0112345":  {Action: Call, To: party("0112345"), Emergency: true},
		"*9*2001":     {Action: Call, To: party("*2001"), Emergency: true},
		"*9**2001":    {Action: Call, To: party("*2001"), Emergency: true},
		"*9*3001":     {Action: Call, To: party("3303001"), Emergency: true},
		"*6*2001":     {Action: Transfer, To: party("3302001")},
		"*11*1982":    {Action: Call, To: party("*1987"), Emergency: true, Broadcast: true},
		"*6112*2001":  {Action: TemporaryGroup, To: party("*2001"), Value: 12},
		"*41*2001":    {Action: Forward, To: party("3302001"), Calls: AllCalls, Condition: Always},
		"*412**2001":  {Action: Forward, To: party("*2001"), Calls: DataCalls, Condition: Always},
		"*4112*234":   {Action: Forward, To: radio, Calls: VoiceCalls, Condition: WhenBusy},
		"*4434*234*1": {Action: Forward, Owner: radio, To: group, Calls: AllCalls, Condition: WhenUnreachable},
		"#41":         {Action: Forward, Cancel: true, Calls: AllCalls, Condition: Always},
		"#442*234":    {Action: Forward, Cancel: true, Owner: radio, Calls: DataCalls, Condition: Always},
		"#45":         {Action: ForwardToMe, Cancel: true, Calls: AllCalls},

		"*46":      {Action: ToggleCipher},
		"*461":     {Action: SetCipher, Cancel: true},
		"*462":     {Action: SetCipher},
		"*47#":     {Action: ShowNumber},
		"*48":      {Action: SetCallBack, Calls: VoiceCalls},
		"#48":      {Action: SetCallBack, Cancel: true, Calls: VoiceCalls},
		"*49":      {Action: DoNotDisturb, Calls: AllCalls},
		"#491":     {Action: DoNotDisturb, Cancel: true, Calls: VoiceCalls},
		"*51":      {Action: LockSite},
		"#51":      {Action: LockSite, Cancel: true},
		"*52":      {Action: SelectChannel},
		"*52*1927": {Action: SelectChannel, Value: 1927},
		"*53*4095": {Action: SelectSystem, Value: 4095},
	} {
		if got, err := Parse(p, home, keys); got != want || err != nil {
			t.Errorf("%s gives %+v, %v; want %+v", keys, got, err, want)
		}
	}
}

func TestEveryAllCall(t *testing.T) {
	addresses := map[string]numbering.Address{
		"*191": at(330, 0x7FFF), "*192": at(329, 0x7FFF), "*193": at(328, 0x7FFF),
		"*194": 0xFFFFFB, "*195": 0xFFFFFC, "*196": 0xFFFFFD, "*197": 0xFFFFFE, "*198": 0xFFFFFF,
	}
	services := map[string]Command{
		"1": {Action: Call, Priority: true},
		"2": {Action: Call, Emergency: true},
		"3": {Action: CircuitData, Value: 1, Priority: true},
		"4": {Action: CircuitData, Value: 1, Emergency: true},
		"5": {Action: ShortData},
		"7": {Action: Call},
	}
	for scope, address := range addresses {
		for service, want := range services {
			got, err := Parse(profile.PDT(), home, scope+service+"#")
			if want.To = got.To; got != want || err != nil || got.To.Address != address || got.To.Kind != AllCall || !got.To.Group {
				t.Errorf("%s%s gives %+v, %v", scope, service, got, err)
			}
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for keys, want := range map[string]string{
		" ":                      "nothing",
		"12a":                    `"a" is not on the keypad`,
		"2#34":                   "# in the middle",
		strings.Repeat("1", 129): "too long",
		"12":                     "length of 2",
		"13800138000":            "length of 11",
		"9":                      "key 9 holds no number",
		"3":                      "key 4 holds no number",
		"130":                    "no unit 130",
		"9000":                   "9600 to 9699",
		"3280999":                "1000 to 8999",
		"19200":                  "no fleet 19",
		"32891000":               "no fleet 91",
		"42550":                  "fleet 42 has no unit 550: its individuals are 200 to 549",
		"32820199":               "200 to 899",
		"80720200":               "no prefix 807",
		"80797001":               "no prefix 807",
		"8071234":                "no prefix 807",
		"199100":                 "no prefix 199",
		"328130":                 "no dispatcher",
		"200192":                 "100 to 191",
		"2001234":                "no line",
		"20079917":               "CPSX",
		"20020199":               "CPSX",
		"11280001":               "MPT1327",
		"10008192":               "MPT1327",
		"10000000":               "MPT1327",
		"403200001":              "begins with 2",
		"251200001":              "NAI from 000 to 511, not 512",
		"303232768":              "not 32768",
		"203200000":              "not 00000",
		"081234":                 "no route 08",
		"01123":                  "4 to 16",
		"0112345678901234567":    "4 to 16",
		"234*1":                  "only digits",

		"*1986":          "no all-call",
		"*1991":          "no all-call",
		"*3000":          "no option *3000",
		"*45":            "no option *45",
		"*8*77*234":      "no option *77",
		"#47":            "no option #47",
		"*33*234":        "*31",
		"*0128*234":      "no status 128",
		"*9":             "needs a number",
		"*8*11":          "*8*11*234#",
		"*41":            "needs a number",
		"#44":            "needs a number",
		"*8**234":        "missing",
		"*8*":            "missing",
		"#*":             "missing",
		"*8*234*1":       "follows the number",
		"*8*8*234":       "twice",
		"*8*9*234":       "*8 and *9 conflict",
		"*9*1981":        "*9 and *8 conflict",
		"*1*11*923":      "*1 and *11 conflict",
		"*2*31*234":      "*2 and *31 conflict",
		"*01*02*234":     "*01 and *02 conflict",
		"*5*2*234":       "*5 and *2 conflict",
		"*8*41*234":      "*8 and *41 conflict",
		"*11*234":        "need a group",
		"*0*923":         "is a group",
		"#0*923":         "is a group",
		"*6*999":         "all-call",
		"*41**1987":      "all-call",
		"*7*1*2*3":       "four parts",
		"*7*1*2*3*256":   "four parts",
		"*414*234":       "n is 1",
		"#4111":          "n is 1",
		"*494":           "n is 1",
		"*4115*234":      "m is 1",
		"*41*8*234":      "one number",
		"*44*234":        "whose calls",
		"*44*923*234":    "only an individual",
		"*44*011234*234": "only an individual",
		"*47*234":        "takes no number",
		"#41*234":        "takes no number",
		"*52*4095":       "1 to 4094",
		"*53":            "LAI",
		"*61*923":        "place",
		"*611*234":       "one group",
	} {
		got, err := Parse(profile.PDT(), home, keys)
		if !errors.Is(err, ErrUndialable) || !strings.Contains(err.Error(), want) || got != (Command{}) {
			t.Errorf("%s gives %+v, %v; want a word of %q", keys, got, err, want)
		}
	}
}
