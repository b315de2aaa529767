package grid

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/profile"
	"pdtdesk/internal/stack/power/station"
)

const (
	mostLines, mostParties = 400, 256
	// reportEvery is how often some simulated terminal reports a reading.
	reportEvery = 500 * powersim.Tick
)

// Line is one row of signalling.
type Line struct {
	ID int64
	monitor.Event
	Record *report.Record
}

// Party is a terminal. Its State is known only where it is simulated.
type Party struct {
	Address pdu.Address
	State   station.State
	// Last is the latest thing that was delivered to or from it, or nil.
	Last *report.Record
}

// View is a session at one moment.
type View struct {
	Figures
	Now    time.Duration
	Frame  workstation.Frame
	Points []complex64
	// Lines are the newest first.
	Lines   []Line
	Parties []Party
	Counts  link.Counts
	// BitRate is that of delivered data, over the last few seconds.
	BitRate float64
	Ended   bool
	Err     error
}

type tally struct {
	at    time.Duration
	bytes int
}

// Session is a simulated network or a monitored source, running in real time for a screen.
type Session struct {
	// Source is nil for a simulation.
	Source *Source

	mu       sync.Mutex
	network  *powersim.Network
	listener *Listener
	scope    *scope
	control  bool
	routine  bool
	lines    []Line
	nextID   int64
	parties  []Party
	counts   link.Counts
	tallies  []tally
	ended    bool
	err      error

	stop    context.CancelFunc
	running sync.WaitGroup
}

// Simulate returns a session that has yet to be started.
func Simulate(c powersim.Config) (*Session, error) {
	n, err := powersim.New(c)
	if err != nil {
		return nil, err
	}
	s := &Session{network: n, scope: newScope()}
	for _, t := range n.Terminals {
		s.parties = append(s.parties, Party{Address: t.Address})
	}
	tap := &Tap{Profile: c.Profile, Emit: func(e monitor.Event, hz int64) { s.note(e, hz, true) }}
	n.Measure(true)
	n.Report, n.Watch = tap.Report, func(slot *powersim.Slot) {
		if tap.Watch(slot); slot.Traffic == s.control {
			return
		}
		if !slot.Uplink {
			s.scope.addSamples(slot.IQ, powermodem.Rate(slot.Width), float64(c.Profile.Hz(slot.Channel)))
		}
		if len(slot.Sent) > 0 {
			s.scope.addBurst(slot.At, slot.Uplink, slot.Number, slot.Heard)
		}
	}
	return s, nil
}

// Monitor returns a session that takes over a source, and has yet to be started.
func Monitor(source *Source, p *profile.Profile) *Session {
	s := &Session{Source: source, scope: newScope()}
	s.listener = NewListener(source, p, true, func(e monitor.Event) {
		s.note(e, s.listener.Hz(), source.Simulated)
		if h, ok := e.PDU.(*pdu.Header); ok && (h.Format == pdu.Confirmed || h.Format == pdu.Unconfirmed) {
			if s.counts.Blocks += h.Following; !h.First {
				s.counts.Resent += h.Following
			} else if h.Format == pdu.Confirmed {
				s.counts.Bytes += h.Following * pdu.ConfirmedBytes
			} else {
				s.counts.Bytes += h.Following * burst.BlockBytes
			}
		}
	})
	var frameStart time.Duration
	s.listener.Burst = func(r powermodem.Reception) {
		slotTime, uplink := r.Width.SlotTime(), r.Burst != nil && r.Burst.Uplink
		if r.Burst != nil && !uplink {
			frameStart = r.At - time.Duration(r.Burst.Slot)*slotTime
		}
		s.scope.addBurst(r.At, uplink, int(max(r.At-frameStart+slotTime/2, 0)/slotTime)%r.Width.Slots(), r)
	}
	return s
}

func (s *Session) note(e monitor.Event, hz int64, simulated bool) {
	if Routine(e.PDU) && !s.routine {
		return
	}
	s.nextID++
	line := Line{s.nextID, e, report.FromPower(&e, hz, simulated)}
	s.lines = latest.Append(s.lines, mostLines, line)
	for _, address := range []pdu.Address{e.From, e.To} {
		i := slices.IndexFunc(s.parties, func(p Party) bool { return p.Address == address })
		if i < 0 && s.network == nil && address >= pdu.FirstAddress && address <= pdu.LastAddress && len(s.parties) < mostParties {
			i, s.parties = len(s.parties), append(s.parties, Party{Address: address})
		}
		if i >= 0 && e.PDU == nil {
			s.parties[i].Last = line.Record
		}
	}
}

// Start runs the session until Pause, or the end of the context or the source.
func (s *Session) Start(ctx context.Context) {
	s.Pause()
	ctx, s.stop = context.WithCancel(ctx)
	s.running.Go(func() {
		var clock pace
		for ctx.Err() == nil && !s.ended {
			if step := s.step(); s.Source == nil || !s.Source.Live {
				clock.wait(step)
			}
		}
	})
}

// Pause returns once the session is still.
func (s *Session) Pause() {
	if s.stop != nil {
		s.stop()
		s.running.Wait()
	}
}

// Close ends it for good.
func (s *Session) Close() error {
	if s.Pause(); s.Source == nil {
		return nil
	}
	return s.Source.Close()
}

func (s *Session) step() time.Duration {
	if n := s.network; n != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		n.Step()
		turn := int(n.Now / reportEvery)
		if t := n.Terminals[turn%len(n.Terminals)]; n.Now%reportEvery == 0 && t.State() == station.InService {
			reading := fmt.Sprintf("%.2f kWh", float64(t.Address%16)*1000+n.Now.Seconds()/36)
			_ = n.SendText(t.Address, station.Delivery{To: pdu.SDMI, Short: true}, reading) // a full queue only skips a reading
		}
		return powersim.Tick
	}
	iq, lost, err := s.listener.Read()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.scope.addSamples(iq, s.Source.Rate, s.Source.CentreHz)
	if s.listener.Take(iq, lost); err != nil {
		s.listener.Finish()
		if s.ended = true; !errors.Is(err, io.EOF) {
			s.err = err
		}
	}
	return time.Duration(float64(len(iq)) / s.Source.Rate * float64(time.Second))
}

// Act changes the simulated network between two steps. With none it does nothing.
func (s *Session) Act(change func(*powersim.Network) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.network == nil {
		return nil
	}
	return change(s.network)
}

// Show chooses whether the plots are of a simulation's control carrier, and whether routine PDUs are listed.
func (s *Session) Show(control, routine bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if control != s.control && s.network != nil {
		s.scope = newScope()
	}
	s.control, s.routine = control, routine
}

// View returns the session as it stands. The waterfall's rows are those since the last call.
func (s *Session) View() *View {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := &View{Frame: s.scope.frame, Lines: slices.Clone(s.lines), Parties: slices.Clone(s.parties), Counts: s.counts, Ended: s.ended, Err: s.err}
	v.Frame.Now, s.scope.frame.Rows, s.scope.frame.Restarted = slices.Clone(v.Frame.Now), nil, false
	slices.Reverse(v.Lines)
	if n := s.network; n != nil {
		v.Now, v.Counts = n.Now, n.Base.Counts
		for i, t := range n.Terminals {
			v.Parties[i].State = t.State()
			v.Counts.Bytes, v.Counts.Blocks, v.Counts.Resent = v.Counts.Bytes+t.Counts.Bytes, v.Counts.Blocks+t.Counts.Blocks, v.Counts.Resent+t.Counts.Resent
		}
	} else {
		v.Now = s.listener.Time()
	}
	v.Figures = s.scope.figures(v.Now)
	v.Points = slices.Clone(s.scope.points)
	if len(s.tallies) == 0 || s.tallies[len(s.tallies)-1].at < v.Now {
		s.tallies = append(s.tallies, tally{v.Now, v.Counts.Bytes})
	}
	// A fragment takes five seconds of the slowest channel, so a shorter span would flicker.
	for v.Now-s.tallies[0].at > 3*window {
		s.tallies = s.tallies[1:]
	}
	if first := s.tallies[0]; v.Now > first.at {
		v.BitRate = float64(8*(v.Counts.Bytes-first.bytes)) / (v.Now - first.at).Seconds()
	}
	return v
}
