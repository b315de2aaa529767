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

	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/sitereport"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/storage"
)

type decoding struct {
	*session
	flags                  options.Source
	all                    bool
	seconds                float64
	recordPath, reportPath string
	language               string

	source  *workstation.Source
	logger  *workstation.Logger
	repeats workstation.Repeats[struct{}]
	hidden  int
	traffic workstation.Traffic
}

func (s *session) decodeCommand() *cobra.Command {
	d := &decoding{session: s}
	command := &cobra.Command{
		Use:   "decode SOURCE",
		Short: "Decode every carrier in a recording or from live receivers",
		Long: "Decode every carrier in a source, and print its signalling, calls, messages and positions.\n" +
			"SOURCE is a file, - for standard input, demo, rtlsdr://INDEX, rtlsdr://all or rtl_tcp://HOST:PORT.\n" +
			"Several live receivers may be given at once. Flags are needed only where the file and its name\n" +
			"do not say. Nothing is stored without --db.",
		Example: "  pdtctl decode demo\n  pdtctl decode --json --db site.db site.sigmf-meta\n" +
			"  pdtctl decode --format cu8 --rate 2.048M --center 383M capture.bin\n" +
			"  pdtctl decode --seconds 60 --report site.html rtlsdr://all",
		Args: d.checkUsage,
		RunE: failing(d.run),
	}
	flags := command.Flags()
	d.flags.AddFlags(flags)
	flags.BoolVar(&d.all, "all", false, "print repeated beacons too, as --json always does")
	flags.Float64Var(&d.seconds, "seconds", 0, "stop after `N` seconds of the source")
	flags.StringVar(&d.recordPath, "record", "", "record the IQ samples to a new SigMF `FILE`")
	flags.StringVar(&d.reportPath, "report", "", "write a site report to an HTML `FILE` at the end")
	flags.StringVar(&d.language, "lang", words.English, "the report's `LANGUAGE`: zh or en")
	return command
}

func (d *decoding) checkUsage(command *cobra.Command, args []string) error {
	switch {
	case !(d.seconds >= 0):
		return errors.New("--seconds cannot be negative")
	case checkLanguage(d.language) != nil:
		return checkLanguage(d.language)
	case d.reportPath != "" && !sitereport.IsName(d.reportPath):
		return errors.New("--report takes a file that ends in .html")
	case len(args) > 1 && options.AllLive(args):
		return nil
	}
	return oneArgument("SOURCE")(command, args)
}

func (d *decoding) run(ctx context.Context, args []string) (err error) {
	d.flags.Input.Stdin = options.Interruptible(ctx, d.in)
	input, err := d.flags.Load(strings.Join(args, ","))
	if err != nil {
		return err
	}
	if d.source, err = workstation.Open(input); err != nil {
		return err
	}
	defer d.source.Close()
	if d.dbPath == "" {
		return d.decode(ctx)
	}

	db, err := storage.Open(d.dbPath)
	if err != nil {
		return err
	}
	defer db.Close()
	if d.logger, err = workstation.NewLogger(db, d.source.LogSource()); err != nil {
		return err
	}
	err = d.decode(ctx)
	return cmp.Or(err, d.logger.Close(err == nil))
}

func (d *decoding) decode(ctx context.Context) error {
	pipeline := workstation.NewPipeline(d.source, d.emit)
	if d.reportPath != "" {
		pipeline.Analyse()
	}
	if d.recordPath != "" {
		if _, err := pipeline.Record(d.recordPath); err != nil {
			return err
		}
	}
	progress, watch := d.newProgress(d.source.Duration()), d.newLiveWatch(pipeline, d.source.Live)
	err := pipeline.Run(func() error {
		progress.show(pipeline.Time())
		watch.poll()
		if d.seconds > 0 && pipeline.Time().Seconds() >= d.seconds {
			return io.EOF
		}
		return cmp.Or(ctx.Err(), d.flush(progress), d.keepUp(), pipeline.RecordingFault())
	})
	progress.clear()

	findings := pipeline.Findings()
	for i := range findings.Carriers {
		record := findings.Carriers[i].Record()
		record.Simulated = d.source.Simulated
		d.print(&record)
	}
	if errors.Is(err, context.Canceled) && d.source.Length < 0 {
		err = nil // an interrupt is how a stream ends
	}
	err = cmp.Or(err, d.out.Flush())
	watch.warn(findings.Warnings)
	if d.hidden > 0 {
		fmt.Fprintf(d.errOut, "%d repeats were left out; --all prints them.\n", d.hidden)
	}
	return cmp.Or(d.explain(err, findings), pipeline.StopRecording(), d.writeReport(findings))
}

// explain says why a decode stopped early or found nothing.
func (d *decoding) explain(err error, findings *workstation.Findings) error {
	source := d.source
	switch {
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("interrupted after %v of %s", findings.Time.Round(time.Second/10), source.Name)
	case len(findings.Carriers) > 0:
	case source.Kind == recording.Bursts && (err == nil || errors.Is(err, recording.ErrTruncated)):
		return fault.New(recording.ErrWrongKind, "%s holds no 33-byte burst with a known sync; check --format and --profile", source.Name)
	case err == nil && source.Live:
		fmt.Fprintln(d.errOut, "No DMR or PDT signal was found. If there is one, check the antenna, --center and --gain.")
	case err == nil:
		fmt.Fprintf(d.errOut, "No DMR or PDT signal was found in %s, read as %s at %.0f samples a second. If there is one, check --format and --rate.\n",
			source.Name, source.Format, source.Rate)
	}
	return err
}

func (d *decoding) writeReport(findings *workstation.Findings) error {
	if d.reportPath == "" {
		return nil
	}
	words.Use(d.language)
	findings.Traffic = d.traffic
	return sitereport.Save(d.reportPath, findings)
}

func (d *decoding) keepUp() error {
	if d.logger == nil {
		return nil
	}
	return d.logger.KeepUp()
}

// flush shows at once what a stream gives, and leaves a file's lines to gather.
func (d *decoding) flush(progress *progress) error {
	if d.out.Buffered() == 0 || d.source.Seekable && !progress.sharesScreen() {
		return nil
	}
	progress.clear()
	return d.out.Flush()
}

func (d *decoding) emit(event monitor.Event) {
	hidden := false
	if !d.json && !d.all {
		if _, hidden = d.repeats.Note(event); hidden {
			d.hidden++
		}
	}
	if hidden && d.logger == nil {
		return
	}
	record := d.source.Record(event)
	if d.logger != nil {
		d.logger.Add(event, record)
	}
	if d.reportPath != "" {
		d.traffic.Note(record)
	}
	if !hidden {
		d.print(record)
	}
}
