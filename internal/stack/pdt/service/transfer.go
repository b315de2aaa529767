package service

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// MaxDataBytes bounds what one data call carries.
	MaxDataBytes = 4096
	// maxPacketBytes leaves room for IP and UDP headers, or a seal.
	maxPacketBytes = MaxDataBytes + 64

	// fragmentBytes fills eight confirmed blocks at rate 3/4.
	fragmentBytes = 124
	// ChunkBytes fills two unconfirmed ones.
	ChunkBytes = 32

	sequences    = 8
	maxTries     = 16
	groupCopies  = 6
	responseWait = 6 * burst.FrameTime
)

// Datagram is a whole packet, or one chunk of circuit data. Sealed data has the proprietary SAP.
type Datagram struct {
	pdu.Parties
	SAP  pdu.SAP
	Data []byte
}

// NewDatagram returns data as it is sent, sealed where there is a cipher.
func NewDatagram(parties pdu.Parties, data []byte, cipher *security.EndToEnd) Datagram {
	if cipher != nil {
		return Datagram{parties, pdu.SAPProprietary, cipher.Seal(data)}
	}
	return Datagram{parties, pdu.SAPShortData, data}
}

// Fits reports whether a call in a mode can carry the datagram.
func (d *Datagram) Fits(mode Mode) bool {
	const saps = 16
	return mode.IsData() && d.SAP < saps && len(d.Data) > 0 && len(d.Data) <= map[Mode]int{Packet: maxPacketBytes, Circuit: fragmentBytes}[mode]
}

// Open returns the user's data.
func (d *Datagram) Open(cipher *security.EndToEnd) ([]byte, bool) {
	switch d.SAP {
	case pdu.SAPProprietary:
		return cipher.Open(d.Src, d.Data)
	case pdu.SAPIP:
		return content.ReadUDP(d.Data)
	default:
		return d.Data, true
	}
}

// Chunk builds a chunk of circuit data, which is never acknowledged or sent again.
func (d *Datagram) Chunk() []burst.Burst {
	header := &pdu.PacketHeader{Common: pdu.Common{SAP: d.SAP}, Parties: d.Parties}
	return must(encoder.Packet(header, burst.RateThreeQuarters, pdu.Whole(d.Data)))
}

// Sender sends a packet over one hop, a fragment at a time, until each is acknowledged. A group
// cannot acknowledge, so it gets several copies. A receiver keeps the good blocks of every copy.
type Sender struct {
	Datagram
	fragments    [][]byte
	index, tries int
	queue        []burst.Burst
	retryAt      time.Duration
	failed       bool
	// first counts the fragments that went before in the same call.
	first int
	// labelled sends the header of GA/T 1366 table D.3, twice (figure D.2).
	labelled bool
}

// NewSender starts a transfer.
func NewSender(d Datagram) *Sender {
	return &Sender{Datagram: d, fragments: slices.Collect(slices.Chunk(d.Data, fragmentBytes))}
}

// Outcome reports whether the transfer is over, and whether all of it went.
func (s *Sender) Outcome() (over, sent bool) {
	return s.failed || s.index == len(s.fragments), !s.failed
}

// Next returns the burst for this frame, if there is one.
func (s *Sender) Next(now time.Duration) (b burst.Burst, ok bool) {
	if len(s.queue) == 0 && s.Group && s.tries == groupCopies {
		s.advance()
	}
	if over, _ := s.Outcome(); over {
		return b, false
	}
	if len(s.queue) == 0 {
		if s.failed = s.tries == maxTries && now >= s.retryAt; s.failed || now < s.retryAt {
			return b, false
		}
		s.load()
	}
	if b, s.queue = s.queue[0], s.queue[1:]; !s.Group {
		s.retryAt = now + responseWait
	}
	return b, true
}

func (s *Sender) load() {
	count, common := s.first+s.index, pdu.Common{Confirmed: true, SAP: s.SAP}
	plain := &pdu.PacketHeader{Common: common, Parties: s.Parties}
	header, sequence := pdu.Header(plain), &plain.Sequence
	if s.labelled {
		const labelMask, transactions = 0xFFF, 16
		labelled := &pdu.LabelledHeader{
			Common: common, Group: s.Group, DstLabel: uint16(s.Dst & labelMask), SrcLabel: uint16(s.Src & labelMask), Transaction: uint8((count + 1) % transactions),
		}
		header, sequence = labelled, &labelled.Sequence
	}
	sequence.Send, sequence.Resync = uint8(count%sequences), count == 0
	sequence.Fragment = flag(s.index == len(s.fragments)-1, pdu.LastFragment)
	s.queue = must(encoder.Packet(header, burst.RateThreeQuarters, pdu.Whole(s.fragments[s.index])))
	if sequence.Full = s.tries == 0; !sequence.Full {
		s.queue[0] = must(encoder.DataHeader(header))
	}
	if s.tries++; s.labelled {
		s.queue = slices.Insert(s.queue, 0, s.queue[0])
	}
}

func (s *Sender) advance() { s.index, s.tries, s.queue, s.retryAt = s.index+1, 0, nil, 0 }

// Hear takes a PDU from the other end.
func (s *Sender) Hear(r *link.Received) {
	h, ok := r.Body.(*pdu.ResponseHeader)
	if over, _ := s.Outcome(); ok && !over && s.tries > 0 && h.Dst == s.Src && int(h.Status) == (s.first+s.index)%sequences {
		s.advance()
	}
}

// Receiver is the other end of a call's Senders, or of circuit data.
type Receiver struct {
	data  []byte
	count int
}

// Hear takes a PDU. It returns the acknowledgement to send, and the datagram that the PDU completes.
func (v *Receiver) Hear(r *link.Received) (ack *burst.Burst, whole *Datagram) {
	if r.Packet == nil {
		return nil, nil
	}
	d := &Datagram{Data: r.Packet.Data}
	s, confirmed := pdu.SequenceOf(r.Header.Body)
	if h, addressed := r.Header.Body.(*pdu.PacketHeader); addressed {
		if d.Parties, d.SAP = h.Parties, h.SAP; !confirmed {
			return nil, d
		}
	} else if !confirmed {
		return nil, nil
	}
	if int(s.Send) == v.count%sequences && s.Resync == (v.count == 0) && len(v.data)+len(d.Data) <= maxPacketBytes {
		if v.data, v.count = append(v.data, d.Data...), v.count+1; s.Fragment&pdu.LastFragment != 0 {
			whole, d.Data, v.data = d, v.data, nil
		}
	}
	if v.count == 0 || int(s.Send) != (v.count-1)%sequences {
		return nil, nil
	}
	const acknowledged = 1
	return new(must(encoder.DataHeader(&pdu.ResponseHeader{
		Common: pdu.Common{SAP: d.SAP}, Parties: pdu.Parties{Src: d.Dst, Dst: d.Src}, Type: acknowledged, Status: s.Send,
	}))), whole
}

// Sink gathers what a data call brings to a terminal.
type Sink struct {
	event station.Event
	data  []byte
}

// Add takes a packet or a chunk.
func (s *Sink) Add(d *Datagram, mode Mode, cipher *security.EndToEnd) {
	s.event = station.Event{Kind: station.Data, Cause: mode.Cause(), Parties: d.Parties}
	s.event.Encrypted = d.SAP == pdu.SAPProprietary
	if data, ok := d.Open(cipher); !ok {
		s.event.Kind, s.event.Cause = station.Unreadable, station.NoKey
	} else if len(s.data) < MaxDataBytes {
		s.data = append(s.data, data...)
	}
}

// Flush reports what has come, if anything has.
func (s *Sink) Flush(emit func(station.Event)) {
	if s.event.Kind != "" {
		s.event.Text, s.event.Value = string(s.data), len(s.data)
		emit(s.event)
	}
	*s = Sink{}
}
