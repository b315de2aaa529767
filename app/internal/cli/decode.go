package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

type decoding struct {
	*session
	input   workstation.Input
	profile string
	all     bool

	simulated bool
	logger    *workstation.Logger
	repeats   workstation.Repeats[struct{}]
	hidden    int
}

func (s *session) decodeCommand() *cobra.Command {
	d := &decoding{session: s}
	command := &cobra.Command{
		Use:   "decode SOURCE",
		Short: "Decode every carrier in a recording",
		Long: "Decode every carrier in a recording, and print its signalling, calls, messages and positions.\n" +
			"SOURCE is a file, - for standard input, or demo. Flags are needed only where the file and its\n" +
			"name do not say. Nothing is stored without --db.",
		Example: "  pdtctl decode demo\n  pdtctl decode --json --db site.db site.sigmf-meta\n" +
			"  pdtctl decode --format cu8 --rate 2.048M --center 383M capture.bin",
		Args: oneArgument("SOURCE"),
		RunE: failing(d.run),
	}
	options.AddSourceFlags(command.Flags(), &d.input.Options, &d.profile)
	command.Flags().BoolVar(&d.all, "all", false, "print repeated beacons too, as --json always does")
	return command
}

func (d *decoding) run(ctx context.Context, args []string) (err error) {
	d.input.Name, d.input.Stdin = args[0], interruptible(ctx, d.in)
	if d.input.Profile, err = workstation.LoadProfile(d.profile); err != nil {
		return err
	}
	source, err := workstation.Open(d.input)
	if err != nil {
		return err
	}
	defer source.Close()
	d.simulated = source.Simulated
	if d.dbPath == "" {
		return d.decode(ctx, source)
	}

	db, err := storage.Open(d.dbPath)
	if err != nil {
		return err
	}
	defer db.Close()
	if d.logger, err = workstation.NewLogger(db, source.LogSource()); err != nil {
		return err
	}
	err = d.decode(ctx, source)
	if closeErr := d.logger.Close(err == nil); err == nil {
		err = closeErr
	}
	return err
}

func (d *decoding) decode(ctx context.Context, source *workstation.Source) error {
	pipeline := workstation.NewPipeline(source, d.emit)
	progress := d.newProgress(source.Duration())
	err := pipeline.Run(func() error {
		progress.show(pipeline.Time())
		if !source.Seekable || progress.sharesScreen() {
			if err := d.flush(progress); err != nil {
				return err
			}
		}
		if d.logger != nil {
			return errors.Join(ctx.Err(), d.logger.KeepUp())
		}
		return ctx.Err()
	})
	progress.clear()

	carriers := pipeline.Carriers(nil)
	for i := range carriers {
		record := carriers[i].Record()
		record.Simulated = d.simulated
		d.print(&record)
	}
	err = errors.Join(err, d.out.Flush())
	if d.hidden > 0 {
		fmt.Fprintf(d.errOut, "%d repeats were left out; --all prints them.\n", d.hidden)
	}
	switch {
	case ctx.Err() != nil && source.Length < 0:
		return nil // an interrupt is how a stream ends
	case ctx.Err() != nil:
		return fmt.Errorf("interrupted after %.1f s of %s", pipeline.Time().Seconds(), source.Name)
	case len(carriers) > 0:
	case source.Kind == recording.Bursts && (err == nil || errors.Is(err, recording.ErrTruncated)):
		return fault.New(recording.ErrWrongKind, "%s holds no 33-byte burst with a known sync; check --format and --profile", source.Name)
	case err == nil:
		fmt.Fprintf(d.errOut, "No DMR or PDT signal was found in %s, read as %s at %.0f samples a second. If there is one, check --format and --rate.\n",
			source.Name, source.Format, source.Rate)
	}
	return err
}

func (d *decoding) flush(progress *progress) error {
	if d.out.Buffered() > 0 && progress.sharesScreen() {
		progress.clear()
	}
	return d.out.Flush()
}

func (d *decoding) emit(event monitor.Event) {
	record := report.FromEvent(event)
	record.Simulated = d.simulated
	if d.logger != nil {
		d.logger.Add(event, &record)
	}
	if !d.json && !d.all {
		if _, repeated := d.repeats.Note(event); repeated {
			d.hidden++
			return
		}
	}
	d.print(&record)
}
