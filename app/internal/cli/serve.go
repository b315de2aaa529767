package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/sim/scenario"
)

// openSeats is how many a class has that has no roster.
const openSeats = 120

type serving struct {
	*session
	config                               class.Config
	listen, roster, link, linkCode, pcap string
	seatsGiven                           bool
}

// classFolder is beside the database.
func (s *session) classFolder() string {
	if s.dbPath != "" {
		return filepath.Join(filepath.Dir(s.dbPath), record.Folder)
	}
	return filepath.Join(options.DataDir(), record.Folder)
}

func (s *session) serveCommand() *cobra.Command {
	v := &serving{session: s}
	command := &cobra.Command{
		Use:   "serve",
		Short: "Host a class: an emulated network that trainees join from their own laptops",
		Long: "Host a class. The first line gives its address and its code, and the rest tell what happens in it.\n" +
			"Started again on the same port, it goes on with the same class. Nothing is transmitted.",
		Example: "  pdtctl serve --listen 0.0.0.0:4310 --roster class.xlsx --scenario first-call --start-at 12\n" +
			"  pdtctl serve --listen 0.0.0.0 --prefix 329 --link 192.168.1.20 --link-code 12345678",
		Args: v.checkUsage,
		RunE: failing(v.run),
	}
	flags := command.Flags()
	flags.StringVar(&v.listen, "listen", fmt.Sprint(class.Loopback, ":", class.Port), "the `HOST:PORT` to listen on; 0.0.0.0 opens the class to the LAN, and port 0 picks a free one")
	flags.StringVar(&v.config.Scenario, "scenario", "", "the network or the drill: a built-in `NAME`, or a file (default classroom)")
	flags.StringVar(&v.roster, "roster", "", "give a seat to each radio of this contact `FILE`")
	flags.IntVar(&v.config.Roster.Open, "seats", openSeats, "let `N` trainees join who are on no roster; none by default with --roster")
	flags.IntVar(&v.config.Roster.Prefix, "prefix", 0, "move the network's numbers to this `PREFIX`, from 328 to 806")
	flags.IntVar(&v.config.StartAt, "start-at", 1, "start the drill once `N` trainees have registered")
	flags.BoolVar(&v.config.Fresh, "new", false, "start a new class, with a new code")
	flags.StringVar(&v.link, "link", "", "link this exchange to the host at `ADDRESS`")
	flags.StringVar(&v.linkCode, "link-code", "", "that host's link `CODE`")
	flags.StringVar(&v.pcap, "pcap", "", "write the link's RTP to a new `FILE`")
	return command
}

func (v *serving) checkUsage(command *cobra.Command, args []string) (err error) {
	v.seatsGiven = command.Flags().Changed("seats")
	if v.config.Host, v.config.Port, err = class.ParseAddress(v.listen); err != nil {
		return err
	}
	switch v.config.Host = cmp.Or(v.config.Host, class.Everywhere); {
	case (v.link == "") != (v.linkCode == ""):
		return errors.New("--link and --link-code go together")
	case v.config.Roster.Open < 0 || v.config.Roster.Open > scenario.MaxSeats:
		return fmt.Errorf("--seats runs from 0 to %d", scenario.MaxSeats)
	case v.config.StartAt < 1:
		return errors.New("--start-at is at least 1")
	}
	return cobra.NoArgs(command, args)
}

func (v *serving) readRoster() error {
	if v.roster == "" {
		return nil
	}
	flags := v.config.Roster
	listed, err := class.ReadRoster(v.roster)
	if listed.Prefix = cmp.Or(flags.Prefix, listed.Prefix); v.seatsGiven {
		listed.Open = flags.Open
	}
	v.config.Roster = listed
	return err
}

func (v *serving) run(ctx context.Context, _ []string) (err error) {
	if err := v.readRoster(); err != nil {
		return err
	}
	if v.pcap != "" {
		file, err := os.OpenFile(v.pcap, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		if err != nil {
			return err
		}
		defer file.Close()
		v.config.Capture = file
	}
	lines := newPrinter(v.session)
	v.config.Folder, v.config.Tell = v.classFolder(), func(e *record.Entry) { v.tell(lines, e) }
	host, err := class.Hold(v.config)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, host.Close()) }()
	v.announce(host.Status())
	if err := v.out.Flush(); err != nil {
		return err
	}
	defer lines.start()()
	if v.link != "" {
		if err := host.Link(v.link, v.linkCode); err != nil {
			return err
		}
		peer := host.Status().Peer
		lines.add(map[string]any{"event": "linked", "address": peer.Address, "prefix": peer.Prefix}, fmt.Sprintf("Linked to the network %d at %s.", peer.Prefix, peer.Address))
	}
	<-ctx.Done()
	return nil
}

func (v *serving) announce(s *class.Status) {
	v.conclude(struct {
		Event    string `json:"event"`
		Address  string `json:"address"`
		Code     string `json:"code"`
		LinkCode string `json:"link_code"`
		Record   string `json:"record"`
		Resumed  bool   `json:"resumed"`
	}{"listening", s.Addresses[0], s.Code, s.LinkCode, s.Record, s.Resumed},
		"Listening on %s with the code %s. Another host links with %s.", strings.Join(s.Addresses, " and "), s.Code, s.LinkCode)
	if s.Resumed {
		fmt.Fprintln(v.errOut, "The last class on this port goes on, with its seats and its roster. --new starts another.")
	}
	if !s.Open {
		fmt.Fprintln(v.errOut, "Only this computer can join. --listen 0.0.0.0 opens the class to the LAN.")
	}
}

func (*serving) tell(lines *printer, e *record.Entry) {
	switch {
	case e.Event != nil:
		lines.add(e.Event, e.Event.Line())
	case e.Presence != nil:
		p := e.Presence
		lines.add(map[string]any{"event": "trainee", "number": p.Number, "name": p.Name, "change": p.Change}, strings.Join(strings.Fields(p.Number+" "+p.Name+" "+p.Change), " "))
	case e.Mark != nil:
		m := e.Mark
		lines.add(map[string]any{"event": "mark", "number": m.Number, "name": m.Name, "task": m.Task + 1, "outcome": m.Outcome, "seconds": report.Round(m.Seconds, 1)},
			fmt.Sprintf("%s task %d: %s", strings.TrimSpace(m.Number+" "+m.Name), m.Task+1, m.Outcome))
	}
}
