package rrc

import (
	"errors"
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
)

// ErrUnknown means a spare choice, or a message of a later version.
var ErrUnknown = errors.New("a message that this version does not define")

// maxBytes is over the longest SIB2, and holds the longest route advert that needs no fragments (X.691 11.9).
const maxBytes = 1 << 14

// present lays out the bit of an optional component, and makes room for one that is there.
func present[T any](f *bits.Fields, name string, value **T) {
	if f.Says(name, *value != nil) && *value == nil {
		*value = new(T)
	}
}

// emptyExtension lays out the bit of a nonCriticalExtension, whose content a later version defines.
func emptyExtension(f *bits.Fields) { f.Shown("nonCriticalExtension?", 1) }

// extensible lays out a SEQUENCE with an extension marker, and passes over any additions (X.691 19.7 to 19.9).
func extensible(f *bits.Fields, root func()) {
	extended := false
	bits.Mapped(f, bits.ReservedName, 1, &extended, func(raw uint64) bool { return raw == 1 }, func(bool) uint64 { return 0 })
	if root(); !extended {
		return
	}
	if f.Says("over 64 additions", false) {
		f.Fail(ErrUnknown)
	}
	count, added := 1, 0
	for f.Ranged("additions", 1, 64, &count); count > 0; count-- {
		if f.Says("addition?", false) {
			added++
		}
	}
	for range added {
		octets(f, "addition", new([]byte))
	}
}

// octets lays out an OCTET STRING of any length under 16K.
func octets(f *bits.Fields, name string, value *[]byte) {
	length := len(*value)
	if f.Says("long", length > 127) {
		if f.Says("fragmented", length >= maxBytes) {
			f.Fail(ErrUnknown)
		}
		f.Ranged("length", 0, maxBytes-1, &length)
	} else {
		f.Ranged("length", 0, 127, &length)
	}
	f.Bytes(name, length, value)
}

// first lays out a choice between what this version defines and what a later one may.
func first(f *bits.Fields, name string) {
	if f.Says(name, false) {
		f.Fail(fmt.Errorf("%s: %w", name, ErrUnknown))
	}
}
