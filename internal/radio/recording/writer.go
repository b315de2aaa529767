package recording

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"pdtdesk/internal/fault"
)

const (
	// maxSilence bounds what one gap costs, so that a dongle unplugged overnight fills no disk.
	maxSilence = 5 * time.Second
	// maxNotedGaps bounds the metadata. Later gaps are still filled.
	maxNotedGaps = 10_000
)

// dataFile is what a Writer needs of its file of samples.
type dataFile interface {
	io.WriteCloser
	Truncate(size int64) error
}

// Writer records IQ as a SigMF pair. After a failure it keeps what was written, and every later
// call returns that failure. It is for one goroutine, which it blocks on the disk: see Queued.
type Writer struct {
	capture Capture
	frame   frame
	// base is the path without its extension.
	base string
	data dataFile
	buf  []byte

	// length counts the samples in the file, silence included.
	length atomic.Int64
	gaps   []gap
	// open is the gap that no sample has followed yet.
	open   gap
	err    error
	closed bool
}

// Create starts a recording, and its folder if need be. The path may end in .sigmf-meta,
// .sigmf-data or neither. Where either file exists the error is an fs.ErrExist.
func Create(path string, c Capture) (*Writer, error) {
	f, err := c.frame()
	if err != nil {
		return nil, err
	}
	w := &Writer{capture: c, frame: f, base: path, buf: make([]byte, blockBytes)}
	if slices.Contains([]string{sigmfMeta, sigmfData, sigmfArchive}, extension(path)) {
		w.base = strings.TrimSuffix(path, filepath.Ext(path))
	}
	folder, name := filepath.Split(w.base)
	if name == "" || name == "." || name == ".." {
		return nil, fault.New(fs.ErrInvalid, "%q names no file; give the recording a name", path)
	}
	if err := os.MkdirAll(filepath.Clean(folder), 0o750); err != nil {
		return nil, writeFault(w.Path(), err)
	}
	// The metadata comes first, so that a program that is killed leaves a readable recording.
	if err := w.createMetadata(w.Path()); err != nil {
		return nil, writeFault(w.Path(), err)
	}
	if w.data, err = createNew(w.base + sigmfData); err != nil {
		_ = os.Remove(w.Path())
		return nil, writeFault(w.base+sigmfData, err)
	}
	return w, nil
}

// Path returns the path of the metadata, which Open takes.
func (w *Writer) Path() string { return w.base + sigmfMeta }

// WriteIQ adds samples whose full scale is 1. The integer formats clip there.
func (w *Writer) WriteIQ(samples []complex64) error {
	size := w.frame.bytes()
	for len(samples) > 0 && w.err == nil {
		n := min(len(samples), len(w.buf)/size)
		w.frame.encode(w.buf, samples[:n])
		w.err = w.writeEncoded(w.buf[:n*size])
		samples = samples[n:]
	}
	return w.err
}

// Skip notes lost samples. Silence stands in for up to 5 s of one gap, so that a replay keeps
// time. Of a longer gap the rest is left out, and the metadata dates what follows it.
func (w *Writer) Skip(samples int64) error {
	if samples <= 0 || w.err != nil {
		return w.err
	}
	if w.open.lost == 0 {
		w.open.at = w.length.Load()
	}
	w.open.lost += min(samples, maxOffset-w.open.lost)

	size := w.frame.bytes()
	end := w.open.at + min(w.open.lost, w.capture.samples(maxSilence))
	w.frame.encode(w.buf, []complex64{0})
	for filled := size; filled < len(w.buf); filled *= 2 {
		copy(w.buf[filled:], w.buf[:filled])
	}
	for w.length.Load() < end && w.err == nil {
		w.err = w.store(w.buf[:min(int64(len(w.buf)), (end-w.length.Load())*int64(size))])
	}
	return w.err
}

// Err returns the failure that stopped the recording, if one has.
func (w *Writer) Err() error { return w.err }

// Close finishes the recording and returns the first failure, if there was one.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	w.endGap()
	err := cmp.Or(w.err, writeFault(w.base+sigmfData, w.data.Close()), writeFault(w.Path(), w.noteGaps()))
	w.err = fault.New(fs.ErrClosed, "the recording %s has ended", w.Path())
	return err
}

func (w *Writer) writeEncoded(raw []byte) error {
	if len(raw) > 0 && w.err == nil {
		w.endGap()
		w.err = w.store(raw)
	}
	return w.err
}

func (w *Writer) endGap() {
	if w.open.lost > 0 && len(w.gaps) < maxNotedGaps {
		w.open.filled = w.length.Load() - w.open.at
		w.gaps = append(w.gaps, w.open)
	}
	w.open = gap{}
}

func (w *Writer) store(raw []byte) error {
	size := w.frame.bytes()
	n, err := w.data.Write(raw)
	length := w.length.Add(int64(n / size))
	if err == nil {
		return nil
	}
	// Part of a sample would read back as a truncated recording.
	_ = w.data.Truncate(length * int64(size))
	if isFull(err) {
		return fault.New(ErrFull, "the disk is full, so the recording %s stops after %.1f s; that much was kept",
			w.Path(), w.written().Seconds())
	}
	return writeFault(w.base+sigmfData, err)
}

func (w *Writer) written() time.Duration { return w.capture.duration(w.length.Load()) }

// noteGaps replaces the metadata in one step, so that a failure leaves the first version whole.
func (w *Writer) noteGaps() error {
	if len(w.gaps) == 0 {
		return nil
	}
	next := w.Path() + ".new"
	if err := w.createMetadata(next); err != nil {
		return err
	}
	err := os.Rename(next, w.Path())
	if err != nil {
		_ = os.Remove(next)
	}
	return err
}

func (w *Writer) createMetadata(path string) error {
	text, err := w.capture.metadata(w.gaps)
	if err != nil {
		return err
	}
	file, err := createNew(path)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err = cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}

func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}
