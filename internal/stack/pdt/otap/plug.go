package otap

import (
	"slices"

	"pdtdesk/internal/stack/pdt/numbering"
)

// Limits of a radio's memory.
const (
	MaxContacts = 1000
	// MaxName and MaxText are in characters.
	MaxName = 32
	MaxText = 100
	// MaxDigits fills the ten bytes of table 37.
	MaxDigits = 19
	// MaxTexts, the statuses and MaxChannels are those of tables 23, 27 and 25.
	MaxTexts    = 64
	FirstStatus = 32
	LastStatus  = 127
	MaxChannels = 1023
	// MaxMinistry and MaxAreaBits are those of tables 24 and 26.
	MaxMinistry = 806
	MaxAreaBits = 10
)

// Plug is all that can be programmed over the air. Its slices are replaced, never changed.
type Plug struct {
	// A contact's place in its list is its index. A zero Contact is an empty place.
	Groups, Individuals, Lines []Contact
	Emergency                  EmergencyKey
	Texts, Statuses            []Text
	Home                       Home
	Channels                   []numbering.Channel
	System                     System
}

// Role is how a radio takes a group (7.2.2).
type Role uint8

// The roles.
const (
	Background Role = iota + 1
	Response
	Participant
)

func (r Role) String() string {
	return nameOf(r, map[Role]string{0: "reserved", Background: "background group", Response: "response group", Participant: "participant group"})
}

// Attributes go with each call to a contact. Role, Broadcast and OpenChannel are a group's, and PABX is a line's.
type Attributes struct {
	Role                                               Role
	Broadcast, Encrypted, OpenChannel, Emergency, PABX bool
	Priority                                           uint8
}

// Contact is an entry of the phone book. A line has Digits in place of an address.
type Contact struct {
	Address numbering.Address
	Digits  string
	Alias   string
	Attributes
}

func (c Contact) is(other Contact) bool {
	return c.Address == other.Address && c.Digits == other.Digits
}

// Filled returns a list of contacts without its empty places.
func Filled(list []Contact) []Contact {
	return slices.DeleteFunc(slices.Clone(list), Contact{}.is)
}

// Find returns the contact of a group or an individual, or a zero one.
func (p *Plug) Find(address numbering.Address, group bool) Contact {
	list := p.Individuals
	if group {
		list = p.Groups
	}
	if i := slices.IndexFunc(list, Contact{Address: address}.is); i >= 0 {
		return list[i]
	}
	return Contact{}
}

// Heard returns the groups that are heard whichever is selected.
func (p *Plug) Heard() []numbering.Address { return p.groupsBut(Participant) }

// Selectable returns the groups that can be selected.
func (p *Plug) Selectable() []numbering.Address { return p.groupsBut(Background) }

func (p *Plug) groupsBut(role Role) (groups []numbering.Address) {
	for _, g := range p.Groups {
		if g.Address != 0 && g.Role != role {
			groups = append(groups, g.Address)
		}
	}
	return groups
}

// Text is a quick text under its index, or a status's under its code.
type Text struct {
	Key  uint8
	Text string
}

// EmergencyKey says what that key does (table 22).
type EmergencyKey struct {
	// Current sends to the selected group, in place of Address.
	Current, Group     bool
	Address            numbering.Address
	Call, Alarm, Siren bool
}

// Home is the radio's province and its ministry's prefix (table 24).
type Home struct{ NZI, Ministry uint16 }

// Roaming is how far a radio may roam (table 26).
type Roaming uint8

// The reaches.
const (
	InZone Roaming = iota
	InArea
	AtSite
)

func (r Roaming) String() string {
	return nameOf(r, map[Roaming]string{InZone: "roams in its zone", InArea: "roams in its area", AtSite: "keeps to its site"})
}

// System is the radio's home network (table 26).
type System struct {
	LAI      uint16
	AreaBits uint8
	Roaming  Roaming
	ClassB   bool
}

// Type names a parameter (table 18).
type Type uint8

// The types. Those from Groups to Statuses are the parts of a plug.
const (
	Groups Type = 0xC8 + iota
	Individuals
	Lines
	Emergency
	Texts
	HomeCodes
	Channels
	SystemCode
	Statuses
	IndexedGroup
	IndexedIndividual
	IndexedLine
	DefaultGroups
	DefaultIndividuals
	DefaultLines

	ListLength Type = 0xFE
	Check      Type = 0xFF
)

// Parts returns the types that are the parts of a plug.
func Parts() []Type {
	return []Type{Groups, Individuals, Lines, Emergency, Texts, HomeCodes, Channels, SystemCode, Statuses}
}

func (t Type) String() string {
	return nameOf(t, map[Type]string{
		Groups: "group contacts", Individuals: "individual contacts", Lines: "line contacts", Emergency: "emergency key",
		Texts: "quick texts", HomeCodes: "home codes", Channels: "control channels", SystemCode: "system code", Statuses: "status messages",
		IndexedGroup: "indexed group contact", IndexedIndividual: "indexed individual contact", IndexedLine: "indexed line contact",
		DefaultGroups: "default group contacts", DefaultIndividuals: "default individual contacts", DefaultLines: "default line contacts",
		ListLength: "list length", Check: "check code",
	})
}

// Part returns the part of a plug that a type writes to.
func (t Type) Part() Type {
	if t >= IndexedGroup && t <= DefaultLines {
		return Groups + (t-IndexedGroup)%3
	}
	return t
}

func (t Type) isContacts() bool { return t >= Groups && t <= Lines }

func (t Type) isList() bool { return t.isContacts() || t == Texts || t == Channels || t == Statuses }

func (p *Plug) contacts(t Type) *[]Contact {
	return [...]*[]Contact{&p.Groups, &p.Individuals, &p.Lines}[t.Part()-Groups]
}

func (p *Plug) texts(t Type) *[]Text {
	if t == Texts {
		return &p.Texts
	}
	return &p.Statuses
}
