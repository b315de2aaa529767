package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

type dialling struct {
	*session
	profileName, homeNumber string
	home                    dial.Home
	address                 airAddress
	group                   bool
}

func (s *session) numberCommand() *cobra.Command {
	d := &dialling{session: s}
	command := &cobra.Command{
		Use:   "number [--home NUMBER] DIALLED | --address N [--group]",
		Short: "Tell what a dialling means, or whose an air address is",
		Long: "Read a dialling by GA/T 1366 annex B, or find the number of an air address.\n" +
			"Quote a dialling that holds * or #, so that the shell leaves it alone.",
		Example: "  pdtctl number 32820200\n  pdtctl number --home 32820200 '*8*11*923#'\n  pdtctl number --address 0x100001 --group",
		Args:    d.checkUsage,
		RunE:    failing(d.run),

		DisableFlagsInUseLine: true,
	}
	flags := command.Flags()
	flags.StringVar(&d.homeNumber, "home", "", "the whole `NUMBER` of the radio that dials, which short numbers need")
	flags.Var(areaPrefix{&d.home.Province}, "province", "the home province's prefix, for 98xxx and *192x")
	flags.Var(areaPrefix{&d.home.Ministry}, "ministry", "the ministry's prefix, for 99xxx and *193x")
	flags.Var(shortcutKeys{&d.home.Shortcuts}, "shortcut", "what one of the keys 1 to 9 dials, such as 1=32820900; may be repeated")
	flags.Var(&d.address, "address", "an air address, in decimal or as 0x hex")
	flags.BoolVar(&d.group, "group", false, "the address is a group's")
	flags.StringVar(&d.profileName, "profile", "pdt", "pdt, dmr or a profile `FILE`")
	return command
}

func (d *dialling) checkUsage(_ *cobra.Command, args []string) error {
	switch {
	case d.address.given && len(args) > 0:
		return errors.New("give a dialling or --address, not both")
	case !d.address.given && len(args) == 0:
		return errors.New("give a dialling, or --address")
	case d.group && !d.address.given:
		return errors.New("--group goes with --address; a number tells by itself whether it is a group's")
	}
	return nil
}

func (d *dialling) run(_ context.Context, args []string) error {
	p, err := workstation.LoadProfile(cmp.Or(d.profileName, "pdt"))
	if err != nil {
		return err
	}
	if err := d.readHome(p); err != nil {
		return err
	}
	command, err := d.lookUp(p, strings.Join(args, " "))
	if err != nil {
		return err
	}
	for _, party := range []dial.Party{command.Owner, command.To} {
		if note := party.CheckAddress(); note != nil {
			fmt.Fprintf(d.errOut, "%v.\n", note)
		}
	}
	facts := diallingFacts(command)
	if d.json {
		return json.NewEncoder(d.out).Encode(facts.object())
	}
	fmt.Fprint(d.out, facts.text())
	return nil
}

func (d *dialling) readHome(p *profile.Profile) error {
	if d.homeNumber == "" {
		return nil
	}
	party, err := dial.ParseParty(p, dial.Home{}, d.homeNumber)
	if err != nil && !errors.Is(err, dial.ErrNoHome) {
		return fmt.Errorf("--home: %w", err)
	}
	if _, ok := party.Address.Prefix(); !ok || party.Group {
		return fmt.Errorf("--home takes an individual's whole ePDT number, such as 32820200, and %q is none", d.homeNumber)
	}
	d.home.Address = party.Address
	return nil
}

// lookUp returns a command with no action for an address.
func (d *dialling) lookUp(p *profile.Profile, keys string) (dial.Command, error) {
	if !d.address.given {
		command, err := dial.Parse(p, d.home, keys)
		if errors.Is(err, dial.ErrNoHome) {
			err = fmt.Errorf("%w (see --home, --province and --ministry)", err)
		}
		return command, err
	}
	if d.address.value < 1 || d.address.value > int64(numbering.MaxAddress) {
		return dial.Command{}, fmt.Errorf("the address names nobody: air addresses are 1 to %d (0xFFFFFF)", numbering.MaxAddress)
	}
	return dial.Command{To: dial.Describe(p, numbering.Address(d.address.value), d.group)}, nil
}
