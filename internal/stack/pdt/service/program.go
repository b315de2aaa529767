package service

import (
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Programmer is the gateway that programs radios. They take OTAP from no other address.
var Programmer = Profile.Gateway("OTAPVI")

// The values of POL_FMT (GA/T 1366 table D.1).
const pollBinary, pollStatus = 0x0, 0xA

// VersionPoll asks a radio for the hash of its settings (GA/T 1366 D.2).
type VersionPoll struct {
	// Group is zero for those that were sent to the radio alone.
	Group numbering.Address
	// Whole asks for a UDT, where an acknowledgement would hold only 24 bits.
	Whole bool
}

// Ahoy returns the poll as it is sent.
func (p VersionPoll) Ahoy(radio numbering.Address) *pdu.Ahoy {
	ahoy := &pdu.Ahoy{Service: pdu.DataPoll, Flag: true, Options: pollStatus, Parties: pdu.Parties{Src: Programmer, Dst: radio}}
	if p.Whole {
		ahoy.Options = pollBinary
	}
	if p.Group != 0 {
		ahoy.Src = p.Group
	}
	return ahoy
}

// ReadVersionPoll returns the poll that an ahoy makes. Known is false for a format that has no answer.
func ReadVersionPoll(a *pdu.Ahoy) (p VersionPoll, known bool) {
	if p.Whole = a.Options == pollBinary; a.Src != Programmer {
		p.Group = a.Src
	}
	return p, p.Whole || a.Options == pollStatus
}

// NewBinary returns a few bytes as a message for the control channel.
func NewBinary(parties pdu.Parties, data []byte) Message {
	return Message{Parties: parties, Format: Binary, Payload: pdu.Whole(data)}
}

// OTAPBytes encodes a message that this project's stations have built.
func OTAPBytes(m *otap.Message) []byte { return must(m.Encode()) }

// NewOTAP returns the sender of an OTAP message. Before is that of the last one in the same call, or nil.
func NewOTAP(parties pdu.Parties, m *otap.Message, before *Sender) *Sender {
	s := NewSender(Datagram{parties, pdu.SAPUDT, OTAPBytes(m)})
	if s.labelled = parties.Group; before != nil {
		s.first = before.first + len(before.fragments)
	}
	return s
}
