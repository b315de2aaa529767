// Package rrc holds the mesh's RRC messages (6.3), in unaligned PER. Their module is son-rrc.asn.
package rrc

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
)

// MaxNodes is maxTotalNodeNum, and the number of radio frames in a multiframe.
const MaxNodes = 32

// Serial is a nodeSN.
type Serial uint32

func (s Serial) String() string { return fmt.Sprintf("%08X", uint32(s)) }

// ResourceBlocks gives each value of a bandwidth.
var ResourceBlocks = [...]int{6, 15, 25, 50, 75, 100}

// Channel is a message's class.
type Channel int

// The channels: the BCCH on the BCH and on the TCH, and the DCCH.
const (
	BCH Channel = iota
	BCCH
	DCCH
)

// Message is a pointer to one of this package's.
type Message interface {
	Name() string
	layout(*bits.Fields)
}

// MIB is SonMasterInformationBlock. Each enumerated value is its index.
type MIB struct {
	Bandwidth, Frame, Mode, Version, Node, Nodes, AntennaPorts, Power, MACI, Identity int
}

// SIB1 carries a segment of the network layer's route advert.
type SIB1 struct {
	Sequence, Segment int
	Last              bool
	Advert            []byte
}

// SIB2 is a node's view of its subnet.
type SIB2 struct {
	Cycle, Node, Sequence int
	Leaving               bool
	Subnet                Subnet
	Own, Master           Serial
	Frames                *[MaxNodes]Frame
	Added                 *Added
}

// Added is what the procedures need in SIB2, and the draft's module lacks.
type Added struct {
	Identity int
	Change   *Change
}

// Cell tells one subnet from another. Its frequency is in units of 100 kHz.
type Cell struct{ PCI, Frequency int }

// Subnet is the sender's cell, or with LeaveAt the one that it will join.
type Subnet struct {
	Cell
	LeaveAt *Time
}

// Time is an ActiveTime.
type Time struct{ Cycle, Subframe int }

// Change is ParameterChangeInfo.
type Change struct {
	Frequency, Bandwidth, PCI *int
	At                        *Time
}

// Frame is who holds one radio frame.
type Frame struct {
	Fixed   *Fixed
	Dynamic *Dynamic
}

// Fixed is a member. Rate is its dataArrivalRate, which is given only within one hop.
type Fixed struct {
	Metric int
	Rate   *int
	Serial Serial
}

// Dynamic is a claim within one hop.
type Dynamic struct {
	Node     int
	Conflict bool
}

// Access names a node that joins, and its neighbour in the subnet.
type Access struct{ Accessing, Accessed Serial }

// Request is SonRRCConnectionRequest.
type Request struct {
	Frame int
	Access
}

// Confirm is SonRRCConnectionConfirm.
type Confirm Request

// Reject is SonRRCConnectionReject. The only cause that is defined is 0, congestion.
type Reject struct {
	Access
	Cause int
}

// Reconfigure is SonRRCConnectionReconfigurationRequest.
type Reconfigure struct{ Change }

// Name is the short one.
func (*MIB) Name() string { return "MIB" }

// Name is the short one.
func (*SIB1) Name() string { return "SIB1" }

// Name is the short one.
func (*SIB2) Name() string { return "SIB2" }

// Name is the short one.
func (*Request) Name() string { return "ConnectionRequest" }

// Name is the short one.
func (*Confirm) Name() string { return "ConnectionConfirm" }

// Name is the short one.
func (*Reject) Name() string { return "ConnectionReject" }

// Name is the short one.
func (*Reconfigure) Name() string { return "ReconfigurationRequest" }

// envelope lays out a message with the choices that lead to it.
func envelope(channel Channel, m *Message) bits.Layout {
	return func(f *bits.Fields) {
		choices := [...][]Message{BCH: {&MIB{}}, BCCH: {&SIB1{}, &SIB2{}}, DCCH: {&Request{}, &Reject{}, &Confirm{}, &Reconfigure{}}}[channel]
		index := 0
		for i, choice := range choices {
			if *m != nil && (*m).Name() == choice.Name() {
				index = i
			}
		}
		if channel != BCH {
			first(f, "messageClassExtension")
			f.Ranged("c1", 0, 7, &index)
		}
		if index >= len(choices) {
			f.Fail(fmt.Errorf("c1 is %d: %w", index, ErrUnknown))
			return
		} else if *m == nil {
			*m = choices[index]
		}
		(*m).layout(f)
	}
}

// ChannelOf returns a message's class.
func ChannelOf(m Message) Channel {
	switch m.(type) {
	case *MIB:
		return BCH
	case *SIB1, *SIB2:
		return BCCH
	}
	return DCCH
}

// Encode fails only for a value out of its range.
func Encode(m Message) ([]byte, error) {
	limit := 512
	if s, ok := m.(*SIB1); ok {
		limit = 8 + len(s.Advert)
	}
	return envelope(ChannelOf(m), &m).Marshal(limit)
}

// Decode passes over whatever follows the message.
func Decode(channel Channel, data []byte) (m Message, err error) {
	if err = envelope(channel, &m).Decode(data); err != nil {
		return nil, err
	}
	return m, nil
}

// Inspect returns a message as this version writes it, and its fields.
func Inspect(m Message) ([]byte, []bits.Field) {
	data, _ := Encode(m) // one out of range has fewer fields
	return data, envelope(ChannelOf(m), &m).Inspect(data)
}
