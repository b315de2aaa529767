package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/storage"
)

// satelliteRun works a terminal, through an outbox that lasts for the run.
type satelliteRun struct {
	*session
	config  cable.TerminalConfig
	dialect dialectFlag
	limits  satellite.Limits
	trace   bool

	link   *satellite.Link
	traced int64
	// printed holds the IDs of the messages that have come.
	printed map[int64]bool
}

// noRadio is the outbox's other bearer.
type noRadio struct{}

func (noRadio) Carry(post.Piece) <-chan post.Outcome { return nil }
func (noRadio) Own() post.Peer                       { return post.Peer{} }

// onTerminal has a command run once the terminal answers.
func (t *satelliteRun) onTerminal(command *cobra.Command, run func(context.Context, []string) error) *cobra.Command {
	flags := command.Flags()
	flags.StringVar(&t.config.Port, "port", "", "the terminal's serial `PORT`")
	flags.IntVar(&t.config.Rate, "baud", 0, "its `RATE` (default: find it)")
	flags.Var(&t.dialect, "dialect", "standard, module or bd2 (default: find it)")
	flags.BoolVar(&t.trace, "trace", false, "show the traffic on standard error")
	command.RunE = func(command *cobra.Command, args []string) error {
		if t.config.Dialect = t.dialect.Dialect; t.config.Port == "" {
			return errors.New("give the terminal's --port; pdtctl radio ports lists them")
		} else if err := checkRate(cmp.Or(t.config.Rate, beidou.Rates[0]), beidou.Rates); err != nil {
			return err
		}
		return failing(func(ctx context.Context, args []string) error {
			return withOutbox("", func(db *storage.DB) error {
				return t.work(ctx, db, func() error { return run(ctx, args) })
			})
		})(command, args)
	}
	return command
}

func (t *satelliteRun) work(ctx context.Context, db *storage.DB, run func() error) error {
	t.link, t.printed = satellite.New(db), map[int64]bool{}
	t.link.Office = post.Open(db, noRadio{})
	t.link.Office.UseSatellite(t.link)
	t.link.SetLimits(t.limits)
	t.link.Attach(&t.config)
	defer func() {
		// What came meanwhile is printed, whole or not.
		t.link.Attach(nil)
		t.link.Office.Step(time.Now())
		t.printArrivals(true)
	}()
	var state satellite.State
	t.follow(ctx, func() bool {
		state = t.link.State()
		return state.Ready || state.Terminal.Trouble() != nil
	})
	if !state.Ready {
		return cmp.Or(state.Terminal.Trouble(), errors.New("interrupted before the terminal answered"))
	}
	return run()
}

// follow steps the outbox and prints what comes, until done says so or ctx ends.
func (t *satelliteRun) follow(ctx context.Context, done func() bool) {
	for !done() && ctx.Err() == nil {
		time.Sleep(20 * time.Millisecond)
		t.link.Office.Step(time.Now())
		for _, line := range t.link.Terminal().Traffic(t.traced, true) {
			if t.traced = line.ID; t.trace {
				fmt.Fprintln(t.errOut, map[bool]string{true: ">", false: "<"}[line.Sent], report.Printable(line.Text))
			}
		}
		t.printArrivals(false)
	}
}

func (t *satelliteRun) followFor(ctx context.Context, length time.Duration, done func() bool) {
	ctx, stop := context.WithTimeout(ctx, length)
	defer stop()
	t.follow(ctx, done)
}

func (t *satelliteRun) printArrivals(evenInPart bool) {
	for _, c := range t.link.Office.Summary().Conversations {
		if c.Unread == 0 {
			continue
		}
		thread, _ := t.link.Office.Thread(c.Last.Peer, post.MaxQueued) // it is read again at the next step
		waiting := false
		for _, m := range thread {
			if m.Sender == "" || t.printed[m.ID] {
				continue
			} else if slices.Contains(m.Pieces, "") && !evenInPart {
				waiting = true
				continue
			}
			t.printed[m.ID] = true
			t.printArrival(&m)
		}
		if !waiting {
			_ = t.link.Office.MarkRead(c.Last.Peer, c.Last.ID) // it only saves reading them again
		}
	}
	_ = t.out.Flush() // the last flush reports an error
}

func (t *satelliteRun) printArrival(m *post.Message) {
	s := &report.Sentence{From: post.CardOf(m), Kind: m.Kind, Text: post.Text(m), Lat: m.Lat, Lon: m.Lon, Mailbox: m.Mailbox}
	if m.Kind == post.Code {
		s.Kind, s.Text, s.Hex = "", "", strings.ToLower(s.Text)
	}
	t.conclude(struct {
		Event string `json:"event"`
		*report.Sentence
	}{"message", s}, "%s  %s", m.At.Local().Format(time.TimeOnly), s.Meaning())
}

func (t *satelliteRun) listenCommand() *cobra.Command {
	var length time.Duration
	command := &cobra.Command{Use: "listen --port PORT", Short: "Print the messages, positions and calls for help that come", Args: cobra.NoArgs}
	command.Flags().DurationVar(&length, "for", 0, "stop after this `TIME`, such as 30s (default: at Ctrl-C)")
	return t.onTerminal(command, func(ctx context.Context, _ []string) error {
		start, trouble := time.Now(), ""
		t.follow(ctx, func() bool {
			if err := t.link.State().Terminal.Trouble(); err == nil {
				trouble = ""
			} else if err.Error() != trouble {
				trouble = err.Error()
				fmt.Fprintln(t.errOut, "pdtctl:", trouble)
			}
			return length > 0 && time.Since(start) > length
		})
		return nil
	})
}

func (t *satelliteRun) statusCommand() *cobra.Command {
	command := &cobra.Command{Use: "status --port PORT", Short: "Show the terminal's rate, dialect, card, beams and position", Args: cobra.NoArgs}
	return t.onTerminal(command, func(ctx context.Context, _ []string) error {
		// Beams and positions come once a second.
		t.followFor(ctx, 1200*time.Millisecond, func() bool { return false })
		state := t.link.State()
		if !state.Ready {
			return cmp.Or(state.Terminal.Trouble(), errors.New("the terminal has stopped answering"))
		}
		terminal := state.Terminal
		s := &report.Sentence{Dialect: string(terminal.Dialect)}
		if terminal.Card != nil {
			s.Add(terminal.Card)
		}
		if terminal.Beams != nil {
			s.Add(terminal.Beams)
		}
		if terminal.Fix != nil {
			s.Add(terminal.Fix)
		}
		s.Add(&beidou.Subordinates{Members: terminal.Subordinates})
		s.Time = ""
		t.conclude(struct {
			Baud      int  `json:"baud"`
			Simulated bool `json:"simulated"`
			*report.Sentence
		}{terminal.Rate, state.Simulated, s}, "%s, %s dialect, at %d baud\n%s", map[bool]string{true: "An emulated terminal", false: "A terminal"}[state.Simulated],
			terminal.Dialect, terminal.Rate, strings.ReplaceAll(s.Meaning(), report.Separator, "\n"))
		return nil
	})
}
