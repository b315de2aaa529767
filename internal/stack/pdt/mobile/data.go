package mobile

import (
	"encoding/binary"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// settleTime lets the called parties reach the channel before circuit data starts.
	settleTime = time.Second
	// dataPort is the UDP port of IP calls.
	dataPort = 5020
)

// transfer is the radio's end of a data call.
type transfer struct {
	m       *Mobile
	call    *call
	startAt time.Duration

	// size is that of the data being sent, and zero once the outcome has been told.
	size   int
	sender *service.Sender
	chunks [][]byte

	receiver service.Receiver
	sink     service.Sink
}

func (m *Mobile) wrapIP(host, data []byte) []byte {
	return content.UDP(content.RadioIP(m.Address), binary.BigEndian.Uint32(host), dataPort, data)
}

// load takes the caller's data, if there is any.
func (t *transfer) load(data []byte) {
	parties, cipher := t.call.grant.Parties, t.m.sendingCipher()
	switch t.size += len(data); {
	case data == nil:
	case parties.Dst == service.IP:
		t.sender = service.NewSender(service.Datagram{Parties: parties, SAP: pdu.SAPIP, Data: data})
	case t.call.mode == service.Packet:
		t.sender = service.NewSender(service.NewDatagram(parties, data, cipher))
	case cipher != nil:
		t.chunks = slices.AppendSeq(t.chunks, slices.Chunk(data, service.ChunkBytes-security.SealOverhead))
	default:
		t.chunks = slices.AppendSeq(t.chunks, slices.Chunk(data, service.ChunkBytes))
	}
}

// Stream adds data to the circuit data call that the radio has made, and reports whether there was room.
func (m *Mobile) Stream(data []byte) bool {
	c := m.call
	if c == nil || c.mode != service.Circuit || c.grant.Src != m.Address || len(c.chunks)*service.ChunkBytes+len(data) > service.MaxDataBytes {
		return false
	}
	c.load(slices.Clone(data))
	return true
}

// fill gives a slot its next bursts.
func (t *transfer) fill(slot burst.Slot) {
	c, now := t.call, t.m.now
	queue := &c.outgoing[slot-1]
	switch {
	case len(*queue) > 0 || c.leaveAt != 0:
	case c.grant.Src == service.Programmer:
		if b, ok := t.m.nextReply(&c.program); ok {
			*queue = append(*queue, b)
		}
	case t.size == 0:
	case t.sender != nil:
		if b, ok := t.sender.Next(now); ok {
			*queue = append(*queue, b)
		} else if over, sent := t.sender.Outcome(); over && sent {
			t.conclude(station.Sent, c.mode.Cause())
		} else if over {
			t.conclude(station.Refused, station.NoAnswer)
		}
	case len(t.chunks) == 0:
		t.conclude(station.Sent, c.mode.Cause())
	case now >= t.startAt:
		chunk := service.NewDatagram(c.grant.Parties, t.chunks[0], t.m.sendingCipher())
		*queue, t.chunks = chunk.Chunk(), t.chunks[1:]
	}
}

func (t *transfer) conclude(kind station.Kind, cause station.Cause) {
	e := t.call.event(kind, cause)
	e.Value, t.size = t.size, 0
	t.m.emit(e)
}

func (t *transfer) hearData(r *link.Received) {
	c, m := t.call, t.m
	if c.grant.Src == m.Address {
		if t.sender != nil {
			t.sender.Hear(r)
		}
		return
	}
	if c.program.sender != nil {
		c.program.sender.Hear(r)
	}
	ack, d := t.receiver.Hear(r)
	if ack != nil && !c.grant.Group {
		c.outgoing[c.grant.Slot-1] = []burst.Burst{*ack}
	}
	if d == nil {
		return
	} else if c.grant.Src == service.Programmer {
		m.takeProgram(c, d)
		return
	}
	// A group's grant does not tell packet data from circuit data.
	if _, confirmed := pdu.SequenceOf(r.Header.Body); confirmed {
		t.sink.Add(d, service.Packet, m.Cipher)
		t.sink.Flush(m.emit)
	} else {
		t.sink.Add(d, service.Circuit, m.Cipher)
	}
}

// close reports what the end of the call leaves untold.
func (t *transfer) close(cause station.Cause) {
	if t.sink.Flush(t.m.emit); t.size > 0 {
		t.conclude(station.Refused, cause)
	}
}
