package monitor

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// Event is a *PDU, *Call, *Message, *Position or *Site. It never changes once emitted.
type Event interface {
	Where() Place
}

// Place says when and where something was heard.
type Place struct {
	Time time.Duration
	// Freq is in hertz, and an offset from the centre where that is unknown.
	Freq    int64
	Slot    burst.Slot
	Profile *profile.Profile
}

// Where returns the place of an event.
func (p Place) Where() Place { return p }

// PDU is one PDU, whatever its check.
type PDU struct {
	*link.Received
	Freq    int64
	Profile *profile.Profile
	// Content is set on the block that completes a text or a position.
	Content content.Content
}

// Where returns the place of the PDU.
func (p *PDU) Where() Place { return Place{p.Time, p.Freq, p.Slot, p.Profile} }

// Call runs from its grant to its release where the grant was heard, and else is one transmission.
type Call struct {
	Place
	pdu.Parties
	End time.Duration

	Emergency, Encrypted, Broadcast bool
	// Data marks a packet data call.
	Data bool
	// LateEntry means that the call was already running when it was first heard.
	LateEntry bool
	// Heard is false for a call that is known only by its grant.
	Heard bool
	// Channel is zero where no grant was heard.
	Channel numbering.Channel
	// Talker is the last one, once Heard.
	Talker Talker
	// Talkers lists who spoke, in order of first speaking.
	Talkers []numbering.Address
	// Alias is the caller's own name for itself.
	Alias  string
	Speech []Transmission
}

// Message is a text, or a status where Text is empty.
type Message struct {
	Place
	pdu.Parties
	Text   string
	Status uint16
}

// Position is where a radio said it was.
type Position struct {
	Place
	Src numbering.Address
	content.Position
}

// Site is a control channel that has identified itself.
type Site struct {
	Place
	System     numbering.SystemCode
	Colour     uint8
	Restricted bool
}
