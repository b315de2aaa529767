package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestManPagesKeepTheHelpAsItIs(t *testing.T) {
	folder := t.TempDir()
	succeed(t, "man-pages", folder)
	for page, want := range map[string]string{
		"pdtctl.1":            "pdtctl-decode(1)",
		"pdtctl-decode.1":     "rtl_tcp://",
		"pdtctl-log-search.1": "--limit",
		"pdtctl-number.1":     "holds * or #",
	} {
		text, err := os.ReadFile(filepath.Join(folder, page))
		if err != nil || !strings.Contains(string(text), want) || strings.Contains(string(text), "man-pages") {
			t.Errorf("%s lacks %q, or names the hidden command: %v\n%s", page, want, err, text)
		}
	}
	if o := pdtctl(t, nil, "man-pages", filepath.Join(folder, "absent")); o.code != exitFailed || !strings.Contains(o.errOut, "absent") {
		t.Errorf("a missing folder gives %+v", o)
	}
}
