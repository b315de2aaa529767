package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func runPlan(t *testing.T, args ...string) (code int, out, errOut string) {
	t.Helper()
	var stdout, stderr strings.Builder
	code = Run(t.Context(), append([]string{"plan"}, args...), strings.NewReader(""), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

func TestPlanOutputAndExitCodes(t *testing.T) {
	for _, c := range []struct {
		args        string
		code        int
		out, errOut string
	}{
		{"check 1927 1967 1989 2019", exitOK, "at least 250 kHz", ""},
		{"check --spacing 50k 382.8125,1989", exitOK, "at least 50 kHz", ""},
		{"check 1927 1999", exitOK, "Passed", "382.9875 MHz is not a downlink of ePDT"},
		{"check 1985 1989", exitFailed, "too-close   382.8625 - 382.8125 = 50 kHz\nFailed.\n", "clause 7.3"},
		{"check --spacing 50k 2019 2023 2027", exitFailed, "2 × 383.2875 - 383.2375 = 383.3375 MHz, which falls on 383.3375", "conflicts: 2"},
		{"check --json 1927 1928", exitFailed, `{"event":"conflict","freqs":[382087500,382100000],"kind":"adjacent","victim":382100000}` + "\n" +
			`{"conflicts":1,"event":"result","freqs":[382087500,382100000],"passed":false,"spacing_hz":250000}` + "\n", "clause 7.3"},
		{"propose --size 2 1927 1928 1967", exitOK, "Group 1: 1927 (382.0875)  1967 (382.5875)\n", ""},
		{"list", exitOK, "2221  385.7625 MHz\n2225  385.8125 MHz\n", ""},
		{"check 1927 x", exitFailed, "", `"x" is neither`},
		{"propose --size 16", exitFailed, "", "no such group of 16"},
		{"list --plan absent.csv", exitFailed, "", "absent.csv does not exist"},
		{"", exitUsage, "", "check, propose or list"},
		{"check", exitUsage, "", "channel numbers or frequencies"},
		{"check --spacing wide 1927", exitUsage, "", "250k or 50k"},
		{"propose --size 0", exitUsage, "", "--size"},
		{"propose --groups -1", exitUsage, "", "--groups"},
	} {
		code, out, errOut := runPlan(t, strings.Fields(c.args)...)
		if code != c.code || !strings.Contains(out, c.out) || !strings.Contains(errOut, c.errOut) ||
			(out == "") != (c.out == "") || (errOut == "") != (c.errOut == "") {
			t.Errorf("plan %s: exit %d\n%s%s", c.args, code, out, errOut)
		}
	}
}

func TestProposedGroupsPassTheCheck(t *testing.T) {
	_, out, errOut := runPlan(t, "propose", "--json", "--size", "6", "--groups", "3")
	var used []int
	for line := range strings.Lines(out) {
		var group struct{ Channels, Freqs []int }
		if err := json.Unmarshal([]byte(line), &group); err != nil {
			t.Fatal(err)
		}
		args := []string{"check"}
		for i, channel := range group.Channels {
			if group.Freqs[i] != 358_000_000+12_500*channel || slices.Contains(used, channel) {
				t.Errorf("channel %d in %s", channel, line)
			}
			args, used = append(args, strconv.Itoa(channel)), append(used, channel)
		}
		if code, out, _ := runPlan(t, args...); code != exitOK {
			t.Errorf("%s%s", line, out)
		}
	}
	if len(used) != 18 {
		t.Errorf("%s%s", out, errOut)
	}
}

func TestPlanFromAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "site.csv")
	if err := os.WriteFile(path, []byte("信道;频率;名称\r\n22;460,1375;控制\r\n42;460,6375;\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		"list":             "  22  460.1375 MHz  控制\n  42  460.6375 MHz\n",
		"propose --size 2": "Group 1: 22 (460.1375)  42 (460.6375)\n",
	} {
		if _, out, errOut := runPlan(t, append(strings.Fields(args), "--plan", path)...); out != want {
			t.Errorf("plan %s:\n%s%s", args, out, errOut)
		}
	}
}
