package exchange

import (
	"maps"
	"slices"

	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
)

// Rights is what a user may do (YJ/T 43.1 6.4.1.26).
type Rights uint32

// The rights.
const (
	CallIndividuals Rights = 1 << iota
	CallGroups
	CallEmergency
	CallPhones
	SendMessages
	SendData
	BeCalled
	IncludeOthers
	CallBroadcast
	CallAll
	CallPriority
	ForwardOthers
	Listen
	Intervene
	Command
	Manage

	// RadioRights and DispatcherRights are what each has unless told otherwise.
	RadioRights      = CallBroadcast - 1
	DispatcherRights = Manage<<1 - 1
)

// RightNames returns the rights' names, in the order of their bits.
func RightNames() []string {
	return []string{
		"individual", "group", "emergency", "phone", "message", "data", "incoming", "include",
		"broadcast", "all-call", "priority", "forward-others", "listen", "intervene", "command", "manage",
	}
}

func (r Rights) has(wanted Rights) bool { return r&wanted == wanted }

func rightsFor(s *service.Setup) Rights {
	when := func(applies bool, right Rights) Rights {
		if applies {
			return right
		}
		return 0
	}
	// An emergency call needs no right but its own, unless it is to everybody or to a telephone.
	ordinary := !s.Emergency && !s.Mode.IsData()
	return when(s.Emergency, CallEmergency) | when(s.Mode.IsData(), SendData) |
		when(ordinary && s.Group, CallGroups) | when(ordinary && !s.Group, CallIndividuals) |
		when(s.Broadcast, CallBroadcast) | when(s.Priority > 0, CallPriority) | when(s.Group && service.IsAllCall(s.Dst), CallAll) |
		when(!s.Group && (s.Dst == service.PSTN || s.Dst == service.PABX), CallPhones)
}

// Account is a user's record.
type Account struct {
	Rights Rights
	// Groups are those that the user always hears, and Allowed the others that it may select.
	Groups, Allowed []numbering.Address
	// Sites lists the LAIs at which the user may register. None means all.
	Sites []uint16

	Suspended, Stunned, Killed bool
	Regrouped                  []numbering.Address
}

// Group is a talkgroup's record.
type Group struct {
	// Sites lists the LAIs that take part in its calls (6.4.1.37). None means all.
	Sites []uint16
	// Closed keeps everyone but its members from calling or joining it.
	Closed bool
}

func within(sites []uint16, lai uint16) bool { return len(sites) == 0 || slices.Contains(sites, lai) }

// Directory holds the users and the groups. Its slices are replaced, never changed.
type Directory struct {
	Accounts map[numbering.Address]*Account
	Groups   map[numbering.Address]Group
}

func (d *Directory) clone() *Directory {
	copied := &Directory{Accounts: map[numbering.Address]*Account{}, Groups: maps.Clone(d.Groups)}
	for address, account := range d.Accounts {
		copied.Accounts[address] = new(*account)
	}
	return copied
}
