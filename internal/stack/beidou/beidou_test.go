package beidou

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/gbk"
	"pdtdesk/internal/stack/pdt/content"
)

func scan(data string) (lines []Line) {
	var s Scanner
	each := func(l Line) { lines = append(lines, l) }
	for i := range len(data) {
		s.Feed(0, []byte{data[i]}, each)
	}
	s.Flush(each)
	return lines
}

// sealed adds the checksum of 5.2.3 to a sentence that is written from the tables.
func sealed(body string) string {
	body, sum := gbk.Encode(body), byte(0)
	for _, b := range []byte(body) {
		sum ^= b
	}
	return fmt.Sprintf("$%s*%02X\r\n", body, sum)
}

func one(t testing.TB, data string) Line {
	t.Helper()
	lines := scan(data)
	if len(lines) != 1 || lines[0].Err != nil {
		t.Fatalf("%q gives %+v", data, lines)
	}
	return lines[0]
}

// meaningOf words a sentence as the vectors do.
func meaningOf(s Sentence) []string {
	body := func(c Content) string {
		return map[bool]string{true: "code data", false: "text " + c.Text}[c.Coding == Code]
	}
	switch s := s.(type) {
	case *Request:
		return []string{fmt.Sprint("to ", s.To, ", ", body(s.Content)), map[bool]string{true: "!no confirmation", false: "!confirmation asked"}[s.Confirm]}
	case *Delivery:
		return []string{strings.Replace(fmt.Sprint("from ", s.From, " to ", s.To, ", ", body(s.Content)), " to 0", "", 1)}
	case *Feedback:
		switch s.Reason {
		case "":
			return []string{"sent", "!not"}
		case TooSoon:
			return []string{fmt.Sprint("wait ", s.Wait.Seconds(), " s")}
		}
		return []string{"not sent: " + string(s.Reason)}
	case *Beams:
		var numbers []string
		for _, b := range s.Beams {
			numbers = append(numbers, fmt.Sprint(b.Number))
		}
		if last := len(numbers) - 1; s.Beams[0].Pilot == nil {
			return []string{map[bool]string{true: "levels of ten beams", false: "?"}[fmt.Sprint(numbers) == "[1 2 3 5 8]"]}
		} else if last > 0 {
			return []string{"beams " + strings.Join(numbers[:last], ", ") + " and " + numbers[last], "!no time"}
		}
		return []string{"beam " + numbers[0] + map[bool]string{false: "; no time yet"}[s.Time.Known]}
	case *Card:
		if s.Number == 0 {
			return []string{"no card"}
		}
		return []string{fmt.Sprint("card ", s.Number, ", interval ", s.Interval.Seconds(), " s"), fmt.Sprint("level ", s.Level)}
	case *CardQuery:
		return []string{"read the card"}
	case *BeamOutput:
		return []string{"beam reports " + map[bool]string{true: "off", false: "on"}[s.Beam == 0]}
	default:
		return []string{"a maker's own sentence"}
	}
}

func TestThePublicSamplesDecodeToTheirMeanings(t *testing.T) {
	data, err := os.ReadFile(reference.Path(t, "vectors/beidou.tsv"))
	rows := strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
	if err != nil || len(rows) < 25 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		for _, saved := range []string{cells[1], gbk.Encode(cells[1])} {
			l := one(t, saved)
			for _, phrase := range meaningOf(l.Sentence) {
				if phrase, denied := strings.CutPrefix(phrase, "!"); string(l.Dialect) != cells[0] || strings.Contains(cells[2], phrase) == denied {
					t.Errorf("%s is read as %s, %q", row, l.Dialect, phrase)
				}
			}
			// What a computer sends is written just as the sample has it.
			if again, _ := Write(l.Sentence, l.Dialect); strings.HasPrefix(l.Name, "CC") && l.Dialect != Standard && again != gbk.Encode(cells[1])+"\r\n" {
				t.Errorf("%s is written as %s", cells[1], again)
			}
		}
	}
}

func TestEachSentenceOfTheStandardIsReadAndWrittenAsItsTableSays(t *testing.T) {
	at, place := Clock{8*time.Hour + 30*time.Minute + 5*time.Second, true}, &content.Position{Lat: -30.5, Lon: 104.25}
	position := Report{From: 7, To: 8, Time: at, Whereabouts: Whereabouts{Position: place, Height: new(12.5), Data: "0F"}}
	for body, want := range map[string]Sentence{
		"BDEPI,7,8,1,083005.00,10415.00000,E,3030.00000,S,500,1,,16,BAC3": &Report{From: 7, To: 8, Time: at, Whereabouts: Whereabouts{true, place, new(500.0), CallForHelp, "BAC3"}},
		"BDEPI,7,8,2,083005.00,10415.00000,E,3030.00000,S,12.5,8,0F":      &position,
		"BDSHZ,7,8,2,083005.00,10415.00000,E,3030.00000,S,12.5,8,0F":      &Located{position},
		"BDTCI,13721585961,8,083005,0,1,32,你好":                            &Delivery{13721585961, 8, at, true, Content{Coding: Chinese, Text: "你好"}},
		"BDTCI,7,8,083005,1,0,12,123":                                     &Delivery{7, 8, at, false, Content{Coding: Code, Code: "123"}},
		"BDTCI,7,8,083005,2,0,32,A431BAC3":                                &Delivery{7, 8, at, false, Content{Coding: Mixed, Text: "1好"}},
		"BDSAK,7,8,1,20210409,083005":                                     &Receipts{7, 8, []time.Time{time.Date(2021, 4, 9, 0, 30, 5, 0, time.UTC)}},
		"BDACK,7,3,21":                                                    &Acknowledgement{7, OfRescue, 21},
		"BDTCK,7,21":                                                      &Confirmation{7, 21},
		"BDPWI,083005.00,2,11,45,41.5,16,,39":                             &Beams{at, []Beam{{11, new(45.0), new(41.5)}, {16, nil, new(39.0)}}},
		"BDICZ,2,7,Y,8,N":                                                 &Subordinates{[]Subordinate{{7, true}, {8, false}}},
		"BDFKZ,083005,TCQ,Y,0,0":                                          &Feedback{at, "TCQ", "", 0},
		"BDFKZ,083005,EPQ,N,5,0":                                          &Feedback{at, "EPQ", NoPosition, 0},
		"BDFKZ,083005,OFQ,N,1,42":                                         &Feedback{at, "OFQ", TooSoon, 42 * time.Second},
		"CCEPQ,8,1,0,1,0,0,0,0,0,,2,0,":                                   &ReportRequest{8, 0, 1, 0, Whereabouts{Rescue: true, Kind: CancelCall}},
		"CCEPQ,8,2,1,4,60,10415.00000,E,3030.00000,S,12.5,8,0F":           &ReportRequest{8, 1, 4, time.Minute, position.Whereabouts},
		"CCTCQ,13721585961,2,0,2,0,160,一二三四五六七八九十":                        &Request{13721585961, 2, 0, true, Content{Text: "一二三四五六七八九十"}},
		"CCPSQ,7,1":       &PositionQuery{Query{7, 1}},
		"CCRTQ,7,2":       &ReceiptQuery{Query{7, 2}},
		"CCOFQ,1,0":       &PowerReport{PowerOn, 0},
		"CCKSQ,1,0,2,7,8": &Silence{true, 0, []Address{7, 8}},
		"CCPWS,64,3,10":   &BeamOutput{Beam: AllBeams, Branch: 3, Every: time.Second},
	} {
		l := one(t, sealed(body))
		if diff := cmp.Diff(want, l.Sentence); diff != "" || l.Dialect != Standard {
			t.Errorf("%s is %s: %s", body, l.Dialect, diff)
		}
		if got, err := Write(want, Standard); got != sealed(body) {
			t.Errorf("%s is written as %q, %v", body, got, err)
		}
	}
	// Fields that do not apply may be empty in place of absent, and numbers padded.
	for _, body := range []string{"BDEPI,7,8,2,083005,10415.0,E,3030,S,,,,,,8,0F", "BDFKZ,083005,TCQ,Y,,", "BDTCI,0000007,8,083005,2,0,024,A431BAC3", "BDPWI,083005,1,11,45", "BDSAK,7,8,0,,"} {
		one(t, sealed(body))
	}
}

func TestEachErrorOfClause54IsFoundAndTheNextSentenceIsRead(t *testing.T) {
	next := sealed("BDTCK,7,21")
	for data, want := range map[string]error{
		"$BDTCK,7,21*00\r\n": ErrChecksum, sealed("BDTCK,7\x01,21"): ErrCharacter, sealed("BDTCI,7,8,083005,1,0,8,1G"): ErrCharacter,
		sealed("BDTCKK,7,21"): ErrFormat, sealed("BDTCK,7"): ErrFormat, sealed("BDTCK,7,21,1"): ErrFormat, sealed("BDTCK,16777216,1"): ErrFormat,
		sealed("BDSAK,7,8,1,20211309,083005"): ErrFormat, sealed("BDEPI,7,8,2,083005,10461.0,E,3030,S,,0,"): ErrFormat,
		sealed("BDTCI,7,8,083005,0,0,64,你好"): ErrLength, "$BDTCI,7,8,08": ErrTorn, "$BDTCK,7,21\n": ErrTorn, "TCQ OK!\r": ErrNoSentence,
		"$" + strings.Repeat("1", 5*MaxLine): ErrTorn, strings.Repeat("x", MaxLine-5): nil,
	} {
		lines := scan(data + next)
		if last := lines[len(lines)-1]; last.Name != "BDTCK" || last.Err != nil || want != nil && (len(lines) != 2 || !errors.Is(lines[0].Err, want)) {
			t.Errorf("%.40q gives %.300v", data, fmt.Sprint(lines))
		}
	}
	var s Scanner
	var lines []Line
	each := func(l Line) { lines = append(lines, l) }
	s.Feed(0, []byte(next[:8]), each)
	s.Step(2*time.Second, each)
	if s.Feed(2*time.Second, []byte(next[8:]), each); len(lines) != 2 || !errors.Is(lines[0].Err, ErrTorn) || lines[1].Sentence != nil {
		t.Errorf("a sentence that took too long gives %+v", lines)
	}
}

func TestAnyTextArrivesWholeAndForgesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts := rapid.SliceOfN(rapid.SampledFrom([]string{",", "*", "$", "\r\n", "好", "镕", "^", "\\", "，", "A4", " ", "$BDTCK,7,21*6A\r\n"}), 1, 30).Draw(t, "parts")
		text := strings.Join(parts, "")
		for _, dialect := range Dialects {
			for _, s := range []Sentence{&Request{To: 7, Frequency: 2, Content: NewText(text)}, &Delivery{From: 7, Content: NewText(text)}} {
				data, err := Write(s, dialect)
				lines := scan(data)
				if err != nil || strings.Count(data, "$")+strings.Count(data, "*")+strings.Count(data, "\n") != 3 || len(lines) != 1 || lines[0].Dialect != dialect {
					t.Fatalf("%q gives %+v, %v", data, lines, err)
				}
				if r, ok := lines[0].Sentence.(*Request); ok && r.Text != text || !ok && lines[0].Sentence.(*Delivery).Text != text {
					t.Fatalf("%q gives %+v", data, lines[0].Sentence)
				}
			}
		}
	})
	// A terminal may print what another sent as Chinese, whatever it holds.
	forged := "好," + strings.TrimSpace(sealed("BDTCK,7,21"))
	if got := one(t, sealed("BDTCI,7,8,2,083005,1,0,"+forged)).Sentence.(*Delivery).Text; got != forged {
		t.Error(got)
	}
	if _, err := Write(&Request{To: 7, Content: NewText("😀")}, Standard); err == nil {
		t.Error("a character that GBK lacks was written")
	}
}

func TestTheReceiversLogsGiveGpsdsPositions(t *testing.T) {
	for _, name := range []string{"beidou-bd", "beidou-gb", "skytraq-fixB", "telit-pls83-w"} {
		log, _ := os.ReadFile(reference.Path(t, "vectors/nmea/"+name+".log"))
		fixes, _ := os.ReadFile(reference.Path(t, "vectors/nmea/"+name+".fixes.jsonl"))
		var ours, theirs []content.Position
		heights := map[float64]bool{}
		for line := range strings.Lines(string(fixes)) {
			var fix struct{ Lat, Lon, AltHAE float64 }
			if err := json.Unmarshal([]byte(line), &fix); err == nil && fix.Lat != 0 {
				theirs, heights[math.Round(100*fix.AltHAE)] = append(theirs, content.Position{Lat: fix.Lat, Lon: fix.Lon}), true
			}
		}
		for _, l := range scan(string(log)) {
			if fix, ok := l.Sentence.(*Fix); l.Err != nil {
				t.Errorf("%s: %s: %v", name, l.Raw, l.Err)
			} else if ok && fix.Position != nil {
				if ours = append(ours, *fix.Position); fix.Height != nil && !heights[math.Round(100**fix.Height)] {
					t.Errorf("%s: the height of %s is not gpsd's", name, l.Raw)
				}
			}
		}
		near := func(a, b content.Position) bool { return math.Abs(a.Lat-b.Lat)+math.Abs(a.Lon-b.Lon) < 2e-9 }
		if ours, theirs = slices.CompactFunc(ours, near), slices.CompactFunc(theirs, near); len(ours) == 0 || !slices.EqualFunc(ours, theirs, near) {
			t.Errorf("%s gives\n%v, and gpsd\n%v", name, ours, theirs)
		}
	}
}

func TestAPlainSOSIsReadBack(t *testing.T) {
	w := Whereabouts{Rescue: true, Kind: CallForHelp, Position: &content.Position{Lat: -30.5, Lon: 104.25}}
	w.SetNote("两人被困")
	if got, ok := ReadPlain("SOS 30.50000S 104.25000E 两人被困"); !ok || !cmp.Equal(got, w) || w.Plain() != "SOS 30.50000S 104.25000E 两人被困" {
		t.Errorf("%+v", got)
	}
	for text, want := range map[string]bool{"sos救命": true, "SOS CANCEL": true, "POS 1.0N 2.0E": true, "POS machine": false, "SOSO": false, "no SOS": false} {
		if _, ok := ReadPlain(text); ok != want {
			t.Error(text, ok)
		}
	}
}

func FuzzSentence(f *testing.F) {
	for _, body := range []string{
		"BDEPI,7,8,1,083005.00,10415.00000,E,3030.00000,S,500,1,,16,BAC3", "CCTCQ,7,2,1,3,A431,0", "BDPWI,012430.31,01,1,2,3,01,11,45,45,00", "BDSAK,7,8,1,20210409,083005",
		"GNGGA,074150.799,3114.877,N,12135.246,E,1,00,,5,M,0.0,M,,0000", "BDFKI,TXA,N,Y,0,0058", "BDICI,0100001,00100001,0000011,6,60,3,N,0", "CCKSQ,1,0,2,7,8", "BDBSI,01,03,3,2,2,0,3,0,0,3,0,0",
	} {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		for _, l := range scan(frame(body, nil) + body) {
			if l.Sentence == nil {
				continue
			}
			if data, err := Write(l.Sentence, l.Dialect); err == nil {
				if again := ReadLine(strings.TrimSpace(data), l.Dialect); len(again) != 1 || again[0].Err != nil {
					t.Fatalf("%q is written as %q, which gives %+v", body, data, again)
				}
			}
		}
	})
}
