package mesh

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/latest"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
	"pdtdesk/internal/stack/mesh/transfer"
)

const (
	firstNodes = 12
	// rowsKept bounds each list, and samplesKept the seconds of the charts.
	rowsKept, samplesKept = 400, 60
	// stepBudget is the most that one turn of the window spends on the mesh. Past it, the mesh runs slow.
	stepBudget = 60 * time.Millisecond
)

// happening is a row of the events.
type happening struct {
	id   int64
	at   time.Duration
	node rrc.Serial
	text string
	// notable is set for all that is not routine.
	notable, bad bool
}

// sniffed is one thing that a node sent: a block, a MIB or a message of RRC.
type sniffed struct {
	id      int64
	at      time.Duration
	to      string
	block   *mac.Block
	message rrc.Message
	mib     []byte
}

// sample is one second of traffic. Its delay is negative with no packet.
type sample struct{ kbps, delayMs float64 }

// run is a mesh, and all that has been seen of it. It outlasts a change of language or theme.
type run struct {
	*meshsim.Mesh
	speed    float64
	paused   bool
	selected *meshsim.Station
	layout   meshsim.Layout

	count int64
	// notable and routine are kept apart, as are the two below, so that the second does not push the first out.
	notable, routine []happening
	// sent and system are the selected node's.
	sent, system []sniffed
	samples      []sample
	tally        meshsim.Tally
	// parcels has each node's latest text or file.
	parcels map[*meshsim.Station]*transfer.Outgoing
}

// model is what the parts of the screen share.
type model struct {
	*run
	desk *desk.Desk
	// views go with the stations.
	views     []node.Status
	steppedAt time.Time
}

// restart keeps the link's settings.
func (m *model) restart(nodes int, layout meshsim.Layout, config meshsim.Config) {
	r := &run{speed: 1, layout: layout, parcels: map[*meshsim.Station]*transfer.Outgoing{}}
	if m.run != nil {
		r.speed = m.speed
	}
	config.Seed++
	config.Tell, config.Sniff = r.tell, r.sniff
	config.Arrive = func(at *meshsim.Station, a transfer.Arrival) { r.arrive(m.desk, at, a) }
	r.Mesh = meshsim.New(config)
	_ = r.Lay(nodes, layout) // the choices are within the limit
	r.selected = r.Stations[0]
	m.run, m.desk.Kept["mesh"] = r, r
	m.look()
}

func (m *model) look() {
	m.views = m.views[:0]
	for _, s := range m.Stations {
		m.views = append(m.views, s.Status())
	}
}

func (m *model) view(s *meshsim.Station) *node.Status { return &m.views[s.Serial-1] }

// step runs the mesh up to the present.
func (m *model) step() {
	start := time.Now()
	passed := min(start.Sub(m.steppedAt), time.Second/2)
	m.steppedAt = start
	for end := m.Now() + time.Duration(float64(passed)*m.speed); !m.paused && m.Now() < end; {
		if m.Step(); m.Now()%time.Second == 0 {
			m.sample()
		}
		if m.Now()%mac.Frame == 0 && time.Since(start) > stepBudget {
			break
		}
	}
	m.look()
}

func (r *run) sample() {
	s := sample{float64(r.Tally.Bytes-r.tally.Bytes) * 8 / 1000, -1}
	if timed := r.Tally.Timed - r.tally.Timed; timed > 0 {
		s.delayMs = float64((r.Tally.Delay - r.tally.Delay).Milliseconds()) / float64(timed)
	}
	r.samples, r.tally = latest.Append(r.samples, samplesKept, s), r.Tally
}

func (r *run) choose(s *meshsim.Station) {
	if s != r.selected {
		r.selected, r.sent, r.system = s, nil, nil
	}
}

func (r *run) note(h happening) {
	r.count++
	if h.id, h.at = r.count, r.Now(); h.notable {
		r.notable = latest.Append(r.notable, rowsKept, h)
	} else {
		r.routine = latest.Append(r.routine, rowsKept, h)
	}
}

func (r *run) tell(e node.Event) {
	if e.Kind != node.Signalled {
		if h := describeEvent(e); h.text != "" {
			r.note(h)
		}
	} else if r.count++; r.selected != nil && e.Node == r.selected.Serial {
		r.sent = latest.Append(r.sent, rowsKept, sniffed{id: r.count, at: e.Time, to: nameOf(e.Peer), message: e.Message})
	}
}

func (r *run) sniff(now time.Duration, from *meshsim.Station, b *mac.Burst) {
	if from != r.selected {
		return
	}
	add := func(list *[]sniffed, s sniffed) {
		r.count++
		s.id, s.at = r.count, now
		*list = latest.Append(*list, rowsKept, s)
	}
	if b.MIB != nil {
		add(&r.system, sniffed{mib: b.MIB})
	}
	for i := range b.Blocks {
		if block := &b.Blocks[i]; block.RNTI == mac.SystemRNTI {
			add(&r.system, sniffed{block: block})
		} else {
			add(&r.sent, sniffed{block: block, to: "RNTI " + block.RNTI.String()})
		}
	}
}

// arrive keeps each file in the data folder, under a name that is new.
func (r *run) arrive(d *desk.Desk, at *meshsim.Station, a transfer.Arrival) {
	if a.Name == "" {
		r.note(happening{node: at.Serial, notable: true, text: words.F("Text from %s: %s", nameOf(a.From), report.Printable(strings.Join(strings.Fields(string(a.Data)), " ")))})
		return
	}
	r.note(happening{node: at.Serial, notable: true, text: words.F("File from %s: %s, %d bytes", nameOf(a.From), report.Printable(a.Name), len(a.Data))})
	path := filepath.Join(d.DataDir, "mesh", time.Now().Format("20060102-150405.000-")+filepath.Base(a.Name))
	d.Go(func() func() {
		err := os.MkdirAll(filepath.Dir(path), 0o750)
		if err == nil {
			err = os.WriteFile(path, a.Data, 0o600)
		}
		return func() {
			if d.Fail(words.T("The file cannot be saved"), err); err == nil {
				d.Notify(words.F("Saved %s", path))
			}
		}
	})
}

func nameOf(s rrc.Serial) string { return words.F("Node %d", uint32(s)) }

func stamp(at time.Duration) string { return fmt.Sprintf("%.3f", at.Seconds()) }
