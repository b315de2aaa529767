package station

import (
	"time"

	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Event is something that a radio, a relay, a wired terminal or the exchange reports.
type Event struct {
	Time time.Duration
	Kind Kind
	// Parties are those of a call or a message. Otherwise Src is who the event is about.
	pdu.Parties
	pdu.CallOptions
	Cause Cause
	// Site is an LAI, and zero for none.
	Site    uint16
	Channel numbering.Channel
	Text    string
	// Value is a status, a power in dBm, a count or a number of hops, by the kind.
	Value    int
	Position *content.Position
	// Call numbers the exchange's calls from 1.
	Call int
	// Record is set on Call and Message events: it is what a monitor of the downlink should report.
	Record monitor.Event
}

// Kind is the kind of an event. Scenarios and scripts rely on these words.
type Kind string

// The kinds of event.
const (
	Registering   Kind = "registering"
	Registered    Kind = "registered"
	Deregistered  Kind = "deregistered"
	Authenticated Kind = "authenticated"
	OutOfService  Kind = "out-of-service"
	Alive         Kind = "alive"
	Refused       Kind = "refused"
	Done          Kind = "done"

	Requested  Kind = "requested"
	Queued     Kind = "queued"
	Alerting   Kind = "alerting"
	Ringing    Kind = "ringing"
	Forwarded  Kind = "forwarded"
	Connected  Kind = "connected"
	Included   Kind = "included"
	HandedOver Kind = "handed-over"
	Ended      Kind = "ended"

	PTTGranted  Kind = "ptt-granted"
	PTTDenied   Kind = "ptt-denied"
	PTTRevoked  Kind = "ptt-revoked"
	PTTReleased Kind = "ptt-released"
	Talker      Kind = "talker"
	Heard       Kind = "heard"
	Unreadable  Kind = "unreadable"
	Power       Kind = "power"

	Sent     Kind = "sent"
	Received Kind = "received"
	Status   Kind = "status"
	Alarm    Kind = "alarm"
	CallBack Kind = "call-back"
	Position Kind = "position"
	Located  Kind = "located"
	Data     Kind = "data"
	// BeiDou is a message that has gone by satellite, from one user's card to another's.
	BeiDou Kind = "beidou"

	Stunned   Kind = "stunned"
	Revived   Kind = "revived"
	Killed    Kind = "killed"
	Regrouped Kind = "regrouped"

	Programming Kind = "programming"
	Programmed  Kind = "programmed"
	Verified    Kind = "verified"

	Fault    Kind = "fault"
	Cleared  Kind = "cleared"
	Report   Kind = "report"
	Audit    Kind = "audit"
	Linked   Kind = "linked"
	Topology Kind = "topology"

	Call    Kind = "call"
	Message Kind = "message"
)

// Kinds returns every kind of event.
func Kinds() []Kind {
	return []Kind{
		Registering, Registered, Deregistered, Authenticated, OutOfService, Alive, Refused, Done,
		Requested, Queued, Alerting, Ringing, Forwarded, Connected, Included, HandedOver, Ended,
		PTTGranted, PTTDenied, PTTRevoked, PTTReleased, Talker, Heard, Unreadable, Power,
		Sent, Received, Status, Alarm, CallBack, Position, Located, Data, BeiDou,
		Stunned, Revived, Killed, Regrouped, Programming, Programmed, Verified,
		Fault, Cleared, Report, Audit, Linked, Topology, Call, Message,
	}
}
