package bits

import (
	"errors"
	"fmt"
)

// ErrLength means that a length field disagrees with what it counts.
var ErrLength = errors.New("wrong length")

// Err returns the first fault so far. Nothing is laid out after one.
func (f *Fields) Err() error { return f.err }

// Fail ends the layout with an error, unless it has one.
func (f *Fields) Fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// Marshal is Encode for a layout whose size varies, up to a limit.
func (l Layout) Marshal(limit int) ([]byte, error) {
	f := Fields{direction: encoding, data: make([]byte, limit)}
	l(&f)
	return f.data[: (f.offset+7)/8 : (f.offset+7)/8], f.err
}

// Varying lays out whole bytes whose number only their content tells. Read is given all that is
// left, and says how much of it the value takes.
func Varying[T any](f *Fields, name string, value *T, read func([]byte) (T, int, error), write func(T) ([]byte, error)) {
	if f.err != nil {
		return
	}
	if f.direction == encoding {
		data, err := write(*value)
		f.Fail(err)
		f.Bytes(name, len(data), &data)
		return
	}
	found, size, err := read(f.data[f.offset/8:])
	if err != nil {
		f.Fail(fmt.Errorf("%s: %w", name, err))
	}
	switch offset, ok := f.take(name, 8*size); {
	case !ok:
	case f.direction == decoding:
		*value = found
	default:
		f.seen = append(f.seen, Field{name, offset, 8 * size, found})
	}
}

// Counted lays out a number of bytes, and then inner, which must fill just those. The number takes in
// so many of its own bytes. With none, a number of zero stands for all that is left.
func (f *Fields) Counted(name string, width, own int, inner func()) {
	at, whole := f.offset, f.data
	if f.Shown(name, width); f.err != nil {
		return
	}
	start := f.offset / 8
	if f.direction == encoding {
		inner()
		if count := uint64(f.offset/8 - start + own); count>>width == 0 {
			Put(f.data, at, width, count)
		} else {
			f.Fail(fmt.Errorf("%s is %d, in %d bits: %w", name, count, width, ErrRange))
		}
		return
	}
	switch count := int(Get(whole, at, width)); {
	case count < own || start+count-own > len(whole):
		f.Fail(fmt.Errorf("%s is %d: %w", name, count, ErrLength))
		return
	case count > 0:
		f.data = whole[:start+count-own]
	}
	if inner(); f.Remaining() > 0 {
		f.Fail(fmt.Errorf("%s is too great: %w", name, ErrLength))
	}
	f.data = whole
}

// List lays out count items. The count itself has been laid out before.
func List[T any](f *Fields, count int, items *[]T, each func(*T)) {
	for i := 0; i < count && f.err == nil; i++ {
		if i == len(*items) {
			*items = append(*items, *new(T))
		}
		each(&(*items)[i])
	}
}

// Count lays out the number of a list's items, and returns it.
func Count[T any](f *Fields, name string, width int, items []T) int {
	count := uint64(len(items))
	Uint(f, name, width, &count)
	return int(count)
}
