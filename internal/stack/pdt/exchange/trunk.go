package exchange

import (
	"maps"
	"slices"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// TrunkConfig describes the link to another exchange.
type TrunkConfig struct {
	// Own and Peer are the two NAIs.
	Own, Peer int
	// Send must keep the signals in order. Speak may lose speech.
	Send  func(*Signal)
	Speak func(stream uint32, frames link.VoiceFrames)
}

// Trunk joins two exchanges as equals (YJ/T 43.1 9.1.1). An address's NAI says which is its home (9.1.2).
// What the exchange asks of a nil one does nothing.
type Trunk struct {
	TrunkConfig
	x *Exchange

	spans map[callID]*span
	// awaited holds what takes the reply to each request.
	awaited    map[int]func(*Signal)
	lastSerial int
	lastStream uint32
	// groups are the other exchange's that have been added to the directory.
	groups []numbering.Address
}

// Connect starts a trunk, in place of any other.
func (x *Exchange) Connect(config TrunkConfig) *Trunk {
	if x.trunk != nil {
		x.trunk.Close()
	}
	t := &Trunk{TrunkConfig: config, x: x, spans: map[callID]*span{}, awaited: map[int]func(*Signal){}}
	x.trunk = t
	groups := maps.Clone(x.Directory.Groups)
	maps.DeleteFunc(groups, func(group numbering.Address, _ Group) bool { return !t.shares(group) })
	t.Send(&Signal{Kind: groupsSignal, Groups: groups})
	return t
}

// Close ends all that relied on the other exchange.
func (t *Trunk) Close() {
	x := t.x
	if x.trunk != t {
		return
	}
	t.Send = func(*Signal) {}
	for _, c := range slices.Clone(x.calls) {
		if c.span != nil {
			c.span.drop(station.SignalLost)
		}
	}
	for _, serial := range slices.Sorted(maps.Keys(t.awaited)) {
		t.awaited[serial](&Signal{Reason: pdu.CalledAway})
	}
	t.forgetUsers()
	for _, group := range t.groups {
		delete(x.Directory.Groups, group)
	}
	x.trunk = nil
}

// homes reports whether a user is the other exchange's.
func (t *Trunk) homes(user numbering.Address) bool {
	if t == nil || user.Area() != t.Peer || t.x.Directory.Accounts[user] != nil {
		return false
	}
	known := t.x.byAddress[user]
	return known == nil || known.wire == nil
}

// shares reports whether a group's traffic goes to both exchanges. One that is limited to some sites stays at home.
func (t *Trunk) shares(group numbering.Address) bool {
	return t != nil && (group.Area() == t.Own || group.Area() == t.Peer) && len(t.x.Directory.Groups[group].Sites) == 0
}

func (t *Trunk) ask(s *Signal, then func(reply *Signal)) {
	t.lastSerial++
	s.Serial, t.awaited[t.lastSerial] = t.lastSerial, then
	t.Send(s)
}

func (t *Trunk) reply(to *Signal, with Signal) {
	with.Kind, with.Serial = replySignal, to.Serial
	t.Send(&with)
}

// Receive takes a signal. After an error the trunk should be closed.
func (t *Trunk) Receive(s *Signal) error {
	if err := s.check(); err != nil || t.x.trunk != t {
		return err
	}
	switch s.Kind {
	case groupsSignal:
		for group, record := range s.Groups {
			if _, known := t.x.Directory.Groups[group]; !known && group.Area() == t.Peer {
				t.x.Directory.Groups[group], t.groups = Group{Closed: record.Closed}, append(t.groups, group)
			}
		}
	case replySignal:
		if then := t.awaited[s.Serial]; then != nil {
			delete(t.awaited, s.Serial)
			then(s)
		}
	case postSignal:
		t.deliver(s)
	case setupSignal:
		t.accept(s)
	case enquireSignal, challengeSignal, verifySignal, arrivedSignal, leftSignal, returnedSignal:
		t.serveRoaming(s)
	default:
		if span := t.spans[s.Call]; span != nil {
			span.receive(s)
		}
	}
	return nil
}

// farUser returns a user whom the other exchange may speak for, or nil.
func (t *Trunk) farUser(address numbering.Address) *user {
	if u := t.x.user(address); u != nil && u.far() {
		return u
	} else if service.IsGateway(address) {
		return &user{x: t.x, address: address, Account: &Account{}, roamed: true}
	}
	return nil
}

// post never sends a message back to where it came from.
func (t *Trunk) post(sender, to *user, m service.Message, answer reply) {
	if m.Dst = to.address; sender.far() {
		answer(pdu.CalledUnregistered)
		return
	}
	t.ask(&Signal{Kind: postSignal, Message: &m}, func(s *Signal) { answer(s.Reason) })
}

func (t *Trunk) postToGroup(m service.Message) {
	if t.shares(m.Dst) {
		t.Send(&Signal{Kind: postSignal, Message: &m})
	}
}

func (t *Trunk) deliver(s *Signal) {
	answer := func(reason pdu.Reason) { t.reply(s, Signal{Reason: reason}) }
	switch m, sender := *s.Message, t.farUser(s.Message.Src); {
	case sender == nil:
		answer(pdu.CallerUnregistered)
	case !m.Group:
		t.x.postToUser(sender, m, answer)
	case t.shares(m.Dst):
		t.x.postToGroup(sender, m)
	}
}

// Speech takes 60 ms of a stream, and reports whether it is one that has been announced.
func (t *Trunk) Speech(stream uint32, frames link.VoiceFrames) bool {
	for _, span := range t.spans {
		for _, s := range span.call.speakers {
			if s.far && s.stream == stream {
				span.call.speak(s, frames)
				return true
			}
		}
	}
	return false
}
