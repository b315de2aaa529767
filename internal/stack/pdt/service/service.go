// Package service is what the two ends of the emulated air interface agree on, above the PDUs:
// options, messages, speech streams and data transfer. GB/T 34992 was not available, so DMR Tier III
// stands in for it, and the rest is this project's own.
package service

import (
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Profile is that of every emulated station.
var Profile = profile.PDT()

// DirectColour is the colour code of direct mode and of ad-hoc relays.
const DirectColour = 1

var encoder = link.Encoder{Codec: pdu.Codec{Profile: Profile}}

// The gateways.
var (
	PSTN      = Profile.Gateway("PSTNI")
	PABX      = Profile.Gateway("PABXI")
	IP        = Profile.Gateway("IPI")
	Uploads   = Profile.Gateway("SDMI")
	Registrar = Profile.Gateway("REGI")
	Diverter  = Profile.Gateway("DIVERTI")
	System    = Profile.Gateway("TSI")
	Stunner   = Profile.Gateway("STUNI")
	Auth      = Profile.Gateway("AUTHI")
	Killer    = Profile.Gateway("KILLI")
	Regrouper = Profile.Gateway("DGNAI")
)

// IsGateway reports whether an address leads out of the network, so that digits must follow it.
func IsGateway(address numbering.Address) bool {
	return address == PSTN || address == PABX || address == IP
}

// must suits what the stations build: their addresses and lengths were checked where they came in.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// CSBK builds a control PDU.
func CSBK(name string, body pdu.Body) burst.Burst { return must(encoder.Control(name, body)) }

// Ack builds an acknowledgement.
func Ack(name string, src, dst numbering.Address, reason pdu.Reason) burst.Burst {
	return CSBK(name, &pdu.Ack{Reason: reason, Parties: pdu.Parties{Src: src, Dst: dst}})
}

// Terminator builds the burst that ends a transmission, and that holds a channel between two.
func Terminator(voice *pdu.Voice) burst.Burst { return must(encoder.FullLC(burst.Terminator, voice)) }

// SingleBlock builds ten bytes that need no header.
func SingleBlock(data []byte) burst.Burst { return must(encoder.Opaque(burst.SingleBlockData, data)) }

// Tag is what an acknowledgement repeats of its request. A radio flips the request's flag for each
// new one, which tells it from a retry.
func Tag(r *pdu.Request) uint8 {
	if r.Flag {
		return uint8(r.Service)<<1 | 1
	}
	return uint8(r.Service) << 1
}

// The options of a Supplementary request.
const (
	AskFloor uint8 = iota + 1
	Include
	// ResumeGroup and ResumeIndividual take a call over to a new site.
	ResumeGroup
	ResumeIndividual
	SelectGroup
	AddGroup
	DropGroup
)

// The options of a CallAnswer.
const (
	Accept uint8 = iota
	Decline
)

// Resuming is the option of a registration after which the radio will repeat its last ordinary request.
const Resuming = 0x10

// Track is a class of request. Each is served in order, with a flag of its own, so one may overtake another.
type Track uint8

// The tracks. The options of a Cancel name the one whose request it gives up unanswered, if any.
const (
	NoTrack Track = iota
	OrdinaryTrack
	EmergencyTrack
	IncludeTrack
	RegistrationTrack
	Tracks
)

// TrackOf returns a request's track. One that can safely be served twice has none.
func TrackOf(r *pdu.Request) Track {
	setup, isCall := ReadSetup(r.Service, r.Options, r.Parties)
	status, isStatus := r.Status()
	switch supplementary := r.Service == pdu.Supplementary; {
	case r.Service == pdu.Cancel, r.Service == pdu.CallAnswer,
		supplementary && (r.Options == AskFloor || r.Options == ResumeGroup || r.Options == ResumeIndividual):
		return NoTrack
	case r.Service == pdu.Registration:
		return RegistrationTrack
	case supplementary && r.Options == Include:
		return IncludeTrack
	case isCall && setup.Emergency, isStatus && status == StatusAlarm:
		return EmergencyTrack
	default:
		return OrdinaryTrack
	}
}

// The commands of the reverse channel.
const (
	PowerUp uint8 = iota
	PowerDown
)

// Order is a command to a radio that the radio may ask the network to sign.
type Order string

// The orders.
const (
	Stun   Order = "stun"
	Revive Order = "revive"
	Kill   Order = "kill"
)

// Ahoy returns the order as it is sent.
func (o Order) Ahoy(radio numbering.Address) *pdu.Ahoy {
	ahoy := &pdu.Ahoy{Service: pdu.Supplementary, Flag: o == Revive, Parties: pdu.Parties{Src: Stunner, Dst: radio}}
	if o == Kill {
		ahoy.Src = Killer
	}
	return ahoy
}

// ReadOrder returns the order that an ahoy gives.
func ReadOrder(a *pdu.Ahoy) (Order, bool) {
	for _, order := range []Order{Stun, Revive, Kill} {
		if *order.Ahoy(a.Dst) == *a {
			return order, true
		}
	}
	return "", false
}
