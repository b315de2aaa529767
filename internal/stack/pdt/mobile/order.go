package mobile

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// dyingTime is how long a killed radio still answers the order, in case its first answer was lost.
const dyingTime = 10 * time.Second

// pendingOrder waits for the network to sign a challenge.
type pendingOrder struct {
	service.Order
	gateway   numbering.Address
	challenge uint32
}

func (m *Mobile) hearOrder(order service.Order, gateway numbering.Address, at time.Duration) {
	if m.Module == nil {
		m.obey(order)
		m.acknowledge(at, gateway, pdu.MobileAccepted)
		return
	}
	// Addresses from here up are gateways, which a challenge must not be mistaken for.
	const challenges = 0xFFFCE0
	m.order = pendingOrder{order, gateway, m.Random.Uint32N(challenges)}
	m.answer(at, service.CSBK(pdu.CAckvit, &pdu.Request{
		Service: pdu.Supplementary, Parties: pdu.Parties{Src: m.Address, Dst: numbering.Address(m.order.challenge)},
	}))
}

// hearProof takes one guess only: a wrong signature spends the challenge.
func (m *Mobile) hearProof(proof *pdu.Ack, at time.Duration) {
	order := m.order
	if proof.Dst != m.Address || order.Order == "" {
		return
	}
	if m.order = (pendingOrder{}); !m.Module.Signed(string(order.Order), order.challenge, uint32(proof.Src)) {
		m.tell(station.Refused, station.NotAuthentic)
		m.acknowledge(at, order.gateway, pdu.MobileRefused)
		return
	}
	m.obey(order.Order)
	m.acknowledge(at, order.gateway, pdu.MobileAccepted)
}

// obey serves YJ/T 43.1 6.4.1.22 to 6.4.1.24.
func (m *Mobile) obey(order service.Order) {
	switch {
	case m.killedAt != 0 || order != service.Kill && m.stunned == (order == service.Stun):
		return
	case order == service.Revive:
		m.stunned = false
		m.tell(station.Revived, "")
		return
	case order == service.Stun:
		m.stunned = true
		m.tell(station.Stunned, "")
	default:
		m.killedAt = m.now
		m.tell(station.Killed, "")
	}
	m.offer, m.pressed = nil, false
	m.dropTasks(station.Disabled, func(*task) bool { return true })
}

// regroup takes the whole list of the radio's dynamic groups (6.4.1.25).
func (m *Mobile) regroup(groups []numbering.Address) {
	changed := func(group numbering.Address, cause station.Cause) {
		m.emit(station.Event{Kind: station.Regrouped, Cause: cause, Parties: pdu.Parties{Dst: group, Group: true}})
	}
	for _, group := range m.regrouped {
		if !slices.Contains(groups, group) {
			changed(group, station.Withdrawn)
		}
	}
	for _, group := range groups {
		if !slices.Contains(m.regrouped, group) {
			changed(group, "")
		}
	}
	m.regrouped = groups
}
