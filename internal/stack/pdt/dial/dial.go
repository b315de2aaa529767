// Package dial reads what is keyed on a mobile station (GA/T 1366 annex B).
package dial

import "pdtdesk/internal/stack/pdt/numbering"

// Home is what a short number leaves out.
type Home struct {
	// Address is the radio's own, and zero where it is not known.
	Address numbering.Address
	// Province and Ministry are the prefixes (NP) of those two levels, and zero where not known.
	Province, Ministry int
	// Shortcuts holds the numbers of the keys 1 to 9, by key.
	Shortcuts [10]string
}

// Kind is the kind of party that a number names.
type Kind string

// The kinds of party.
const (
	Individual Kind = "individual"
	Group      Kind = "group"
	Dispatcher Kind = "dispatcher"
	Service    Kind = "service"
	Line       Kind = "line"
	AllCall    Kind = "all-call"
	PSTN       Kind = "pstn"
	PABX       Kind = "pabx"
	IP         Kind = "ip"
	// Gateway is any other gateway of the profile.
	Gateway Kind = "gateway"
)

// Scope is how far an all-call or a level group reaches.
type Scope string

// The scopes. The first five go by where radios are, and the rest by where they belong (B.2.4.1).
const (
	NetworkScope Scope = "network"
	ZoneScope    Scope = "zone"
	LocalScope   Scope = "local"
	SiteScope    Scope = "site"
	CustomScope  Scope = "custom"

	FleetScope      Scope = "fleet"
	DepartmentScope Scope = "department"
	CityScope       Scope = "city"
	ProvinceScope   Scope = "province"
	MinistryScope   Scope = "ministry"
	// HomeScope is a city, a province or the ministry: an address alone does not tell which.
	HomeScope Scope = "home"
)

// Party is who a number names. Its Kind is empty where nobody was dialled.
type Party struct {
	Kind Kind
	// Address is the gateway's for PSTN, PABX and IP. It is zero where CheckAddress fails.
	Address numbering.Address
	Group   bool
	// Number is the whole number, which dials the same party from any home. It is empty for an
	// address that has none.
	Number string
	// Digits is what a gateway is given: a telephone number with its route, or an IP address with dots.
	Digits string
	// Name is the profile's for a gateway or an all-call.
	Name  string
	Scope Scope
}

// Action is what the keys ask for.
type Action string

// The actions.
const (
	Call           Action = "call"
	ShortData      Action = "short-data"
	Status         Action = "status"
	CircuitData    Action = "circuit-data"
	PacketData     Action = "packet-data"
	AskCallBack    Action = "ask-call-back"
	Transfer       Action = "transfer"
	HangUp         Action = "hang-up"
	Answer         Action = "answer"
	Forward        Action = "forward"
	ForwardToMe    Action = "forward-to-me"
	SetCallBack    Action = "set-call-back"
	DoNotDisturb   Action = "do-not-disturb"
	ToggleCipher   Action = "toggle-cipher"
	SetCipher      Action = "set-cipher"
	ShowNumber     Action = "show-number"
	LockSite       Action = "lock-site"
	SelectChannel  Action = "select-channel"
	SelectSystem   Action = "select-system"
	TemporaryGroup Action = "temporary-group"
)

// Calls is a set of the kinds of call that a setting applies to. Its values are the n of *41nm.
type Calls uint8

// The kinds of call.
const (
	VoiceCalls Calls = 1 + iota
	DataCalls
	AllCalls
)

// Condition is when a call is forwarded. Its values are the m of *41nm.
type Condition uint8

// The conditions.
const (
	Always Condition = 1 + iota
	WhenBusy
	WhenUnanswered
	WhenUnreachable
)

// Command is one whole dialling.
type Command struct {
	Action Action
	// Cancel undoes the action: it was dialled with a leading #. With SetCipher it means clear (*461).
	Cancel bool
	To     Party
	// Owner is whose calls a third party forwards (*44).
	Owner Party

	Priority, Emergency, Broadcast, Conference, OpenChannel bool

	// Value is the status, the slots of circuit data, the place of a temporary group, the control
	// channel (0 for the next) or the system's LAI.
	Value int
	// Data is what was keyed after the number of a short data call.
	Data      string
	Calls     Calls
	Condition Condition
}
