package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/explain"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/transfer"
)

const (
	maxMeshSeconds = 24 * 3600
	drainTime      = 3 * time.Minute
)

// meshRun is a run of pdtctl mesh sim.
type meshRun struct {
	*session
	config                   meshsim.Config
	nodes                    int
	seconds, rate            float64
	failAt, cutAt, mendAt    float64
	layout, pcap, text, file string
	together                 bool

	mesh *meshsim.Mesh
	// parcels go from the first node to the last, once there is a route.
	parcels []transfer.Arrival
	sending []*transfer.Outgoing
}

func (s *session) meshSimCommand() *cobra.Command {
	r := &meshRun{session: s}
	command := &cobra.Command{
		Use: "sim", Short: "Run nodes over a simulated link, with traffic between them",
		Long: "Run nodes over a simulated link. Each sends acknowledged packets to another, and the queues then drain.\n" +
			"The physical layer and the forwarding are stand-ins. Nothing is transmitted.",
		Example: "  pdtctl mesh sim --nodes 32 --seconds 60 --loss 0.2\n  pdtctl mesh sim --nodes 4 --pcap mesh.pcap\n  pdtctl mesh sim --seconds 150 --cut 20 --mend 40",
		Args:    r.checkUsage, RunE: failing(r.run),
	}
	flags := command.Flags()
	flags.IntVar(&r.nodes, "nodes", 8, "how many, `N`; a subnet takes 32")
	flags.Float64Var(&r.seconds, "seconds", 30, "the simulated time, `S`")
	flags.Float64Var(&r.config.Loss, "loss", 0, "the share of bursts that is lost, `P`, such as 0.2")
	flags.Uint64Var(&r.config.Seed, "seed", 1, "the `N` that decides everything random")
	flags.StringVar(&r.pcap, "pcap", "", "write a `FILE` for Wireshark, with ciphering off")
	flags.StringVar(&r.layout, "layout", string(meshsim.Grid), "the `LAYOUT`: grid, chain or cluster")
	flags.Float64Var(&r.rate, "rate", 16, "what each node sends, in `KB/S` of bits")
	flags.IntVar(&r.config.Retransmits, "harq", mac.MaxRetransmits, "how often HARQ may send a block again, `N`, from 0 to 3")
	flags.BoolVar(&r.config.CountOn, "count-on", false, "have PDCP's HFN count on, where the draft holds it at 1")
	flags.BoolVar(&r.together, "together", false, "switch all on at once (default: each as the subnet reaches it)")
	flags.Float64Var(&r.failAt, "fail-master", 0, "stop the master at this second, `S`")
	flags.Float64Var(&r.cutAt, "cut", 0, "cut the mesh in two at this second, `S`")
	flags.Float64Var(&r.mendAt, "mend", 0, "mend the cut at this second, `S`")
	flags.StringVar(&r.text, "text", "", "send this `TEXT` from the first node to the last")
	flags.StringVar(&r.file, "file", "", "send this `FILE` from the first node to the last")
	return command
}

func (r *meshRun) checkUsage(command *cobra.Command, args []string) error {
	within := func(most float64, values ...float64) bool {
		return !slices.ContainsFunc(values, func(v float64) bool { return !(v >= 0 && v <= most) })
	}
	switch r.layout = strings.ToLower(r.layout); {
	case r.nodes < 1 || r.nodes > meshsim.MaxStations:
		return fmt.Errorf("--nodes runs from 1 to %d, of which a subnet takes 32", meshsim.MaxStations)
	case r.seconds == 0 || !within(maxMeshSeconds, r.seconds):
		return fmt.Errorf("--seconds is over 0, and %d at most", maxMeshSeconds)
	case !within(r.seconds, r.failAt, r.cutAt, r.mendAt):
		return errors.New("--fail-master, --cut and --mend are within --seconds")
	case !within(1, r.config.Loss):
		return errors.New("--loss is a share from 0 to 1, such as 0.2")
	case !within(20_000, r.rate):
		return errors.New("--rate runs from 0 to 20000")
	case !within(mac.MaxRetransmits, float64(r.config.Retransmits)):
		return errors.New("--harq runs from 0 to 3")
	case !slices.Contains(meshsim.Layouts, meshsim.Layout(r.layout)):
		return errors.New("--layout takes grid, chain or cluster")
	case r.nodes == 1 && r.text+r.file != "":
		return errors.New("--text and --file need two nodes")
	}
	return cobra.NoArgs(command, args)
}

func (r *meshRun) run(ctx context.Context, _ []string) error {
	if r.text != "" {
		r.parcels = append(r.parcels, transfer.Arrival{Data: []byte(r.text)})
	}
	if r.file != "" {
		data, err := meshsim.ReadFile(r.file)
		if err != nil {
			return err
		}
		r.parcels = append(r.parcels, transfer.Arrival{Name: filepath.Base(r.file), Data: data})
	}
	if r.config.Tell, r.config.Arrive = r.printEvent, r.printArrival; r.pcap == "" {
		return r.simulate(ctx)
	}
	file, err := os.Create(r.pcap)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	capture := meshsim.NewCapture(buffered, time.Now())
	r.config.Sniff, r.config.Clear = capture.Add, true
	err = r.simulate(ctx)
	return cmp.Or(capture.Err, buffered.Flush(), file.Close(), err)
}

func (r *meshRun) simulate(ctx context.Context) error {
	m := meshsim.New(r.config)
	if err := m.Lay(r.nodes, meshsim.Layout(r.layout)); err != nil {
		return err
	}
	r.mesh = m
	for i, s := range m.Stations {
		if r.together {
			s.SwitchOn()
		}
		if r.nodes > 1 {
			m.AddFlow(meshsim.Flow{From: s, To: m.Stations[(i+r.nodes/2)%r.nodes], LCID: node.Reliable, Rate: r.rate, Size: 500})
		}
	}
	var err error
	length := time.Duration(r.seconds * float64(time.Second))
	m.RunUntil(length, func() bool {
		err = cmp.Or(ctx.Err(), r.act())
		return err != nil
	})
	if err != nil && ctx.Err() == nil {
		return err
	}
	for _, f := range m.Flows {
		f.Rate = 0
	}
	running := func(o *transfer.Outgoing) bool { return !o.Done && !o.Failed }
	m.RunUntil(drainTime, func() bool { return ctx.Err() != nil || !m.Census().Busy && !slices.ContainsFunc(r.sending, running) })
	return r.finish()
}

// act takes the steps that are due.
func (r *meshRun) act() error {
	m := r.mesh
	due := func(at *float64) bool {
		is := *at > 0 && m.Now().Seconds() >= *at
		if is {
			*at = 0
		}
		return is
	}
	if i := slices.IndexFunc(m.Stations, (*meshsim.Station).IsMaster); i >= 0 && due(&r.failAt) {
		m.Stations[i].Fail()
	}
	if due(&r.cutAt) {
		m.Cut(true)
	}
	if due(&r.mendAt) {
		m.Cut(false)
	}
	first, last := m.Stations[0], m.Stations[r.nodes-1]
	for len(r.sending) < len(r.parcels) && first.Reaches(last.Serial) {
		p := r.parcels[len(r.sending)]
		o, err := first.Transfers.Start(last.Serial, p.Name, p.Data)
		if err != nil {
			return err
		}
		r.sending = append(r.sending, o)
	}
	return nil
}

// meshEvent's JSON keys are a promise.
type meshEvent struct {
	Event string  `json:"event"`
	T     float64 `json:"t"`
	Node  uint32  `json:"node"`
	Peer  uint32  `json:"peer,omitempty"`

	ID        *int   `json:"id,omitempty"`
	Frames    *int   `json:"frames,omitempty"`
	Name      string `json:"name,omitempty"`
	Hex       string `json:"hex,omitempty"`
	Text      string `json:"text,omitempty"`
	Bytes     int    `json:"bytes,omitempty"`
	Identical *bool  `json:"identical,omitempty"`
}

func (r *meshRun) print(e meshEvent, detail string) {
	if e.T = report.Round(r.mesh.Now().Seconds(), 3); e.Peer != 0 {
		detail = fmt.Sprint("node ", e.Peer, "  ", detail)
	}
	r.conclude(e, "%s", strings.TrimRight(fmt.Sprintf("%9.3f  node %-2d  %-18s  %s", e.T, e.Node, e.Event, report.Printable(detail)), " "))
}

func (r *meshRun) printEvent(e node.Event) {
	shown, detail := meshEvent{Event: string(e.Kind), Node: uint32(e.Node), Peer: uint32(e.Peer)}, ""
	switch status := r.mesh.Stations[e.Node-1].Status; e.Kind {
	case node.Signalled:
		shown.Name, shown.Hex, detail = e.Message.Name(), report.FromMesh(explain.Message(e.Message)).Hex, e.Message.Name()
	case node.Deployed, node.Joined:
		shown.ID = new(status().ID)
		detail = fmt.Sprint("in frame ", *shown.ID)
	case node.FramesChanged:
		shown.Frames = new(bits.OnesCount32(status().Dynamic))
		detail = fmt.Sprint(*shown.Frames, " dynamic")
	case node.Full:
		detail = "it cannot join: the subnet has 32 nodes"
	}
	r.print(shown, detail)
}

func (r *meshRun) printArrival(at *meshsim.Station, a transfer.Arrival) {
	e := meshEvent{Event: "message", Node: uint32(at.Serial), Peer: uint32(a.From), Text: string(a.Data)}
	if a.Name == "" {
		r.print(e, e.Text)
		return
	}
	e.Event, e.Text, e.Name, e.Bytes, e.Identical = "file", "", a.Name, len(a.Data), new(bytes.Equal(a.Data, r.parcels[len(r.parcels)-1].Data))
	r.print(e, fmt.Sprintf("%s, %d bytes, identical: %t", e.Name, e.Bytes, *e.Identical))
}

func (r *meshRun) finish() error {
	census := r.mesh.Census()
	result := struct {
		Event      string `json:"event"`
		Joined     int    `json:"joined"`
		Masters    int    `json:"masters"`
		Sent       int    `json:"sent"`
		Delivered  int    `json:"delivered"`
		Disordered int    `json:"disordered"`
		Refused    int    `json:"refused"`
		Malformed  int    `json:"malformed"`
		Collisions int    `json:"collisions"`
	}{Event: "result", Joined: census.Joined, Masters: census.Masters, Collisions: r.mesh.Collisions}
	for _, f := range r.mesh.Flows {
		result.Sent, result.Delivered, result.Refused = result.Sent+f.Sent, result.Delivered+f.Delivered+f.Disordered, result.Refused+f.Refused
		result.Disordered, result.Malformed = result.Disordered+f.Disordered, result.Malformed+f.From.Malformed
	}
	r.conclude(result, "Joined: %d of %d. Masters: %d. Packets: %d sent, %d delivered, %d out of order, %d refused by a full buffer.",
		result.Joined, r.nodes, result.Masters, result.Sent, result.Delivered, result.Disordered, result.Refused)
	if len(r.sending) < len(r.parcels) || slices.ContainsFunc(r.sending, func(o *transfer.Outgoing) bool { return !o.Done }) {
		return errors.New("the text or the file did not reach the last node; give more --seconds, or less --loss")
	}
	return nil
}
