package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestSettingsAreReadEditedComparedAndPushed(t *testing.T) {
	read := pdtctl(t, nil, "program", "--read", "--radio", "me")
	if !strings.Contains(read.out, "[GROUP_ID_1]\nNUMBER = \"32820903\"") {
		t.Fatalf("%+v", read)
	}
	file := writeFile(t, "radio.toml", []byte(strings.Replace(read.out, "回声测试", "试音", 1)))
	if changes := succeed(t, "program", "--diff", "--radio", "me", file)[0]["changes"]; fmt.Sprint(changes) != `[~ GROUP_ID 32820903 ALIAS: "回声测试" to "试音"]` {
		t.Error(changes)
	}
	expect(t, succeed(t, "program", "--loss", "0.1", file), 7, event{"event": "verified"})
	expect(t, succeed(t, "program", "--group", "medical", file), 3, event{"event": "verified", "by_group": true})
	for want, args := range map[string][]string{"nobody": {"--radio", "nobody", file}, "no setting COLOUR": {writeFile(t, "bad.toml", []byte("COLOUR = 1"))}} {
		if o := pdtctl(t, nil, append([]string{"program"}, args...)...); o.code != exitFailed || !strings.Contains(o.errOut, want) {
			t.Errorf("%+v", o)
		}
	}
}
