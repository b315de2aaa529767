package recording

import (
	"errors"
	"io"
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

const (
	// sniffBytes is how much of the start is examined to tell what a file is.
	sniffBytes = 4096
	// maxLookahead bounds the memory that a stream's header can claim.
	maxLookahead = 32 << 20
	// maxIdleReads stops a reader that keeps returning neither data nor an error.
	maxIdleReads = 100

	unknown = -1
)

// input lets one parser serve files and streams: both are read by offset. A stream keeps what a
// parser has looked at, until the samples are taken.
type input struct {
	path   string
	closer io.Closer

	file io.ReaderAt
	size int64

	stream io.Reader
	// window holds the stream's bytes from offset base.
	window []byte
	base   int64

	// err is what ended the stream, or the first failure to read the file.
	err error
}

func streamInput(r io.Reader, path string) *input {
	return &input{path: path, stream: r, size: unknown}
}

func openInput(path string) (*input, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	in := streamInput(file, path)
	if stat, err := file.Stat(); err == nil && stat.Mode().IsRegular() {
		in = &input{path: path, file: file, size: stat.Size()}
	}
	in.closer = file
	return in, nil
}

func (in *input) close() error {
	if in.closer == nil {
		return nil
	}
	return in.closer.Close()
}

func (in *input) seekable() bool { return in.file != nil }

// failure returns the error, other than the end, that stopped a look at the input.
func (in *input) failure() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}

// peek returns n bytes from an offset, or fewer at the end. On a stream it waits for them.
func (in *input) peek(offset int64, n int) []byte {
	if in.seekable() {
		buf := make([]byte, max(0, min(int64(n), in.size-offset)))
		got, _ := in.take(buf, offset)
		return buf[:got]
	}
	if offset-in.base > maxLookahead-int64(n) && in.err == nil {
		in.err = fault.New(ErrLimit, "%s has more than %d MB before its samples; save it and open the file", in.path, maxLookahead>>20)
	}
	for int64(len(in.window)-n) < offset-in.base && in.err == nil {
		in.window = slices.Grow(in.window, sniffBytes)
		got := in.receive(in.window[len(in.window):cap(in.window)])
		in.window = in.window[:len(in.window)+got]
	}
	return in.arrived(offset, n)
}

// arrived is peek without the wait, for checks that must not hold up a live stream.
func (in *input) arrived(offset int64, n int) []byte {
	if in.seekable() {
		return in.peek(offset, n)
	}
	rest := in.window[min(offset-in.base, int64(len(in.window))):]
	return rest[:min(n, len(rest))]
}

// headWhile returns the start of the input, waiting for more only while it is undecided.
func (in *input) headWhile(limit int, undecided func(head []byte) bool) []byte {
	for {
		head := in.arrived(0, sniffBytes)
		if len(head) >= limit || !undecided(head) || len(in.peek(int64(len(head)), 1)) == 0 {
			return head
		}
	}
}

// ReadAt is peek for the standard library's parsers.
func (in *input) ReadAt(buf []byte, offset int64) (int, error) {
	n := copy(buf, in.peek(offset, len(buf)))
	if n < len(buf) {
		return n, io.EOF
	}
	return n, nil
}

// take reads what there is at an offset. A stream forgets everything up to the end of it.
func (in *input) take(buf []byte, offset int64) (int, error) {
	if in.seekable() {
		n, err := in.file.ReadAt(buf, offset)
		if err != nil && !errors.Is(err, io.EOF) {
			err = in.readFault(err)
			in.err = err
		}
		return n, err
	}
	for in.base < offset {
		if _, err := in.take(buf[:min(int64(len(buf)), offset-in.base)], in.base); err != nil {
			return 0, err
		}
	}
	n := copy(buf, in.window)
	in.window = in.window[n:]
	if n == 0 {
		if n = in.receive(buf); n == 0 {
			return 0, in.err
		}
	}
	in.base += int64(n)
	return n, nil
}

// receive reads the stream once. It returns zero only when in.err is set.
func (in *input) receive(buf []byte) (n int) {
	for tries := 0; n == 0 && in.err == nil; tries++ {
		n, in.err = in.stream.Read(buf)
		if n == 0 && in.err == nil && tries == maxIdleReads {
			in.err = io.ErrNoProgress
		}
		if err := in.failure(); err != nil {
			in.err = in.readFault(err)
		}
	}
	return n
}

func (in *input) readFault(err error) error {
	return fault.New(err, "%s could not be read: %v", in.path, err)
}
