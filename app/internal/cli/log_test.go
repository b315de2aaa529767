package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLogKeepsWhatWasDecoded(t *testing.T) {
	db := filepath.Join(t.TempDir(), "log.db")
	decoded := succeed(t, "decode", "--db", db, "demo")
	stored := succeed(t, "log", "search", "--db", db)
	for _, kind := range []string{"call", "message", "position"} {
		for _, e := range matching(decoded, event{"event": kind}) {
			expect(t, stored, 1, event{"event": kind, "t": e["t"], "freq": e["freq"], "src": e["src"], "dst": e["dst"], "text": e["text"], "simulated": true})
		}
	}
	beacon := matching(decoded, event{"name": "C_ALOHA"})[0]["hex"]
	alohas := len(matching(decoded, event{"hex": beacon}))
	if expect(t, stored, 1, event{"hex": beacon, "repeats": alohas}); alohas < 100 {
		t.Errorf("only %d beacons were sent", alohas)
	}

	for text, count := range map[string]int{"派救护车": 1, "救护车": 3, "32820202 十二人": 1, "EMERGENCY": 1, "紧急 组呼": 1, "%": 0, "' OR 1=1 --": 0} {
		found := pdtctl(t, nil, "log", "search", "--json", "--db", db, "--kind", "call,message", "--", text).events(t)
		if len(found) != count {
			t.Errorf("%q finds %v", text, found)
		}
	}

	path := filepath.Join(t.TempDir(), "all.CSV")
	succeed(t, "log", "export", "--db", db, path)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != len(stored)+1 || rows[0][0] != "\uFEFFtime" || !strings.Contains(string(text), "请派救护车") {
		t.Errorf("%d rows for %d events: %v", len(rows), len(stored), err)
	}
}

func TestLogRefusesWhatWouldLoseData(t *testing.T) {
	db, other := filepath.Join(t.TempDir(), "log.json"), writeFile(t, "notes.txt", []byte("mine"))
	if o := pdtctl(t, nil, "log", "search", "--db", db); o.code != exitFailed || !strings.Contains(o.errOut, "no log at") {
		t.Errorf("exit %d: %s", o.code, o.errOut)
	}
	succeed(t, "decode", "--db", db, "--seconds", "1", "demo")
	for target, says := range map[string]string{db: "the log itself", other: "must end in"} {
		if o := pdtctl(t, nil, "log", "export", "--db", db, target); o.code != exitFailed || !strings.Contains(o.errOut, says) {
			t.Errorf("exit %d: %s", o.code, o.errOut)
		}
	}
	if text, _ := os.ReadFile(other); string(text) != "mine" {
		t.Errorf("the file now holds %q", text)
	}
	expect(t, succeed(t, "log", "search", "--db", db), 2, event{"event": "site"})
}
