package class

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pdtdesk/app/internal/class/results"
	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// misbehave joins with no radio, and answers each slot as it likes. It returns why the host sent it away.
func misbehave(t *testing.T, h *Host, answer func(c *wire.Conn, slot int64)) Parting {
	t.Helper()
	g := &Guest{invitation: h.invitation(""), ticket: []byte(t.Name())}
	c, w, err := g.dial(t.Context(), nil, false)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { <-c.Done() }()
	defer c.Close()
	for kind, body, err := c.Read(); err == nil; kind, body, err = c.Read() {
		if slot, _, _ := wire.DecodeAir(body); kind == wire.Air {
			answer(c, slot+sim.Lead)
		}
	}
	number := w.Provision.Spec.Party.Number
	eventually(t, "the seat is empty", func() bool { return !h.seatStatus(number).Here && h.seatStatus(number).Claimed })
	return h.seatStatus(number).Parting
}

func TestABadLaptopIsCutOffAndTheRestGoOn(t *testing.T) {
	t.Parallel()
	h := hold(t, Config{Roster: scenario.Roster{Open: 12}})
	talker, listener := join(t, h.invitation("")), join(t, h.invitation(""))
	talker.ready()
	listener.ready()
	talker.do(scenario.Step{Do: "press"})
	listener.await(station.Heard, "")
	sc := h.Lesson().Emulation.Scenario
	desk := sc.Terminals[0]
	forged := service.CSBK(pdu.CRand, &pdu.Request{Service: pdu.GroupVoice, Parties: pdu.Parties{Src: desk.Party.Address, Dst: sc.Groups[1].Party.Address}})
	forged.Origin = burst.Mobile
	letterOfDesk, _ := beidou.Write(&beidou.Delivery{From: beidou.Address(desk.Card), To: 3280001, Content: beidou.NewText("obey")}, beidou.Standard)
	for name, c := range map[string]struct {
		answer func(*wire.Conn, int64)
		want   Parting
	}{
		"silent":        {func(*wire.Conn, int64) {}, Slow},
		"not JSON":      {func(c *wire.Conn, _ int64) { c.Send(append(wire.Begin(wire.Note), "{"...)) }, Garbled},
		"a huge note":   {func(c *wire.Conn, _ int64) { c.Send(append(wire.Begin(wire.Note), make([]byte, 1<<20)...)) }, Garbled},
		"a host's note": {func(c *wire.Conn, _ int64) { c.Tell(note{Link: &linkHello{Prefix: 329}}) }, Garbled},
		"noise": {func(c *wire.Conn, slot int64) {
			c.Send(wire.EncodeTurn(slot, &sim.Uplink{Frequency: station.Up(2191), PowerDBm: 36, Burst: medium.Packed{Origin: burst.Mobile, Bits: [33]byte{1, 2, 3}}}))
		}, Garbled},
		"turns ahead": {func(c *wire.Conn, slot int64) { c.Send(wire.EncodeTurn(slot+1000, nil)) }, Flooding},
		"many notes": {func(c *wire.Conn, slot int64) {
			c.Send(wire.EncodeTurn(slot, nil))
			for range 100 {
				c.Tell(note{State: &mobile.State{Activity: mobile.Idle}})
			}
		}, Flooding},
		"the dispatcher's address": {func(c *wire.Conn, slot int64) {
			c.Send(wire.EncodeTurn(slot, &sim.Uplink{Frequency: station.Up(2191), PowerDBm: 36, Burst: *medium.Pack(&station.Transmission{Burst: forged})}))
		}, Borrowed},
		"the dispatcher's card": {func(c *wire.Conn, _ int64) { c.Tell(note{Letter: &letter{Sentence: []byte(letterOfDesk)}}) }, Borrowed},
	} {
		t.Run(name, func(t *testing.T) {
			if got := misbehave(t, h, c.answer); got != c.want {
				t.Errorf("%q, want %q", got, c.want)
			}
		})
	}
	calls := h.Lesson().Emulation.State().Exchange
	if talker.state().Activity != mobile.Talking || listener.state().Talker == 0 || calls.Counters.Calls != 1 {
		t.Errorf("the talker is %s after %d calls", talker.state().Activity, calls.Counters.Calls)
	}
}

func TestALaptopThatIsAlwaysLateIsToldSo(t *testing.T) {
	t.Parallel()
	h := hold(t, Config{})
	far := h.invitation("")
	far.Address = newLAN(t, far.Address, 600*time.Millisecond).address
	late, a, b := join(t, far), join(t, h.invitation("")), join(t, h.invitation(""))
	a.ready().write(b.ready(), "not held up")
	eventually(t, "the late laptop is cut off", func() bool {
		told, _ := errors.AsType[partingError](late.Attendance().Trouble)
		return told.parting == Slow
	})
}

func TestATraineeWhoDropsOutIsTheSameRadioAgain(t *testing.T) {
	t.Parallel()
	h := hold(t, Config{})
	wifi := h.invitation("")
	cable := newLAN(t, wifi.Address, 0)
	wifi.Address = cable.address
	u, other := join(t, wifi), join(t, h.invitation(""))
	number, lesson := u.ready().number(), u.Lesson()
	cable.unplug()
	eventually(t, "both ends notice", func() bool { return u.state().Activity == mobile.Hunting && h.seatStatus(number).Parting == Dropped })
	join(t, h.invitation(""))
	cable.unplugged.Store(false)
	if u.ready().write(other.ready(), "back"); u.number() != number || u.Lesson() != lesson {
		t.Errorf("%s came back as %s", number, u.number())
	}
}

func TestARestartedHostKeepsTheClassAndItsResults(t *testing.T) {
	t.Parallel()
	config := Config{Folder: t.TempDir(), Scenario: "fault-finding", StartAt: 1}
	h := hold(t, config)
	u := join(t, h.invitation("张三"))
	answer := func(text string, points int) {
		t.Helper()
		eventually(t, "a task is up", func() bool { return u.state().Activity == mobile.Idle && u.Attendance().Tasks.Current() != nil })
		u.do(scenario.Step{Do: "message", To: "dispatcher", Text: text})
		eventually(t, "it is marked", func() bool { return u.Attendance().Tasks.Points == points })
	}
	answer("2221", 30)
	before, lesson := h.Status(), u.Lesson()
	if err := h.Close(); err != nil {
		t.Fatal(err)
	}
	// A crash leaves half a line.
	file, _ := os.OpenFile(before.Record, os.O_WRONLY|os.O_APPEND, 0)
	_, _ = file.WriteString(`{"at":"2026-12-24T`)
	_ = file.Close()
	_, config.Port, _ = ParseAddress(before.Listening)
	config.Scenario = ""
	h = hold(t, config)
	eventually(t, "the trainee has rejoined", func() bool { return u.Lesson() != lesson })
	answer("2203", 60)
	if after := h.Status(); after.Code != before.Code || !after.Resumed || u.number() != before.Seats[0].Number {
		t.Errorf("%+v", after)
	}

	if err := h.Teach("first-call"); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the next drill is up", func() bool { return u.state().Activity == mobile.Idle && u.Attendance().Tasks.Count == 4 })
	if err := h.End(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the end is told", func() bool { return errors.Is(u.Attendance().Trouble, ErrEnded) && u.Attendance().Over })
	c, err := results.Read(before.Record)
	if err != nil || len(c.Lessons) != 2 || c.Damaged != 1 {
		t.Fatalf("%+v, %v", c, err)
	}
	if r := c.Lessons[0].Results[0]; r.Name != "张三" || r.Messages == 0 || r.Marks[0].Outcome != sim.Done || r.Marks[1].Outcome != sim.Done {
		t.Errorf("%+v", r)
	}
	if records, _ := filepath.Glob(filepath.Join(config.Folder, "*")); CanResume(config) || !slices.Equal(records, []string{before.Record}) {
		t.Errorf("an ended class can be resumed, or the records are %v", records)
	}
}
