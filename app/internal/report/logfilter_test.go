package report

import (
	"slices"
	"testing"
	"time"

	"pdtdesk/app/internal/book"
)

func TestTimesAsPeopleWriteThem(t *testing.T) {
	now := time.Date(2026, 3, 10, 18, 0, 0, 0, time.FixedZone("", 8*3600))
	for text, want := range map[string]string{
		"2026-03-01": "03-02 00:00:00", "2026/3/1 8:30": "03-01 08:30:00", "2026年3月1日14:30:05": "03-01 14:30:05", "１４：３０": "03-10 14:30:00",
		"2026-03-01T00:00:00Z": "03-01 08:00:00", "90m": "03-10 16:30:00", "7d": "03-03 18:00:00",
		"2026-02-30": "", "7": "", "d": "", "-1h": "", "25:00": "",
	} {
		_, until, err := ParseRange("", text, now)
		if got := until.In(now.Location()).Format("01-02 15:04:05"); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%q is %s, want %q: %v", text, got, want, err)
		}
	}
}

func TestPartiesByNameOrNumber(t *testing.T) {
	contacts := []book.Contact{{Name: "张三", Number: "1"}, {Name: "张三丰", Number: "2"}, {Name: "Car 12", Number: "3"}}
	for typed, want := range map[string][]string{
		" ": nil, "张三": {"1"}, "张": {"1", "2", "张"}, "ｃａｒ 12": {"3"}, "12": {"12"}, "328-20-201": {"328-20-201", "32820201"}, "regi": {"REGI"},
	} {
		if got := Parties(typed, contacts); !slices.Equal(got, want) {
			t.Errorf("%q is %v, want %v", typed, got, want)
		}
	}
}
