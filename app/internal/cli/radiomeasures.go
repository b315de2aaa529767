package cli

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
	"pdtdesk/internal/storage"
)

func (d *driving) berCommand() *cobra.Command {
	var superframes int
	var payload bool
	command := d.lasting(&cobra.Command{
		Use: "ber", Short: "Run the radio's bit error test on the speech that it receives",
		Args: func(command *cobra.Command, args []string) error {
			if superframes < 1 || superframes > 1000 {
				return errors.New("--superframes runs from 1 to 1000")
			}
			return cobra.NoArgs(command, args)
		},
		RunE: d.withRadio(func(ctx context.Context, _ []string) error { return d.testBER(ctx, superframes, payload) }),
	})
	command.Flags().IntVar(&superframes, "superframes", 5, "give a reading after `N` superframes of 360 ms")
	command.Flags().BoolVar(&payload, "payload", false, "print the bits of each superframe too")
	return command
}

func (d *driving) testBER(ctx context.Context, superframes int, payload bool) (err error) {
	readings, start := make(chan mobile.BERReading, 1000), time.Now()
	d.cable.With(func(r *host.Radio) {
		map[bool]func(int, func(mobile.BERReading)){false: r.TestBER, true: r.TestBERWithPayload}[payload](superframes, func(reading mobile.BERReading) {
			if len(readings) < cap(readings) {
				readings <- reading
			}
		})
	})
	watchErr := d.watch(ctx, func(e station.Event) bool {
		for len(readings) > 0 {
			reading, t := <-readings, report.Round(time.Since(start).Seconds(), 3)
			keys, text := map[string]any{"event": "ber", "t": t, "ber": nil}, "no speech to measure"
			if reading.BER != mobile.Unmeasured {
				keys["ber"], text = reading.BER, fmt.Sprintf("%.1f%%", 100*reading.BER)
			}
			if reading.Payload != nil {
				keys["hex"] = hex.EncodeToString(reading.Payload)
				text += fmt.Sprint(report.Separator, keys["hex"])
			}
			d.conclude(keys, "%8.2f  %-12s %-14s  %s", t, "radio", "BER", text)
		}
		if e.Text == host.BERAction && e.Kind == station.Refused {
			err = errors.New("the radio has no bit error test")
		}
		return err != nil
	})
	return cmp.Or(err, watchErr)
}

func (d *driving) surveyCommand() *cobra.Command {
	return d.lasting(&cobra.Command{
		Use:   "survey FILE",
		Short: "Log level and bit errors against the radio's position, to a CSV, xlsx or KML file",
		Long:  "Log level and bit errors against the radio's position, to a CSV, xlsx or KML file. With --db, the window's Map shows it too.",
		Args: func(command *cobra.Command, args []string) error {
			if err := oneArgument("FILE")(command, args); err != nil {
				return err
			}
			return coverage.CheckName(args[0])
		},
		RunE: d.withRadio(func(ctx context.Context, args []string) (err error) {
			var db *storage.DB
			if d.dbPath != "" {
				if db, err = storage.Open(d.dbPath); err != nil {
					return err
				}
				defer db.Close()
				err = db.CheckTarget(args[0])
			}
			if err != nil {
				return err
			}
			return d.survey(ctx, args[0], db)
		}),
	})
}

func (d *driving) survey(ctx context.Context, path string, db *storage.DB) (err error) {
	// The file is written as the survey goes, so that a flat laptop loses little.
	const saveEvery = 30
	s := d.cable.Status().Survey()
	var sampler coverage.Sampler
	var points []coverage.Point
	if d.cable.Status().Position == nil {
		fmt.Fprintln(d.errOut, "pdtctl: the radio has no position yet, and nothing is logged without one")
	}
	watchErr := d.watch(ctx, func(station.Event) bool {
		p, due := sampler.Take(time.Now(), d.cable.Status().Reading())
		if !due {
			return false
		}
		if points = append(points, p); db != nil {
			err = db.AddSurveyPoint(&s, p)
		}
		if err == nil && len(points)%saveEvery == 1 {
			err = coverage.Export(path, s, points)
		}
		d.conclude(map[string]any{"event": "point", "lat": report.Round(p.Lat, 6), "lon": report.Round(p.Lon, 6), "level_dbm": p.Level, "ber": p.BER},
			"%s  %s  %s", p.At.Format(time.TimeOnly), report.Coordinates(p.Lat, p.Lon), coverage.Describe(p, s.Unit))
		return err != nil || len(points) == coverage.MaxPoints
	})
	if len(points) == 0 {
		return cmp.Or(watchErr, errors.New("nothing was logged: the radio gave no position"))
	}
	return cmp.Or(err, coverage.Export(path, s, points), watchErr)
}
