package cli

import (
	"context"
	"errors"
	"fmt"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/responder"
	"pdtdesk/internal/stack/pdt/station"
)

type emulating struct {
	*session
	pty, noScript                  bool
	port, scenario, radio, charset string
	rate                           int
	seed                           uint64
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
	flags := command.Flags()
	flags.BoolVar(&m.pty, "pty", false, "answer on a new virtual port")
	flags.StringVar(&m.port, "port", "", "answer on this serial `PORT`")
	flags.IntVar(&m.rate, "baud", at.DefaultRate, "the port's `RATE`")
	flags.StringVar(&m.scenario, "scenario", scenario.Demo, "the network: a built-in `NAME`, or a file")
	flags.StringVar(&m.radio, "radio", "", "the `NAME` of its radio (default: the operator's, or the first)")
	flags.BoolVar(&m.noScript, "no-script", false, "take none of the scenario's steps, so that the network is quiet")
	flags.StringVar(&m.charset, "charset", "gbk", "the `CODING` of texts: gbk, or utf-8 for a terminal that lacks it")
	flags.Uint64Var(&m.seed, "seed", 1, "the `N` that decides everything random")
	return command
}

func checkRate(rate int) error {
	if !slices.Contains(at.Rates, rate) {
		return fmt.Errorf("--baud takes one of %s", strings.Trim(fmt.Sprint(slices.Sorted(slices.Values(at.Rates))), "[]"))
	}
	return nil
}

func (m *emulating) checkUsage(command *cobra.Command, args []string) error {
	switch m.charset = strings.ReplaceAll(strings.ToLower(m.charset), "-", ""); {
	case m.pty == (m.port != ""):
		return errors.New("give --pty or --port")
	case m.charset != "gbk" && m.charset != "utf8":
		return errors.New("--charset takes gbk or utf-8")
	default:
		return errors.Join(checkRate(m.rate), cobra.NoArgs(command, args))
	}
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
	var p *port.Port
	if m.pty {
		p, err = port.OpenVirtual()
	} else {
		p, err = port.Open(m.port, m.rate)
	}
	if err != nil {
		return err
	}
	defer p.Close()
	fmt.Fprintln(m.out, p.Name)
	if err := m.out.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(m.errOut, "The emulated radio %s answers AT commands there. Ctrl-C stops it.\n", e.Spec.Party.Number)

	// A script may read the first line and no more, which must not stop the radio.
	signal.Ignore(syscall.SIGPIPE)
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
