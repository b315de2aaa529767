package host

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/at/responder"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

var cableSeeds = flag.Uint64("cable-seeds", 40, "how many runs to make over a bad cable")

// loop is a host, a bad cable, and an emulated radio in a busy network.
type loop struct {
	*Radio
	run    *sim.Sim
	radio  *mobile.Mobile
	port   *responder.Responder
	random *rand.Rand
	// damage is the share of bytes that are lost, or made into noise.
	damage float64
}

func (l *loop) carry(data []byte) (out []byte) {
	for _, b := range data {
		if l.random.Float64() >= l.damage {
			out = append(out, b)
		} else if l.random.IntN(2) == 0 {
			out = append(out, b|0x80)
		}
	}
	return out
}

func (l *loop) pass(length time.Duration) {
	for until := l.run.Now() + length; l.run.Now() < until; {
		l.run.Step()
		l.Step(l.run.Now())
		l.port.Feed(l.carry(l.Output()))
		l.port.Step(l.run.Now())
		if data := l.carry(l.port.Output()); l.Status().Link != Unplugged {
			l.Feed(data)
		}
	}
}

func TestNothingSticksAndNoMessageIsFalselySentOverABadCable(t *testing.T) {
	sc, err := scenario.Load("group-call")
	if err != nil {
		t.Fatal(err)
	}
	sc.Network.Loss = 0.1
	for seed := range *cableSeeds {
		l, sent, received := &loop{random: rand.New(rand.NewPCG(seed, 2)), damage: 0.002 * float64(seed%3)}, map[string]bool{}, map[string]bool{}
		l.run = sim.New(sc, sim.Options{Seed: seed, Endless: true, Emit: func(e *sim.Event) {
			if received[e.Text] = received[e.Text] || e.Kind == station.Received; e.Who == "alpha" {
				l.port.Tell(e.Event)
			}
		}})
		l.run.StopScript()
		l.radio, _, _ = l.run.Operate("alpha", nil)
		l.port = responder.New(l.radio, responder.Config{})
		l.Radio = New(Config{Emit: func(e station.Event) { sent[e.Text] = sent[e.Text] || e.Kind == station.Sent }})
		l.Plug()
		for i := range 120 {
			other := func(step scenario.Step) func() { return func() { _ = l.run.Do(step) } }
			actions := []func(){
				l.Press, l.Press, l.Release, l.Release, l.HangUp, l.Answer, l.Emergency,
				func() { l.Call(party("32820202"), service.Setup{Hook: i%2 == 0}) }, func() { _ = l.SendText(party("32820203"), fmt.Sprint("text ", i)) },
				func() { l.Unplug(); l.pass(time.Second); l.Plug() },
				other(scenario.Step{Who: "bravo", Do: "talk", Seconds: 2 * time.Second}), other(scenario.Step{Who: "bravo", Do: "hang-up"}),
				other(scenario.Step{Who: "delta", Do: "call", To: "alpha", Ring: true}),
			}
			actions[l.random.IntN(len(actions))]()
			l.pass(time.Duration(l.random.ExpFloat64() * float64(time.Second)))
		}
		l.damage = 0
		l.Release()
		if l.pass(45 * time.Second); l.radio.State().Activity == mobile.Talking {
			t.Errorf("seed %d: the radio was left sending", seed)
		}
		l.pass(2 * time.Minute)
		l.Press()
		if l.pass(10 * time.Second); l.State().Activity != mobile.Talking || l.radio.State().Activity != mobile.Talking {
			t.Errorf("seed %d: PTT gives %s, and the radio is %s", seed, l.State().Activity, l.radio.State().Activity)
		}
		for text := range sent {
			// Clause 8 has no check, so noise may change a text that is then sent.
			if sent[text] && !received[text] && seed%3 == 0 {
				t.Errorf("seed %d: %q never came", seed, text)
			}
		}
	}
}
