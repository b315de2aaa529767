package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/grid"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/monitor"
	power "pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/storage"
)

func (s *session) powerCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "power", Short: "Simulate or decode the power grid's 230 MHz data radio", Args: cobra.NoArgs,
		Long: "Simulate or decode the power grid's 230 MHz data radio.\n" +
			"Its sync words, pulse and ciphers are stand-ins. Real equipment needs the real sync words, given with --profile.",
		RunE: func(*cobra.Command, []string) error { return errors.New("give one of decode and sim") },
	}
	command.AddCommand(s.powerDecodeCommand(), s.powerSimCommand())
	return command
}

// powerOutput prints a power data carrier's events, and keeps its messages and positions for the log.
type powerOutput struct {
	*session
	all     bool
	entries []storage.Entry
}

const allHelp = "print beacons and data blocks too, as --json always does"

func (o *powerOutput) emit(e power.Event, hz int64, simulated bool) {
	if !o.json && !o.all && grid.Routine(e.PDU) {
		return
	}
	record := report.FromPower(&e, hz, simulated)
	if o.print(record); o.dbPath != "" && e.PDU == nil && record.Event != report.PowerData {
		entry := report.Entry(&monitor.Message{}, record)
		entry.T, entry.Src, entry.Dst = e.At, 0, 0 // a terminal is not the radio of the same address
		o.entries = append(o.entries, entry)
	}
}

func (o *powerOutput) store(source storage.Source) error {
	if o.dbPath == "" {
		return nil
	}
	db, err := storage.Open(o.dbPath)
	if err != nil {
		return err
	}
	defer db.Close()
	log, err := db.Begin(source)
	if err != nil {
		return err
	}
	return cmp.Or(log.Add(o.entries), log.Finish())
}

type powerDecoding struct {
	powerOutput
	flags   options.Source
	carrier string
	seconds float64
}

func (s *session) powerDecodeCommand() *cobra.Command {
	d := &powerDecoding{powerOutput: powerOutput{session: s}}
	command := &cobra.Command{
		Use: "decode FILE", Short: "Decode one power data carrier of any width",
		Long:    "Decode one power data carrier, and find its width. FILE may also be - for standard input, rtlsdr://INDEX or rtl_tcp://HOST:PORT.",
		Example: "  pdtctl power decode carrier.sigmf-meta\n  pdtctl power decode --freq 230.3M --profile grid.toml rtlsdr://0",
		Args:    oneArgument("FILE"), RunE: failing(d.run),
	}
	flags := command.Flags()
	d.flags.AddFlags(flags)
	flags.Lookup("profile").Usage, flags.Lookup("plan").Hidden = "a `FILE` of sync words, in place of the stand-ins", true
	flags.StringVar(&d.carrier, "freq", "", "the carrier's frequency in `HZ`, where it is not at the centre")
	flags.Float64Var(&d.seconds, "seconds", 0, "stop after `N` seconds of the source")
	flags.BoolVar(&d.all, "all", false, allHelp)
	return command
}

func (d *powerDecoding) run(ctx context.Context, args []string) error {
	profile, err := grid.LoadProfile(d.flags.Profile)
	if err != nil {
		return err
	}
	carrierHz, err := recording.ParseHz(cmp.Or(d.carrier, "0"))
	if err != nil {
		return err
	}
	input := d.flags.Input
	input.Name, input.Stdin = args[0], options.Interruptible(ctx, d.in)
	source, err := grid.Open(input, carrierHz)
	if err != nil {
		return err
	}
	defer source.Close()
	start := cmp.Or(source.Start, time.Now())
	var l *grid.Listener
	l = grid.NewListener(source, profile, false, func(e power.Event) { d.emit(e, l.Hz(), source.Simulated) })
	for err == nil && ctx.Err() == nil && (d.seconds <= 0 || l.Time().Seconds() < d.seconds) {
		iq, lost, readErr := l.Read()
		l.Take(iq, lost)
		err = cmp.Or(readErr, d.out.Flush())
	}
	if l.Finish(); errors.Is(err, io.EOF) {
		err = nil
	} else if ctx.Err() != nil && source.Length >= 0 {
		err = fmt.Errorf("interrupted after %v of %s", l.Time().Round(time.Second/10), source.Name)
	}
	if err = cmp.Or(err, d.out.Flush()); l.Good > 0 {
		fmt.Fprintf(d.errOut, "A %d kHz %s carrier: %d bursts decoded, and %d damaged.\n", l.Width, l.Width.Modulation(), l.Good, l.Damaged)
	} else if err == nil {
		fmt.Fprintf(d.errOut, "No power data signal was found in %s. If there is one, check --freq; real equipment needs its sync words in --profile.\n", source.Name)
	}
	return cmp.Or(err, d.store(storage.Source{Name: source.Name, Simulated: source.Simulated, Start: start}))
}
