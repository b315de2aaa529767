package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/storage"
)

// maxIQRate holds all the emergency channels.
const maxIQRate = 5e6

type simulation struct {
	*session
	seed                      uint64
	iqPath, air               string
	loss                      float64
	list, show, charts, quiet bool

	lossGiven bool
	logger    *workstation.Logger
}

func (s *session) simCommand() *cobra.Command {
	m := &simulation{session: s}
	command := &cobra.Command{
		Use:   "sim NAME|FILE",
		Short: "Run a scenario on an emulated ePDT network",
		Long: "Run a built-in scenario, or one in a TOML file, as fast as possible. It prints the network's events,\n" +
			"and exits 1 if an expectation fails. The same seed gives the same run. Nothing is transmitted.",
		Example: "  pdtctl sim --list\n  pdtctl sim --charts group-call\n  pdtctl sim --show handover > mine.toml\n" +
			"  pdtctl sim --seed 7 --loss 0.1 mine.toml\n  pdtctl sim --iq drill.sigmf-meta demo",
		Args: m.checkUsage,
		RunE: failing(m.run),
	}
	flags := command.Flags()
	flags.BoolVar(&m.list, "list", false, "list the built-in scenarios")
	flags.BoolVar(&m.show, "show", false, "print the scenario's TOML, to copy and edit")
	flags.Uint64Var(&m.seed, "seed", 1, "the `N` that decides everything random")
	flags.StringVar(&m.iqPath, "iq", "", "record the downlink band to a new SigMF `FILE`")
	flags.Float64Var(&m.loss, "loss", 0, "lose this `SHARE` of bursts, such as 0.1 (default: the scenario's)")
	flags.StringVar(&m.air, "air", "", "the `DEPTH` of the air: bursts or iq (default: the scenario's)")
	flags.BoolVar(&m.charts, "charts", false, "print the message sequence of the last calls and registrations too")
	flags.BoolVar(&m.quiet, "quiet", false, "print no events")
	return command
}

func (m *simulation) checkUsage(command *cobra.Command, args []string) error {
	m.lossGiven, m.air = command.Flags().Changed("loss"), strings.ToLower(m.air)
	switch {
	case !(m.loss >= 0 && m.loss <= scenario.MaxLoss):
		return fmt.Errorf("--loss runs from 0 to %v", scenario.MaxLoss)
	case m.air != "" && m.air != scenario.BurstAir && m.air != scenario.IQAir:
		return fmt.Errorf("--air takes bursts or iq, not %q", m.air)
	case m.list && len(args) > 0:
		return errors.New("--list takes no scenario")
	case m.list:
		return nil
	}
	return oneArgument("NAME or FILE")(command, args)
}

func (m *simulation) run(ctx context.Context, args []string) error {
	switch {
	case m.list:
		m.printList()
		return nil
	case m.show:
		text, err := scenario.Text(args[0])
		fmt.Fprint(m.out, text)
		return err
	}
	sc, err := scenario.Load(args[0])
	if err != nil {
		return err
	}
	if sc.Network.Air = cmp.Or(m.air, sc.Network.Air); m.lossGiven {
		sc.Network.Loss = m.loss
	}
	if err := sc.CheckAir(); err != nil {
		return err
	} else if m.dbPath == "" {
		return m.simulate(ctx, sc)
	}
	db, err := storage.Open(m.dbPath)
	if err != nil {
		return err
	}
	defer db.Close()
	if m.logger, err = workstation.NewLogger(db, storage.Source{Name: workstation.ScenarioPrefix + sc.Name, Simulated: true, Start: time.Now()}); err != nil {
		return err
	}
	err = m.simulate(ctx, sc)
	return cmp.Or(err, m.logger.Close(err == nil))
}

func (m *simulation) printList() {
	for _, sc := range scenario.BuiltIn() {
		if m.json {
			fmt.Fprintf(m.out, "%s\n", report.JSONLine(struct {
				Name      string `json:"name"`
				Functions []int  `json:"functions"`
				Title     string `json:"title"`
				TitleZH   string `json:"title_zh"`
			}{sc.Name, append([]int{}, sc.Functions...), sc.Title, sc.TitleZH}))
		} else {
			fmt.Fprintln(m.out, strings.TrimSpace(fmt.Sprintf("%-20s %-52s %s", sc.Name, sc.Title, strings.Trim(fmt.Sprint(sc.Functions), "[]"))))
		}
	}
}

func (m *simulation) simulate(ctx context.Context, sc *scenario.Scenario) (err error) {
	run := sim.New(sc, sim.Options{Seed: m.seed, Charts: m.charts, Emit: m.emit})
	step, finish := func() error { return stepOnce(run) }, func() error { return nil }
	if m.iqPath != "" {
		if step, finish, err = m.record(run); err != nil {
			return err
		}
	}
	progress := m.newProgress(sc.Duration)
	for err == nil {
		if progress.show(min(run.Now(), sc.Duration)); progress.sharesScreen() && m.out.Buffered() > 0 {
			progress.clear()
			err = m.out.Flush()
		}
		if err = cmp.Or(err, ctx.Err(), step()); err == nil && m.logger != nil {
			err = m.logger.KeepUp()
		}
	}
	progress.clear()
	switch closeErr := finish(); {
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("interrupted after %v of %s", run.Now().Round(time.Second/10), sc.Name)
	case !errors.Is(err, io.EOF):
		return err
	case closeErr != nil:
		return closeErr
	}
	m.printCharts(run)
	return m.printResult(run)
}

func stepOnce(run *sim.Sim) error {
	if !run.Step() {
		return io.EOF
	}
	return nil
}

// record returns a step that also writes the downlink, and what closes the file.
func (m *simulation) record(run *sim.Sim) (step, finish func() error, err error) {
	downlink := sim.NewDownlink(run, maxIQRate)
	writer, err := recording.Create(m.iqPath, recording.Capture{
		Rate: downlink.Rate, CentreHz: downlink.CentreHz, Format: "cs16", Simulated: true,
		Description: fmt.Sprintf("The downlink of the scenario %s, seed %d", run.Scenario.Name, m.seed),
	})
	if err != nil {
		return nil, nil, err
	}
	samples := make([]complex64, 1<<16)
	return func() error {
		n, err := downlink.ReadIQ(samples)
		return cmp.Or(err, writer.WriteIQ(samples[:n]))
	}, writer.Close, nil
}

func (m *simulation) emit(e *sim.Event) {
	if e.Record != nil {
		record := report.FromEvent(e.Record)
		if record.Simulated = true; m.logger != nil {
			m.logger.Add(e.Record, &record)
		}
		if m.json && !m.quiet {
			m.print(&record)
			return
		}
	}
	switch {
	case m.quiet:
	case m.json:
		fmt.Fprintf(m.out, "%s\n", report.FromSim(e).JSON())
	default:
		fmt.Fprintln(m.out, report.FromSim(e).Line())
	}
}

func (m *simulation) printCharts(run *sim.Sim) {
	type signal struct {
		T       float64 `json:"t"`
		From    string  `json:"from"`
		To      string  `json:"to"`
		Name    string  `json:"name"`
		Summary string  `json:"summary,omitempty"`
		Count   int     `json:"count"`
		Lost    bool    `json:"lost,omitempty"`
	}
	for _, head := range run.Charts() {
		chart, _ := run.Chart(head.ID)
		var rows []signal
		for _, row := range chart.Rows {
			name, phrases := report.Signal(row)
			rows = append(rows, signal{report.Round(row.Time.Seconds(), 3), row.From, row.To, name, strings.Join(phrases, report.Separator), row.Count, row.Lost})
		}
		if m.json {
			fmt.Fprintf(m.out, "%s\n", report.JSONLine(map[string]any{"event": "chart", "start": report.FromSim(chart.Start), "rows": rows}))
			continue
		}
		fmt.Fprintf(m.out, "\n%s\n", strings.Join(strings.Fields(report.FromSim(chart.Start).Line())[1:], " "))
		for _, r := range rows {
			way := r.From + map[bool]string{false: " → ", true: " ✗ "}[r.Lost] + r.To
			if r.From == r.To {
				way = "[" + r.From + "]"
			}
			if r.Count > 1 {
				r.Name += fmt.Sprint(" ×", r.Count)
			}
			fmt.Fprintln(m.out, strings.TrimRight(fmt.Sprintf("%8.2f  %-24s %-24s %s", r.T, way, r.Name, r.Summary), " "))
		}
	}
}

func (m *simulation) printResult(run *sim.Sim) error {
	result, reason := run.Result(), ""
	if result.Err != nil {
		reason = result.Err.Error()
	}
	if m.json {
		fmt.Fprintf(m.out, "%s\n", report.JSONLine(struct {
			Event  string  `json:"event"`
			Passed bool    `json:"passed"`
			T      float64 `json:"t"`
			Checks int     `json:"checks"`
			Line   int     `json:"line,omitempty"`
			Reason string  `json:"reason,omitempty"`
		}{"result", result.Err == nil, report.Round(run.Now().Seconds(), 3), result.Checks, result.Line, reason}))
	} else if result.Err == nil {
		fmt.Fprintf(m.out, "Passed: %d expectations met in %.1f simulated seconds, and nothing is left busy.\n", result.Checks, run.Now().Seconds())
	}
	if result.Err != nil {
		return fmt.Errorf("%s failed with seed %d: %w", run.Scenario.Name, m.seed, result.Err)
	}
	return nil
}
