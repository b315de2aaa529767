package exchange

import (
	"errors"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// ErrSignal means that the other exchange has sent what cannot be acted on.
var ErrSignal = errors.New("bad signal")

// Signal is one message between two exchanges. GA/T 1364 was not available, so these are this project's own.
type Signal struct {
	Kind signalKind
	// Serial pairs a reply with its request.
	Serial int    `json:",omitzero"`
	Call   callID `json:",omitzero"`

	Setup  service.Setup `json:",omitzero"`
	Reason pdu.Reason    `json:",omitzero"`
	Cause  station.Cause `json:",omitzero"`

	Voice    pdu.Voice           `json:",omitzero"`
	Stream   uint32              `json:",omitzero"`
	Alias    *pdu.AliasPart      `json:",omitzero"`
	Position *pdu.TalkerPosition `json:",omitzero"`

	Message  *service.Message  `json:",omitzero"`
	Datagram *service.Datagram `json:",omitzero"`
	Lane     uint8             `json:",omitzero"`

	Groups            map[numbering.Address]Group `json:",omitzero"`
	Radio             numbering.Address           `json:",omitzero"`
	Account           *Account                    `json:",omitzero"`
	AirKey            *security.Key               `json:",omitzero"`
	Challenge, Answer []byte                      `json:",omitzero"`
	Verdict           security.Verdict            `json:",omitzero"`
}

type signalKind string

const (
	groupsSignal signalKind = "groups"
	replySignal  signalKind = "reply"
	postSignal   signalKind = "post"

	setupSignal     signalKind = "setup"
	progressSignal  signalKind = "progress"
	connectedSignal signalKind = "connected"
	aliveSignal     signalKind = "alive"
	releaseSignal   signalKind = "release"
	talkSignal      signalKind = "talk"
	embedSignal     signalKind = "embed"
	quietSignal     signalKind = "quiet"
	revokeSignal    signalKind = "revoke"
	dataSignal      signalKind = "data"

	enquireSignal   signalKind = "enquire"
	challengeSignal signalKind = "challenge"
	verifySignal    signalKind = "verify"
	arrivedSignal   signalKind = "arrived"
	leftSignal      signalKind = "left"
	returnedSignal  signalKind = "returned"
)

// callID names a call at both exchanges. A group's has no area or serial, so two that start at once become one.
type callID struct {
	Group        numbering.Address `json:",omitzero"`
	Data         bool              `json:",omitzero"`
	Area, Serial int               `json:",omitzero"`
}

// check refuses what could not be put on the air.
func (s *Signal) check() error {
	encodes := func(lc pdu.LinkControl) bool {
		_, err := link.Superframe(lc, nil)
		return err == nil
	}
	switch {
	case s.Message != nil:
		if err := s.Message.Check(); err != nil {
			return err
		}
	case s.Kind == postSignal:
		return fault.New(ErrSignal, "the other exchange has sent a damaged %s", s.Kind)
	}
	if s.Setup.Mode > service.Circuit || s.Setup.TwoSlots && s.Setup.Mode != service.Circuit || s.Radio > numbering.MaxAddress ||
		len(s.Challenge) > service.MaxMessageBytes || !encodes(&s.Voice) || !encodes(&pdu.Voice{CallOptions: s.Setup.CallOptions, Parties: s.Setup.Parties}) ||
		s.Alias != nil && !encodes(s.Alias) || s.Position != nil && !encodes(s.Position) {
		return fault.New(ErrSignal, "the other exchange has sent a damaged %s", s.Kind)
	}
	return nil
}
