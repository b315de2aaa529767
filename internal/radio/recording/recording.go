// Package recording reads IQ, discriminator audio and bursts from files and streams. It works
// out the format, rate and centre from the content and the name, so that options are seldom needed.
// It writes IQ as SigMF.
package recording

import (
	"errors"
	"fmt"
	"io"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/dsp"
)

// Kind is what a recording holds.
type Kind uint8

// The kinds of recording.
const (
	IQ Kind = iota
	// Audio is the output of an FM discriminator.
	Audio
	Bursts
)

// Options overrides what a file says of itself. A zero field is not given.
type Options struct {
	// Format is one of Formats, in any letter case.
	Format         string
	Rate, CentreHz float64
}

// Info describes an open recording.
type Info struct {
	// Name is the file's base name.
	Name string
	Kind Kind
	// Format is for display: "SigMF cf32", "WAV s16", "cu8".
	Format string
	// Rate is in samples or bursts a second.
	Rate float64
	// CentreHz and Start are zero when unknown.
	CentreHz float64
	Start    time.Time
	// Length counts samples or bursts. It is -1 when unknown.
	Length   int64
	Seekable bool
	// Simulated is set where the recording says that its traffic was never on the air.
	Simulated bool
}

// Recording is an open file or stream. Its reads return all the good data first, and then
// (0, io.EOF), or a fault in place of io.EOF. Only Info and Close may be called during a read.
type Recording struct {
	info    Info
	path    string
	frame   frame
	channel int
	payload payload

	raw []byte
	// raw[used:held] has been read and not yet returned.
	used, held int
	// values holds every channel of the audio in raw.
	values  []float32
	readErr error

	position           int64
	badCount, firstBad int64
}

// blockBytes is the most that one read takes from the input.
const blockBytes = 128 << 10

// Info describes the recording.
func (r *Recording) Info() Info { return r.info }

// ReadIQ reads complex samples whose full scale is 1.
func (r *Recording) ReadIQ(buf []complex64) (int, error) {
	raw, err := r.next(IQ, len(buf))
	n := len(raw) / r.frame.bytes()
	if r.frame.encoding == unsigned8 {
		DecodeCU8(buf, raw)
		return n, err
	}
	r.frame.decode(dsp.Floats(buf), raw)
	if r.frame.float {
		for i, sample := range buf[:n] {
			if !usable(real(sample)) || !usable(imag(sample)) {
				buf[i] = 0
				r.noteBad(n - i)
			}
		}
	}
	return n, err
}

// ReadAudio reads discriminator samples whose full scale is 1.
func (r *Recording) ReadAudio(buf []float32) (int, error) {
	raw, err := r.next(Audio, len(buf))
	n := len(raw) / r.frame.bytes()
	r.frame.decode(r.values, raw)
	for i := range buf[:n] {
		value := r.values[i*r.frame.channels+r.channel]
		if r.frame.float && !usable(value) {
			value = 0
			r.noteBad(n - i)
		}
		buf[i] = value
	}
	return n, err
}

// ReadBursts reads whole bursts.
func (r *Recording) ReadBursts(buf [][burstBytes]byte) (int, error) {
	raw, err := r.next(Bursts, len(buf))
	n := len(raw) / burstBytes
	for i := range n {
		copy(buf[i][:], raw[i*burstBytes:])
	}
	return n, err
}

// SeekTo moves to a sample or burst, or to the nearer end if the index is outside the recording.
// It starts the count of bad samples afresh, so that none is counted twice.
func (r *Recording) SeekTo(index int64) error {
	if !r.info.Seekable {
		return fault.New(errors.ErrUnsupported, "%s is a stream, which can only be played straight through", r.path)
	}
	r.position = min(max(index, 0), r.info.Length)
	r.payload.seek(r.position * int64(r.frame.bytes()))
	r.used, r.held, r.badCount, r.readErr = 0, 0, 0, nil
	return nil
}

// Close releases the file. The reader given to OpenStream stays the caller's to close.
func (r *Recording) Close() error { return r.payload.in.close() }

// next returns up to limit whole frames. It waits only while it has none.
func (r *Recording) next(kind Kind, limit int) ([]byte, error) {
	if kind != r.info.Kind {
		return nil, fmt.Errorf("reading %s as kind %d: %w", r.path, kind, ErrWrongKind)
	}
	if limit == 0 {
		return nil, nil
	}
	size := r.frame.bytes()
	for r.held-r.used < size {
		if r.readErr != nil {
			return nil, r.ending()
		}
		r.used, r.held = 0, copy(r.raw, r.raw[r.used:r.held])
		var n int
		n, r.readErr = r.payload.read(r.raw[r.held:])
		r.held += n
	}
	frames := min(limit, (r.held-r.used)/size)
	start := r.used
	r.used += frames * size
	r.position += int64(frames)
	return r.raw[start:r.used], nil
}

// noteBad counts the bad sample that lies back samples before the position.
func (r *Recording) noteBad(back int) {
	if r.badCount == 0 {
		r.firstBad = r.position - int64(back)
	}
	r.badCount++
}

// ending returns io.EOF, or what was wrong with the data that has been read.
func (r *Recording) ending() error {
	var cut error
	switch ended := errors.Is(r.readErr, io.EOF); {
	case errors.Is(r.readErr, errShort), ended && r.held > r.used:
		cut = fault.New(ErrTruncated, "%s is truncated after %.2f s; everything before that was read",
			r.path, float64(r.position)/r.info.Rate)
	case !ended:
		cut = r.readErr
	}
	if r.badCount == 0 {
		if cut == nil {
			return io.EOF
		}
		return cut
	}
	bad := fault.New(ErrSamples,
		"%s has samples that are NaN, infinite or absurdly large (%d, the first at %.3f s); they were skipped. If the file does not really hold floats, name its format with --format",
		r.path, r.badCount, float64(r.firstBad)/r.info.Rate)
	if cut == nil {
		return bad
	}
	return errors.Join(cut, bad)
}
