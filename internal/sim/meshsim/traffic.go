package meshsim

import (
	"encoding/binary"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/transfer"
	"pdtdesk/internal/textfile"
)

// A flow's packet is its kind, the flow's number, its own, and when it was sent. A broadcast text follows its kind.
const (
	flowKind, textKind = 'F', 'T'
	flowHeader         = 17
	// MaxText is in bytes, and fits one packet.
	MaxText = 4000
)

// Flow is a steady stream of numbered packets, which its far end checks.
type Flow struct {
	From, To *Station
	LCID     int
	// Rate is in kb/s, and zero stops it. Size is a packet's, in bytes.
	Rate float64
	Size int

	// Sent counts what the sender took, and Refused what it had no room for. Delivered counts only those that came after every
	// earlier one that came, and Disordered the others, which are repeats or late.
	Sent, Refused, Delivered, Disordered int

	credit float64
	next   uint32
}

// Tally is all that the flows and the transfers have delivered.
type Tally struct {
	Bytes int
	// Delay is the sum over Timed packets.
	Timed int
	Delay time.Duration
}

type traffic struct {
	Flows []*Flow
	Tally Tally
}

// AddFlow starts one. It sends only while there is a route.
func (m *Mesh) AddFlow(f Flow) *Flow {
	f.Size = min(max(f.Size, flowHeader), node.MaxPacket)
	m.Flows = append(m.Flows, &f)
	return &f
}

func (m *Mesh) stepTraffic() {
	for _, s := range m.Stations {
		s.Transfers.Step(m.now)
	}
	for i, f := range m.Flows {
		if f.Rate == 0 || !f.From.Reaches(f.To.Serial) {
			continue
		}
		for f.credit += f.Rate * 1000 / 8 * mac.Frame.Seconds(); f.credit >= float64(f.Size); f.credit -= float64(f.Size) {
			p := make([]byte, f.Size)
			p[0] = flowKind
			binary.BigEndian.PutUint64(p[1:], uint64(i)<<32|uint64(f.Sent))
			binary.BigEndian.PutUint64(p[9:], uint64(m.now))
			if f.From.Send(f.To.Serial, f.LCID, p) == nil {
				f.Sent++
			} else {
				f.Refused++
			}
		}
	}
}

func (m *Mesh) deliver(at *Station, p node.Packet) {
	switch m.Tally.Bytes += len(p.Data); {
	case at.Transfers.Hear(p.From, p.Data), len(p.Data) == 0:
	case p.Data[0] == textKind:
		m.arrive(at, transfer.Arrival{From: p.From, Data: p.Data[1:]})
	case p.Data[0] == flowKind && len(p.Data) >= flowHeader && int(binary.BigEndian.Uint32(p.Data[1:])) < len(m.Flows):
		f, number := m.Flows[binary.BigEndian.Uint32(p.Data[1:])], binary.BigEndian.Uint32(p.Data[5:])
		if m.Tally.Timed, m.Tally.Delay = m.Tally.Timed+1, m.Tally.Delay+m.now-time.Duration(binary.BigEndian.Uint64(p.Data[9:])); number < f.next {
			f.Disordered++
		} else {
			f.Delivered, f.next = f.Delivered+1, number+1
		}
	}
}

func (m *Mesh) arrive(at *Station, a transfer.Arrival) {
	if m.Arrive != nil {
		m.Arrive(at, a)
	}
}

// Broadcast sends a text to everyone, once and unconfirmed.
func (s *Station) Broadcast(text string) error {
	if len(text) > MaxText {
		return fault.New(ErrLimit, "a text to everyone holds %d bytes at most", MaxText)
	}
	return s.Send(node.Everyone, node.Reliable, slices.Concat([]byte{textKind}, []byte(text)))
}

// ReadFile returns a file that the mesh can carry.
func ReadFile(path string) ([]byte, error) {
	data, err := textfile.ReadBytes(path, transfer.MaxSize)
	if err == nil && len(data) > transfer.MaxSize {
		return nil, fault.New(ErrLimit, "the mesh carries files of up to %d MB", transfer.MaxSize>>20)
	}
	return data, err
}
