package mobile

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// programming is the radio's end of a call from the programmer (7.2.3).
type programming struct {
	replies []*otap.Message
	sender  *service.Sender
	// refused stops the requests that follow a failed one, since a group's sender cannot know of it.
	refused bool
}

// load puts settings into effect.
func (m *Mobile) load(plug otap.Plug) {
	old := m.plug
	m.plug, m.memory.Plug = &plug, plug
	m.Groups, m.Ministry = plug.Heard(), int(plug.Home.Ministry)
	m.allCalls = service.AllCalls(m.Address, m.Province, m.Ministry)
	if old == nil || !slices.Contains(old.Selectable(), m.Selected) && m.Selected != 0 {
		return
	}
	// A radio whose group has been taken away moves to its first.
	switch selectable := append(plug.Selectable(), 0); {
	case slices.Contains(selectable[:len(selectable)-1], m.Selected):
	case m.registration.done:
		m.Selected = 0
		m.attachGroup(service.SelectGroup, selectable[0], station.Event{Kind: station.Done, Text: SelectAction}, func() { m.Selected = selectable[0] })
	default:
		m.Selected = selectable[0]
	}
}

// Restart gives the radio settings, as a cable does (7.1), and starts it again if it was running.
func (m *Mobile) Restart(plug otap.Plug) {
	running := m.on
	m.CutPower()
	if m.load(plug); running {
		m.SwitchOn()
	}
}

// withAttributes adds what the phone book says of calls to a party (table 19).
func (m *Mobile) withAttributes(to dial.Party, setup service.Setup) service.Setup {
	a := m.plug.Find(to.Address, to.Group).Attributes
	for _, line := range otap.Filled(m.plug.Lines) {
		if to.Digits != "" && dial.TelephoneKeys(line.Digits, line.PABX) == to.Digits {
			a = line.Attributes
		}
	}
	if !setup.Mode.IsData() {
		setup.Emergency, setup.Broadcast, setup.OpenVoice = setup.Emergency || a.Emergency, setup.Broadcast || a.Broadcast, setup.OpenVoice || a.OpenChannel
		setup.Priority, setup.Encrypted = max(setup.Priority, a.Priority), a.Encrypted
	}
	return setup
}

func (m *Mobile) takeProgram(c *call, d *service.Datagram) {
	var group numbering.Address
	if c.grant.Group {
		group = c.grant.Dst
	}
	if c.program.refused && group != 0 {
		return
	}
	o := m.memory.Handle(d.Data, group)
	c.program.replies = append(c.program.replies, o.Replies...)
	switch e := (station.Event{Parties: c.grant.Parties}); {
	case o.Response != nil && o.Response.Result != otap.Done:
		c.program.refused = true
		e.Kind, e.Cause, e.Value = station.Programmed, station.Cause(o.Response.Result.String()), int(o.Response.Failed)
		m.emit(e)
	case o.Response != nil:
		m.load(m.memory.Plug)
		e.Kind, m.restarting = station.Programmed, m.restarting || o.Reboot
		m.emit(e)
	case o.Message != nil && o.Message.Kind == otap.Notification:
		if e.Kind, e.Text = station.Programming, o.Message.Text; o.Message.Finished {
			e.Cause = station.Finished
		}
		m.emit(e)
	}
}

// nextReply returns the burst for this frame, if there is one.
func (m *Mobile) nextReply(p *programming) (b burst.Burst, ok bool) {
	idle := p.sender == nil
	if !idle {
		over, sent := p.sender.Outcome()
		idle = over && sent
	}
	if idle && len(p.replies) > 0 {
		p.sender, p.replies = service.NewOTAP(pdu.Parties{Src: m.Address, Dst: service.Programmer}, p.replies[0], p.sender), p.replies[1:]
	}
	if p.sender == nil {
		return b, false
	}
	return p.sender.Next(m.now)
}

// answerResultQuery serves figure 6. The control channel is given nothing else to act on.
func (m *Mobile) answerResultQuery(query *service.Message, at time.Duration) {
	if asked, err := otap.Decode(query.Payload.Data); err != nil || asked.Kind != otap.ResultQuery {
		m.acknowledge(at, query.Src, pdu.MobileUnsupported)
		return
	}
	response := service.NewBinary(pdu.Parties{Src: m.Address, Dst: query.Src}, service.OTAPBytes(m.memory.Handle(query.Payload.Data, 0).Replies[0]))
	m.answer(at, response.Bursts(pdu.CUDTHU)...)
}

// answerVersionPoll serves D.2.
func (m *Mobile) answerVersionPoll(a *pdu.Ahoy, at time.Duration) {
	poll, known := service.ReadVersionPoll(a)
	switch hash, programmed := m.memory.Version(poll.Group); {
	case !known || !programmed:
		m.acknowledge(at, a.Src, pdu.MobileUnsupported)
	case poll.Whole:
		value := service.NewBinary(pdu.Parties{Src: m.Address, Dst: a.Src}, hash.Value())
		m.answer(at, value.Bursts(pdu.CUDTHU)...)
	default:
		m.answer(at, service.CSBK(pdu.CAckU, &pdu.Ack{
			Reason: pdu.MobileAccepted, GroupHash: poll.Group != 0, Parties: pdu.Parties{Src: m.Address, Dst: numbering.Address(hash.Short())},
		}))
	}
}
