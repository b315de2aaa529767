package monitor

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

const (
	// fadePatience is the longest dropout inside one transmission.
	fadePatience = 2 * time.Second
	// grantPatience is how long a granted call lives with no sign of it on any carrier.
	grantPatience = 6 * time.Second
	// embeddedDelay runs from burst A to burst E, which completes an embedded LC.
	embeddedDelay = 4 * burst.FrameTime
	maxTalkers    = 64
)

type activeCall struct {
	Call
	// control is the carrier of the grant, and nil where none was heard.
	control *Carrier
	// located tells whether Freq is the traffic channel's. Until then it is the control channel's.
	located certainty
	// carrier and lane are nil until the traffic is heard.
	carrier *Carrier
	lane    *lane
	// alive is the time of the last sign of the call.
	alive time.Duration
	// guests were brought into an individual call.
	guests []numbering.Address
	// kept counts the bursts in Speech.
	kept int
}

func (c *activeCall) deadline() time.Duration {
	if c.control != nil {
		return c.alive + grantPatience
	}
	return c.alive + fadePatience
}

func (c *activeCall) extend(burstStart time.Duration) {
	c.alive, c.End = burstStart, max(c.End, burstStart+burst.SlotTime)
}

// includes reports whether parties belong to the call. Anybody may speak in a granted one.
func (c *activeCall) includes(p pdu.Parties) bool {
	switch {
	case c.control == nil:
		return c.Parties == p
	case c.Group:
		return p.Group && p.Dst == c.Dst
	default:
		return !p.Group && (p.Src == c.Src && c.called(p.Dst) || p.Dst == c.Src && c.called(p.Src))
	}
}

func (c *activeCall) called(party numbering.Address) bool {
	return party == c.Dst || slices.Contains(c.guests, party)
}

// admit notes the guest that a late grant brings into an individual call.
func (c *activeCall) admit(g *pdu.Grant) {
	if g.LateEntry && !g.Group && g.Src == c.Src && !c.called(g.Dst) && len(c.guests) < maxTalkers {
		c.guests = append(c.guests, g.Dst)
	}
}

func (m *Monitor) endCalls(ended func(*activeCall) bool) {
	m.calls = slices.DeleteFunc(m.calls, func(call *activeCall) bool {
		if !ended(call) {
			return false
		}
		if call.lane != nil && call.lane.call == call {
			call.lane.call, call.lane.talker = nil, 0
		}
		m.emit(&call.Call)
		return true
	})
}

func (m *Monitor) end(call *activeCall) {
	m.endCalls(func(other *activeCall) bool { return other == call })
}

// lane is one slot of a carrier.
type lane struct {
	fragments fragments
	call      *activeCall
	// talker is set from a link control until the terminator.
	talker   numbering.Address
	speaking Talker
	alias    content.Alias
	named    string

	// A run is unbroken voice. It dates a call whose link control comes late.
	running           bool
	runStart, runLast time.Duration
	// superframeEnd follows the last voice sync, and is zero once the transmission is over.
	superframeEnd time.Duration
}

func (l *lane) hearVoice(b *burst.Received) {
	if !l.running || b.Time-l.runLast > fadePatience {
		l.startRun(b.Time)
	}
	l.runLast = b.Time
	if b.Kind == burst.VoiceSync {
		l.superframeEnd = b.Time + burst.SuperframeBursts*burst.FrameTime - burst.SlotTime
	}
	if l.call != nil {
		l.call.extend(b.Time)
	}
}

func (l *lane) startRun(at time.Duration) {
	l.running, l.runStart, l.runLast = true, at, at
	l.alias, l.named, l.speaking = content.Alias{}, "", Talker{}
}

func (l *lane) endRun() { l.running, l.talker, l.superframeEnd = false, 0, 0 }

func (c *Carrier) followCalls(e *PDU) {
	l := &c.lanes[e.Lane]
	if e.Name == pdu.Terminator {
		c.hearTerminator(l, e)
		return
	}
	switch body := e.Body.(type) {
	case *pdu.Voice:
		if body.Src != 0 { // zero is the null address (YJ/T 43.1 table 4)
			c.hearTalker(l, e, body)
		}
	case *pdu.AliasPart:
		l.named = l.alias.Add(body)
		l.nameCaller()
	case *pdu.Grant:
		c.hearGrant(e.Where(), body)
	case *pdu.Frequencies:
		c.hearFrequencies(e, body)
	case *pdu.Clear:
		c.hearClear(l, e, body)
	case pdu.Header:
		if parties, ok := e.Parties(); ok && c.join(l, e.Where(), parties, true) {
			l.call.extend(e.Time)
		}
	case *pdu.Block:
		if l.call != nil && l.call.Data {
			l.call.extend(e.Time)
		}
	}
	if e.Name == pdu.PrivacyHeader && l.call != nil {
		l.call.Encrypted, l.call.Talker.Scrambled, l.speaking.Scrambled = true, true, true
	}
}

func (c *Carrier) hearTalker(l *lane, e *PDU, voice *pdu.Voice) {
	header := e.Name == pdu.VoiceHeader
	newTalker := l.talker != 0 && (l.talker != voice.Src || !l.call.includes(voice.Parties))
	switch {
	case header && (newTalker || l.talker == 0):
		l.startRun(e.Time)
	case !header && (newTalker || !l.running || e.Time-l.runLast > fadePatience):
		// The header was lost, and any terminator before it: the talker began with this superframe.
		l.startRun(max(e.Time-embeddedDelay, 0))
		if l.runLast = e.Time; newTalker {
			l.call.End = max(min(l.call.End, l.runStart), l.call.Time)
		}
	}
	if !c.join(l, e.Where(), voice.Parties, false) {
		if l.call != nil {
			c.monitor.end(l.call)
		}
		l.call = &activeCall{
			Call: Call{Place: e.Where(), Parties: voice.Parties, LateEntry: !header, Heard: true}, located: stated, carrier: c, lane: l,
		}
		l.call.Time = l.runStart
		c.monitor.calls = append(c.monitor.calls, l.call)
	}
	call := l.call
	call.extend(e.Time)
	call.Src = cmp.Or(call.Src, voice.Src) // a grant for late entry may name nobody
	call.Emergency = call.Emergency || voice.Emergency
	call.Encrypted = call.Encrypted || voice.Encrypted
	call.Broadcast = call.Broadcast || voice.Broadcast
	l.talker, l.speaking.Voice = voice.Src, *voice
	call.Talker = l.speaking
	if !slices.Contains(call.Talkers, voice.Src) && len(call.Talkers) < maxTalkers {
		call.Talkers = append(slices.Clip(call.Talkers), voice.Src)
	}
	l.nameCaller()
}

func (l *lane) nameCaller() {
	if l.call != nil && l.talker == l.call.Src && len(l.named) > len(l.call.Alias) {
		l.call.Alias = l.named
	}
}

// hearTerminator makes no call by itself, since a base station repeats it all through the hang time.
func (c *Carrier) hearTerminator(l *lane, e *PDU) {
	voice, named := e.Body.(*pdu.Voice)
	if named && l.superframeEnd != 0 && l.talker == 0 && voice.Src != 0 && e.Time-l.runLast < fadePatience {
		c.hearTalker(l, e, voice)
	}
	if l.call != nil && l.talker != 0 {
		l.call.extend(e.Time)
	}
	l.endRun()
	switch {
	case l.call == nil:
	case l.call.control == nil:
		c.monitor.end(l.call)
	case !named || l.call.includes(voice.Parties):
		l.call.alive = e.Time
	}
}
