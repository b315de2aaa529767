package mobile

import (
	"cmp"
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Dial does what keys ask for (annex B). Data is for the data calls, and for *2 with none keyed.
func (m *Mobile) Dial(keys string, data []byte) error {
	c, err := dial.Parse(m.Numbers, m.Home, keys)
	if err != nil {
		return err
	}
	for _, party := range []dial.Party{c.To, c.Owner} {
		if err := party.CheckAddress(); party.Kind != "" && err != nil {
			return err
		}
	}
	setup := service.Setup{CallOptions: pdu.CallOptions{Emergency: c.Emergency, Broadcast: c.Broadcast, OpenVoice: c.OpenChannel}}
	if c.Priority {
		setup.Priority = max(m.Priority, 1)
	}
	switch c.Action {
	case dial.Call:
		m.Call(c.To, setup)
	case dial.PacketData, dial.CircuitData:
		if setup.Mode, setup.TwoSlots = service.Packet, c.Value == 2; c.Action == dial.CircuitData {
			setup.Mode = service.Circuit
		}
		return m.SendData(c.To, setup, data)
	case dial.ShortData:
		return m.SendText(c.To, cmp.Or(c.Data, string(data)))
	case dial.Status:
		return m.SendStatus(c.To, c.Value)
	case dial.AskCallBack:
		if c.Cancel {
			return m.SendStatus(c.To, service.StatusWithdrawCallBack)
		}
		return m.SendStatus(c.To, service.StatusCallBack)
	case dial.Transfer:
		m.Include(c.To, true)
	case dial.HangUp:
		m.HangUp()
	case dial.Answer:
		m.Answer()
	default:
		if m.usable() {
			return m.set(&c)
		}
	}
	return nil
}

// set does the diallings that change a setting.
func (m *Mobile) set(c *dial.Command) error {
	done := station.Event{Kind: station.Done, Text: string(c.Action), Parties: m.partiesTo(c.To)}
	switch c.Action {
	case dial.Forward, dial.ForwardToMe:
		return m.forward(c, done)
	case dial.TemporaryGroup:
		m.setTemporary(c, done)
		return nil
	case dial.ToggleCipher, dial.SetCipher:
		encrypt := c.Action == dial.SetCipher && !c.Cancel || c.Action == dial.ToggleCipher && !m.Encrypt
		if encrypt && m.Cipher == nil {
			m.tell(station.Refused, station.NoKey)
			return nil
		}
		m.Encrypt, done.Encrypted = encrypt, encrypt
	case dial.SetCallBack:
		m.callBack = !c.Cancel
	case dial.DoNotDisturb:
		if m.undisturbed |= c.Calls; c.Cancel {
			m.undisturbed &^= c.Calls
		}
	case dial.ShowNumber:
		done.Text = service.Profile.Label(m.Address, false)
	case dial.LockSite:
		m.hunter.locked, m.hunter.only = !c.Cancel, 0
	case dial.SelectSystem:
		m.hunter.only = uint16(c.Value)
	case dial.SelectChannel:
		m.selectChannel(numbering.Channel(c.Value))
	default:
		return fault.New(dial.ErrUndialable, "this radio cannot do %s", c.Action)
	}
	m.emit(done)
	return nil
}

func (m *Mobile) selectChannel(channel numbering.Channel) {
	if m.vacate(dial.Party{}); channel == 0 {
		m.leaveSite(shortBar)
		return
	}
	m.leaveSite(0)
	m.tune(candidate{channel: channel})
	m.hunter.locked = true
}

// ask queues a request that only a network can serve.
func (m *Mobile) ask(t *task) {
	if m.direct != nil {
		t.finish(0, station.NotHere)
	} else {
		m.queue(t)
	}
}

// forward sets or cancels call forwarding (B.2.7.7).
func (m *Mobile) forward(c *dial.Command, done station.Event) (err error) {
	wanted := service.Forwarding{Calls: uint8(cmp.Or(c.Calls, dial.AllCalls)), Condition: uint8(c.Condition), ToMe: c.Action == dial.ForwardToMe}
	if c.Cancel {
		wanted.Condition = 0
	}
	parties := pdu.Parties{Src: m.Address, Dst: service.Diverter}
	upload := service.NewAddresses(parties, cmp.Or(c.Owner.Address, m.Address), c.To.Address)
	switch toPhone := service.IsGateway(c.To.Address); {
	case c.To.Group || toPhone && c.Owner.Kind != "":
		m.tell(station.Refused, station.CauseOf(pdu.Unsupported))
		return nil
	case toPhone:
		parties.Dst = c.To.Address
		if upload, err = service.NewDigits(parties, c.To.Digits); err != nil {
			return err
		}
	}
	t := m.newTask(pdu.Diversion, wanted.Bits(), parties)
	t.attach(&upload)
	t.finish = m.reporting(done)
	m.ask(t)
	return nil
}

// attachGroup tells the network of a change to the groups, and makes it once that agrees.
func (m *Mobile) attachGroup(option uint8, group numbering.Address, done station.Event, apply func()) {
	done.Parties = pdu.Parties{Src: m.Address, Dst: group, Group: true}
	if m.direct != nil || group == 0 {
		apply()
		m.emit(done)
		return
	}
	t, report := m.newTask(pdu.Supplementary, option, done.Parties), m.reporting(done)
	t.finish = func(reason pdu.Reason, cause station.Cause) {
		if reason.Granted() {
			apply()
		}
		report(reason, cause)
	}
	m.queue(t)
}

// setTemporary serves B.2.7.16.
func (m *Mobile) setTemporary(c *dial.Command, done station.Event) {
	if c.Cancel {
		m.attachGroup(service.DropGroup, m.temporary[c.Value], done, func() { delete(m.temporary, c.Value) })
	} else {
		m.attachGroup(service.AddGroup, c.To.Address, done, func() { m.temporary[c.Value] = c.To.Address })
	}
}

// Select changes the participant group (7.2.2).
func (m *Mobile) Select(group numbering.Address) {
	if m.usable() {
		m.attachGroup(service.SelectGroup, group, station.Event{Kind: station.Done, Text: SelectAction}, func() { m.Selected = group })
	}
}

// The texts of the events that answer Select and Hear.
const (
	SelectAction = "select"
	HearAction   = "hear"
)

// Hear adds a response or background group (7.2.2), or takes one away.
func (m *Mobile) Hear(group numbering.Address, heard bool) {
	option := service.AddGroup
	if !heard {
		option = service.DropGroup
	}
	m.attachGroup(option, group, station.Event{Kind: station.Done, Text: HearAction}, func() {
		if m.Groups = slices.DeleteFunc(slices.Clone(m.Groups), func(g numbering.Address) bool { return g == group }); heard {
			m.Groups = append(m.Groups, group)
		}
	})
}
