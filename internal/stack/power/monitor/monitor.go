// Package monitor follows one direction of a power data carrier without taking part: its PDUs, and the
// texts, files and positions that pass in the clear.
package monitor

import (
	"encoding/binary"
	"time"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/content"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

const (
	// maxFlows bounds what is remembered of senders.
	maxFlows = 256
	// forgetAfter is the silence that ends every transmission.
	forgetAfter = 8 * time.Second
)

// Event is a PDU, or with none something that was delivered.
type Event struct {
	At time.Duration
	// Slot counts from 1. It is 0 on the uplink, whose bursts do not tell.
	Slot, Colour uint8
	Uplink       bool
	link.Heard
	pdu.Parties
	Text     string
	Position *pdu.Position
	// File is the name of one that is complete, and Size its length or that of other data.
	File string
	Size int
}

// lane is a logical channel: the slots that P_PROTECT has given to one address, or all the others.
type lane struct {
	reader     link.Reader
	enciphered bool
}

type flow struct {
	gatherer link.Gatherer
	joiner   link.Joiner
	file     content.File
	last     *link.Packet
	lastAt   time.Duration
}

// Monitor is for one carrier.
type Monitor struct {
	Width burst.Width
	Emit  func(Event)

	slot     int
	at       time.Duration
	lanes    [4]*lane
	owners   [4]pdu.Address
	shortLCs [4]burst.ShortLCs
	flows    map[pdu.Parties]*flow
}

// Take takes a burst that decoded. The slots since the last one count as lost, where they have been in use.
func (m *Monitor) Take(at time.Duration, b *burst.Burst) {
	slots := m.Width.Slots()
	if m.flows == nil || at-m.at > forgetAfter || len(m.flows) > maxFlows {
		*m = Monitor{Width: m.Width, Emit: m.Emit, at: at, flows: map[pdu.Parties]*flow{}}
	}
	for steps := (at - m.at + m.Width.SlotTime()/2) / m.Width.SlotTime(); steps > 0; steps-- {
		if m.slot = (m.slot + 1) % slots; steps > 1 && m.lanes[m.slot] != nil {
			m.read(m.lanes[m.slot], Event{At: at, Colour: b.Colour, Uplink: b.Uplink}, nil)
		}
	}
	e := Event{At: at, Colour: b.Colour, Uplink: b.Uplink}
	if m.at = at; !b.Uplink {
		m.slot = int(b.Slot) % slots
		e.Slot = uint8(m.slot + 1)
		frame := (at - time.Duration(m.slot)*m.Width.SlotTime() + m.Width.SlotTime()/2) / burst.FrameTime
		if message, whole := m.shortLCs[m.slot].Add(uint32(frame), b.CACH); whole && message != 0 {
			data := binary.BigEndian.AppendUint32(nil, message)
			m.emit(e, link.Heard{PDU: pdu.ParseShortLC(data), Bytes: data})
		}
	}
	if b.Type == burst.Idle {
		m.lanes[m.slot], m.owners[m.slot] = nil, 0
		return
	}
	if b.Type == burst.OneCSBK {
		if p, ok := pdu.ParseControl(b.Payload[:burst.BlockBytes]).(*pdu.Protect); ok && p.To != m.owners[m.slot] {
			m.lanes[m.slot], m.owners[m.slot] = nil, p.To
		}
	}
	m.read(m.lane(), e, b)
}

func (m *Monitor) lane() *lane {
	for slot, l := range m.lanes {
		if l != nil && m.owners[slot] == m.owners[m.slot] {
			m.lanes[m.slot] = l
			return l
		}
	}
	m.lanes[m.slot] = &lane{}
	return m.lanes[m.slot]
}

func (m *Monitor) read(l *lane, e Event, b *burst.Burst) {
	heard, ended := l.reader.Read(m.Width, b)
	if b != nil && b.Type != burst.Data {
		l.enciphered = b.Type.Enciphered()
	}
	for _, h := range heard {
		if _, unknown := h.PDU.(*pdu.Unknown); unknown && l.enciphered {
			h.PDU = &pdu.Enciphered{Unknown: pdu.Unknown{Data: h.Bytes}}
		}
		m.emit(e, h)
	}
	if ended != nil {
		m.deliver(e, ended)
	}
}

func (m *Monitor) emit(e Event, h link.Heard) {
	e.Heard = h
	if blocks, ok := h.PDU.(*pdu.Blocks); ok {
		e.Parties = blocks.Of.Parties
	}
	for _, f := range pdu.Fields(h.PDU, h.Bytes) {
		if address, ok := f.Value.(pdu.Address); ok && f.Name == "SADDR" {
			e.From = address
		} else if ok {
			e.To = address
		}
	}
	switch p := h.PDU.(type) {
	case *pdu.Clear:
		for parties := range m.flows { // the next call numbers its fragments afresh
			if parties.To == p.To || parties.From == p.To {
				delete(m.flows, parties)
			}
		}
	case *pdu.Ack:
		if p.Reason == pdu.Authenticated {
			e.From = 0 // it is a code
		}
	case *pdu.Ahoy:
		if p.Reverse {
			e.Parties = pdu.Parties{To: pdu.KILLI, From: p.To}
		}
	}
	m.Emit(e)
}

func (m *Monitor) deliver(e Event, t *link.Transmission) {
	f, p := m.flows[t.Parties], t.Whole()
	if f == nil {
		f = &flow{}
		m.flows[t.Parties] = f
	}
	if t.Format == pdu.Confirmed {
		p = f.gather(t)
	}
	if p == nil || p.Seal != nil || p.Format == pdu.Response || p.Format != pdu.Confirmed && p.IsCopyOf(f.last) && e.At-f.lastAt < forgetAfter {
		return
	}
	f.last, f.lastAt, e.Parties = p, e.At, p.Parties
	switch position, located := pdu.ParsePosition(p.Data); {
	case p.Format != pdu.UDT:
		datagram := f.joiner.Add(p)
		port, payload, ok := content.Payload(datagram)
		switch {
		case !ok:
			e.Size = len(datagram)
		case port == content.TextPort:
			e.Text = string(payload)
		case port != content.FilePort:
			e.Size = len(payload)
		case f.file.Add(payload):
			e.File, e.Size = f.file.Name, len(f.file.Data)
		}
	case p.Content == pdu.Unicode:
		e.Text = content.Text(p.Data)
	case p.Content == pdu.NMEA && located:
		e.Position = &position
	}
	if e.Text != "" || e.Size != 0 || e.Position != nil {
		m.Emit(e)
	}
}

// gather starts afresh where it has missed a fragment, which a party to the call never does.
func (f *flow) gather(t *link.Transmission) *link.Packet {
	answer, p := f.gatherer.Add(t)
	if answer == pdu.OutOfSequence {
		_, p = f.gatherer.Add(t)
	}
	return p
}
