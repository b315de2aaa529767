package powersim

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/station"
)

const first, second, third = FirstTerminal, FirstTerminal + 1, FirstTerminal + 2

// scene is a network with a monitor on each of its four paths.
type scene struct {
	*Network
	t      *testing.T
	events []Event
	// chart holds the names of the PDUs on the air, and overheard the texts.
	chart, overheard []string
}

func stage(t *testing.T, w burst.Width, change func(*Config)) *scene {
	t.Helper()
	c := Default(w)
	if change != nil {
		change(&c)
	}
	n, err := New(c)
	if err != nil {
		t.Fatal(err)
	}
	s, monitors := &scene{Network: n, t: t}, map[[2]bool]*monitor.Monitor{}
	n.Report = func(e Event) { s.events = append(s.events, e) }
	n.Watch = func(slot *Slot) {
		key := [2]bool{slot.Traffic, slot.Uplink}
		if monitors[key] == nil {
			monitors[key] = &monitor.Monitor{Width: slot.Width, Emit: func(e monitor.Event) {
				if e.PDU != nil {
					s.chart = append(s.chart, pdu.Name(e.PDU, e.Uplink))
				} else if e.Text != "" {
					s.overheard = append(s.overheard, e.Text)
				}
			}}
		}
		if slot.Heard.Burst != nil {
			monitors[key].Take(slot.At, slot.Heard.Burst)
		}
	}
	return s
}

func ready(t *testing.T, w burst.Width, change func(*Config)) *scene {
	t.Helper()
	s := stage(t, w, change)
	s.await("service", s.InService)
	s.run(time.Second / 2)
	s.events, s.chart = nil, nil
	return s
}

func (s *scene) await(what string, so func() bool) {
	s.t.Helper()
	if !s.Until(time.Minute, so) {
		s.t.Fatalf("no %s; the last PDUs were %v", what, s.chart[max(len(s.chart)-40, 0):])
	}
}

func (s *scene) run(d time.Duration) { s.Until(d, func() bool { return false }) }

func (s *scene) all(who pdu.Address, kind station.Kind) []Event {
	return slices.DeleteFunc(slices.Clone(s.events), func(e Event) bool { return e.Who != who || e.Kind != kind })
}

func (s *scene) event(who pdu.Address, kind station.Kind) Event {
	s.t.Helper()
	s.await(fmt.Sprint(kind, " at ", who), func() bool { return len(s.all(who, kind)) > 0 })
	return s.all(who, kind)[0]
}

// outcome runs a procedure to its end.
func (s *scene) outcome(start func(done func(pdu.Reason)) error) (reason pdu.Reason) {
	s.t.Helper()
	over := false
	if err := start(func(r pdu.Reason) { reason, over = r, true }); err != nil {
		s.t.Fatal(err)
	}
	s.await("outcome", func() bool { return over })
	return reason
}

func (s *scene) text(from pdu.Address, d station.Delivery, text string) pdu.Reason {
	s.t.Helper()
	return s.outcome(func(done func(pdu.Reason)) error {
		d.Done = done
		return s.SendText(from, d, text)
	})
}

// charted checks that some PDUs were on the air in an order.
func (s *scene) charted(names string) {
	s.t.Helper()
	rest := s.chart
	for name := range strings.FieldsSeq(names) {
		i := slices.Index(rest, name)
		if i < 0 {
			s.t.Fatalf("%s of %q is missing from %v", name, names, slices.Compact(s.chart))
		}
		rest = rest[i+1:]
	}
}

func alone(program func(*station.Settings)) func(*Config) {
	return func(c *Config) { c.Terminals, c.Program = 1, func(_ int, s *station.Settings) { program(s) } }
}

func TestRegistration(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Config)
		kind   station.Kind
		reason pdu.Reason
		chart  string
	}{
		"plain":             {func(c *Config) { c.Security = pdu.Open }, station.Registered, pdu.Registered, "S_TSCC C_RAND C_ACKD"},
		"authenticated":     {nil, station.Registered, pdu.Registered, "C_RAND C_AUTH C_RES C_ACKD C_ACKD"},
		"group refused":     {alone(func(s *station.Settings) { s.Group++ }), station.Registered, pdu.RegisteredWithoutGroup, "C_RAND C_ACKD"},
		"sequence adrift":   {alone(func(s *station.Settings) { s.Sequence = 1 << 30 }), station.Registered, pdu.Registered, "C_AUTH C_NRES C_NACKD C_AUTHSYNCD C_AUTHSYNCU C_AUTH C_RES"},
		"on second channel": {alone(func(s *station.Settings) { slices.Reverse(s.Channels) }), station.Registered, pdu.Registered, "C_RAND"},
		"no module":         {alone(func(s *station.Settings) { s.Secure = false }), station.Refused, pdu.RegistrationDenied, "C_RAND C_NACKD"},
		"wrong secret":      {alone(func(s *station.Settings) { s.Secret[0]++ }), station.Refused, pdu.SystemUnproven, "C_NRES C_AUTHSYNCU C_NACKD"},
	} {
		t.Run(name, func(t *testing.T) {
			s := stage(t, burst.Narrow, c.change)
			if got := s.event(first, c.kind).Reason; got != c.reason {
				t.Errorf("got %v", got)
			}
			if s.charted(c.chart); c.kind == station.Refused {
				s.await("denial", func() bool { return s.Terminals[0].State() == station.Denied })
			}
		})
	}
}

func TestPeriodicRegistrationAndDeregistration(t *testing.T) {
	s := ready(t, burst.Narrow, func(c *Config) { c.Terminals, c.Window = 1, 0b0100 })
	if s.run(12 * time.Second); len(s.all(first, station.Registered)) != 2 || slices.Contains(s.chart, "C_AUTH") {
		t.Errorf("every 5 s gave %v", s.events)
	}
	s.Terminals[0].SwitchOff()
	if s.event(first, station.Deregistered); !errors.Is(s.SendText(pdu.IPI, station.Delivery{To: first}, "x"), station.ErrRefused) {
		t.Error("the base station still takes it for registered")
	}
	s.Terminals[0].SwitchOn()
	s.await("service", s.InService)
}

func TestANewKeyAuthenticates(t *testing.T) {
	s := stage(t, burst.Narrow, func(c *Config) { c.Terminals = 1 })
	s.await("service", s.InService)
	s.run(time.Second / 2)
	s.charted("C_RES C_RAND C_UDTHD C_UDTDD C_ACKU C_ACKD") // the terminal asks for the end-to-end key
	s.events = nil
	delivered := s.outcome(func(done func(pdu.Reason)) error { return s.Base.DeliverKey(first, pdu.CKI, done) })
	proved := s.outcome(func(done func(pdu.Reason)) error { return s.Base.Authenticate(first, done) })
	if !delivered.Good() || proved != pdu.Authenticated || s.event(first, station.KeyReceived).From != pdu.CKI {
		t.Errorf("%v, then %v", delivered, proved)
	}
	s.event(first, station.Authenticated)
}

func TestDataAndShortMessagesGoEveryWay(t *testing.T) {
	const text = "台区 7 号表：0231.5 kWh"
	for name, c := range map[string]struct {
		from  pdu.Address
		d     station.Delivery
		at    []pdu.Address
		chart string
	}{
		"data down":        {pdu.IPI, station.Delivery{To: first}, []pdu.Address{first}, "C_AHOY C_ACKU PD_GRANT P_PROTECT P_CDHD P_DD P_DACKU P_CLEAR"},
		"data up":          {first, station.Delivery{To: pdu.IPI}, []pdu.Address{pdu.TSI}, "C_RAND PD_GRANT P_CDHU P_DU P_DACKD P_CLEAR"},
		"data across":      {first, station.Delivery{To: second}, []pdu.Address{second}, "C_RAND C_AHOY C_ACKU PD_GRANT P_CDHU P_CDHD P_DACKU P_DACKD"},
		"unconfirmed":      {first, station.Delivery{To: second, Unconfirmed: true}, []pdu.Address{second}, "P_UCDHU P_UDU P_UCDHD P_UDD"},
		"multicast down":   {pdu.IPI, station.Delivery{To: Group, Group: true}, []pdu.Address{first, second, third}, "TD_GRANT P_UCDHD P_UCDHD P_CLEAR"},
		"multicast across": {first, station.Delivery{To: Group, Group: true}, []pdu.Address{second, third}, "C_RAND TD_GRANT P_UCDHU P_UCDHD P_UCDHD"},
		"short down":       {pdu.IPI, station.Delivery{To: first, Short: true}, []pdu.Address{first}, "C_UDTHD C_UDTDD C_ACKU"},
		"short up":         {first, station.Delivery{To: pdu.SDMI, Short: true}, []pdu.Address{pdu.TSI}, "C_RAND C_AHOY C_UDTHU C_UDTDU C_ACKD"},
		"short across":     {first, station.Delivery{To: second, Short: true}, []pdu.Address{second}, "C_UDTHU C_WACKD C_UDTHD C_ACKU C_ACKD"},
		"short group down": {pdu.IPI, station.Delivery{To: Group, Group: true, Short: true}, []pdu.Address{first, second, third}, "C_UDTHD C_UDTHD"},
		"short group":      {first, station.Delivery{To: Group, Group: true, Short: true}, []pdu.Address{second, third}, "C_UDTHU C_UDTHD C_ACKD"},
	} {
		for _, mode := range []string{"clear", "end to end", "over the air"} {
			t.Run(name+" "+mode, func(t *testing.T) {
				s := ready(t, burst.Narrow, func(c *Config) {
					if c.TDD = mode == "end to end"; mode == "over the air" {
						c.Security = pdu.OverTheAir
					}
				})
				c.d.Sealed = mode == "end to end"
				if reason := s.text(c.from, c.d, text); !reason.Good() {
					t.Fatal(reason)
				}
				s.run(time.Second)
				s.await("return to the control channel", s.InService)
				var at []pdu.Address
				for _, e := range s.events {
					if e.Kind == GotText && string(e.Data) == text {
						at = append(at, e.Who)
					}
				}
				if !slices.Equal(at, c.at) || slices.Contains(s.overheard, text) != (mode == "clear") {
					t.Errorf("arrived at %v; a monitor read %q", at, s.overheard)
				}
				if mode == "over the air" {
					s.charted("ENCIPHERED")
				} else {
					s.charted(c.chart)
				}
			})
		}
	}
}

func TestCallsShareSlotsAndQueue(t *testing.T) {
	for slots, chart := range map[int]string{1: "PD_GRANT", 2: "C_QACKD P_CLEAR PD_GRANT", 3: "C_QACKD", 4: "C_QACKD"} {
		s := ready(t, burst.Medium, func(c *Config) { c.Slots = slots })
		for _, terminal := range s.Terminals {
			if err := s.SendText(terminal.Address, station.Delivery{To: pdu.IPI}, strings.Repeat(terminal.Address.String(), 700)); err != nil {
				t.Fatal(err)
			}
		}
		s.await("three texts", func() bool { return len(s.all(pdu.TSI, GotText)) == 3 })
		for _, e := range s.all(pdu.TSI, GotText) {
			if string(e.Data) != strings.Repeat(e.From.String(), 700) || slots == 1 && slices.Contains(s.chart, "C_QACKD") {
				t.Errorf("%d slots: the text of %v is wrong, or it queued", slots, e.From)
			}
		}
		s.charted(chart)
	}
}

func TestATerminalClearsItsCallForOtherWork(t *testing.T) {
	s := ready(t, burst.Narrow, nil)
	s.text(first, station.Delivery{To: pdu.IPI}, "one")
	if reason := s.text(first, station.Delivery{To: third + 1, Short: true}, "two"); reason != pdu.NoSuchUser {
		t.Error(reason)
	}
	s.charted("P_DACKD P_MAINT P_CLEAR C_RAND C_NACKD")
}

func TestPositionPollMoveAndKill(t *testing.T) {
	s := ready(t, burst.Narrow, nil)
	if err := s.Base.Move(300); err != nil {
		t.Fatal(err)
	}
	s.event(third, station.Moved)
	s.outcome(func(done func(pdu.Reason)) error { return s.Base.Locate(second, done) })
	if p := s.event(pdu.TSI, station.Located).Position; math.Abs(p.Lat-30.513)+math.Abs(p.Lon-114.321) > 1e-5 || s.Terminals[1].Tuned() != 300 {
		t.Errorf("%+v", p)
	}
	reason := s.outcome(func(done func(pdu.Reason)) error { return s.Base.Kill(first, done) })
	if s.Terminals[0].SwitchOn(); !reason.Good() || s.Terminals[0].State() != station.Dead {
		t.Errorf("kill gave %v", reason)
	}
	s.charted("C_MOVE C_AHOY C_UDTHU C_AUTH C_RES C_AHOY C_ACKVIT C_KILL C_ACKU")
}

func TestAForgedKillIsRefused(t *testing.T) {
	s := ready(t, burst.Narrow, nil)
	forged := link.Signal(burst.Narrow, &pdu.Kill{Command: pdu.KillCommand, To: first})
	forged.Colour = s.Base.Site.Colour
	s.Terminals[0].Hear(s.Now, 0, forged)
	if s.run(time.Second); s.Terminals[0].State() != station.InService {
		t.Error("it obeyed")
	}
	s.charted("C_NACKU")
}

func TestChannelAccess(t *testing.T) {
	for name, c := range map[string]struct {
		policy  station.Policy
		level   uint8
		inhibit bool
		sends   bool
	}{"polite to all": {policy: station.PoliteToAll}, "polite to its colour": {sends: true}, "too lowly": {level: 1}, "inhibited": {inhibit: true}} {
		s := ready(t, burst.Narrow, alone(func(s *station.Settings) { s.Policy = c.policy }))
		s.Base.Level, s.Base.Inhibit = c.level, c.inhibit
		s.run(time.Second)
		if err := s.SendText(first, station.Delivery{To: pdu.SDMI, Short: true}, "x"); err != nil {
			t.Fatal(err)
		}
		sent := s.Until(3*time.Second, func() bool {
			s.Terminals[0].Sense(s.Now, -100)
			return len(s.all(pdu.TSI, GotText)) > 0
		})
		if sent != c.sends {
			t.Errorf("%s: sent is %v beside a foreign signal", name, sent)
		}
		s.Base.Level, s.Base.Inhibit = 0, false
		s.Terminals[0].Sense(s.Now, -120)
		s.event(pdu.TSI, GotText)
	}
}

func TestALostLinkFailsAndRecovers(t *testing.T) {
	s := ready(t, burst.Narrow, nil)
	s.text(pdu.IPI, station.Delivery{To: first}, "opens the call")
	s.Loss = 1
	if reason := s.text(pdu.IPI, station.Delivery{To: first}, "lost"); reason != pdu.Unreachable {
		t.Error(reason)
	}
	s.run(6 * time.Second)
	s.Loss = 0
	s.await("service", s.InService)
	if reason := s.text(pdu.IPI, station.Delivery{To: first}, "again"); !reason.Good() || len(s.all(first, GotText)) != 2 {
		t.Error(reason, s.events)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	s := ready(t, burst.Narrow, nil)
	for says, err := range map[string]error{
		"80 bytes":      s.SendText(first, station.Delivery{To: second, Short: true}, strings.Repeat("电", 41)),
		"1280 bytes":    s.SendText(first, station.Delivery{To: Group, Group: true}, strings.Repeat("x", 1253)),
		"65535 bytes":   s.SendText(first, station.Delivery{To: second}, strings.Repeat("x", 65508)),
		"1048576 bytes": s.SendFile(first, station.Delivery{To: second}, "big", make([]byte, 1<<20+1)),
		"nothing":       s.SendText(first, station.Delivery{To: second}, ""),
	} {
		if !errors.Is(err, link.ErrLimit) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", says, err)
		}
	}
}

func TestAFileCrossesEachCarrierWithATenthOfItsBurstsLost(t *testing.T) {
	file, random := make([]byte, 100_000), rand.New(rand.NewPCG(1, 1))
	for i := range file {
		file[i] = byte(random.Uint32())
	}
	cross := func(w burst.Width, tdd bool, from, to, at pdu.Address, data []byte) {
		t.Run(fmt.Sprint(w, " kHz TDD ", tdd, " to ", to), func(t *testing.T) {
			t.Parallel()
			s := stage(t, w, func(c *Config) { c.TDD, c.Terminals = tdd, 2 })
			s.Watch, s.Loss = nil, 0.1
			s.await("service", s.InService)
			var reason pdu.Reason
			if err := s.SendFile(from, station.Delivery{To: to, Done: func(r pdu.Reason) { reason = r }}, "表计.bin", data); err != nil {
				t.Fatal(err)
			}
			start := s.Now
			s.Until(time.Hour, func() bool { return reason != 0 })
			got, resent := s.all(at, GotFile), s.Base.Counts.Resent+s.Terminals[0].Counts.Resent
			if !reason.Good() || len(got) != 1 || got[0].Name != "表计.bin" || !bytes.Equal(got[0].Data, data) || resent < len(data)/8/20 {
				t.Fatalf("%v: %d files, %d blocks sent again", reason, len(got), resent)
			}
			t.Logf("%.1f kbit/s, %d blocks sent again", float64(len(data))*8/1000/(s.Now-start).Seconds(), resent)
		})
	}
	for _, w := range burst.Widths {
		for _, tdd := range []bool{false, true} {
			cross(w, tdd, pdu.IPI, first, first, file)
			cross(w, tdd, first, second, second, file[:8000])
		}
	}
}
