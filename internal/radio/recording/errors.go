package recording

import (
	"errors"

	"pdtdesk/internal/fault"
)

// The kinds of fault, for errors.Is.
var (
	// ErrEmpty means that there are no samples at all.
	ErrEmpty = errors.New("empty recording")
	// ErrTruncated means that the data or the header stops early.
	ErrTruncated = errors.New("truncated recording")
	// ErrWrongKind means that the file is not a recording that can be read.
	ErrWrongKind = errors.New("not a recording")
	// ErrNeedsRate means that nothing gives the sample rate.
	ErrNeedsRate = errors.New("unknown sample rate")
	// ErrNeedsFormat means that nothing gives a known sample format.
	ErrNeedsFormat = errors.New("unknown sample format")
	// ErrSamples means that float samples were NaN, infinite or absurd.
	ErrSamples = errors.New("bad samples")
	// ErrLimit means that a rate, frequency or size is out of range.
	ErrLimit = errors.New("out of range")
	// ErrFull means that the disk has no room for more of a recording.
	ErrFull = errors.New("disk full")
)

func emptyFault(path string) error {
	return fault.New(ErrEmpty, "%s is empty: it holds no samples", path)
}

func formatFault(path string) error {
	return fault.New(ErrNeedsFormat, "the format of %s is unknown; give --format, one of %s", path, formatList())
}

func cutHeaderFault(path string) error {
	return fault.New(ErrTruncated, "%s is truncated inside its header", path)
}

func damagedFault(path, container string) error {
	return fault.New(ErrWrongKind, "%s is not a valid %s file: its header or metadata is damaged", path, container)
}

func sampleTypeFault(path, sampleType string) error {
	return fault.New(ErrWrongKind, "%s holds samples of type %.40q, which cannot be read; if that is wrong, use --format", path, sampleType)
}

func channelsFault(path string, channels int64) error {
	return fault.New(ErrWrongKind, "%s has %d channels; save the one to decode as a recording of its own", path, channels)
}
