// Package relay is a node of a narrowband ad-hoc network (YJ/T 43.1 6.4.1.38, 6.4.1.39). Part 5 of
// that standard was not available, so the protocol is this project's own.
//
// Radios in direct mode send in slot 1 of a shared access channel, and nodes repeat to them in slot 2.
// Each node also has a channel of its own, with beacons and messages in slot 1 and speech in slot 2.
package relay

import (
	"math/rand/v2"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Config describes a node.
type Config struct {
	Address numbering.Address
	Access  numbering.Channel
	// Channels holds every node's own channel, and Index is this node's place among them.
	Channels []numbering.Channel
	Index    int
	PowerDBm float64
	Random   *rand.Rand
	Emit     func(station.Event)
}

// source is somewhere that a node listens: the access channel, or another node.
type source struct {
	channel numbering.Channel
	decoder *link.Decoder
	// beacon, levelDBm and heardAt are those of a node.
	beacon   beacon
	levelDBm float64
	heardAt  time.Duration
}

// Node is a station.
type Node struct {
	Config
	now      time.Duration
	on       bool
	position *content.Position

	access *source
	// peers is indexed like Channels, and nil at the node's own place.
	peers    []*source
	route    route
	beaconAt time.Duration

	speech speech
	mail   mail
}

// New returns a node that is switched off.
func New(config Config) *Node {
	n := &Node{Config: config, peers: make([]*source, len(config.Channels))}
	n.access = n.newSource(config.Access)
	for i, channel := range config.Channels {
		if i != config.Index {
			n.peers[i] = n.newSource(channel)
		}
	}
	return n
}

func (n *Node) newSource(channel numbering.Channel) *source {
	s := &source{channel: channel, heardAt: -peerPatience}
	s.decoder = link.NewDecoder(service.Profile, func(r *link.Received) { n.handle(s, r) })
	return s
}

func (n *Node) emit(e station.Event) {
	e.Time = n.now
	n.Emit(e)
}

// SetPower switches the node on or off.
func (n *Node) SetPower(on bool) {
	if on != n.on {
		n.on, n.route, n.speech, n.mail = on, n.alone(), speech{}, mail{toggle: n.mail.toggle}
	}
}

// SetPosition gives the node its own fix (6.4.1.29), or takes it away.
func (n *Node) SetPosition(position *content.Position) { n.position = position }

// SendPosition sends the node's fix to a radio or a group (6.4.1.30).
func (n *Node) SendPosition(to dial.Party) {
	if !n.on {
		n.emit(station.Event{Kind: station.Refused, Cause: station.PowerOff})
		return
	}
	if n.position != nil {
		if m, err := service.NewPosition(pdu.Parties{Src: n.Address, Dst: to.Address, Group: to.Group}, *n.position, n.now); err == nil {
			n.mail.toggle = !n.mail.toggle
			m.Toggle = n.mail.toggle
			n.take(&m)
			n.emit(station.Event{Kind: station.Located, Position: n.position})
			return
		}
	}
	n.emit(station.Event{Kind: station.Refused, Cause: station.NoFix})
}

// Idle reports whether the node has nothing to pass on.
func (n *Node) Idle() bool {
	return n.speech.repeater == nil && len(n.mail.forPeers) == 0 && len(n.mail.forRadios) == 0
}

// Step is for the air.
func (n *Node) Step(now time.Duration, turn *station.Turn) {
	if n.now = now; !n.on {
		return
	}
	own, access := station.Down(n.Channels[n.Index]), station.Down(n.Access)
	for _, peer := range n.peers {
		if peer != nil {
			turn.Listen = append(turn.Listen, station.Down(peer.channel))
		}
	}
	send := func(f station.Frequency, b burst.Burst, origin burst.Origin) {
		b.Origin, b.Colour = origin, service.DirectColour
		turn.Send = append(turn.Send, station.Transmission{Frequency: f, Burst: b, PowerDBm: n.PowerDBm})
	}
	if own.SlotAt(now) == 1 {
		turn.Listen = append(turn.Listen, access)
		if b, ok := n.nextForPeers(); ok {
			send(own, b, burst.DirectSlot1)
		}
	} else if b, ok := n.nextSpeech(); ok {
		send(own, b, burst.DirectSlot2)
		send(access, b, burst.DirectSlot2)
	} else if b, ok := n.nextForRadios(); ok {
		send(access, b, burst.DirectSlot2)
	}
}

// Receive is for the air.
func (n *Node) Receive(r station.Reception) {
	from := n.access
	for _, peer := range n.peers {
		if peer != nil && peer.channel == r.Channel {
			from = peer
		}
	}
	if !n.on || r.Kind != burst.VoiceSync && r.Colour != service.DirectColour {
		return
	}
	from.levelDBm = r.LevelDBm
	from.decoder.Decode(r.Received)
	if s := &n.speech; s.from == from && (r.Kind == burst.VoiceSync || r.Kind == burst.VoiceEmbedded) {
		s.heardAt = n.now
		s.repeater.Add(r.Voice)
	}
}

// Measured is for the air.
func (*Node) Measured(station.Frequency, float64) {}

func (n *Node) handle(from *source, r *link.Received) {
	if r.Check != link.OK {
		return
	}
	if raw, ok := r.Body.(*pdu.Raw); ok && from != n.access {
		n.hearBeacon(from, raw.Data)
	} else if m, ok := service.ReadMessage(r); ok {
		n.take(&m)
	} else if from == n.access && from.levelDBm >= station.SensitivityDBm || n.adjoins(from) {
		// A faint radio is left to a nearer node, since errors in speech would be passed on.
		n.hearLinkControl(from, r)
	}
}
