package scenario

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"path/filepath"
	"reflect"
	"strings"

	"pdtdesk/internal/assets/scenarios"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// Demo is the name of the scenario that the demo plays.
const Demo = "demo"

// Load returns a built-in scenario, or else the one in a file.
func Load(name string) (*Scenario, error) {
	text, err := Text(name)
	if err != nil {
		return nil, err
	}
	return Named(name, text)
}

// Named is Load for a text that has been read already.
func Named(name, text string) (*Scenario, error) {
	s, err := Parse(text)
	if err != nil {
		return nil, fault.New(err, "%s: %v", name, err)
	}
	if s.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)); s.Title == "" {
		s.Title = s.Name
	}
	return s, nil
}

// Text returns the TOML of a built-in scenario or network, or else of a file.
func Text(name string) (string, error) {
	if text, ok := scenarios.Text(name); ok {
		return text, nil
	}
	text, err := textfile.ReadTOML(name)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return "", fault.New(err, "%s is neither a file nor a built-in scenario; %v", name, suggest(name, append(scenarios.Names(), scenarios.Drills()...)))
	}
	return text, err
}

// BuiltIn returns the built-in scenarios: the demo, and then in the order of table 1.
func BuiltIn() []*Scenario { return loadAll(scenarios.Names()) }

// Drills returns the built-in drills.
func Drills() []*Scenario { return loadAll(scenarios.Drills()) }

func loadAll(names []string) (all []*Scenario) {
	for _, name := range names {
		s, err := Load(name)
		if err != nil {
			panic(err) // the files are built in, and the tests run them
		}
		all = append(all, s)
	}
	return all
}

// Parse reads and checks a scenario.
func Parse(text string) (*Scenario, error) {
	s := &Scenario{}
	s.Network.setDefaults()
	if err := s.overlay(text); err != nil {
		return nil, err
	}
	s.Digest = sha256.Sum256([]byte(text))
	return s, s.check()
}

// overlay reads a file over the network that it extends.
func (s *Scenario) overlay(text string) error {
	d, err := parse(text)
	if err != nil {
		return err
	}
	for key, value := range d.values {
		name, ok := value.(string)
		if !ok || fold(key) != "extends" {
			continue
		}
		base, known := scenarios.Text(name)
		if !known {
			return onLine(d.lines["/"+key], oneOf(key, &name, scenarios.Networks()...))
		} else if err := s.overlay(base); err != nil {
			return err
		}
		s.disown(origin{line: d.lines["/"+key]})
	}
	return d.decodeTable("", d.values, reflect.ValueOf(s).Elem())
}

// disown drops what a scenario does not inherit, and blames the rest on the line that brought it in.
func (s *Scenario) disown(extends origin) {
	*s = Scenario{Network: s.Network, Sites: s.Sites, Groups: s.Groups, Radios: s.Radios, Terminals: s.Terminals, Relays: s.Relays, Trainee: s.Trainee}
	s.Network.origin = extends
	setOrigins(s.Sites, extends)
	setOrigins(s.Groups, extends)
	setOrigins(s.Radios, extends)
	setOrigins(s.Terminals, extends)
	setOrigins(s.Relays, extends)
}

func setOrigins[T any, Table interface {
	*T
	source() *origin
}](tables []T, to origin) {
	for i := range tables {
		*Table(&tables[i]).source() = to
	}
}
