package recording

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"
)

// feed writes counting samples no faster than the queue empties, so that none is dropped.
func feed(r *Recent, first, count int) {
	for part := range slices.Chunk(counting(first, count), 50000) {
		r.WriteIQ(part)
		r.queue.flush()
	}
}

func TestRecentSavesTheEndOfAnyStream(t *testing.T) {
	folder, saves := t.TempDir(), 0
	rapid.Check(t, func(t *rapid.T) {
		keep := rapid.IntRange(1, 30000).Draw(t, "keep")
		r := NewRecent(slowest, slowest.duration(int64(keep)))
		defer r.Close()
		var stream []complex64
		for range rapid.IntRange(1, 5).Draw(t, "steps") {
			lost := rapid.SampledFrom([]int{0, 0, 1, 5000, 40000}).Draw(t, "lost")
			count := rapid.SampledFrom([]int{1, 999, 20000, 70000}).Draw(t, "count")
			r.Skip(int64(lost))
			stream = append(stream, silence(lost)...)
			feed(r, len(stream), count)
			stream = append(stream, counting(len(stream), count)...)
		}
		r.Skip(rapid.Int64Range(0, 1e6).Draw(t, "lost at the end"))

		first := max(0, len(stream)-keep)
		for stream[first] == 0 {
			first++
		}
		saves++
		path, length, err := r.Save(filepath.Join(folder, strconv.Itoa(saves)))
		must(t, err)
		info := expectSamples(t, path, stream[first:])
		const period = time.Second / minIQRate
		if (info.Start.Sub(noon)-time.Duration(first)*time.Second/minIQRate).Abs() > period/2 ||
			(length-time.Duration(info.Length)*time.Second/minIQRate).Abs() > period/2 {
			t.Fatalf("from sample %d: starts at %v and lasts %v", first, info.Start, length)
		}
	})
}

func TestSavingWhileTheStreamGoesOn(t *testing.T) {
	const keep = 36000
	r := NewRecent(slowest, 3*time.Second)
	defer r.Close()
	feed(r, 0, keep)
	var source sync.WaitGroup
	defer source.Wait()
	source.Go(func() { feed(r, keep, 2_000_000) })
	for range 10 {
		path, _, err := r.Save(filepath.Join(t.TempDir(), "a"))
		must(t, err)
		first := slowest.samples(drained(Open(path, Options{})).info.Start.Sub(noon))
		expectSamples(t, path, counting(int(first), keep))
	}
}

// faultyScratch fails to write while full is set, and holds every read until freed is closed.
type faultyScratch struct {
	scratchFile
	full  atomic.Bool
	freed chan struct{}
}

func (s *faultyScratch) WriteAt(raw []byte, offset int64) (int, error) {
	if s.full.Load() {
		return 0, diskFullCodes[0]
	}
	return s.scratchFile.WriteAt(raw, offset)
}

func (s *faultyScratch) ReadAt(raw []byte, offset int64) (int, error) {
	<-s.freed
	return s.scratchFile.ReadAt(raw, offset)
}

func recentOnFaultyScratch(t *testing.T, keep int64) (*Recent, *faultyScratch) {
	file, err := createScratch()
	must(t, err)
	f, err := slowest.frame()
	must(t, err)
	scratch := &faultyScratch{scratchFile: file, freed: make(chan struct{})}
	return startRecent(slowest, f, newRing(scratch, f, keep)), scratch
}

func TestASlowSaveIsNeitherOverwrittenNorWaitedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, scratch := recentOnFaultyScratch(t, 40000)
		defer r.Close()
		feed(r, 0, 50000)
		path := filepath.Join(t.TempDir(), "a")
		var saver sync.WaitGroup
		saver.Go(func() {
			if _, _, err := r.Save(path); err != nil {
				t.Error(err)
			}
		})
		for first := 50000; first < 400000; first += 10000 {
			synctest.Wait()
			r.WriteIQ(counting(first, 10000))
		}
		if r.Dropped() == 0 {
			t.Error("the queue never filled")
		}
		close(scratch.freed)
		saver.Wait()
		expectSamples(t, path, counting(10000, 40000))
	})
}

func TestRecentRecoversFromAFullDisk(t *testing.T) {
	r, scratch := recentOnFaultyScratch(t, 1000)
	defer r.Close()
	close(scratch.freed)
	path := filepath.Join(t.TempDir(), "a")
	feed(r, 0, 100)
	scratch.full.Store(true)
	feed(r, 100, 50)
	_, _, err := r.Save(path)
	expectFault(t, err, ErrFull, "free some space")

	scratch.full.Store(false)
	feed(r, 150, 100)
	_, _, err = r.Save(path)
	must(t, err)
	expectSamples(t, path, counting(0, 100), silence(50), counting(150, 100))
}

func useTempFolder(t *testing.T, folder string) {
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
}

func TestRecentFromStartToClose(t *testing.T) {
	path, temporary := filepath.Join(t.TempDir(), "a"), t.TempDir()
	useTempFolder(t, temporary)
	r := NewRecent(Capture{Rate: 48e3, Format: "cf32", Simulated: true}, time.Second)
	r.Skip(10)
	_, _, err := r.Save(path)
	expectFault(t, err, ErrEmpty, "nothing to save")

	r.WriteIQ(counting(0, 10))
	_, _, err = r.Save(path)
	must(t, err)
	if info := expectSamples(t, path, counting(0, 10)); !info.Simulated || !info.Start.IsZero() {
		t.Errorf("%+v", info)
	}
	_, _, err = r.Save(path)
	expectFault(t, err, fs.ErrExist, path)
	feed(r, 10, 200000) // would wait for ever if the failed save had kept its hold

	must(t, r.Close())
	must(t, r.Close())
	r.WriteIQ(counting(0, 10))
	_, _, err = r.Save(path)
	expectFault(t, err, fs.ErrClosed)
	if files, _ := os.ReadDir(temporary); len(files) > 0 {
		t.Errorf("%v was left behind", files)
	}
}

func TestARecentThatCannotStartSaysWhyOnSaving(t *testing.T) {
	folder := t.TempDir()
	useTempFolder(t, filepath.Join(folder, "absent"))
	for kind, c := range map[error]Capture{fs.ErrNotExist: slowest, ErrLimit: {Format: "cu8"}} {
		r := NewRecent(c, time.Second)
		r.WriteIQ(counting(0, 10))
		r.Skip(1)
		_, _, err := r.Save(filepath.Join(folder, "a"))
		expectFault(t, err, kind)
		must(t, r.Close())
	}
}
