package codeplug

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"pdtdesk/internal/stack/pdt/otap"
)

const sample = `AUTH_ENABLE = true
TOT = 60
QUICK_TEXT_2 = "说 \"收到\" \\"
QUICK_TEXT_1 = "已到位"
TSCC_LIST = [2191, 2194]

[GROUP_ID_1]
NUMBER = "32820901"
ALIAS = "抢险组"

[GROUP_ID_2]
NUMBER = 32820902
ATTRIBUTE = "响应组"
PRIORITY = "High"

[INDIVIDUAL_ID_1]
NUMBER = "010-1234 5678"
TYPE = "pstn"

[STATUS_MSG_7]
NUMBER = 40
TEXT = "请求支援"

[EMERGENCY_CALL_CFG]
TYPE = "alarm"
CALL_NUMBER = "３２８１００"
`

func parsed(t *testing.T, text string) Sheet {
	t.Helper()
	sheet, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return sheet
}

func TestAFileChangesOnlyWhatItNames(t *testing.T) {
	old := Settings{Plug: otap.Plug{Home: otap.Home{NZI: 9}, Statuses: []otap.Text{{Key: 50, Text: "old"}}}, Cable: Cable{Encrypt: true}}
	s, err := parsed(t, sample).Over(old)
	got := fmt.Sprintln(err, s.Home.NZI, s.Encrypt, s.Authentication, s.TalkLimit, s.Texts, s.Statuses, s.Channels, s.Groups[0].Alias, s.Groups[0].Role,
		s.Groups[1].Role, s.Groups[1].Priority, s.Lines[0].Digits, s.Emergency.Call, s.Emergency.Alarm, keys(s.Emergency.Address, s.Emergency.Group))
	want := `<nil> 9 true true 1m0s [{0 已到位} {1 说 "收到" \}] [{40 请求支援}] [2191 2194] 抢险组 participant group response group 2 01012345678 false true 328100` + "\n"
	if got != want {
		t.Error(got)
	}
}

func TestAFileIsReadHoweverItWasSaved(t *testing.T) {
	want, path := parsed(t, sample), filepath.Join(t.TempDir(), "radio.toml")
	same := func(how string) {
		if got, err := Load(path); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: %v %s", how, err, cmp.Diff(want, got))
		}
	}
	for _, charset := range []encoding.Encoding{simplifiedchinese.GBK, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)} {
		data, _ := charset.NewEncoder().String(strings.ToLower(strings.ReplaceAll(sample, "\n", "\r\n\r\n")))
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		same(fmt.Sprint(charset))
	}
	if err := want.Save(path); err != nil {
		t.Fatal(err)
	}
	same("by Save")
}

func TestAWrongFileNamesItsFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "no radio settings",
		"\nGROUP_ID_1 = [":                    "line 2",
		"COLOUR = 1":                          "no setting COLOUR",
		"tot = 5\nTOT = 6":                    "TOT is there twice",
		"TOT = 1":                             `TOT: "1" is not a number from 5 to 3600`,
		"TSCC_LIST = []":                      "never be reached",
		"[GROUP_ID]\nNUMBER = 1":              "GROUP_ID_1",
		"[GROUP_ID_7]\nNUMBER = '32820201'":   "GROUP_ID_7 NUMBER: 32820201 is not a talkgroup",
		"[STATUS_MSG_1]\nNUMBER=3\nTEXT='a'":  "from 32 to 127",
		"QUICK_TEXT_1 = \"a\\nb\"":            "on one line",
		"QUICK_TEXT_1='a'\nQUICK_TEXT_2='a'":  "in the list already",
		"[EMERGENCY_CALL_CFG]\nTYPE = 'loud'": "both, alarm, call, none",
	} {
		if _, err := Parse(text); !errors.Is(err, ErrSettings) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestChangesAreThoseOfTheSectionsThatBothHave(t *testing.T) {
	next := parsed(t, "TOT = 60\nQUICK_TEXT = []\n[GROUP_ID_1]\nNUMBER = 32820903\n[GROUP_ID_2]\nNUMBER = 32820901\nALIAS = '一组'\n[HOME_NETWORK]\nNZI = 1")
	var got []string
	for _, c := range next.Changes(parsed(t, sample)) {
		got = append(got, fmt.Sprintf("%s %.8s %t %t %s>%s", c.Section.Key, c.Row[0], c.Added, c.Removed, c.From, c.To))
	}
	want := []string{
		"GROUP_ID 32820903 true false >", "GROUP_ID 32820901 false false 抢险组>一组", "GROUP_ID 32820902 false true >",
		"QUICK_TEXT 已到位 false true >", `QUICK_TEXT 说 "收到" \ false true >`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("GROUP_ID = []\n[LOCAL_ID]\nNUMBER = '32820201'\n[SYSTEM_CODE]\nLAI = '0x12'")
	f.Fuzz(func(t *testing.T, text string) {
		sheet, err := Parse(text)
		if err != nil || !strings.Contains(sheet.Text(), "=") {
			return
		}
		if again, err := Parse(sheet.Text()); err != nil || again.Text() != sheet.Text() {
			t.Fatalf("%s\nis saved as\n%s\n%v", text, sheet.Text(), err)
		}
	})
}
