package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/responder"
	"pdtdesk/internal/stack/pdt/station"
)

type emulating struct {
	*session
	devicePort
	noScript                 bool
	scenario, radio, charset string
	seed                     uint64
}

func (s *session) mobileCommand() *cobra.Command {
	m := &emulating{session: s}
	command := &cobra.Command{
		Use:   "mobile --pty|--port PORT",
		Short: "Run an emulated radio that answers AT commands on a serial port",
		Long: "Run an emulated network in real time, with one of its radios on a serial port (GA/T 1366 clause 8).\n" +
			"The first line of output is the port's path, and the rest are the radio's events. Nothing is transmitted.",
		Example: "  pdtctl mobile --pty\n  pdtctl mobile --port /dev/ttyUSB0 --baud 9600\n  pdtctl mobile --pty --scenario drive-test",
		Args:    m.checkUsage,
		RunE:    failing(m.run),
	}
	m.declare(command, at.DefaultRate)
	flags := command.Flags()
	flags.StringVar(&m.scenario, "scenario", scenario.Demo, "the network: a built-in `NAME`, or a file")
	flags.StringVar(&m.radio, "radio", "", "the `NAME` of its radio (default: the operator's, or the first)")
	flags.BoolVar(&m.noScript, "no-script", false, "take none of the scenario's steps, so that the network is quiet")
	flags.StringVar(&m.charset, "charset", "gbk", "the `CODING` of texts: gbk, or utf-8 for a terminal that lacks it")
	flags.Uint64Var(&m.seed, "seed", 1, "the `N` that decides everything random")
	return command
}

func (m *emulating) checkUsage(command *cobra.Command, args []string) error {
	if m.charset = strings.ReplaceAll(strings.ToLower(m.charset), "-", ""); m.charset != "gbk" && m.charset != "utf8" {
		return errors.New("--charset takes gbk or utf-8")
	}
	return errors.Join(m.check(at.Rates), cobra.NoArgs(command, args))
}

func (m *emulating) run(ctx context.Context, _ []string) error {
	sc, err := scenario.Load(m.scenario)
	if err != nil {
		return err
	}
	if m.noScript {
		sc.Steps, sc.Repeat = nil, false
	}
	e, err := cable.Emulate(sc, m.radio, m.seed, responder.Config{Rate: m.rate, UTF8: m.charset == "utf8"})
	if err != nil {
		return err
	}
	p, err := m.open(m.session, fmt.Sprintf("The emulated radio %s answers AT commands there.", e.Spec.Party.Number))
	if err != nil {
		return err
	}
	defer p.Close()
	events := make(chan *sim.Event, 1000)
	defer close(events)
	e.Tell = func(event *sim.Event) {
		if event.Kind != station.Heard && len(events) < cap(events) {
			events <- event
		}
	}
	go m.printEvents(events)
	return e.Serve(ctx, p)
}

// printEvents does not use the buffer, which belongs to the goroutine that runs the command.
func (m *emulating) printEvents(events <-chan *sim.Event) {
	for event := range events {
		if h := report.FromSim(event); m.json {
			fmt.Fprintf(m.rawOut, "%s\n", h.JSON())
		} else {
			fmt.Fprintln(m.rawOut, h.Line())
		}
	}
}
