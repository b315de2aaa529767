package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
)

const (
	// storeTime is how long a message waits for a radio that is in a call, or has just gone.
	storeTime = 8 * time.Minute
	// maxStored bounds what waits for one radio.
	maxStored = 64
)

// post delivers a status, a text or a position (YJ/T 43.1 6.4.1.13, 6.4.1.27, 6.4.1.28, 6.4.1.30).
func (x *Exchange) post(sender *user, m service.Message, answer reply) {
	alarm := m.IsStatus() && m.Status == service.StatusAlarm
	m.Toggle, m.Repeat = false, false
	switch {
	case alarm && !sender.Rights.has(CallEmergency), !alarm && !sender.Rights.has(SendMessages),
		m.Group && service.IsAllCall(m.Dst) && !sender.Rights.has(CallAll):
		answer(pdu.Barred)
	case m.Group && !sender.mayUse(m.Dst):
		answer(pdu.GroupNotAllowed)
	case m.Group:
		x.postToGroup(sender, m)
		x.trunk.postToGroup(m)
		answer(pdu.Accepted)
	default:
		x.postToUser(sender, m, answer)
	}
}

func (x *Exchange) postToUser(sender *user, m service.Message, answer reply) {
	to := x.user(m.Dst)
	if to != nil && to.forwardFor(true, dial.Always) != nil {
		to = to.forwardFor(true, dial.Always)
	} else if to != nil && !to.present() && to.forwardFor(true, dial.WhenUnreachable) != nil {
		to = to.forwardFor(true, dial.WhenUnreachable)
	}
	switch {
	case to == nil || !to.present():
		answer(pdu.CalledUnregistered)
		return
	case to.Stunned:
		answer(pdu.CalledAway)
		return
	case to.far():
		x.trunk.post(sender, to, m, answer)
		return
	case len(to.dialogs) >= maxStored:
		answer(pdu.CalledBusy)
		return
	}
	x.counters.Messages++
	to.messageToggle = !to.messageToggle
	if m.Dst, m.Toggle = to.address, to.messageToggle; to.wire != nil {
		// The sender's site repeats it, so that its downlink shows all of its traffic.
		if sender.cell != nil {
			sender.cell.link.Send(&site.Signal{Bursts: m.Bursts(pdu.CUDTHD), Urgency: site.Routine, OnAir: x.account(m)})
		}
		to.wire.emit(m.Event(to.wire.Cipher))
		answer(pdu.Accepted)
		return
	}
	to.converse(&dialog{
		limit: blockTries, patience: storeTime,
		ask: func() *site.Signal {
			signal := &site.Signal{Bursts: m.Bursts(pdu.CUDTHD), Urgency: site.Routine, Reserve: 1}
			if !m.Repeat {
				signal.OnAir, m.Repeat = x.account(m), true
			}
			return signal
		},
		hear: onAck(func(reason pdu.Reason) {
			if reason == pdu.MobileAccepted {
				reason = pdu.Accepted
			}
			answer(reason)
		}),
		held: func() { answer(pdu.Stored) },
		fail: func() { answer(pdu.CalledAway) },
	})
}

// postToGroup sends once at each site, and then asks each listener whether that was enough.
func (x *Exchange) postToGroup(sender *user, m service.Message) {
	x.counters.Messages++
	var cells []*cell
	for _, u := range x.users {
		if !u.listens(m.Dst) || u.cell != nil && !x.covers(m.Parties, sender.cell, u.cell) {
			continue
		}
		if u.cell != nil && !slices.Contains(cells, u.cell) {
			signal := &site.Signal{Bursts: m.Bursts(pdu.CUDTHD), Urgency: site.Routine}
			if cells = append(cells, u.cell); len(cells) == 1 {
				signal.OnAir = x.account(m)
			}
			u.cell.link.Send(signal)
		}
		switch {
		case u == sender:
		case u.wire != nil:
			u.wire.emit(m.Event(u.wire.Cipher))
		case len(u.dialogs) < maxStored:
			u.confirm(m)
		}
	}
}

func (u *user) confirm(m service.Message) {
	m.Repeat, u.pollToggle = true, !u.pollToggle
	poll, lacking := service.CSBK(pdu.CAhoy, m.Poll(u.address, u.pollToggle)), false
	u.converse(&dialog{
		limit: blockTries, patience: storeTime,
		ask: func() *site.Signal {
			signal := &site.Signal{Urgency: site.Background, Reserve: 1}
			if lacking {
				signal.Bursts = m.Bursts(pdu.CUDTHD)
			}
			signal.Bursts = append(signal.Bursts, poll)
			return signal
		},
		hear: func(r *link.Received) bool {
			ack, ok := r.Body.(*pdu.Ack)
			lacking = lacking || ok
			return ok && ack.Reason == pdu.MobileAccepted
		},
	})
}
