package exchange

import (
	"maps"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

// maxForwards ends a loop of forwardings.
const maxForwards = 3

type forwardKey struct {
	calls     dial.Calls
	condition dial.Condition
}

// forwardFor returns where the user's calls go in a condition, or nil.
func (u *user) forwardFor(data bool, condition dial.Condition) *user {
	if data {
		return u.forwards[forwardKey{dial.DataCalls, condition}]
	}
	return u.forwards[forwardKey{dial.VoiceCalls, condition}]
}

// forward sets or cancels call forwarding (YJ/T 43.1 6.4.1.35).
func (x *Exchange) forward(asker *user, r *pdu.Request, upload *service.Message) pdu.Reason {
	wanted, owner := service.ReadForwarding(r.Options), asker
	var target *user
	if service.IsGateway(r.Dst) {
		target = x.outside(r.Dst, upload.Digits())
	} else if addresses := upload.Addresses(); len(addresses) == 2 {
		owner, target = x.user(addresses[0]), x.user(addresses[1])
	}
	switch {
	case wanted.ToMe:
		for _, u := range x.users {
			maps.DeleteFunc(u.forwards, func(_ forwardKey, to *user) bool { return to == asker })
		}
	case owner != asker && !asker.Rights.has(ForwardOthers), service.IsGateway(r.Dst) && !asker.Rights.has(CallPhones):
		return pdu.Barred
	case owner == nil, wanted.Condition != 0 && target == nil:
		return pdu.CalledUnregistered
	case wanted.Condition == 0:
		maps.DeleteFunc(owner.forwards, func(key forwardKey, _ *user) bool { return uint8(key.calls)&wanted.Calls != 0 })
	case target == owner:
		return pdu.CalledDiverted
	default:
		owner.setForward(wanted, target)
	}
	return pdu.Accepted
}

func (u *user) setForward(wanted service.Forwarding, target *user) {
	if u.forwards == nil {
		u.forwards = map[forwardKey]*user{}
	}
	for _, calls := range []dial.Calls{dial.VoiceCalls, dial.DataCalls} {
		if uint8(calls)&wanted.Calls != 0 {
			u.forwards[forwardKey{calls, dial.Condition(wanted.Condition)}] = target
		}
	}
}
