package atlas

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/BurntSushi/toml"

	"pdtdesk/app/internal/tracks"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// remembered is map.toml. Its keys are a promise to users: add, never change.
type remembered struct {
	BaseMap string `toml:"base_map"`
	// Acknowledged lists each party's alarms one by one. Were only the latest kept, a recording with a
	// wrong date could silence those that are yet to come.
	Acknowledged map[string][]time.Time `toml:"acknowledged"`
}

// memory is what the Map keeps from one run to the next.
type memory struct {
	remembered
	desk *desk.Desk
	path string
	// fault is why the file could not be read.
	fault error

	// edits counts the changes, and written is the one in the file, so that a late write undoes nothing.
	edits, written int
	writing        sync.Mutex
}

func loadMemory(d *desk.Desk) *memory {
	m := &memory{desk: d, path: filepath.Join(d.DataDir, "map.toml")}
	text, err := textfile.Read(m.path)
	if err == nil {
		_, err = toml.Decode(text, &m.remembered)
	}
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		m.remembered, m.fault = remembered{}, fault.New(err, "%s is passed over, so choose the base map again: %v", m.path, err)
	}
	if m.Acknowledged == nil {
		m.Acknowledged = map[string][]time.Time{}
	}
	return m
}

func keyOf(who tracks.Who) string {
	key := fmt.Sprint(who.Address)
	if who.Card != "" {
		key = "card-" + who.Card
	}
	if who.Simulated {
		return "sim-" + key
	}
	return key
}

func (m *memory) acknowledged(who tracks.Who, alarm time.Time) bool {
	return slices.ContainsFunc(m.Acknowledged[keyOf(who)], func(at time.Time) bool { return alarm.Sub(at).Abs() <= tracks.SameAlarm })
}

func (m *memory) acknowledge(who tracks.Who, alarms []time.Time) {
	m.Acknowledged[keyOf(who)] = tracks.DistinctAlarms(slices.Concat(m.Acknowledged[keyOf(who)], alarms))
	m.save()
}

func (m *memory) save() {
	m.edits++
	edit, kept := m.edits, remembered{m.BaseMap, maps.Clone(m.Acknowledged)}
	m.desk.Go(func() func() {
		m.writing.Lock()
		defer m.writing.Unlock()
		var err error
		if edit > m.written {
			m.written, err = edit, textfile.Replace(m.path, func(file *os.File) error { return toml.NewEncoder(file).Encode(kept) })
		}
		return func() { m.desk.Fail(words.T("The map's settings cannot be saved"), err) }
	})
}
