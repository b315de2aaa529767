package station

import (
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/power/burst"
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/link"
	"pdtdesk/internal/stack/power/pdu"
)

// maxChallenges allows for two failures, a resynchronisation and a success.
const maxChallenges = 4

// register is 9.3.1 and 9.3.2.2. A periodic registration only renews one that stands.
func (b *Base) register(m *member, r *pdu.Request, done func(pdu.Reason)) {
	admit := func(reason pdu.Reason) {
		if m.registered, m.attached, m.widths = reason.Good(), 0, r.Options; !reason.Good() {
			done(reason)
		} else if r.Attach && !slices.Contains(m.groups, r.To) {
			done(pdu.RegisteredWithoutGroup)
		} else {
			if r.Attach {
				m.attached = r.To
			}
			done(pdu.Registered)
		}
	}
	switch {
	case !r.On:
		m.registered = false
		done(pdu.Accepted)
	case b.Site.Security == pdu.Open || r.Periodic && m.registered:
		admit(pdu.Accepted)
	case !r.Secure || r.Serials == nil || r.Serials.Terminal != m.Serial:
		admit(pdu.RegistrationDenied)
	default:
		b.authenticate(m, maxChallenges, admit)
	}
}

func (b *Base) authenticate(m *member, tries int, done func(pdu.Reason)) {
	m.sequence++
	c := &pdu.Challenge{RandomTop: uint8(b.random.IntN(2)), Random: b.long(), Sequence: uint16(m.sequence % (1 << sequenceLowBits)), To: m.Address}
	c.Code = systemCode(&m.key, c, m.sequence)
	ask(b, m, signal{bursts: control(c), clear: true}, done, func(r *pdu.Result) {
		switch {
		case r.Verdict == pdu.Pass && (r.Random == nil || r.Code != terminalCode(&m.key, c, r.Random)):
			done(pdu.TerminalUnproven)
		case r.Verdict == pdu.Pass:
			for range 2 { // nothing acknowledges it
				b.acknowledge(m.Address, confirmationCode(&m.key, r), pdu.Authenticated)
			}
			done(pdu.Authenticated)
		case tries == 1:
			done(pdu.SystemUnproven)
		case r.Verdict == pdu.Fail:
			b.authenticate(m, tries-1, done)
		default:
			b.resynchronise(m, tries-1, done)
		}
	})
}

// resynchronise is 9.3.2.4.
func (b *Base) resynchronise(m *member, tries int, done func(pdu.Reason)) {
	b.acknowledge(m.Address, pdu.AUTHI, pdu.Resynchronising)
	c := &pdu.SyncChallenge{Low: uint16(b.random.Uint32()), Middle: b.random.Uint32() >> 8, High: b.long(), To: m.Address}
	ask(b, m, signal{bursts: control(c), clear: true}, done, func(a *pdu.SyncAnswer) {
		if *a != *syncAnswer(&m.key, c, a.Sequence) {
			done(pdu.SystemUnproven)
			return
		}
		m.sequence = a.Sequence
		b.authenticate(m, tries, done)
	})
}

// Authenticate challenges a terminal (9.3.2.3).
func (b *Base) Authenticate(terminal pdu.Address, done func(pdu.Reason)) error {
	return b.order(terminal, func(m *member) { b.authenticate(m, maxChallenges, done) })
}

// DeliverKey sends a terminal the key of a gateway: the site's for E2EEDI or AIEKI, or a new one of its own for CKI (9.3.2.5).
func (b *Base) DeliverKey(terminal, gateway pdu.Address, done func(pdu.Reason)) error {
	if gateway != pdu.CKI && b.keys[gateway] == nil {
		return fault.New(ErrRefused, "the site has no key for %v", gateway)
	}
	return b.order(terminal, func(m *member) {
		if gateway == pdu.CKI {
			m.key = *b.newKey()
		}
		b.deliverKey(m, gateway, done)
	})
}

func (b *Base) deliverKey(m *member, gateway pdu.Address, done func(pdu.Reason)) {
	key := b.keys[gateway]
	if gateway == pdu.CKI {
		key = &m.key
	} else if key == nil {
		done(pdu.NotSupported)
		return
	}
	b.keyCount++
	b.sendUDT(m, &link.Packet{
		Header: pdu.Header{Content: pdu.KeyData, Supplementary: true, WantsAnswer: true, Parties: pdu.Parties{To: m.Address, From: gateway}},
		Data:   keys.Wrap(&m.Secret, m.Address, gateway, b.keyCount, *key),
	}, done)
}

func downlinkUDT(p *link.Packet) []*burst.Burst {
	p.Opcode = pdu.UDTDownlink
	return p.Bursts(burst.Narrow)
}

func (b *Base) sendUDT(m *member, p *link.Packet, done func(pdu.Reason)) {
	ask(b, m, signal{bursts: downlinkUDT(p), clear: inTheClear(p.From)}, done, func(a *pdu.Ack) {
		if a.Reason.Good() {
			done(pdu.Accepted)
		} else {
			done(a.Reason)
		}
	})
}

// sendMessage is the downlink half of 9.3.6.
func (b *Base) sendMessage(p *link.Packet, done func(pdu.Reason)) {
	if p.Group {
		b.outbox = append(b.outbox, &signal{bursts: slices.Repeat(downlinkUDT(p), pdu.Copies(b.Site.Copies)), sent: func() { done(pdu.Accepted) }})
	} else if m, reason := b.reach(p.To); m == nil {
		done(reason)
	} else {
		m.jobs = append(m.jobs, func() { b.sendUDT(m, p, done) })
	}
}

// fetchMessage is the uplink half. ASP counts the bursts of data, less one.
func (b *Base) fetchMessage(m *member, r *pdu.Request, done func(pdu.Reason)) {
	ahoy := &pdu.Ahoy{Service: r.Service, Options: r.Options, Parties: pdu.Parties{To: m.Address, From: pdu.SDMI}}
	ask(b, m, signal{bursts: control(ahoy), reserve: int(r.Appended) + 2}, done, func(p *link.Packet) {
		switch {
		case p.Group || !p.To.IsGateway():
			b.acknowledge(m.Address, r.To, pdu.Wait)
			p.Stored = true
			b.sendMessage(p, done)
		case b.accept(p):
			done(pdu.Accepted)
		default:
			done(pdu.NotAuthorised)
		}
	})
}

// Kill disables a terminal for good, once each end has proved itself to the other (9.3.7).
func (b *Base) Kill(terminal pdu.Address, done func(pdu.Reason)) error {
	return b.order(terminal, func(m *member) {
		b.authenticate(m, maxChallenges, func(reason pdu.Reason) {
			if !reason.Good() {
				done(reason)
				return
			}
			ahoy := &pdu.Ahoy{Service: pdu.Supplementary, Parties: pdu.Parties{To: terminal, From: pdu.KILLI}}
			ask(b, m, signal{bursts: control(ahoy)}, done, func(reverse *pdu.Ahoy) {
				ask(b, m, signal{bursts: control(killOrder(&m.key, terminal, reverse.From))}, done, func(a *pdu.Ack) {
					if a.Reason.Good() {
						m.killed, m.registered = true, false
					}
					done(a.Reason)
				})
			})
		})
	})
}

// Locate polls a terminal's position, which comes as an event (9.3.8).
func (b *Base) Locate(terminal pdu.Address, done func(pdu.Reason)) error {
	return b.order(terminal, func(m *member) {
		ahoy := &pdu.Ahoy{Service: pdu.PositionPoll, Options: pdu.Options{PollFormat: uint8(pdu.NMEA)}, Parties: pdu.Parties{To: terminal, From: pdu.LII}}
		ask(b, m, signal{bursts: control(ahoy), reserve: 2}, done, func(p *link.Packet) {
			if position, ok := pdu.ParsePosition(p.Data); ok && p.Content == pdu.NMEA {
				b.tell(Event{Kind: Located, Parties: p.Parties, Position: position})
				done(pdu.Accepted)
			} else {
				done(pdu.NotSupported)
			}
		})
	})
}

// Send sends a datagram or a short message from the system.
func (b *Base) Send(d Delivery, data []byte) error {
	from := pdu.IPI
	if d.Short {
		from = pdu.SDMI
	}
	if m, reason := b.reach(d.To); !d.Group && m == nil {
		return refusal(d.To, reason)
	} else if !d.Group && !d.Short && !b.suits(m) {
		return refusal(d.To, pdu.TerminalCannot)
	}
	s, err := b.prepare(d, from, data)
	if err != nil {
		return err
	}
	if d.Short {
		b.sendMessage(s.packets[0], s.Done)
	} else {
		b.ship(s)
	}
	return nil
}
