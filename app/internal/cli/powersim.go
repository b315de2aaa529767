package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/grid"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/radio/powermodem"
	"pdtdesk/internal/radio/recording"
	"pdtdesk/internal/sim/powersim"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/content"
	power "pdtdesk/internal/stack/power/monitor"
	"pdtdesk/internal/stack/power/pdu"
	"pdtdesk/internal/stack/power/station"
	"pdtdesk/internal/storage"
	"pdtdesk/internal/textfile"
)

// registrationTime is how long the simulated terminals have to come into service.
const registrationTime = 2 * time.Minute

type powerRun struct {
	powerOutput
	config                          powersim.Config
	conditions                      powermodem.Conditions
	delivery                        station.Delivery
	width, baud                     int
	loss, seconds                   float64
	text, file, iq, profile, parity string
	encrypt, port, masterAddress    string

	network *powersim.Network
	tap     grid.Tap
	writer  *recording.Writer
}

func (s *session) powerSimCommand() *cobra.Command {
	r := &powerRun{powerOutput: powerOutput{session: s}, config: powersim.Default(burst.Narrow)}
	command := &cobra.Command{
		Use: "sim", Short: "Run a base station and its terminals through a simulated channel",
		Long: "Run a base station and its terminals, with every burst modulated and received. Once they have registered, a text or\n" +
			"a file goes to the first as packet data. With --port, its data port is bridged to the base station's in real time.\n" +
			"A PORT is tcp://127.0.0.1:N to listen on, pty for a new virtual serial port, or a serial port's name.",
		Example: "  pdtctl power sim --width 100 --text 合闸 --iq carrier.sigmf-meta\n  pdtctl power sim --width 50 --tdd --loss 0.1 --file firmware.bin\n" +
			"  pdtctl power sim --width 50 --port /dev/ttyUSB0 --baud 2400 --master tcp://127.0.0.1:2404",
		Args: r.checkUsage, RunE: failing(r.run),
	}
	f, c := command.Flags(), &r.config
	f.IntVar(&r.width, "width", 25, "the traffic carrier's width in `KHZ`: 25, 50 or 100")
	f.StringVar(&r.text, "text", "抄表测试 Meter test", "the `TEXT` to send")
	f.StringVar(&r.file, "file", "", "send a `FILE` in place of the text")
	f.StringVar(&r.iq, "iq", "", "record the traffic carrier's downlink to a new SigMF `FILE`")
	f.BoolVar(&c.TDD, "tdd", false, "share each carrier between the two directions")
	f.IntVar(&c.DownSlots, "down-slots", c.DownSlots, "the downlink slots of a wide TDD carrier: 1 to 3")
	f.IntVar(&c.Slots, "slots", 0, "the slots that a call takes (default: all)")
	f.IntVar(&c.Terminals, "terminals", c.Terminals, "the number of terminals")
	f.Uint64Var(&c.Seed, "seed", c.Seed, "the seed of the noise, the keys and the random access")
	f.Float64Var(&r.conditions.SNR, "snr", 30, "Es/N0 in `DB`")
	f.Float64Var(&r.conditions.OffsetHz, "offset", 0, "the frequency error in `HZ`")
	f.Float64Var(&r.conditions.Echo, "echo", powermodem.NoEcho, "the level in `DB` of an echo one symbol late; -30 is none")
	f.Float64Var(&r.loss, "loss", 0, "the `SHARE` of bursts that fade away")
	f.BoolVar(&r.delivery.Short, "short", false, "send the text as a short message on the control channel")
	f.BoolVar(&r.delivery.Group, "group", false, "multicast to every terminal")
	f.BoolVar(&r.delivery.Unconfirmed, "unconfirmed", false, "ask for no acknowledgement")
	f.StringVar(&r.encrypt, "encrypt", "none", "`WHAT` is encrypted, with stand-in ciphers: none, e2e or air")
	f.StringVar(&r.profile, "profile", "", "a `FILE` of sync words, in place of the stand-ins")
	f.StringVar(&r.port, "port", "", "bridge the first terminal's data `PORT`")
	f.StringVar(&r.masterAddress, "master", "tcp://127.0.0.1:0", "the base station's `PORT` for the bridge")
	f.IntVar(&r.baud, "baud", 9600, "the rate of a serial port, with 8 data bits")
	f.StringVar(&r.parity, "parity", "none", "its `PARITY`: none, even or odd")
	f.Float64Var(&r.seconds, "seconds", 0, "end the bridge after `N` seconds")
	f.BoolVar(&r.all, "all", false, allHelp)
	return command
}

func (r *powerRun) checkUsage(command *cobra.Command, args []string) error {
	c := &r.config
	c.Width, c.Start = burst.Width(r.width), time.Now()
	c.Slots, r.delivery.To, r.delivery.Sealed = cmp.Or(c.Slots, c.Width.Slots()), powersim.FirstTerminal, r.encrypt == "e2e"
	if r.encrypt == "air" {
		c.Security = pdu.OverTheAir
	}
	if r.delivery.Group {
		r.delivery.To = powersim.Group
	}
	r.parity = strings.ToLower(r.parity)
	_, knownParity := port.Parities[r.parity]
	switch air := r.conditions; {
	case !knownParity:
		return errors.New("--parity takes none, even or odd")
	case !slices.Contains([]string{"none", "e2e", "air"}, r.encrypt):
		return fmt.Errorf("--encrypt takes none, e2e or air, not %q", r.encrypt)
	case !(r.loss >= 0 && r.loss <= 1):
		return errors.New("--loss takes a share from 0 to 1")
	case !(air.SNR >= -20 && air.SNR <= 100 && air.Echo <= 0 && math.Abs(air.OffsetHz) <= 5000):
		return errors.New("--snr takes -20 to 100 dB, --echo at most 0 dB, and --offset -5000 to 5000 Hz")
	case !utf8.ValidString(r.text):
		return errors.New("--text must be UTF-8; send other bytes with --file")
	case r.port != "" && (r.delivery.Short || r.delivery.Group || r.file != ""):
		return errors.New("--port carries unicast packet data, so it cannot go with --short, --group or --file")
	}
	return cmp.Or(cobra.NoArgs(command, args), c.Check())
}

func (r *powerRun) run(ctx context.Context, _ []string) (err error) {
	c := &r.config
	if c.Profile, err = grid.LoadProfile(r.profile); err != nil {
		return err
	}
	var file []byte
	if r.file != "" {
		if file, err = textfile.ReadBytes(r.file, content.MaxFile); err != nil {
			return err
		}
	}
	if r.network, err = powersim.New(*c); err != nil {
		return err
	}
	if r.iq != "" {
		capture := recording.Capture{Rate: powermodem.Rate(c.Width), CentreHz: float64(c.Profile.Hz(c.Traffic)), Format: "cf32", Start: c.Start, Simulated: true}
		if r.writer, err = recording.Create(r.iq, capture); err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, r.writer.Close()) }()
	}
	n := r.network
	r.tap = grid.Tap{Profile: c.Profile, Emit: func(e power.Event, hz int64) { r.emit(e, hz, true) }}
	n.Conditions, n.Loss, n.Report, n.Watch = r.conditions, r.loss, r.tap.Report, func(s *powersim.Slot) {
		if r.tap.Watch(s); r.writer != nil && s.Traffic && !s.Uplink {
			_ = r.writer.WriteIQ(s.IQ) // Close returns the failure
		}
	}
	if r.port != "" {
		err = r.bridge(ctx)
	} else {
		err = r.deliver(ctx, file)
	}
	return cmp.Or(err, r.store(storage.Source{Name: "power sim", Simulated: true, Start: c.Start}))
}

func (r *powerRun) register(ctx context.Context) error {
	if !r.network.Until(registrationTime, func() bool { return r.network.InService() || ctx.Err() != nil }) {
		return fmt.Errorf("the terminals did not all register in %v of simulated time: the channel is too poor", registrationTime)
	}
	return ctx.Err()
}

func (r *powerRun) deliver(ctx context.Context, file []byte) error {
	n, arrived, over := r.network, 0, false
	err := r.register(ctx)
	if err != nil {
		return err
	}
	n.Report = func(e powersim.Event) {
		if r.tap.Report(e); e.Kind == powersim.GotText && string(e.Data) == r.text || e.Kind == powersim.GotFile && slices.Equal(e.Data, file) {
			arrived++
		}
	}
	start, outcome := n.Now, pdu.Unreachable
	if r.delivery.Done = func(reason pdu.Reason) { outcome, over = reason, true }; r.file != "" {
		err = n.SendFile(pdu.IPI, r.delivery, filepath.Base(r.file), file)
	} else {
		err = n.SendText(pdu.IPI, r.delivery, r.text)
	}
	if err != nil {
		return err
	}
	n.Until(24*time.Hour, func() bool { return over || ctx.Err() != nil })
	seconds, counts := (n.Now - start).Seconds(), n.Base.Counts
	n.Until(time.Second/4, func() bool { return false })
	r.conclude(map[string]any{"event": "result", "passed": arrived > 0, "arrived": arrived, "seconds": seconds, "blocks": counts.Blocks, "resent": counts.Resent},
		"Terminals reached: %d, in %.2f s of simulated time. Blocks sent again: %d of %d.", arrived, seconds, counts.Resent, counts.Blocks)
	if arrived == 0 {
		return cmp.Or(ctx.Err(), fmt.Errorf("the data did not arrive (%v): the channel is too poor", outcome))
	}
	return nil
}

func (r *powerRun) bridge(ctx context.Context) (err error) {
	b := &grid.Bridge{Network: r.network, Delivery: r.delivery, Lost: func(count int, reason pdu.Reason) {
		fmt.Fprintf(r.errOut, "%d bytes may not have crossed the link (%v).\n", count, reason)
	}}
	if b.Terminal, err = grid.OpenDataPort(r.port, r.baud, port.Parities[r.parity]); err != nil {
		return err
	}
	defer b.Terminal.Close()
	if b.Master, err = grid.OpenDataPort(r.masterAddress, r.baud, port.Parities[r.parity]); err != nil {
		return err
	}
	defer b.Master.Close()
	r.conclude(map[string]any{"event": "listening", "terminal": b.Terminal.Name, "master": b.Master.Name},
		"The terminal's data port is %s, and the base station's is %s. Ctrl-C ends the bridge.", b.Terminal.Name, b.Master.Name)
	if err = r.register(ctx); err != nil {
		return err
	}
	r.network.Report = func(e powersim.Event) {
		r.tap.Report(e)
		b.Report(e)
	}
	start := r.network.Now
	if err = b.Run(ctx, func() error {
		if r.seconds > 0 && (r.network.Now-start).Seconds() >= r.seconds {
			return io.EOF
		}
		return r.out.Flush()
	}); errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
