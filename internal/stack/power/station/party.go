package station

import (
	"math/rand/v2"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// Kind is what happened. Its text is the event's name in JSON.
type Kind string

// The kinds of event.
const (
	Registered    Kind = "registered"
	Refused       Kind = "refused"
	Deregistered  Kind = "deregistered"
	Authenticated Kind = "authenticated"
	KeyReceived   Kind = "key"
	Killed        Kind = "killed"
	Moved         Kind = "moved"
	Located       Kind = "located"
	GotMessage    Kind = "short-message"
	GotDatagram   Kind = "datagram"
)

// Event is something that a station did or received.
type Event struct {
	At   time.Duration
	Kind Kind
	// Who is the terminal that it happened at, or TSI.
	Who pdu.Address
	pdu.Parties
	Reason   pdu.Reason
	Data     []byte
	Position pdu.Position
}

// Delivery says where data goes, and how. Multicast is never confirmed.
type Delivery struct {
	To pdu.Address
	// Short sends a short message on the control channel, and Sealed encrypts from end to end.
	Group, Short, Unconfirmed, Sealed bool
	// Done, which may be nil, is told the outcome. For what is not confirmed, good means only sent.
	Done func(pdu.Reason)
}

// party is what a base station and a terminal have in common.
type party struct {
	// Counts are of its sending on traffic channels.
	Counts link.Counts

	address     pdu.Address
	now         time.Duration
	random      *rand.Rand
	report      func(Event)
	keys        map[pdu.Address]*keys.Key
	sealCounter uint32
	queued      int
	joiners     map[pdu.Address]*link.Joiner
	lastMessage map[pdu.Parties]Event
}

func newParty(address pdu.Address, random *rand.Rand, report func(Event)) party {
	return party{
		address: address, random: random, report: report, keys: map[pdu.Address]*keys.Key{},
		joiners: map[pdu.Address]*link.Joiner{}, lastMessage: map[pdu.Parties]Event{},
	}
}

func (p *party) tell(e Event) {
	e.At, e.Who = p.now, p.address
	p.report(e)
}

// shipment is data that has been cut up and sealed.
type shipment struct {
	Delivery
	packets []*link.Packet
}

// prepare checks data against every limit. The shipment's Done acts once.
func (p *party) prepare(d Delivery, from pdu.Address, data []byte) (*shipment, error) {
	h := pdu.Header{Format: pdu.Confirmed, Group: d.Group, Parties: pdu.Parties{To: d.To, From: from}}
	if d.Short {
		h.Format, h.Content, h.WantsAnswer = pdu.UDT, pdu.Unicode, !d.Group
	} else if d.Group || d.Unconfirmed {
		h.Format = pdu.Unconfirmed
	}
	packets, err := link.Fragments(h, data)
	switch {
	case err != nil:
		return nil, err
	case d.To == from || (d.To < pdu.FirstAddress || d.To > pdu.LastAddress) && !d.To.IsGateway() && (!d.Group || d.To != pdu.Everybody):
		return nil, fault.New(ErrRefused, "%v is not the address of another terminal or of a group", d.To)
	case d.Sealed && p.keys[pdu.E2EEDI] == nil:
		return nil, fault.New(ErrRefused, "there is no end-to-end key: the site does not enable encryption, or has not delivered it yet")
	case p.queued+len(data) > MaxQueued:
		return nil, fault.New(link.ErrLimit, "at most %d bytes may wait to be sent", MaxQueued)
	}
	for _, packet := range packets {
		if d.Sealed {
			p.sealCounter++
			packet.Data, packet.Seal = keys.Seal(p.keys[pdu.E2EEDI], h.Parties, p.sealCounter, packet.Data)
		}
	}
	done, over := d.Done, false
	p.queued += len(data)
	d.Done = func(r pdu.Reason) {
		if over {
			return
		}
		if over, p.queued = true, p.queued-len(data); done != nil {
			done(r)
		}
	}
	return &shipment{d, packets}, nil
}

func (s *shipment) sendOn(end *link.End, copies int) {
	for i, packet := range s.packets {
		end.Send(packet, copies, func(ok bool) {
			if !ok {
				s.Done(pdu.Unreachable)
			} else if i == len(s.packets)-1 {
				s.Done(pdu.Accepted)
			}
		})
	}
}

// accept reports what a packet completes. It fails on one that cannot be deciphered.
func (p *party) accept(packet *link.Packet) bool {
	opened := *packet
	if packet.Seal != nil {
		var ok bool
		if opened.Data, ok = keys.Open(p.keys[pdu.E2EEDI], packet.Parties, packet.Seal, packet.Data); !ok {
			return false
		}
	}
	if packet.Format == pdu.UDT {
		if !p.repeated(packet) {
			p.tell(Event{Kind: GotMessage, Parties: packet.Parties, Data: opened.Data})
		}
		return true
	}
	if p.joiners[packet.From] == nil {
		p.joiners[packet.From] = &link.Joiner{}
	}
	if datagram := p.joiners[packet.From].Add(&opened); datagram != nil {
		p.tell(Event{Kind: GotDatagram, Parties: packet.Parties, Data: datagram})
	}
	return true
}

// repeated takes the same short message again soon for a retry, since UDT has no sequence number.
func (p *party) repeated(packet *link.Packet) bool {
	last, known := p.lastMessage[packet.Parties]
	p.lastMessage[packet.Parties] = Event{At: p.now, Data: packet.Data}
	return known && p.now-last.At < 3*ackWait && string(last.Data) == string(packet.Data)
}

func (p *party) long() pdu.Long {
	return pdu.Long{High: uint16(p.random.IntN(1 << 15)), Low: p.random.Uint64()}
}
