package class

import (
	"cmp"
	"context"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
)

const (
	// Classroom is the network that a class starts with.
	Classroom = "classroom"
	// Loopback is listened on until the class is opened to the LAN.
	Loopback = "127.0.0.1"
	// resumeTime is how long after its last word a class that was not ended is taken up again.
	resumeTime = 12 * time.Hour
)

// Config describes a class.
type Config struct {
	// Folder holds the records.
	Folder string
	// Host is empty for loopback, or for where a resumed class listened. Port is zero for any.
	Host string
	Port int
	// Scenario is a built-in one or a file. It is empty for Classroom, or for a resumed class's own.
	Scenario string
	Roster   scenario.Roster
	// Fresh starts a new class, even where one could be resumed.
	Fresh bool
	// StartAt begins each drill once so many trainees have registered. With zero, Begin does.
	StartAt int
	// Capture is given the RTP between two hosts, as a pcap file. Tell is given all but the speech of
	// the record, and must not wait. Both may be nil.
	Capture io.Writer
	Tell    func(*record.Entry)
}

// Host runs a class. Any goroutine may call it.
type Host struct {
	config  Config
	class   record.Class
	record  *record.Writer
	greeter *wire.Door
	porch   porch
	resumed bool

	ctx   context.Context
	stop  context.CancelFunc
	work  sync.WaitGroup
	inbox chan func()

	status atomic.Pointer[Status]
	// visitKey signs the passes between this host and a linked one.
	visitKey atomic.Pointer[[]byte]

	// All below belongs to the goroutine that steps.
	door     record.Door
	listener net.Listener
	*run
	seats   []*seat
	members []*member
	pace    pace
	mail    mail
	peering peering
	// lost counts the bursts that came too late, and turnedAway tells of the last caller that was refused.
	lost       int64
	turnedAway error
}

func newHost(config Config) *Host {
	h := &Host{config: config, inbox: make(chan func(), 1024), porch: porch{byAddress: map[string]int{}}}
	h.ctx, h.stop = context.WithCancel(context.Background())
	h.mail = mail{awaited: map[int64]func(bool){}}
	return h
}

// Hold starts a class, or takes up the last one of its port again.
func Hold(config Config) (h *Host, err error) {
	h = newHost(config)
	past := pastOf(config)
	if h.resumed = past != nil; h.resumed {
		h.class, h.door = past.class, past.door
	} else {
		h.class = record.Class{Code: newCode(), LinkCode: newCode(), Roster: config.Roster}
	}
	plan, err := h.firstPlan(past)
	if err != nil {
		return nil, err
	}
	h.class.Roster.Prefix = plan.scenario.Prefix()
	if h.greeter, err = wire.NewDoor(h.codeFor); err != nil {
		return nil, err
	}
	h.door.Host, h.class.Port = cmp.Or(config.Host, h.door.Host, Loopback), config.Port
	if err = h.listen(); err != nil {
		return nil, err
	}
	if h.resumed {
		h.record, err = record.Append(past.path)
	} else {
		h.record, err = record.Create(config.Folder, h.class)
	}
	if err != nil {
		h.stop()
		_ = h.listener.Close() // nobody has connected
		return nil, err
	}
	h.keepDoor()
	if h.resumed {
		h.resume(past, plan)
	} else {
		h.teach(plan)
	}
	h.start()
	return h, nil
}

// Practise starts a drill for this laptop's user alone. Nothing listens.
func Practise(folder, name string) (*Host, error) {
	h := newHost(Config{Folder: folder})
	plan, err := h.loadPlan(name)
	if err == nil {
		h.record, err = record.Create(folder, h.class)
	}
	if err != nil {
		return nil, err
	}
	h.teach(plan)
	h.start()
	return h, nil
}

func (h *Host) start() {
	h.publish()
	h.work.Go(h.loop)
}

func (h *Host) alone() bool { return h.class.Code == "" }

// later has the stepping goroutine do something, unless the host has closed.
func (h *Host) later(do func()) {
	select {
	case h.inbox <- do:
	case <-h.ctx.Done():
	}
}

// call is later, and waits for the result.
func (h *Host) call(do func() error) error {
	result := make(chan error, 1)
	h.later(func() {
		err := do()
		h.publish()
		result <- err
	})
	select {
	case err := <-result:
		return err
	case <-h.ctx.Done():
		return ClassEnded.err()
	}
}

// act is call for what cannot fail.
func (h *Host) act(do func()) {
	_ = h.call(func() error {
		do()
		return nil
	})
}

func (h *Host) keep(e record.Entry) {
	if h.record.Add(e); h.config.Tell != nil && e.Speech == nil {
		h.config.Tell(&e)
	}
}

// Lesson returns the present one.
func (h *Host) Lesson() *Lesson { return h.Status().Lesson }

// Teach moves the whole class to another scenario. With no name it starts the present one afresh.
func (h *Host) Teach(name string) error {
	plan, err := h.loadPlan(cmp.Or(name, h.Status().Source))
	if err == nil {
		h.act(func() { h.teach(plan) })
	}
	return err
}

// Begin starts the drill.
func (h *Host) Begin() { h.act(h.begin) }

func (h *Host) begin() {
	if !h.begun {
		h.begun = true
		h.keep(record.Entry{Begun: true})
		h.with((*sim.Sim).Begin)
	}
}

// Lock closes the class to newcomers, or opens it again.
func (h *Host) Lock(locked bool) {
	h.act(func() {
		h.door.Locked = locked
		h.keepDoor()
	})
}

// Close stops the host. Its class waits for it to start again.
func (h *Host) Close() error { return h.close(Restarting) }

// End sends the class home.
func (h *Host) End() error { return h.close(ClassEnded) }

func (h *Host) close(why Parting) error {
	err := h.call(func() error {
		h.dismissAll(why)
		if h.finishSpeech(true); why == ClassEnded {
			h.keep(record.Entry{Ended: true})
		}
		h.pace.stopped = true
		return nil
	})
	if err != nil {
		return nil // it was closed before
	}
	h.stop()
	h.work.Wait()
	h.Emulation.End()
	return h.record.Close()
}
