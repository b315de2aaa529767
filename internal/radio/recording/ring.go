package recording

import (
	"io"
	"os"
	"slices"
	"sync"

	"pdtdesk/internal/fault"
)

// scratchFile is what a ring needs of its file.
type scratchFile interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
}

// run is samples with no gap among them. The first has this index in the stream, and this
// position among all that a ring has stored.
type run struct{ index, position, length int64 }

// ring keeps the end of a stream in a file of fixed size. Gaps take no room in it. One goroutine
// writes to it while another may read.
type ring struct {
	file           scratchFile
	sampleBytes    int64
	keep, capacity int64

	mu    sync.Mutex
	freed sync.Cond
	// runs covers the keep samples of the stream that end with the last one stored.
	runs []run
	// index and position are those of the next sample.
	index, position int64
	// pinned is the position of the first sample that a reader still needs, or unknown.
	pinned int64
	// err is the failure of the latest write.
	err error
}

func newRing(file scratchFile, f frame, keep int64) *ring {
	r := &ring{file: file, sampleBytes: int64(f.bytes()), keep: keep, pinned: unknown}
	// The spare room gives a reader a head start, and holds the block that is being written.
	r.capacity = keep + keep/8 + blockBytes/r.sampleBytes
	r.freed.L = &r.mu
	return r
}

// writeEncoded treats a failed write as a gap, so that the ring recovers once the disk has room.
// It waits rather than overwrite what a slow reader needs.
func (r *ring) writeEncoded(raw []byte) error {
	length := int64(len(raw)) / r.sampleBytes
	if length == 0 {
		return nil
	}
	r.mu.Lock()
	for r.pinned != unknown && r.position+length-r.pinned > r.capacity {
		r.freed.Wait()
	}
	position := r.position
	r.mu.Unlock()

	err := r.transfer(r.file.WriteAt, raw, position)

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err = err; err == nil {
		r.extend(length)
	}
	r.index += length
	return nil
}

// Skip moves the stream on.
func (r *ring) Skip(samples int64) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.index += samples
	return nil
}

// extend adds samples to the runs, and forgets what has grown too old.
func (r *ring) extend(length int64) {
	if last := len(r.runs) - 1; last >= 0 && r.runs[last].index+r.runs[last].length == r.index {
		r.runs[last].length += length
	} else {
		r.runs = append(r.runs, run{r.index, r.position, length})
	}
	r.position += length

	oldest := r.index + length - r.keep
	for len(r.runs) > maxNotedGaps || r.runs[0].index+r.runs[0].length <= oldest {
		r.runs = r.runs[1:]
	}
	first := &r.runs[0]
	stale := max(0, oldest-first.index)
	*first = run{first.index + stale, first.position + stale, first.length - stale}
}

// transfer reads or writes raw at a position, in two parts where it wraps.
func (r *ring) transfer(move func([]byte, int64) (int, error), raw []byte, position int64) error {
	start := position % r.capacity
	beforeWrap := min(int64(len(raw)), (r.capacity-start)*r.sampleBytes)
	_, err := move(raw[:beforeWrap], start*r.sampleBytes)
	if err == nil && beforeWrap < int64(len(raw)) {
		_, err = move(raw[beforeWrap:], 0)
	}
	return scratchFault(err)
}

// pin returns what is held, and guards it until release.
func (r *ring) pin() ([]run, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err != nil || len(r.runs) == 0 {
		return nil, r.err
	}
	r.pinned = r.runs[0].position
	return slices.Clone(r.runs), nil
}

// release lets what lies before a position be overwritten, or with unknown, everything.
func (r *ring) release(position int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.pinned = position
	r.freed.Broadcast()
}

// copyTo writes out pinned runs with the gaps between them, releasing them as it goes.
func (r *ring) copyTo(to sink, runs []run) error {
	buf := make([]byte, blockBytes)
	index := runs[0].index
	for _, held := range runs {
		if err := to.Skip(held.index - index); err != nil {
			return err
		}
		for position, end := held.position, held.position+held.length; position < end; {
			length := min(end-position, blockBytes/r.sampleBytes)
			raw := buf[:length*r.sampleBytes]
			if err := r.transfer(r.file.ReadAt, raw, position); err != nil {
				return err
			}
			position += length
			r.release(position)
			if err := to.writeEncoded(raw); err != nil {
				return err
			}
		}
		index = held.index + held.length
	}
	return nil
}

func scratchFault(err error) error {
	switch {
	case err == nil:
		return nil
	case isFull(err):
		return fault.New(ErrFull, "the latest samples cannot be kept: the disk that holds %s is full; free some space", os.TempDir())
	}
	return fault.New(err, "the latest samples cannot be kept in %s: %v", os.TempDir(), err)
}
