package post

import (
	"errors"
	"os"
	"syscall"
	"testing"
	"time"

	"pdtdesk/internal/storage"
)

// fillDisk lets the write-ahead log grow no more, as a full disk would.
func (r *rig) fillDisk() (free func()) {
	log, err := os.Stat(r.path + "-wal")
	must(r.t, err)
	var limit syscall.Rlimit
	must(r.t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(r.t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(log.Size()), Max: limit.Max}))
	free = func() { must(r.t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }
	r.t.Cleanup(free)
	return free
}

func TestAFullDiskIsToldAndLosesNothing(t *testing.T) {
	r := newRig(t)
	must(t, r.SendText(boat, "甲", false))
	free := r.fillDisk()
	r.answer = always(delivered)
	r.hear(medic, "乙")
	r.pass(time.Second)
	if err := r.SendText(boat, "丙", false); !errors.Is(err, storage.ErrFull) {
		t.Error(err)
	}
	if s := r.Summary(); !errors.Is(s.Fault, storage.ErrFull) || len(s.Unsaved) != 1 || s.Unread != 0 {
		t.Errorf("%+v", s)
	}
	r.expect(boat, "queued: 甲")
	r.expect(medic)

	free()
	r.pass(time.Second)
	r.expect(boat, "delivered: 甲")
	r.expect(medic, "received: 乙")
	r.expectCarried("甲")
	if s := r.Summary(); s.Fault != nil || s.Unsaved != nil {
		t.Errorf("%+v", s)
	}
}
