package cli

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/gbk"
)

func publicSentences(t *testing.T) (sentences []string) {
	for _, row := range reference.Table(t, "vectors/beidou.tsv") {
		sentences = append(sentences, row["sentence"])
	}
	return sentences
}

func TestABeiDouLogReadsTheSameHoweverItWasSaved(t *testing.T) {
	sentences := publicSentences(t)
	decode := func(text string) []event {
		return succeed(t, "beidou", "decode", writeFile(t, "serial.log", []byte(text)))
	}
	want := decode(strings.Join(sentences, "\n"))
	expect(t, want, len(sentences), nil)
	expect(t, want, 1, event{"sentence": "TCQ", "dialect": "standard", "to": 13721585961, "text": "一二三四五六七八九十"})
	expect(t, want, 1, event{"sentence": "TCI", "dialect": "module", "from": 1000001, "to": 1000002, "hex": "0123456789abcdef"})
	expect(t, want, 1, event{"sentence": "FKI", "dialect": "bd2", "sent": false, "wait": 58})
	expect(t, want, 1, event{"sentence": "SNR", "raw": sentences[15], "error": nil})

	stamped := "[08:00:00.120] 收←◆" + strings.Join(sentences, " \r\n\r\n[08:00:01.250] 收←◆")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(stamped)
	bare, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(stamped)
	for name, text := range map[string]string{
		"GBK": gbk.Encode(stamped), "BOM": "\uFEFF" + stamped, "UTF-16": wide, "UTF-16BE": bare,
		"CR": strings.Join(sentences, "\r"), "run together": "# a comment\n" + strings.Join(sentences, ""),
	} {
		if got := decode(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %v", name, got)
		}
	}
}

func TestBadBeiDouLinesAreReportedAndReadingGoesOn(t *testing.T) {
	good := publicSentences(t)[5]
	db := filepath.Join(t.TempDir(), "log.db")
	o := pdtctl(t, []byte(strings.Join([]string{good[:len(good)-1] + "0", good[:20], strings.Repeat("A", 1<<20), good}, "\r\n")), "beidou", "decode", "--json", "--db", db, "-")
	events := o.events(t)
	if o.code != exitOK || len(events) != 4 || !strings.Contains(o.errOut, "1 sentences read, 0 of them unknown; 3 bad") {
		t.Fatalf("%+v", o)
	}
	for i, cause := range []string{"checksum is", "does not end", "over the limit"} {
		if events[i]["line"] != float64(i+1) || !strings.Contains(events[i]["error"].(string), cause) {
			t.Error(events[i])
		}
	}
	expect(t, succeed(t, "log", "search", "--db", db, "支援"), 1, event{"event": "message", "bearer": "beidou", "src": 1000001, "text": "请求支援"})
	if o := pdtctl(t, []byte("hello\n"), "beidou", "decode", "-"); o.code != exitFailed || !strings.Contains(o.errOut, "holds no whole") {
		t.Errorf("%+v", o)
	}
}

func TestBeiDouDecodeGivesGpsdsPositions(t *testing.T) {
	for _, name := range []string{"beidou-bd", "beidou-gb", "skytraq-fixB", "telit-pls83-w"} {
		ours, compared := succeed(t, "beidou", "decode", reference.Path(t, "vectors/nmea/"+name+".log")), 0
		for _, fix := range (outcome{out: string(reference.Read(t, "vectors/nmea/"+name+".fixes.jsonl"))}).events(t) {
			lat, placed := fix["lat"].(float64)
			near := func(e event) bool {
				return e["lat"] != nil && math.Abs(e["lat"].(float64)-lat) < 1e-8 && math.Abs(e["lon"].(float64)-fix["lon"].(float64)) < 1e-8
			}
			if placed && !slices.ContainsFunc(ours, near) {
				t.Errorf("%s lacks %v", name, fix)
			} else if placed {
				compared++
			}
		}
		if compared == 0 {
			t.Errorf("%s has no position", name)
		}
	}
}
