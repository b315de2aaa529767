package cable

import (
	"cmp"
	"context"
	"slices"
	"time"

	"pdtdesk/app/internal/version"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/responder"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/mobile"
)

// Emulated is one of a scenario's radios, with an AT port.
type Emulated struct {
	Spec *scenario.Radio
	Run  *sim.Sim
	// Tell is given the radio's events. It may be nil.
	Tell func(*sim.Event)

	port *responder.Responder
}

// Emulate starts a scenario's network, and runs it until its radios have registered, if they soon do.
// With no name the radio is the scenario's operator's, or else its first.
func Emulate(sc *scenario.Scenario, name string, seed uint64, config responder.Config) (e *Emulated, err error) {
	const registerTime = 20 * time.Second
	if len(sc.Radios) == 0 {
		return nil, fault.New(scenario.ErrScenario, "the scenario %s has no radio", sc.Name)
	}
	e = &Emulated{}
	e.Run = sim.New(sc, sim.Options{Seed: seed, Endless: true, Emit: e.hear})
	var radio *mobile.Mobile
	if radio, e.Spec, err = e.Run.Operate(cmp.Or(name, sc.Operator, sc.Radios[0].Name), nil); err != nil {
		return nil, err
	}
	for e.Run.Now() < time.Second || e.Run.Now() < registerTime && slices.ContainsFunc(e.Run.State().Radios, isJoining) {
		e.Run.Step()
	}
	config.Firmware, config.Rate, config.Start = version.Version, cmp.Or(config.Rate, at.DefaultRate), time.Now().Add(-e.Run.Now())
	e.port = responder.New(radio, config)
	e.port.Step(e.Run.Now())
	return e, nil
}

func isJoining(r sim.RadioState) bool {
	return r.State.Activity == mobile.Hunting || r.State.Activity == mobile.Registering
}

func (e *Emulated) hear(event *sim.Event) {
	if e.port == nil || event.Who != e.Spec.Name || event.Record != nil {
		return
	}
	if e.port.Tell(event.Event); e.Tell != nil {
		e.Tell(event)
	}
}

// Serve runs the network in real time, until ctx ends or the port fails.
func (e *Emulated) Serve(ctx context.Context, p *port.Port) error {
	send := func() {
		p.Send(e.port.Output())
		p.SetRate(e.port.Rate)
	}
	return answer(ctx, p, burst.SlotTime, func(data []byte) {
		e.port.Feed(data)
		send()
	}, func() {
		e.Run.Step()
		e.port.Step(e.Run.Now())
		send()
	})
}

// answer is the loop of an emulated device.
func answer(ctx context.Context, p *port.Port, every time.Duration, feed func([]byte), step func()) error {
	tick := time.NewTicker(every)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case data, open := <-p.Received:
			if !open {
				return fault.New(port.ErrPort, "the port %s has gone", p.Name)
			}
			feed(data)
		case <-tick.C:
			step()
		}
	}
}
