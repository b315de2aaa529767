package bits

import (
	"errors"
	"fmt"
	"math"
)

var (
	// ErrTruncated means that the data ends before its layout does.
	ErrTruncated = errors.New("truncated")
	// ErrRange means that a value does not fit its field.
	ErrRange = errors.New("out of range")
)

// ReservedName is the name of every field that carries nothing.
const ReservedName = "reserved"

// Layout names a message's fields in the order sent. Encoding, decoding and inspection all follow
// from it.
type Layout func(*Fields)

// Field is one named run of bits, as an inspector shows it.
type Field struct {
	Name          string
	Offset, Width int
	// Value has the type that the layout declares, so its methods can explain it.
	Value any
}

type direction uint8

const (
	decoding direction = iota
	encoding
	inspecting
)

// Fields walks a layout over packed data.
type Fields struct {
	direction direction
	data      []byte
	offset    int
	seen      []Field
	err       error
}

// Decode sets the layout's values from data.
func (l Layout) Decode(data []byte) error {
	f := Fields{direction: decoding, data: data}
	l(&f)
	return f.err
}

// Encode writes the layout's values into data, which starts as zeroes.
func (l Layout) Encode(data []byte) error {
	f := Fields{direction: encoding, data: data}
	l(&f)
	return f.err
}

// Inspect lists the fields of a layout that was decoded from data. It changes nothing.
func (l Layout) Inspect(data []byte) []Field {
	f := Fields{direction: inspecting, data: data}
	l(&f)
	return f.seen
}

// Remaining returns the number of bits not yet laid out.
func (f *Fields) Remaining() int { return 8*len(f.data) - f.offset }

// take claims the next width bits.
func (f *Fields) take(name string, width int) (offset int, ok bool) {
	if f.err == nil && width > f.Remaining() {
		f.err = fmt.Errorf("%s: %w", name, ErrTruncated)
	}
	if f.err != nil {
		return 0, false
	}
	f.offset += width
	return f.offset - width, true
}

// Mapped lays out a field whose value is a function of its bits.
func Mapped[T any](f *Fields, name string, width int, value *T, fromBits func(uint64) T, toBits func(T) uint64) {
	offset, ok := f.take(name, width)
	if !ok {
		return
	}
	switch f.direction {
	case decoding:
		*value = fromBits(Get(f.data, offset, width))
	case encoding:
		raw := toBits(*value)
		if raw>>width != 0 {
			f.err = fmt.Errorf("%s is %v, in %d bits: %w", name, *value, width, ErrRange)
		}
		Put(f.data, offset, width, raw)
	case inspecting:
		f.seen = append(f.seen, Field{name, offset, width, *value})
	}
}

// Uint lays out an unsigned number.
func Uint[T ~uint8 | ~uint16 | ~uint32 | ~uint64](f *Fields, name string, width int, value *T) {
	Mapped(f, name, width, value, func(raw uint64) T { return T(raw) }, func(v T) uint64 { return uint64(v) })
}

// Bool lays out a flag.
func (f *Fields) Bool(name string, value *bool) {
	Mapped(f, name, 1, value, func(raw uint64) bool { return raw == 1 }, func(set bool) uint64 {
		if set {
			return 1
		}
		return 0
	})
}

// Bytes lays out count bytes that are carried untouched. A shorter value is padded with zeroes.
func (f *Fields) Bytes(name string, count int, value *[]byte) {
	offset, ok := f.take(name, 8*count)
	if !ok {
		return
	}
	switch f.direction {
	case decoding:
		*value = make([]byte, count)
		for i := range count {
			(*value)[i] = byte(Get(f.data, offset+8*i, 8))
		}
	case encoding:
		if len(*value) > count {
			f.err = fmt.Errorf("%s has %d bytes, in room for %d: %w", name, len(*value), count, ErrRange)
			return
		}
		for i, b := range *value {
			Put(f.data, offset+8*i, 8, uint64(b))
		}
	case inspecting:
		f.seen = append(f.seen, Field{name, offset, 8 * count, *value})
	}
}

// Shown lays out bits that have no value of their own, such as a check: only an inspector sees them.
func (f *Fields) Shown(name string, width int) {
	if offset, ok := f.take(name, width); ok && f.direction == inspecting {
		f.seen = append(f.seen, Field{name, offset, width, Get(f.data, offset, width)})
	}
}

// Reserved lays out bits that are sent as zeroes and ignored on receipt.
func (f *Fields) Reserved(width int) { f.Shown(ReservedName, width) }

// Scaled lays out a two's complement number whose whole range covers span, such as 360 degrees.
func (f *Fields) Scaled(name string, width int, span float64, value *float64) {
	step, limit := math.Ldexp(span, -width), math.Ldexp(1, width-1)
	Mapped(f, name, width, value,
		func(raw uint64) float64 { return float64(int64(raw<<(64-width))>>(64-width)) * step },
		func(v float64) uint64 {
			if !(math.Abs(v) <= span/2) {
				return math.MaxUint64
			}
			return uint64(int64(min(math.Round(v/step), limit-1))) & (1<<width - 1)
		})
}

// Peek reads a later field while decoding, for a layout whose earlier fields depend on it.
func (f *Fields) Peek(ahead, width int) (value uint64, decoded bool) {
	if f.direction != decoding || ahead+width > f.Remaining() {
		return 0, false
	}
	return Get(f.data, f.offset+ahead, width), true
}

// Ahead returns up to count of the next bytes, from a whole byte, without laying them out.
func (f *Fields) Ahead(count int) []byte {
	return f.data[f.offset/8 : min(f.offset/8+count, len(f.data))]
}
