package burst

import mathbits "math/bits"

// Origin is the kind of sender that a sync word names.
type Origin uint8

// The kinds of sender.
const (
	Base Origin = iota
	Mobile
	DirectSlot1
	DirectSlot2
	Origins
)

// Slot is a timeslot, from 1. Zero means that the signal does not tell.
type Slot uint8

// Slot returns the timeslot that a direct mode sync names.
func (o Origin) Slot() Slot {
	if o < DirectSlot1 {
		return 0
	}
	return Slot(o-DirectSlot1) + 1
}

// SyncWords holds a profile's 48-bit sync patterns.
type SyncWords struct {
	Voice, Data [Origins]uint64
	Reverse     uint64
}

// Word returns the sync of a burst that has one.
func (s *SyncWords) Word(kind Kind, origin Origin) uint64 {
	switch kind {
	case Data:
		return s.Data[origin]
	case Reverse:
		return s.Reverse
	default:
		return s.Voice[origin]
	}
}

// maxSyncErrors is under half the distance of 10 between the closest two standard syncs.
const maxSyncErrors = 4

// Match finds the sync in the middle 48 bits of a burst. With none, the kind is VoiceEmbedded.
func (s *SyncWords) Match(middle uint64) (Kind, Origin) {
	near := func(word uint64) bool { return mathbits.OnesCount64(middle^word) <= maxSyncErrors }
	for origin := range Origins {
		if near(s.Data[origin]) {
			return Data, origin
		}
		if near(s.Voice[origin]) {
			return VoiceSync, origin
		}
	}
	if near(s.Reverse) {
		return Reverse, Mobile
	}
	return VoiceEmbedded, Base
}
