package station

import (
	"slices"

	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// failuresBeforeResync is how many challenges may fail before a terminal blames its sequence number (table 37).
const failuresBeforeResync = 2

// module is the state of a terminal's security module.
type module struct {
	challenge              pdu.Challenge
	result                 *pdu.Result
	failures               int
	confirmed, askedForKey bool
	keyCount               uint64
	// kill is the order that would answer its reverse challenge.
	kill *pdu.Kill
}

func (t *Terminal) answer(c pdu.Control, inClear bool) { t.reply, t.replyInClear = control(c), inClear }

func (t *Terminal) acknowledge(to pdu.Address, ok bool) {
	reason := pdu.TerminalRefuses
	if ok {
		reason = pdu.TerminalAccepts
	}
	t.answer(&pdu.Ack{Uplink: true, Reason: reason, Parties: pdu.Parties{To: to, From: t.Address}}, inTheClear(to))
}

func (t *Terminal) upload(p *link.Packet) {
	p.Opcode = pdu.UDTUplink
	t.reply, t.replyInClear = p.Bursts(burst.Narrow), false
}

// take acts on a PDU of the control channel.
func (t *Terminal) take(heard pdu.PDU) {
	switch p := heard.(type) {
	case *pdu.Aloha:
		t.registered, t.aloha = t.registered && p.System == t.aloha.System, *p
	case *pdu.Broadcast:
		t.learn(p)
	case *pdu.Move:
		if t.Address.Matches(p.To, p.Mask) {
			t.retune(p.Absolute.Resolve(p.Channel))
			t.registered = t.registered && !p.Register
			t.tell(Event{Kind: Moved})
		}
	case *pdu.Grant:
		if t.registered && int(p.Width) < len(burst.Widths) && (p.From == t.Address || t.isFor(p.Parties, p.Group)) {
			t.join(p)
		}
	case *pdu.Ack:
		if p.To == t.Address {
			t.takeAck(p)
		}
	case *pdu.Ahoy:
		if p.To == t.Address {
			t.takeAhoy(p)
		}
	case *pdu.Challenge:
		if p.To == t.Address && t.Secure {
			t.progress()
			t.answer(t.judge(p), true)
		} else if p.To == t.Address {
			t.acknowledge(pdu.AUTHI, false)
		}
	case *pdu.SyncChallenge:
		if p.To == t.Address && t.Secure {
			t.progress()
			t.answer(syncAnswer(t.keys[pdu.CKI], p, t.Sequence), true)
		}
	}
}

func (t *Terminal) learn(b *pdu.Broadcast) {
	v := b.Values
	if b.Kind == pdu.Registering || b.Kind == pdu.SystemInfo || b.Kind == pdu.Channels {
		t.inhibited = v["INH"] == 1
	}
	if b.Kind == pdu.Registering && t.Address.Matches(pdu.Address(v["ADDR"]), uint8(v["MASK"])) {
		t.period = pdu.RegistrationPeriod(uint8(v["REG_WINDOW"]))
	}
	for _, n := range []string{"1", "2"} {
		channel := b.Absolute.Resolve(uint16(v["BCAST_CH"+n]))
		switch i := slices.Index(t.Channels, channel); {
		case channel == 0:
		case v["AW_FLAG"+n] == 0 && i < 0:
			t.Channels = append(t.Channels, channel)
		case v["AW_FLAG"+n] == 1 && i >= 0 && len(t.Channels) > 1:
			t.Channels = slices.Delete(t.Channels, i, i+1)
		}
	}
}

func (t *Terminal) takeAck(a *pdu.Ack) {
	if m := &t.module; a.Reason == pdu.Authenticated {
		if m.result != nil && m.result.Verdict == pdu.Pass && a.From == confirmationCode(t.keys[pdu.CKI], m.result) {
			m.confirmed, m.askedForKey, m.result = true, false, nil
			t.tell(Event{Kind: Authenticated})
		}
		return
	}
	if len(t.requests) == 0 || t.requests[0].tries == 0 {
		return
	}
	switch r := t.requests[0]; {
	case a.Reason.Interim() || a.Reason == pdu.Resynchronising:
		t.progress()
	case a.Reason == pdu.CallerNotRegistered:
		t.registered, r.tries = false, 0
	case a.From == r.To && r.Service != pdu.Registration || a.From == pdu.REGI && r.Service == pdu.Registration:
		t.conclude(a.Reason)
	}
}

func (t *Terminal) takeAhoy(a *pdu.Ahoy) {
	switch {
	case a.From == pdu.SDMI && len(t.requests) > 0 && t.requests[0].upload != nil:
		t.progress()
		t.upload(t.requests[0].upload)
	case a.Service == pdu.PositionPoll && t.Position != nil:
		t.upload(&link.Packet{Header: pdu.Header{Content: pdu.NMEA, Parties: pdu.Parties{To: pdu.LII, From: t.Address}}, Data: t.Position.Bytes()})
	case a.From == pdu.KILLI && t.Secure:
		challenge := pdu.Address(t.random.Uint32() >> 8)
		t.module.kill = killOrder(t.keys[pdu.CKI], t.Address, challenge)
		t.answer(&pdu.Ahoy{Reverse: true, Service: pdu.Supplementary, Parties: pdu.Parties{To: t.Address, From: challenge}}, false)
	default:
		t.acknowledge(a.From, a.Service == pdu.UnicastData)
	}
}

// judge answers a challenge. The same one again has the same answer, since that may have been lost.
func (t *Terminal) judge(c *pdu.Challenge) *pdu.Result {
	m, key := &t.module, t.keys[pdu.CKI]
	if m.result != nil && *c == m.challenge {
		return m.result
	}
	sequence := t.Sequence>>sequenceLowBits<<sequenceLowBits | uint64(c.Sequence)
	if sequence <= t.Sequence {
		sequence += 1 << sequenceLowBits
	}
	m.challenge, m.result = *c, &pdu.Result{Verdict: pdu.Fail, From: t.Address}
	if c.Code == systemCode(key, c, sequence) {
		own := t.long()
		t.Sequence, m.failures = sequence, 0
		m.result.Verdict, m.result.Random, m.result.Code = pdu.Pass, &own, terminalCode(key, c, &own)
	} else if m.failures++; m.failures >= failuresBeforeResync {
		m.result.Verdict = pdu.Resynchronise
	}
	return m.result
}

func (t *Terminal) obey(k *pdu.Kill) {
	if k.To != t.Address || t.stopped == Off {
		return
	}
	genuine := t.module.kill != nil && *k == *t.module.kill
	if t.acknowledge(pdu.KILLI, genuine); genuine && t.stopped != Dead {
		t.stop(Dead)
		t.tell(Event{Kind: Killed})
	}
}

func (t *Terminal) takeUDT(p *link.Packet) {
	ok := false
	if p.Content != pdu.KeyData {
		ok = t.receive(p)
	} else if key, count, genuine := keys.Unwrap(&t.Secret, t.Address, p.From, p.Data); genuine && count >= t.module.keyCount {
		if ok = true; count > t.module.keyCount {
			t.keys[p.From], t.module.keyCount = &key, count
			t.tell(Event{Kind: KeyReceived, Parties: p.Parties})
		}
	}
	if p.WantsAnswer {
		t.acknowledge(p.From, ok)
	}
}

// receive gives up an end-to-end key that has failed, so that it is asked for again (9.3.2.5).
func (t *Terminal) receive(p *link.Packet) bool {
	ok := t.accept(p)
	if !ok {
		delete(t.keys, pdu.E2EEDI)
	}
	return ok
}
