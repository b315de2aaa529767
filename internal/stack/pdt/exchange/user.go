package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// user is a radio, or a wired terminal.
type user struct {
	x       *Exchange
	address numbering.Address
	*Account
	// wire is nil for a radio.
	wire *Terminal

	// roamed is set while the radio is registered at the other exchange.
	roamed bool
	// cell is nil while a radio is not registered.
	cell    *cell
	heardAt time.Duration
	// selected and temporary are the groups that the radio has attached.
	selected            numbering.Address
	temporary, allCalls []numbering.Address
	forwards            map[forwardKey]*user

	// The toggles flip with each new message to the radio, and each new poll of it.
	messageToggle, pollToggle bool

	transactions [service.Tracks]*transaction
	dialogs      []*dialog
	// asking is the dialog whose answer is awaited.
	asking *dialog
	// call is the individual call that the user is in, or is being called to.
	call *call
}

// user returns the user with an address, or nil.
func (x *Exchange) user(address numbering.Address) *user {
	u, account := x.byAddress[address], x.Directory.Accounts[address]
	if u == nil && account != nil {
		u = &user{x: x, address: address, Account: account, allCalls: service.AllCalls(address, x.Province, x.Ministry)}
		x.byAddress[address], x.users = u, append(x.users, u)
	} else if u == nil && x.trunk.homes(address) {
		u = x.trunk.newUser(address)
	}
	return u
}

// radio is user for what comes over the air, where nobody may pass as a dispatcher.
func (x *Exchange) radio(address numbering.Address) *user {
	if u := x.user(address); u != nil && u.wire == nil {
		return u
	}
	return nil
}

func (u *user) local() bool { return u.cell != nil || u.wire != nil }

// far reports whether the user is reached through the other exchange.
func (u *user) far() bool { return !u.local() && (u.roamed || u.x.trunk.homes(u.address)) }

func (u *user) present() bool { return u.local() || u.far() }

func (u *user) member(group numbering.Address) bool {
	return slices.Contains(u.Groups, group) || slices.Contains(u.Allowed, group) || slices.Contains(u.Regrouped, group)
}

// listens reports whether a group's calls and messages should reach the user.
func (u *user) listens(group numbering.Address) bool {
	return u.local() && !u.Stunned && (group == u.selected || slices.Contains(u.Groups, group) ||
		slices.Contains(u.temporary, group) || slices.Contains(u.Regrouped, group) || slices.Contains(u.allCalls, group))
}

// mayUse reports whether the user may call or join a group, from where it is.
func (u *user) mayUse(group numbering.Address) bool {
	record, known := u.x.Directory.Groups[group]
	if !known && !service.IsAllCall(group) {
		return false
	}
	return u.wire != nil || (!record.Closed || u.member(group)) && u.cell != nil && within(record.Sites, u.cell.link.LAI())
}

// engaged reports whether the radio may be away from the control channel, in a call.
func (u *user) engaged() bool {
	if u.call != nil {
		return u.call.phase == active
	}
	return u.cell != nil && slices.ContainsFunc(u.cell.legs, func(l *leg) bool { return l.call.reaches(u) })
}

// about starts an event about the user.
func (u *user) about(kind station.Kind, cause station.Cause) station.Event {
	e := station.Event{Kind: kind, Cause: cause, Parties: pdu.Parties{Src: u.address}}
	if u.cell != nil {
		e.Site = u.cell.link.LAI()
	}
	return e
}
