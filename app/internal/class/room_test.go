package class

import (
	"io"
	"net"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

func TestMain(m *testing.M) {
	if folder := os.Getenv(asHost); folder != "" {
		hostTheBenchmark(folder)
		return
	}
	goleak.VerifyTestMain(m)
}

func eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(90 * time.Second); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it never happened:", what)
		}
	}
}

func hold(t *testing.T, config Config) *Host {
	t.Helper()
	if config.Folder == "" {
		config.Folder = t.TempDir()
	}
	if config.Roster.Open+len(config.Roster.People) == 0 {
		config.Roster.Open = 4
	}
	h, err := Hold(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := h.Close(); err != nil {
			t.Error(err)
		}
	})
	return h
}

func (h *Host) invitation(name string) Invitation {
	return Invitation{Address: h.Status().Listening, Code: h.Status().Code, Name: name}
}

func (h *Host) seatStatus(number string) SeatStatus {
	seats := h.Status().Seats
	return seats[slices.IndexFunc(seats, func(s SeatStatus) bool { return s.Number == number })]
}

// trainee is a guest whose radio is worked by steps.
type trainee struct {
	*Guest
	t      testing.TB
	mu     sync.Mutex
	events []*sim.Event
	lesson *Lesson
}

func join(t testing.TB, invitation Invitation) *trainee {
	t.Helper()
	u := &trainee{t: t}
	invitation.Tell = func(e *sim.Event) {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.events = append(u.events[max(len(u.events)-200, 0):], e)
	}
	var err error
	if u.Guest, err = Join(t.Context(), invitation); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = u.Close() })
	u.state()
	return u
}

func (u *trainee) number() string { return u.Attendance().Number }

// state switches each new lesson's radio on.
func (u *trainee) state() mobile.State {
	if l := u.Lesson(); l != u.lesson {
		u.lesson = l
		u.do(scenario.Step{Do: "switch-on"})
	}
	radios := u.lesson.Emulation.State().Radios
	return radios[slices.IndexFunc(radios, func(r sim.RadioState) bool { return r.Name == u.lesson.Radio })].State
}

func (u *trainee) ready() *trainee {
	u.t.Helper()
	eventually(u.t, u.number()+" is idle", func() bool { return u.state().Activity == mobile.Idle && u.Attendance().Trouble == nil })
	return u
}

func (u *trainee) do(step scenario.Step) {
	u.t.Helper()
	if step.Who = u.lesson.Radio; u.lesson.Emulation.Do(step) != nil {
		u.t.Fatal("a wrong step:", step.Do)
	}
}

// await uses up the first event of a kind and a text, and all before it.
func (u *trainee) await(kind station.Kind, text string) {
	u.t.Helper()
	eventually(u.t, u.number()+" reports "+string(kind)+" "+text, func() bool {
		u.state()
		u.mu.Lock()
		defer u.mu.Unlock()
		i := slices.IndexFunc(u.events, func(e *sim.Event) bool { return e.Kind == kind && e.Text == text })
		u.events = u.events[i+1:]
		return i >= 0
	})
}

func (u *trainee) write(to *trainee, text string) {
	u.t.Helper()
	u.do(scenario.Step{Do: "message", To: to.number(), Text: text})
	to.await(station.Received, text)
}

// lan stands between a laptop and its host. It can be unplugged, and can delay all that the laptop sends.
type lan struct {
	address   string
	unplugged atomic.Bool
	delay     time.Duration
	mu        sync.Mutex
	open      []net.Conn
	delaying  sync.WaitGroup
}

func newLAN(t testing.TB, host string, delay time.Duration) *lan {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l := &lan{address: listener.Addr().String(), delay: delay}
	t.Cleanup(func() {
		_ = listener.Close()
		l.unplug()
		l.delaying.Wait()
	})
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			l.connect(t, near, host)
		}
	}()
	return l
}

func (l *lan) connect(t testing.TB, near net.Conn, host string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.unplugged.Load() {
		_ = near.Close()
		return
	}
	far, err := new(net.Dialer).DialContext(t.Context(), "tcp", host)
	if err != nil {
		_ = near.Close()
		return
	}
	l.open = append(l.open, near, far)
	type piece struct {
		data []byte
		due  time.Time
	}
	pieces := make(chan piece, 4096)
	go func() {
		defer close(pieces)
		for {
			data := make([]byte, 4096)
			n, err := near.Read(data)
			if pieces <- (piece{data[:n], time.Now().Add(l.delay)}); err != nil {
				return
			}
		}
	}()
	l.delaying.Go(func() {
		defer far.Close()
		for p := range pieces {
			time.Sleep(time.Until(p.due))
			_, _ = far.Write(p.data)
		}
	})
	go func() {
		defer near.Close()
		_, _ = io.Copy(near, far)
	}()
}

func (l *lan) unplug() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.unplugged.Store(true)
	for _, c := range l.open {
		_ = c.Close()
	}
}
