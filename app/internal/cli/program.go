package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/service"
)

type programming struct {
	*session
	sim.Programming
	scenario, group   string
	read, diff, quick bool
	loss              float64
	seed              uint64
}

func (s *session) programCommand() *cobra.Command {
	p := &programming{session: s}
	command := &cobra.Command{
		Use:   "program FILE",
		Short: "Program an emulated network's radios over the air, from a file of settings",
		Long: "Start an emulated network, push a file of settings to its radios over the air (GA/T 1366 7.2), and read them\n" +
			"back. It exits 1 unless every radio is verified. Only emulated radios can be programmed, and they last for one run.",
		Example: "  pdtctl program --read --radio me > radio.toml\n  pdtctl program --diff --radio me radio.toml\n" +
			"  pdtctl program --loss 0.1 radio.toml\n  pdtctl program --group medical radio.toml",
		Args: p.checkUsage,
		RunE: failing(p.run),
	}
	flags := command.Flags()
	flags.StringVar(&p.scenario, "scenario", scenario.Demo, "the network: a built-in `NAME`, or a file")
	flags.StringSliceVar(&p.Radios, "radio", nil, "the `NAMES` of its radios (default: all)")
	flags.StringVar(&p.group, "group", "", "send to all who hear this `GROUP` at once (annex D)")
	flags.BoolVar(&p.read, "read", false, "read one radio over the air, and print its settings as a file")
	flags.BoolVar(&p.diff, "diff", false, "read the radios, show what the file would change, and write nothing")
	flags.BoolVar(&p.quick, "no-read-back", false, "verify by the hash alone")
	flags.BoolVar(&p.Reboot, "reboot", false, "restart each radio afterwards")
	flags.Float64Var(&p.loss, "loss", 0, "lose this `SHARE` of bursts, such as 0.1")
	flags.Uint64Var(&p.seed, "seed", 1, "the `N` that decides everything random")
	return command
}

func (p *programming) checkUsage(command *cobra.Command, args []string) error {
	switch {
	case !(p.loss >= 0 && p.loss <= scenario.MaxLoss):
		return fmt.Errorf("--loss runs from 0 to %v", scenario.MaxLoss)
	case p.group != "" && len(p.Radios) > 0:
		return errors.New("give --radio or --group, not both")
	case p.read && (len(p.Radios) != 1 || len(args) > 0 || p.diff):
		return errors.New("--read takes one --radio, and no file")
	case p.read:
		return nil
	}
	return oneArgument("FILE")(command, args)
}

func (p *programming) run(ctx context.Context, args []string) (err error) {
	var sheet codeplug.Sheet
	if !p.read {
		if sheet, err = codeplug.Load(args[0]); err != nil {
			return err
		} else if sheet.NeedsCable() {
			fmt.Fprintln(p.errOut, "pdtctl: the file has settings that only a cable can write; they are left out")
		}
	}
	if p.ReadBack = !p.quick; !p.diff {
		p.Sheet = sheet
	}
	run, err := p.start()
	if err != nil {
		return err
	}
	campaign, err := run.Program(p.Programming)
	for err == nil && !campaign.Over() {
		run.Step()
		err = ctx.Err()
	}
	if err != nil {
		return err
	}
	failed := 0
	for _, one := range campaign.Progress() {
		if one.Stage == exchange.Failed {
			failed++
		}
		p.printOutcome(run.Name(one.Radio, false), one, sheet)
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d radios failed", failed, len(campaign.Radios))
	}
	return nil
}

// start gives the network a minute to register.
func (p *programming) start() (*sim.Sim, error) {
	sc, err := scenario.Load(p.scenario)
	if err != nil {
		return nil, err
	}
	if p.group != "" {
		group, err := sc.Party(p.group, scenario.IsGroup, 0)
		if p.Group = group.Address; err != nil || !group.Group {
			return nil, errors.Join(fmt.Errorf("%s is not a talkgroup", p.group), err)
		}
	} else if len(p.Radios) == 0 {
		for _, r := range sc.Radios {
			p.Radios = append(p.Radios, r.Name)
		}
	}
	sc.Network.Loss = max(sc.Network.Loss, p.loss)
	run := sim.New(sc, sim.Options{Seed: p.seed, Endless: true})
	for run.StopScript(); run.Now() < time.Minute; {
		run.Step()
	}
	return run, nil
}

func (p *programming) printOutcome(name string, one exchange.Progress, sheet codeplug.Sheet) {
	number := service.Profile.Label(one.Radio, false)
	keys := map[string]any{"event": string(one.Stage), "radio": name, "number": number, "hash": one.Version.String(), "by_group": one.ByGroup, "simulated": true}
	details := one.Version.String()
	switch {
	case one.Stage == exchange.Failed:
		keys["reason"], keys["item"], details = one.Cause, one.Item, string(one.Cause)
		if one.Part != 0 {
			details += fmt.Sprint(report.Separator, "item ", one.Item, report.Separator, one.Part)
		}
	case p.read:
		keys["settings"] = codeplug.SheetOf(&codeplug.Settings{Plug: *one.Held}, false).Text()
		p.conclude(keys, "%s", keys["settings"])
		return
	case p.diff:
		changes := []string{}
		for _, c := range sheet.Changes(codeplug.SheetOf(&codeplug.Settings{Plug: *one.Held}, false)) {
			changes = append(changes, c.String())
			details += "\n  " + report.Printable(c.String())
		}
		keys["changes"] = changes
	}
	p.conclude(keys, "%-12s %-9s %-9s %s", name, number, one.Stage, details)
}
