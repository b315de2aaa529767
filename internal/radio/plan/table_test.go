package plan

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

var twoChannels = []Channel{{1927, 382_087_500, "控制"}, {1941, 382_262_500, "East 2"}}

var savedTables = map[string]string{
	"clean":           "channel,downlink,name\n1927,382.0875,控制\n1941,382.2625,East 2\n",
	"no header":       "1941,382.2625,East 2\n1927,382.0875,控制",
	"no numbers":      "Name,Frequency\n控制,382087500\nEast 2,382262500\n",
	"semicolons":      "CHANNEL;DOWNLINK (MHz);NAME\n1927;382,0875;控制\n1941;382,2625;East 2\n",
	"Excel's hint":    "sep=;\nchannel;downlink;name\n1927;382,0875;控制\n1941;382,2625;East 2\n",
	"tabs":            "LCN\tFreq kHz\tLabel\n1927\t382087.5\t控制\n1941\t382262.5\tEast 2\n",
	"title and gaps":  "2026 年频率表,,\n,,\n\n信道号,下行频率（MHz）,名称,\n1927,382.0875,控制,\n,,\n1941,382.2625,East 2,\n\n",
	"both directions": "序号,信道,发射频率,接收频率,备注\n1,1927,372.0875,382.0875,控制\n2,1941,372.2625,382.2625,East 2\n",
	"annex A's pairs": "应急频率编号,频率 MHz,名称\n1927,372.0875/382.0875,控制\n1941,372.2625/382.2625,East 2\n",
	"quoted":          "\"channel\", \"downlink\", \"name\"\n=\"1927\", \"382,087,500\", \"控制\"\n'1941, \"382,262,500\" , \" East 2 \"\n",
	"full width":      "信道，频率，名称\n１９２７，３８２．０８７５，控制\n1941，382。2625，East 2\n",
	"comments":        "# site 1\nchannel,downlink,name\n1927,382.0875 MHz,控制\nchannel,downlink,name\n1927,382.0875,控制\n1941.0,382.26250,East 2\n",
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.csv")
	for name, text := range savedTables {
		for _, charset := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, simplifiedchinese.GBK, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		} {
			data, err := charset.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", "\r\n")))
			if err := errors.Join(err, os.WriteFile(path, data, 0o600)); err != nil {
				t.Fatal(err)
			}
			if p, err := Load(path); err != nil {
				t.Errorf("%s in %s: %v", name, charset, err)
			} else if diff := cmp.Diff(twoChannels, p.Channels()); diff != "" {
				t.Errorf("%s in %s:\n%s", name, charset, diff)
			}
		}
	}
}

var badTables = map[string]string{
	"":                                              "lists no channels",
	"channel,downlink\n":                            "lists no channels",
	"channel,downlink\n1,460.1\n2,46O.2":            `line 3: "46O.2" is not a frequency`,
	"1,460.1\n2,460.2\n3,\n":                        "line 3",
	"channel,downlink\n1,460.1\nx,460.2":            `line 3: "x" is not a channel number`,
	"channel,downlink\n4095,460.1":                  "not a channel number",
	"channel,downlink\n1,460.1\n1,460.2":            "channel 1 is already at 460.1000",
	"channel,downlink\n1,460,1":                     "more cells than the header",
	"channel,downlink\n1,3.82088E+08":               "a spreadsheet may have rounded",
	"channel,downlink kHz\n1,460.1":                 "in the column's unit",
	"channel,rx,tx\n1,460.1,465.1":                  "unclear which columns",
	"channel,uplink\n1,372.0875":                    "unclear which columns",
	"channel,downlink,name\n1,460.1,\"a\n2,460.2,b": "quotation mark is not closed",
}

func TestMistakesInATableAreNamed(t *testing.T) {
	for text, want := range badTables {
		if _, err := parseTable("plan.csv", text); !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want a word of %q", text, err, want)
		}
	}
}

func TestATableGivesOnlyItsOwnChannels(t *testing.T) {
	p, err := parseTable("plan.csv", "22,460.1375\n42,460.1375\n,461\n")
	if err != nil {
		t.Fatal(err)
	}
	hz, _ := p.Downlink(42)
	if _, known := p.Downlink(23); known || hz != 460_137_500 || !slices.Equal(p.Downlinks(), []int64{hz, 461e6}) {
		t.Errorf("%+v", p.Channels())
	}
}

func TestARowOfUnitsIsSkipped(t *testing.T) {
	p, err := parseTable("plan.csv", "信道,频率,名称\n-,（MHz）,\n1,460.0125,北山\n")
	if err != nil || p.Len() != 1 || p.Downlinks()[0] != 460_012_500 {
		t.Fatal(p, err)
	}
}
