package words

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/BurntSushi/toml"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

var englishWord = regexp.MustCompile(`\b[A-Za-z][a-z]{2,}\b|EMERGENCY`)

// literals returns what a pattern captures in a source file, for words that no function lists.
func literals(t *testing.T, path, pattern string, least int) (found []string) {
	source, err := os.ReadFile(filepath.Join(reference.Root(t), path))
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(source, -1) {
		found = append(found, string(match[1]))
	}
	if err != nil || len(found) < least {
		t.Fatalf("%s gave %q: %v", path, found, err)
	}
	return found
}

func TestEveryWordOfTheEmulatorHasItsChinese(t *testing.T) {
	Use(Chinese)
	defer Use(English)
	var shown []string
	tell := func(e station.Event) {
		h := report.FromSim(&sim.Event{Event: e})
		shown = append(shown, T(h.Title()), Phrases(h.Phrases()))
	}
	for _, kind := range station.Kinds() {
		tell(station.Event{Kind: kind, Value: 7, Channel: 2191, CallOptions: pdu.CallOptions{Emergency: true, Broadcast: true, Encrypted: true, Priority: 2}})
	}
	for _, cause := range station.Causes() {
		shown = append(shown, T(string(cause)))
	}
	for _, right := range exchange.RightNames() {
		shown = append(shown, Right(right))
	}
	for _, setting := range scenario.Settings() {
		shown = append(shown, Setting(setting))
	}
	for _, list := range [][]string{
		scenario.Verbs(),
		literals(t, "internal/stack/pdt/dial/dial.go", `Action = "(.+)"`, 20),
		literals(t, "internal/stack/pdt/mobile/mobile.go", `Activity = "(.+)"`, 10),
		literals(t, "internal/stack/pdt/exchange/manage.go", `([a-z-]+) %d`, 8),
		literals(t, "internal/sim/topology.go", `return "(.+)", nodes`, 5),
	} {
		for _, text := range list {
			tell(station.Event{Kind: station.Done, Text: text})
		}
	}
	for _, text := range shown {
		if englishWord.MatchString(text) {
			t.Errorf("no Chinese for %q", text)
		}
	}
}

// A repeated key would silently take the wording of whichever file is read last.
func TestNoKeyIsInTwoFiles(t *testing.T) {
	folder, owners := os.DirFS(filepath.Join(reference.Root(t), "internal/assets/translations")), map[string]string{}
	names, _ := fs.Glob(folder, "*.toml")
	for _, name := range names {
		var table map[string]string
		if _, err := toml.DecodeFS(folder, name, &table); err != nil {
			t.Fatal(err)
		}
		for key := range table {
			if owners[key] != "" {
				t.Errorf("%q is in %s and %s", key, owners[key], name)
			}
			owners[key] = name
		}
	}
}
