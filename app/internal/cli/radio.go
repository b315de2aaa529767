package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// driving is a run of pdtctl radio.
type driving struct {
	*session
	config cable.Config
	number string
	trace  bool
	// length is zero for no limit.
	length time.Duration

	cable  *cable.Cable
	events chan station.Event
	traced int64
	// console prints the traffic as the output, in place of the events.
	console bool
	trouble string
}

func (s *session) radioCommand() *cobra.Command {
	d := &driving{session: s}
	command := &cobra.Command{
		Use:   "radio --port PORT [COMMAND]",
		Short: "Drive a radio over AT commands",
		Long: "Drive a radio on a serial port (GA/T 1366 clause 8). With no command, show what it tells of itself.\n" +
			"No real radio has been tried: pdtctl mobile --pty gives an emulated one.",
		Example: "  pdtctl radio --port /dev/ttyUSB0\n  pdtctl radio --port COM3 send 32820202 已到达现场\n" +
			"  pdtctl radio --port COM3 call 32820901 --talk 5s\n  pdtctl radio --port COM3 console",
		Args: cobra.NoArgs, RunE: d.withRadio(d.printStatus),
	}
	flags := command.PersistentFlags()
	flags.StringVar(&d.config.Port, "port", "", "the radio's serial `PORT`")
	flags.IntVar(&d.config.Rate, "baud", 0, "try this `RATE` first (default: 57600, and then every other)")
	flags.StringVar(&d.number, "number", "", "the radio's own `NUMBER`, which short numbers need")
	flags.BoolVar(&d.trace, "trace", false, "show the traffic on standard error")
	command.AddCommand(
		&cobra.Command{Use: "ports", Short: "List the serial ports", Args: cobra.NoArgs, Run: func(*cobra.Command, []string) {
			for _, name := range port.List() {
				d.conclude(map[string]any{"port": name}, "%s", name)
			}
		}},
		&cobra.Command{Use: "status", Short: "Show the radio's model, group, signal, battery and position", Args: cobra.NoArgs, RunE: d.withRadio(d.printStatus)},
		&cobra.Command{Use: "select GROUP", Short: "Change the radio's talkgroup", Args: oneArgument("GROUP"), RunE: d.withRadio(d.selectGroup)},
		d.sendCommand(), d.callCommand(), d.listenCommand(), d.consoleCommand(), d.berCommand(), d.surveyCommand(),
	)
	return command
}

func (d *driving) lasting(command *cobra.Command) *cobra.Command {
	command.Flags().DurationVar(&d.length, "for", 0, "stop after this `TIME`, such as 30s (default: at Ctrl-C)")
	return command
}

// withRadio runs a command once the radio answers.
func (d *driving) withRadio(run func(context.Context, []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) (err error) {
		if d.config.Port == "" {
			return errors.New("give the radio's --port; pdtctl radio ports lists them")
		} else if d.config.Rate != 0 {
			err = checkRate(d.config.Rate, at.Rates)
		}
		if err == nil {
			d.config.Own, err = cable.OwnAddress(d.number)
		}
		if err != nil {
			return err
		}
		return failing(func(ctx context.Context, args []string) error {
			d.events = make(chan station.Event, 4096)
			d.cable = cable.New(d.config, func(e station.Event) {
				if len(d.events) < cap(d.events) {
					d.events <- e
				}
			})
			d.cable.Start()
			defer d.finish()
			if err := d.connect(ctx); err != nil {
				return err
			}
			return run(ctx, args)
		})(command, args)
	}
}

// finish prints what came while the command ended, since a message may be among it.
func (d *driving) finish() {
	d.cable.Close()
	for d.printTraffic(); len(d.events) > 0; {
		if e := <-d.events; e.Cause != station.Unplugged {
			d.printEvent(e)
		}
	}
}

func (d *driving) connect(ctx context.Context) error {
	// The second sweep wakes a radio that has been told to be quiet.
	const sweeps = 2
	for ctx.Err() == nil {
		switch s := d.cable.Status(); {
		case s.Link == host.Ready:
			return nil
		case s.Fault != nil, s.Sweeps >= sweeps:
			return s.Trouble()
		}
		d.printTraffic()
		time.Sleep(10 * time.Millisecond)
	}
	return errors.New("interrupted before the radio answered")
}

// follow prints the radio's events until a step says that it is done. That is also called with an empty
// event, several times a second.
func (d *driving) follow(ctx context.Context, step func(station.Event) (done bool)) error {
	tick := time.NewTicker(50 * time.Millisecond)
	defer tick.Stop()
	for {
		var e station.Event
		select {
		case <-ctx.Done():
			return ctx.Err()
		case e = <-d.events:
			d.printEvent(e)
		case <-tick.C:
		}
		d.printTraffic()
		d.printTrouble()
		done := step(e)
		if err := d.out.Flush(); err != nil || done {
			return err
		}
	}
}

// watch follows the radio for as long as the user has asked. An interrupt is a proper end.
func (d *driving) watch(ctx context.Context, step func(station.Event) (done bool)) error {
	if d.length > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, d.length)
		defer cancel()
	}
	if err := d.follow(ctx, step); ctx.Err() == nil {
		return err
	}
	return nil
}

func (d *driving) printTrouble() {
	trouble := ""
	if s := d.cable.Status(); s.Link != host.Ready {
		trouble = "the radio does not answer; waiting for it"
	}
	if trouble != d.trouble {
		fmt.Fprintln(d.errOut, "pdtctl:", cmp.Or(trouble, "the radio is back"))
	}
	d.trouble = trouble
}

func (d *driving) printEvent(e station.Event) {
	if d.console {
		return
	}
	event := &sim.Event{Event: e, Who: "radio"}
	if e.Src != 0 {
		event.From = service.Profile.Label(e.Src, false)
	}
	if e.Dst != 0 {
		event.To = service.Profile.Label(e.Dst, e.Group)
	}
	h := report.FromSim(event)
	if h.Simulated = d.cable.Status().Emulated; e.Kind == station.Status {
		h.Value = &e.Value
	}
	d.conclude(h, "%s", h.Line())
}

func (d *driving) printTraffic() {
	if !d.trace && !d.console {
		return
	}
	for _, line := range d.cable.Traffic(d.traced, d.trace) {
		text := map[bool]string{true: "> ", false: "< "}[line.Sent] + report.Printable(line.Text)
		if d.traced = line.ID; d.console {
			d.conclude(map[string]any{"event": "traffic", "sent": line.Sent, "text": line.Text}, "%s", text)
		} else {
			fmt.Fprintln(d.errOut, line.At.Format("15:04:05.000"), text)
		}
	}
}

// radioKeys are a promise to scripts: add, never change. What the radio does not tell is left out.
type radioKeys struct {
	Event     string   `json:"event"`
	Port      string   `json:"port"`
	Baud      int      `json:"baud"`
	Maker     string   `json:"maker"`
	Model     string   `json:"model"`
	Firmware  string   `json:"firmware"`
	Group     string   `json:"group,omitempty"`
	LevelDBm  *float64 `json:"level_dbm,omitempty"`
	BERClass  *int     `json:"ber_class,omitempty"`
	Noise     *int     `json:"noise,omitempty"`
	Battery   *int     `json:"battery,omitempty"`
	Lat       *float64 `json:"lat,omitempty"`
	Lon       *float64 `json:"lon,omitempty"`
	Simulated bool     `json:"simulated"`
}

func (d *driving) printStatus(context.Context, []string) error {
	s := d.cable.Status()
	k := radioKeys{"radio", s.Port, s.Rate, s.Maker, s.Model, s.Firmware, "", s.LevelDBm, s.BERClass, s.Noise, s.Battery, nil, nil, s.Emulated}
	d.cable.With(func(r *host.Radio) {
		if group := r.State().Selected; group != 0 {
			_, k.Group = at.ID(group, true)
		}
	})
	if p := s.Position; p != nil {
		k.Lat, k.Lon = new(report.Round(p.Lat, 6)), new(report.Round(p.Lon, 6))
	}
	var text strings.Builder
	for _, row := range [][2]string{
		{"Port", fmt.Sprint(s.Port, " at ", s.Rate, " baud")}, {"Maker", s.Maker}, {"Model", s.Model}, {"Firmware", s.Firmware}, {"Group", k.Group},
		{"Level", known(s.LevelDBm, func(dBm float64) string { return fmt.Sprint(dBm, " dBm") })}, {"Bit errors", known(s.BERClass, at.DescribeBER)},
		{"Battery", known(s.Battery, at.DescribeBattery)}, {"Position", known(s.Position, func(p content.Position) string { return report.Coordinates(p.Lat, p.Lon) })},
	} {
		fmt.Fprintf(&text, "%-11s %s\n", row[0], cmp.Or(report.Printable(row[1]), "not told"))
	}
	d.conclude(k, "%s", strings.TrimSpace(text.String()))
	return nil
}

func known[T any](value *T, write func(T) string) string {
	if value == nil {
		return ""
	}
	return write(*value)
}
