package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
)

const skyOrders = "write CARD TEXT, sos CARD [NOTE], cancel CARD, on CARD, off CARD, fault NAME and fault none"

// seconds is a flag that takes a number of them, or a time with its unit.
type seconds struct{ *time.Duration }

func (seconds) Type() string { return "SECONDS" }

func (s seconds) String() string {
	if s.Duration == nil {
		return "0"
	}
	return fmt.Sprint(s.Seconds())
}

func (s seconds) Set(text string) (err error) {
	if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil {
		text += "s"
	}
	if *s.Duration, err = time.ParseDuration(text); err != nil || *s.Duration < 0 || *s.Duration > satellite.MaxInterval {
		return fmt.Errorf("give from 0 to %g seconds", satellite.MaxInterval.Seconds())
	}
	return nil
}

// skyRun is a run of pdtctl beidou emulate.
type skyRun struct {
	*session
	devicePort
	config      sky.Config
	dialect     dialectFlag
	card, fault string
	control     bool
}

func (s *session) skyCommand() *cobra.Command {
	r := &skyRun{session: s, config: sky.Config{Interval: satellite.UsualInterval, Delay: time.Second}}
	command := &cobra.Command{
		Use: "emulate --pty|--port PORT", Short: "Run an emulated terminal and its satellite service on a serial port",
		Long: "Run an emulated terminal and its satellite service. The first line of output is the port's path, and the rest are\n" +
			"what other cards receive. Card 1000002 sends back what it gets, and 1000003 is off, so that its mailbox fills.\n" +
			"With --control, each line of standard input is one of " + skyOrders + ".",
		Example: "  pdtctl beidou emulate --pty\n  pdtctl beidou emulate --pty --dialect bd2 --interval 5 --nmea",
		Args:    r.checkUsage, RunE: failing(r.run),
	}
	r.declare(command, beidou.Rates[0])
	flags := command.Flags()
	flags.Var(&r.dialect, "dialect", "speak only standard, module or bd2 (default: answer each sentence in its own)")
	flags.StringVar(&r.card, "card", sky.Own.String(), "the `NUMBER` of its card")
	flags.Var(seconds{&r.config.Interval}, "interval", "the least time between two sendings")
	flags.Var(seconds{&r.config.Delay}, "delay", "the time that a message takes")
	flags.IntVar(&r.config.Characters, "characters", satellite.UsualCharacters, "the most Chinese characters in a message, `N`")
	flags.StringVar(&r.fault, "fault", "none", "start with a fault: `NAME` is one of "+faultNames())
	flags.BoolVar(&r.config.NMEA, "nmea", false, "tell its position each second")
	flags.BoolVar(&r.control, "control", false, "take orders for the other cards from standard input")
	return command
}

func faultNames() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(sky.Faults), "[]"), " ", ", ")
}

func parseFault(name string) (sky.Fault, error) {
	if fault := sky.Fault(strings.ToLower(name)); slices.Contains(sky.Faults, fault) {
		return fault, nil
	} else if fault != "none" {
		return "", fmt.Errorf("a fault is one of %s, or none", faultNames())
	}
	return "", nil
}

func checkCharacters(characters int) error {
	if characters < satellite.LeastCharacters || characters > satellite.MaxCharacters {
		return fmt.Errorf("--characters runs from %d to %d", satellite.LeastCharacters, satellite.MaxCharacters)
	}
	return nil
}

func (r *skyRun) checkUsage(command *cobra.Command, args []string) (err error) {
	if r.config.Card, err = beidou.ParseAddress(r.card); err != nil || r.config.Card > beidou.MaxCard {
		return fmt.Errorf("--card runs from 1 to %d", uint64(beidou.MaxCard))
	}
	_, err = parseFault(r.fault)
	return errors.Join(r.check(beidou.Rates), err, checkCharacters(r.config.Characters), cobra.NoArgs(command, args))
}

func (r *skyRun) run(ctx context.Context, _ []string) error {
	p, err := r.open(r.session, fmt.Sprintf("An emulated BeiDou terminal with card %v answers there.", r.config.Card))
	if err != nil {
		return err
	}
	defer p.Close()
	// A reader that stops must not stop the terminal.
	events := make(chan sky.Event, 1000)
	r.config.Dialect, r.config.Tell = r.dialect.Dialect, func(e sky.Event) {
		if len(events) < cap(events) {
			events <- e
		}
	}
	emulated := cable.NewSky(r.config)
	emulated.With(func(s *sky.Sky) { s.Fault, _ = parseFault(r.fault) }) // the usage has been checked
	defer close(events)
	go r.printEvents(events)
	if r.control {
		go r.takeOrders(emulated)
	}
	return emulated.Serve(ctx, p)
}

// printEvents does not use the buffer, which belongs to the goroutine that runs the command.
func (r *skyRun) printEvents(events <-chan sky.Event) {
	for e := range events {
		s := report.FromSentence(beidou.Line{Sentence: e.Sentence, Name: beidou.NameOf(e.Sentence, beidou.Standard)}, 0)
		event := map[bool]string{false: "delivered", true: "mailbox"}[e.Waiting]
		if r.json {
			fmt.Fprintf(r.rawOut, "%s\n", report.JSONLine(struct {
				Event string  `json:"event"`
				T     float64 `json:"t"`
				*report.Sentence
			}{event, report.Round(e.Time.Seconds(), 3), s}))
		} else {
			fmt.Fprintf(r.rawOut, "%9.3f  %-9s  %s\n", e.Time.Seconds(), event, s.Meaning())
		}
	}
}

func (r *skyRun) takeOrders(emulated *cable.Sky) {
	for lines := bufio.NewScanner(r.in); lines.Scan(); {
		var err error
		if emulated.With(func(s *sky.Sky) { err = order(s, strings.TrimSpace(lines.Text())) }); err != nil {
			fmt.Fprintln(r.errOut, "pdtctl:", err)
		}
	}
}

func order(s *sky.Sky, line string) error {
	verb, rest, _ := strings.Cut(line, " ")
	subject, text, _ := strings.Cut(strings.TrimSpace(rest), " ")
	card, err := beidou.ParseAddress(subject)
	if err == nil && (text != "" || verb == "write") {
		err = beidou.CheckText(text)
	}
	switch verb = strings.ToLower(verb); {
	case verb == "":
		return nil
	case verb == "fault":
		fault, err := parseFault(subject)
		if err == nil {
			s.Fault = fault
		}
		return err
	case !slices.Contains([]string{"write", "sos", "cancel", "on", "off"}, verb):
		return errors.New("the orders are " + skyOrders)
	case err != nil:
	case verb == "write":
		s.Write(card, beidou.NewText(text))
	case verb == "sos" || verb == "cancel":
		s.CallForHelp(card, text, verb == "cancel")
	default:
		s.Switch(card, verb == "on")
	}
	return err
}
