package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/plan"
)

var errConflicts = errors.New("the group has conflicts")

type planning struct {
	*session
	spec         string
	spacing      spacing
	size, groups int

	plan *plan.Plan
}

func (s *session) planCommand() *cobra.Command {
	p := &planning{session: s, spacing: plan.CavitySpacingHz}
	command := &cobra.Command{
		Use:   "plan",
		Short: "Check or propose groups of channels free of third-order intermodulation",
		Long: "Check or propose groups of channels by YJ/T 43.1 clause 7.3: no third-order intermodulation,\n" +
			"no adjacent channels, and the spacing that the combiner needs.",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return errors.New("plan needs check, propose or list") },
	}
	command.PersistentFlags().StringVar(&p.spec, "plan", "epdt", "the channel `PLAN`: epdt, BASE:STEP[:FIRST[:COUNT]] or a CSV file")
	check := &cobra.Command{
		Use:     "check CHANNEL...",
		Short:   "Check one group, given as channel numbers or frequencies",
		Example: "  pdtctl plan check 1927 1967 1989 2019\n  pdtctl plan check --spacing 50k 382.0875 382.2625 382.5875",
		Args:    someChannels,
		RunE:    p.withPlan(p.check),
	}
	propose := &cobra.Command{
		Use:     "propose [CHANNEL...]",
		Short:   "Propose groups that share no channel, from the plan or from the channels given",
		Example: "  pdtctl plan propose --size 4\n  pdtctl plan propose --size 8 --groups 2 --spacing 50k",
		Args:    p.checkCounts,
		RunE:    p.withPlan(p.propose),
	}
	propose.Flags().IntVar(&p.size, "size", 4, "`N` channels in each group")
	propose.Flags().IntVar(&p.groups, "groups", 0, "`N` groups (default: as many as can be found)")
	for _, sub := range []*cobra.Command{check, propose} {
		sub.Flags().Var(&p.spacing, "spacing", "the least spacing: 250k for a cavity combiner, 50k for a soft one")
	}
	list := &cobra.Command{Use: "list", Short: "Print the plan's channels", Args: cobra.NoArgs, RunE: p.withPlan(p.list)}
	command.AddCommand(check, propose, list)
	return command
}

func someChannels(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("give the group's channel numbers or frequencies")
	}
	return nil
}

func (p *planning) checkCounts(*cobra.Command, []string) error {
	if p.size < 1 || p.size > plan.MaxGroup {
		return fmt.Errorf("--size takes 1 to %d", plan.MaxGroup)
	}
	if p.groups < 0 {
		return errors.New("--groups cannot be negative")
	}
	return nil
}

// withPlan loads the plan, and hands run the downlinks that were typed, or else the plan's.
func (p *planning) withPlan(run func(downlinks []int64) error) func(*cobra.Command, []string) error {
	return failing(func(_ context.Context, args []string) (err error) {
		if p.plan, err = plan.Load(p.spec); err != nil {
			return err
		}
		if len(args) == 0 {
			return run(p.plan.Downlinks())
		}
		downlinks, err := plan.ParseList(strings.Join(args, " "), p.plan)
		if err != nil {
			return err
		}
		return run(downlinks)
	})
}

func (p *planning) check(group []int64) error {
	for _, hz := range group {
		if _, listed := p.plan.Exactly(hz); !listed {
			fmt.Fprintf(p.errOut, "%s MHz is not a downlink of %s.\n", plan.Megahertz(hz), p.plan.Name())
		}
	}
	conflicts := plan.Check(group, int64(p.spacing))
	for _, c := range conflicts {
		p.show(conflictLine(c), object{"event": "conflict", "kind": c.Kind, "freqs": c.Hz, "victim": c.VictimHz})
	}
	verdict := fmt.Sprintf("Passed: no intermodulation, no adjacent channels, and at least %s kHz between channels.", p.spacing.kilohertz())
	var err error
	if len(conflicts) > 0 {
		verdict = "Failed."
		err = fault.New(errConflicts, "the group breaks YJ/T 43.1 clause 7.3 at %s kHz spacing (conflicts: %d)", p.spacing.kilohertz(), len(conflicts))
	}
	p.show(verdict, object{"event": "result", "passed": err == nil, "conflicts": len(conflicts), "freqs": group, "spacing_hz": p.spacing})
	return err
}

func conflictLine(c plan.Conflict) string {
	text := fmt.Sprintf("%-10s  %s", c.Kind, c.Formula())
	if c.Kind == plan.TwoTone || c.Kind == plan.ThreeTone {
		text += ", which falls on " + plan.Megahertz(c.VictimHz) + " MHz"
	}
	return text
}

func (p *planning) propose(pool []int64) error {
	groups, err := plan.Propose(pool, p.size, p.groups, int64(p.spacing))
	for i, group := range groups {
		numbers, labels := make([]int, len(group)), make([]string, len(group))
		for j, hz := range group {
			channel, _ := p.plan.Exactly(hz)
			if numbers[j], labels[j] = channel.Number, plan.Megahertz(hz); channel.Number != 0 {
				labels[j] = fmt.Sprintf("%d (%s)", channel.Number, labels[j])
			}
		}
		p.show(fmt.Sprintf("Group %d: %s", i+1, strings.Join(labels, "  ")),
			object{"event": "group", "group": i + 1, "channels": numbers, "freqs": group, "spacing_hz": p.spacing})
	}
	return err
}

func (p *planning) list([]int64) error {
	for _, c := range p.plan.Channels() {
		number := "-"
		if c.Number != 0 {
			number = strconv.Itoa(c.Number)
		}
		p.show(strings.TrimRight(fmt.Sprintf("%4s  %s MHz  %s", number, plan.Megahertz(c.DownlinkHz), c.Name), " "),
			object{"event": "channel", "channel": c.Number, "freq": c.DownlinkHz, "name": c.Name})
	}
	return nil
}

type object map[string]any

func (p *planning) show(line string, keys object) {
	if !p.json {
		fmt.Fprintln(p.out, line)
		return
	}
	// The values are plain, and a failed write shows when the output is flushed.
	_ = json.NewEncoder(p.out).Encode(keys)
}

// spacing is a flag, in hertz.
type spacing int64

func (s spacing) kilohertz() string { return strconv.FormatFloat(float64(s)/1e3, 'f', -1, 64) }

func (s spacing) String() string { return s.kilohertz() + "k" }

func (spacing) Type() string { return "HZ" }

func (s *spacing) Set(text string) error {
	hz, err := plan.ParseSpacing(text)
	*s = spacing(hz)
	return err
}
