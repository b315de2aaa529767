package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestSimListsEveryFunction(t *testing.T) {
	covered := map[float64]bool{}
	for _, e := range succeed(t, "sim", "--list") {
		for _, row := range e["functions"].([]any) {
			covered[row.(float64)] = e["name"] != ""
		}
	}
	if len(covered) != 39 || !covered[1] || !covered[39] {
		t.Errorf("the rows are %v", covered)
	}
}

func callsAndMessages(events []event) (lines []string) {
	for _, e := range events {
		// Two sites may send a message in the same slot, so either frequency is right.
		switch e["event"] {
		case "call":
			lines = append(lines, fmt.Sprint(e["freq"], e["slot"], e["src"], e["dst"], e["group"], e["emergency"]))
		case "message":
			lines = append(lines, fmt.Sprint(e["src"], e["dst"], e["group"], e["text"], e["status"]))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestDecodeHearsInTheRecordingWhatSimReported(t *testing.T) {
	recording, db := filepath.Join(t.TempDir(), "drill.sigmf-meta"), filepath.Join(t.TempDir(), "log.db")
	simulated := succeed(t, "sim", "--seed", "3", "--iq", recording, "--db", db, "demo")
	if last := simulated[len(simulated)-1]; last["event"] != "result" || last["passed"] != true {
		t.Fatalf("it ends with %v", last)
	}
	early := slices.DeleteFunc(slices.Clone(simulated), func(e event) bool { return e["t"].(float64) > 20 })
	expect(t, early, 7, event{"event": "registered", "who": "network"})
	expect(t, early, 1, event{"event": "call", "group": true, "src_number": "32820201"})
	expect(t, early, 1, event{"event": "message", "text": "演练：一组已到位，共十二人"})

	want, heard := callsAndMessages(simulated), succeed(t, "decode", recording)
	expect(t, heard, len(heard), event{"simulated": true})
	if got := callsAndMessages(heard); len(want) < 10 || !slices.Equal(got, want) {
		t.Errorf("decode gives\n%s\nand sim\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	if stored := callsAndMessages(succeed(t, "log", "search", "--db", db)); !slices.Equal(stored, want) {
		t.Errorf("the log holds %v", stored)
	}
}

func TestAShownScenarioCanBeEditedAndFail(t *testing.T) {
	shown := pdtctl(t, nil, "sim", "--show", "status").out
	path := writeFile(t, "mine.toml", []byte(strings.Replace(shown, "value = 127", "value = 126", 1)))
	o := pdtctl(t, nil, "sim", "--json", "--quiet", path)
	if expect(t, o.events(t), 1, event{"event": "result", "passed": false, "line": 9}); o.code != exitFailed || !strings.Contains(o.errOut, "line 9") {
		t.Errorf("exit %d: %s", o.code, o.errOut)
	}
}

func TestSimPrintsChartsAndNamesMistakes(t *testing.T) {
	if out := pdtctl(t, nil, "sim", "--charts", "individual-call").out; !strings.Contains(out, "north → charlie          C_AHOY") {
		t.Errorf("it prints %s", out)
	}
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{"handovr"}, exitFailed, `did you mean "handover"`},
		{[]string{filepath.Join(t.TempDir(), "absent.toml")}, exitFailed, "does not exist"},
		{[]string{writeFile(t, "a.toml", []byte("extends = \"town\"\nsteps = [{ do = \"jump\" }]"))}, exitFailed, "a.toml: line 2"},
		{[]string{"--iq", writeFile(t, "a.sigmf-meta", nil), "status"}, exitFailed, "exists"},
		{[]string{"--loss", "2", "demo"}, exitUsage, "0 to 0.9"},
		{[]string{"--air", "deep", "demo"}, exitUsage, "bursts or iq"},
		{nil, exitUsage, "NAME or FILE"},
	} {
		if o := pdtctl(t, nil, append([]string{"sim"}, c.args...)...); o.code != c.code || !strings.Contains(o.errOut, c.says) {
			t.Errorf("%v: exit %d: %s", c.args, o.code, o.errOut)
		}
	}
}
