package settings

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestListsAreReadAsPeopleTypeThem(t *testing.T) {
	var m Messages
	if err := m.SetStatuses("32 待命\r\n\n３３：在途中\n 40=已到位 2 号闸\n41\u3000返回"); err != nil {
		t.Fatal(err)
	}
	if want := []Status{{32, "待命"}, {33, "在途中"}, {40, "已到位 2 号闸"}, {41, "返回"}}; !slices.Equal(m.Statuses, want) {
		t.Errorf("the statuses are %v", m.Statuses)
	}
	if err := m.SetCanned(" 收到 \r\n\r\n请回话"); err != nil || !slices.Equal(m.Canned, []string{"收到", "请回话"}) {
		t.Errorf("the texts are %q: %v", m.Canned, err)
	}
}

func TestABadListNamesItsLineAndChangesNothing(t *testing.T) {
	m := Messages{Canned: []string{"收到"}, Statuses: []Status{{32, "待命"}}}
	for _, line := range []string{"待命", "33", "128 太大", "99999999999999999999 太大", "1 告警", "40 重复", "34 " + strings.Repeat("长", 100)} {
		if err := m.SetStatuses("40 已到位\n" + line); !errors.Is(err, ErrList) || !strings.Contains(err.Error(), "line 2") || m.Statuses[0].Code != 32 {
			t.Errorf("%q gives %v, and leaves %v", line, err, m.Statuses)
		}
	}
	if err := m.SetCanned(strings.Repeat("好\n", maxCanned+1)); !errors.Is(err, ErrList) || len(m.Canned) != 1 {
		t.Errorf("too many texts give %v", err)
	}
}

func FuzzStatuses(f *testing.F) {
	f.Add("32 待命\n３３：在途中\n40=3 号闸")
	f.Fuzz(func(t *testing.T, text string) {
		var first, again Messages
		if first.SetStatuses(text) != nil {
			return
		}
		// A line with no space after its code grows by one, and may then pass the limit.
		if err := again.SetStatuses(StatusLines(first.Statuses)); err == nil && !slices.Equal(first.Statuses, again.Statuses) {
			t.Errorf("%v reads back as %v", first.Statuses, again.Statuses)
		}
	})
}
