package mobile

import (
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// quietTime is how long the channel must have been silent before a radio takes it.
	quietTime = 4 * burst.FrameTime
	// A message to one radio is sent until its receipt comes. One to a group has none, and is just repeated.
	directTries, directCopies = 20, 10
	receiptWait               = 1500 * time.Millisecond
)

// direct is a radio that works without a site. It sends in slot 1, and ad-hoc relays repeat in slot 2.
type direct struct {
	m         *Mobile
	frequency station.Frequency
	decoder   *link.Decoder
	// target is nil for the selected group.
	target *service.Setup

	ear service.Ear
	// lane is the slot that the ear follows, and talker the last one heard in either.
	lane             uint8
	talker           numbering.Address
	voiceAt, takenAt time.Duration

	stream   *service.Stream
	talkFrom time.Duration
	outgoing []burst.Burst
	outbox   []*letter
	echoes   service.Echoes
	toggles  map[numbering.Address]bool
}

// letter is a message that is being sent.
type letter struct {
	service.Message
	finish func(pdu.Reason, station.Cause)
	tries  int
	sendAt time.Duration
}

// SetDirect moves the radio to direct mode on a channel, or with zero back to trunking.
func (m *Mobile) SetDirect(channel numbering.Channel) {
	m.abandonAll(station.NotHere)
	if m.direct = nil; channel != 0 {
		d := &direct{m: m, frequency: station.Down(channel), toggles: map[numbering.Address]bool{}, voiceAt: -quietTime, takenAt: -quietTime}
		d.decoder, d.ear = link.NewDecoder(service.Profile, d.handle), service.Ear{Audio: m.Audio, Cipher: m.Cipher, Emit: m.emit}
		m.direct = d
	}
}

func (d *direct) activity() Activity {
	switch {
	case d.stream != nil:
		return Talking
	case d.ear.Talker(d.m.now) != 0:
		return InCall
	case len(d.outbox) > 0 || len(d.outgoing) > 0:
		return Asking
	default:
		return Idle
	}
}

func (d *direct) aim(setup *service.Setup) {
	d.target = setup
	d.m.emit(station.Event{Kind: station.Connected, Parties: setup.Parties, CallOptions: setup.CallOptions, Channel: d.frequency.Channel})
}

func (d *direct) post(message service.Message, finish func(pdu.Reason, station.Cause)) {
	if len(d.outbox) >= maxTasks {
		finish(0, station.Busy)
		return
	}
	d.toggles[message.Dst] = !d.toggles[message.Dst]
	message.Toggle = d.toggles[message.Dst]
	d.outbox = append(d.outbox, &letter{Message: message, finish: finish})
}

func (d *direct) stop(cause station.Cause) {
	if d.stream != nil {
		d.finishTalking()
	}
	for len(d.outbox) > 0 {
		d.conclude(0, cause)
	}
	d.outgoing = nil
}

func (d *direct) conclude(reason pdu.Reason, cause station.Cause) {
	first := d.outbox[0]
	d.outbox = d.outbox[1:]
	first.finish(reason, cause)
}

func (d *direct) step(turn *station.Turn) {
	m := d.m
	if d.frequency.SlotAt(m.now) == 1 {
		if b, ok := d.next(); ok {
			b.Origin, b.Colour = burst.DirectSlot1, service.DirectColour
			turn.Send = append(turn.Send, station.Transmission{Frequency: d.frequency, Burst: b, PowerDBm: m.PowerDBm})
			return
		}
	}
	turn.Listen = append(turn.Listen, d.frequency)
}

func (d *direct) next() (b burst.Burst, ok bool) {
	m := d.m
	switch wanted := m.pressed && !m.spent; {
	case d.stream != nil && !d.stream.CanEnd():
	case d.stream != nil && !wanted:
		d.finishTalking()
	case d.stream != nil && m.now-d.talkFrom > m.TalkLimit:
		d.finishTalking()
		m.spent = true
		m.tell(station.PTTRevoked, station.TimeLimit)
	case d.stream != nil || len(d.outgoing) > 0:
	case wanted:
		d.startTalking()
	case len(d.outbox) > 0 && m.now >= d.outbox[0].sendAt && m.now-d.takenAt > quietTime:
		d.sendLetter(d.outbox[0])
	}
	switch {
	case len(d.outgoing) > 0:
		b, d.outgoing = d.outgoing[0], d.outgoing[1:]
		return b, true
	case d.stream != nil:
		return m.speak(d.stream), true
	default:
		return b, false
	}
}

func (d *direct) startTalking() {
	m, voice := d.m, pdu.Voice{Parties: pdu.Parties{Src: d.m.Address, Dst: d.m.Selected, Group: true}}
	if d.target != nil {
		voice = pdu.Voice{CallOptions: d.target.CallOptions, Parties: d.target.Parties}
	}
	switch {
	case voice.Dst == 0:
		m.deny(station.NoCall)
	case m.now-d.voiceAt < quietTime && d.talker != m.Address && !voice.Emergency:
		m.deny(station.Busy)
	default:
		d.stream, d.talkFrom, d.talker = m.newStream(voice), m.now, m.Address
		m.emit(station.Event{Kind: station.PTTGranted, Parties: voice.Parties, CallOptions: d.stream.Voice.CallOptions})
	}
}

func (d *direct) finishTalking() {
	voice := d.stream.Voice
	end := service.Terminator(&voice)
	d.stream, d.outgoing = nil, []burst.Burst{end, end}
	d.m.emit(station.Event{Kind: station.Call, Parties: voice.Parties, CallOptions: voice.CallOptions, Channel: d.frequency.Channel, Record: &monitor.Call{
		Place: service.Place(d.talkFrom, d.frequency, 1), Parties: voice.Parties, End: d.m.now + burst.SlotTime,
		Emergency: voice.Emergency, Encrypted: voice.Encrypted, Broadcast: voice.Broadcast, Heard: true, Talkers: []numbering.Address{voice.Src},
	}})
}

func (d *direct) sendLetter(l *letter) {
	m, pause := d.m, receiptWait
	switch {
	case l.Group && l.tries == directCopies:
		d.conclude(pdu.Accepted, "")
		return
	case l.tries == directTries:
		d.conclude(0, station.NoAnswer)
		return
	case l.Group:
		pause = quietTime
	}
	if e, readable := l.Account(service.Place(m.now, d.frequency, 1)); readable && l.tries == 0 {
		m.emit(e)
	}
	d.outgoing = l.Bursts(pdu.CUDTHD)
	l.Repeat, l.tries = true, l.tries+1
	l.sendAt = m.now + pause + time.Duration(len(d.outgoing)+m.Random.IntN(spreadSlots))*burst.FrameTime
}

func (d *direct) receive(r station.Reception) {
	now := d.m.now
	if r.Frequency != d.frequency || r.Kind != burst.VoiceSync && r.Colour != service.DirectColour {
		return
	}
	if r.Lane == 0 {
		d.takenAt = now
	}
	d.decoder.Decode(r.Received)
	if r.Kind == burst.VoiceSync || r.Kind == burst.VoiceEmbedded {
		if d.voiceAt = now; r.Lane == d.lane {
			d.ear.Speech(now, r.Voice)
		}
	}
}

func (d *direct) handle(r *link.Received) {
	m := d.m
	if r.Check != link.OK || m.stunned {
		return
	}
	if message, ok := service.ReadMessage(r); ok && m.isFor(message.Parties) {
		d.hearMessage(&message)
	}
	// A talker that is in range is heard twice: directly, and through a relay.
	if r.Lane != d.lane && d.ear.Talker(m.now) != 0 {
		return
	}
	switch body := r.Body.(type) {
	case *pdu.Voice:
		if d.talker = body.Src; r.Name == pdu.Terminator || !m.isFor(body.Parties) {
			d.ear.End()
		} else {
			d.lane = r.Lane
			d.ear.Begin(m.now, body)
		}
	case *pdu.AliasPart, *pdu.TalkerPosition:
		d.ear.Embedded(m.now, body)
	}
}

func (d *direct) hearMessage(message *service.Message) {
	if message.Format == service.Binary {
		if len(d.outbox) > 0 && !d.outbox[0].Group && message.Digest() == new(d.outbox[0].Receipt()).Digest() {
			d.conclude(pdu.Accepted, station.CauseOf(pdu.Accepted))
		}
		return
	}
	if d.echoes.Fresh(message, d.m.now) {
		d.m.emit(message.Event(d.m.Cipher))
	}
	if !message.Group && d.stream == nil && len(d.outgoing) == 0 {
		d.outgoing = new(message.Receipt()).Bursts(pdu.CUDTHD)
	}
}
