package recording

import (
	"sync"
	"testing"
	"time"
)

// stuckDisk holds every write until it is freed.
type stuckDisk struct {
	dataFile
	freed chan struct{}
}

func (d stuckDisk) Write(raw []byte) (int, error) {
	<-d.freed
	return d.dataFile.Write(raw)
}

func queuedOnStuckDisk(t *testing.T, c Capture) (q *QueuedWriter, free func()) {
	w, freed := create(t, c), make(chan struct{})
	w.data = stuckDisk{w.data, freed}
	q, free = Queued(w), sync.OnceFunc(func() { close(freed) })
	t.Cleanup(func() {
		free()
		must(t, q.Close())
	})
	return q, free
}

func TestAQueuePassesOnSamplesAndGapsInOrder(t *testing.T) {
	q := Queued(create(t, slowest))
	q.Skip(10)
	q.WriteIQ(counting(10, 40000))
	q.Skip(5)
	q.Skip(5)
	for i := 40020; i < 47990; i += 10 {
		q.WriteIQ(counting(i, 10))
	}
	q.Skip(10)
	must(t, q.Close())
	q.WriteIQ(counting(0, 1))

	expectSamples(t, q.Path(), silence(10), counting(10, 40000), silence(10), counting(40020, 7970), silence(10))
	if q.Written() != 4*time.Second || q.Dropped() != 0 || q.Err() != nil {
		t.Errorf("wrote %v, dropped %d, %v", q.Written(), q.Dropped(), q.Err())
	}
}

func TestAStuckDiskCostsSamplesButNoTime(t *testing.T) {
	const room = minQueueBlocks * blockBytes / 8
	q, free := queuedOnStuckDisk(t, slowest)
	q.WriteIQ(counting(0, room+100))
	q.Skip(7)
	q.WriteIQ(counting(room+107, 200))
	if q.Dropped() != 300 || q.Written() != 0 {
		t.Errorf("dropped %d, wrote %v", q.Dropped(), q.Written())
	}
	free()
	q.queue.flush()
	q.WriteIQ(counting(room+307, 50))
	must(t, q.Close())
	expectSamples(t, q.Path(), counting(0, room), silence(307), counting(room+307, 50))
}

func TestAQueueReportsAFullDisk(t *testing.T) {
	w := create(t, slowest)
	w.data = &smallDisk{w.data, 800}
	q := Queued(w)
	q.WriteIQ(counting(0, 50000))
	q.queue.flush()
	expectFault(t, q.Err(), ErrFull, q.Path())
	q.WriteIQ(counting(0, 1))
	expectFault(t, q.Close(), ErrFull, q.Path())
	expectSamples(t, q.Path(), counting(0, 100))
}

func TestQueueingDoesNotAllocate(t *testing.T) {
	q, _ := queuedOnStuckDisk(t, Capture{Rate: 48e3, Format: "cu8"})
	samples := silence(9600)
	allocations := testing.AllocsPerRun(100, func() {
		q.WriteIQ(samples)
		q.Skip(1)
	})
	if allocations > 0 || q.Dropped() == 0 {
		t.Errorf("%v allocations; %d samples found the queue full", allocations, q.Dropped())
	}
}
