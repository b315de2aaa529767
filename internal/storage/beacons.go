package storage

import "time"

// beaconsPerGeneration is far more than the distinct beacons of a full band of sites.
const beaconsPerGeneration = 4096

// beacon is the row on which the repeats of an entry are counted.
type beacon struct {
	row  int64
	last time.Duration
}

// beacons remembers the repeat keys heard lately, in bounded memory: when the recent generation
// is full, the older one is dropped. Forgetting a key costs one more row, never a count.
type beacons struct {
	recent, older map[string]beacon
}

func (m *beacons) recall(key string) (beacon, bool) {
	b, known := m.recent[key]
	if !known {
		b, known = m.older[key]
	}
	return b, known
}

func (m *beacons) remember(key string, b beacon) {
	if m.recent == nil || len(m.recent) >= beaconsPerGeneration {
		m.recent, m.older = map[string]beacon{}, m.recent
	}
	m.recent[key] = b
}
