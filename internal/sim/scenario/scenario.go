// Package scenario reads the TOML files that describe an emulated network, what happens in it, and
// what should come of that. docs/scenarios.md is their reference.
package scenario

import (
	"cmp"
	"crypto/sha256"
	"strings"
	"time"
	"unicode"

	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/profile"
)

// Limits, far above what a class or a city needs.
const (
	MaxSites  = 100
	MaxRadios = 10_000
	// MaxIQRadios each need a receiver of their own.
	MaxIQRadios  = 500
	MaxGroups    = 2000
	MaxTerminals = 200
	MaxSteps     = 10_000
	MaxTime      = 7 * 24 * time.Hour
	MaxLoss      = 0.9
	maxBytes     = 2 << 20
	maxKm        = 1000
)

// Scenario is a checked file.
type Scenario struct {
	origin
	// Name is the built-in's, or the file's.
	Name string
	// Digest is that of its text.
	Digest [sha256.Size]byte

	Title   string `toml:"title"`
	TitleZH string `toml:"title_zh"`
	Extends string `toml:"extends"`
	// Functions lists rows of YJ/T 43.1 table 1.
	Functions []int         `toml:"functions"`
	Duration  time.Duration `toml:"duration"`
	// Repeat starts the steps again, in a run that has no end.
	Repeat bool `toml:"repeat"`
	// Operator is the radio that the window's user holds.
	Operator string `toml:"operator"`
	// Trainee is the radio that stands for each trainee's.
	Trainee string `toml:"trainee"`
	// Console is the instructor's terminal, and empty unless the scenario has been seated.
	Console string

	Network   Network    `toml:"network"`
	Traffic   Traffic    `toml:"traffic"`
	Sites     []Site     `toml:"sites"`
	Groups    []Group    `toml:"groups"`
	Radios    []Radio    `toml:"radios"`
	Terminals []Terminal `toml:"terminals"`
	Relays    []Relay    `toml:"relays"`
	Steps     []Step     `toml:"steps"`
	Tasks     []Task     `toml:"tasks"`

	names   map[string]Entity
	numbers *profile.Profile
}

// Place is kilometres east and north of the network's origin.
type Place [2]float64

// The depths of the air.
const (
	BurstAir = "bursts"
	IQAir    = "iq"
)

// Network holds what is the same everywhere.
type Network struct {
	origin
	Air  string  `toml:"air"`
	Loss float64 `toml:"loss"`
	// Origin is a latitude and a longitude.
	Origin [2]float64 `toml:"origin"`

	Authentication bool `toml:"authentication"`
	AirEncryption  bool `toml:"air_encryption"`
	PowerControl   bool `toml:"power_control"`

	HangTime    time.Duration `toml:"hang_time"`
	TalkLimit   time.Duration `toml:"talk_limit"`
	CallLimit   time.Duration `toml:"call_limit"`
	RingTime    time.Duration `toml:"ring_time"`
	QueueTime   time.Duration `toml:"queue_time"`
	Heartbeat   time.Duration `toml:"heartbeat"`
	QueueLength int           `toml:"queue_length"`

	Province int `toml:"province"`
	Ministry int `toml:"ministry"`
	// AccessChannel is where the ad-hoc relays listen for radios.
	AccessChannel numbering.Channel `toml:"access_channel"`
}

func (n *Network) setDefaults() {
	s := exchange.DefaultSettings()
	*n = Network{
		Air: BurstAir, Origin: [2]float64{30.65, 104.06}, Authentication: true, PowerControl: true, QueueLength: s.QueueLength,
		HangTime: s.HangTime, TalkLimit: s.TalkLimit, CallLimit: s.CallLimit, RingTime: s.RingTime, QueueTime: s.QueueTime, Heartbeat: s.Heartbeat,
	}
}

// Settings returns the exchange's part.
func (n *Network) Settings() exchange.Settings {
	return exchange.Settings{
		HangTime: n.HangTime, TalkLimit: n.TalkLimit, CallLimit: n.CallLimit, RingTime: n.RingTime,
		QueueTime: n.QueueTime, Heartbeat: n.Heartbeat, QueueLength: n.QueueLength,
	}
}

// Traffic is what each radio does at random, in an hour.
type Traffic struct {
	origin
	GroupCalls      float64 `toml:"group_calls"`
	IndividualCalls float64 `toml:"individual_calls"`
	Messages        float64 `toml:"messages"`
	Drives          float64 `toml:"drives"`
	// StartUp spreads the switching on of the radios.
	StartUp time.Duration `toml:"start_up"`
}

// The kinds of site (YJ/T 43.1 table 1).
const (
	Fixed         = "fixed"
	Simulcast     = "simulcast"
	Transportable = "transportable"
)

// Site is a base station.
type Site struct {
	origin
	Name  string `toml:"name"`
	Alias string `toml:"alias"`
	Kind  string `toml:"kind"`
	Place Place  `toml:"place"`
	// Masts are a simulcast site's other places.
	Masts        []Place             `toml:"masts"`
	LAI          int                 `toml:"lai"`
	Colour       int                 `toml:"colour"`
	Channels     []numbering.Channel `toml:"channels"`
	On           bool                `toml:"on"`
	Transmitters []Transmitter       `toml:"transmitters"`
}

func (s *Site) setDefaults() { s.Kind, s.On = Fixed, true }

// Transmitter is how a channel looks in the recorded band.
type Transmitter struct {
	origin
	Channel     numbering.Channel `toml:"channel"`
	EbN0        float64           `toml:"ebn0"`
	ErrorHz     float64           `toml:"error_hz"`
	DeviationHz float64           `toml:"deviation_hz"`
}

func (t *Transmitter) setDefaults() { *t = CleanTransmitter() }

// CleanTransmitter returns one with no fault.
func CleanTransmitter() Transmitter { return Transmitter{EbN0: 25, DeviationHz: 1944} }

// Group is a talkgroup.
type Group struct {
	origin
	Name   string   `toml:"name"`
	Alias  string   `toml:"alias"`
	Number string   `toml:"number"`
	Sites  []string `toml:"sites"`
	Closed bool     `toml:"closed"`
	// Address is for a number that has no formula, such as 32897001.
	Address numbering.Address `toml:"address"`

	Party dial.Party
}

// Label returns the name that the scenario's radios have for the group.
func (g *Group) Label() string {
	label := []rune(strings.Join(strings.FieldsFunc(cmp.Or(g.Alias, g.Name), unicode.IsControl), " "))
	return string(label[:min(len(label), otap.MaxName)])
}

// User is what radios and wired terminals have in common.
type User struct {
	Name   string   `toml:"name"`
	Alias  string   `toml:"alias"`
	Number string   `toml:"number"`
	Hears  []string `toml:"hears"`
	Allow  []string `toml:"allow"`
	Deny   []string `toml:"deny"`
	// Key is the phrase of the end-to-end key.
	Key     string `toml:"key"`
	Encrypt bool   `toml:"encrypt"`
	// Card is that of the user's BeiDou terminal, or zero.
	Card int `toml:"card"`

	Party  dial.Party
	Rights exchange.Rights
}

// Users returns the wired terminals, and then the radios.
func (s *Scenario) Users() (all []*User) {
	for i := range s.Terminals {
		all = append(all, &s.Terminals[i].User)
	}
	for i := range s.Radios {
		all = append(all, &s.Radios[i].User)
	}
	return all
}

// The ways in which a radio can pass as another.
const (
	Forge  = "forge"
	Replay = "replay"
)

// Radio is a mobile station, or with Count a fleet of them.
type Radio struct {
	origin
	User
	Place  Place   `toml:"place"`
	Count  int     `toml:"count"`
	Spread float64 `toml:"spread"`

	Group      string   `toml:"group"`
	MaySelect  []string `toml:"may_select"`
	Background []string `toml:"background"`
	Sites      []string `toml:"sites"`
	Shortcuts  []string `toml:"shortcuts"`

	On             bool              `toml:"on"`
	Enrolled       bool              `toml:"enrolled"`
	Fix            bool              `toml:"fix"`
	SharePosition  bool              `toml:"share_position"`
	Battery        float64           `toml:"battery"`
	Priority       int               `toml:"priority"`
	Ring           bool              `toml:"ring"`
	Duplex         bool              `toml:"duplex"`
	Ambient        bool              `toml:"ambient"`
	AirEncryption  bool              `toml:"air_encryption"`
	TalkLimit      time.Duration     `toml:"talk_limit"`
	EmergencyTo    string            `toml:"emergency_to"`
	EmergencyCall  bool              `toml:"emergency_call"`
	EmergencyAlarm bool              `toml:"emergency_alarm"`
	Direct         numbering.Channel `toml:"direct"`
	Impostor       string            `toml:"impostor"`

	// Seat marks a radio that runs on a trainee's laptop, and Model the unused one that those are copied from.
	Seat, Model bool
}

func (r *Radio) setDefaults() {
	*r = Radio{
		On: true, Enrolled: true, Fix: true, Battery: 1, Priority: 1, Ambient: true, AirEncryption: true,
		TalkLimit: 3 * time.Minute, EmergencyCall: true, EmergencyAlarm: true,
	}
}

// Terminal is a dispatcher, a telephone or an IP host, by its number.
type Terminal struct {
	origin
	User
	AnswerAfter time.Duration `toml:"answer_after"`
	// Echo plays back what it hears, and then Speech, and returns each message.
	Echo   bool   `toml:"echo"`
	Speech string `toml:"speech"`
}

// Relay is an ad-hoc node.
type Relay struct {
	origin
	Name    string            `toml:"name"`
	Alias   string            `toml:"alias"`
	Number  string            `toml:"number"`
	Place   Place             `toml:"place"`
	Channel numbering.Channel `toml:"channel"`
	On      bool              `toml:"on"`

	Party dial.Party
}

func (r *Relay) setDefaults() { r.On = true }

// Class is a kind of thing that has a name.
type Class uint8

// The classes. They are bits, so that an action can suit several.
const (
	IsRadio Class = 1 << iota
	IsTerminal
	IsSite
	IsRelay
	IsGroup
	IsNetwork
)

// TheNetwork is the name of the exchange.
const TheNetwork = "network"

// Entity is what a name stands for.
type Entity struct {
	Class Class
	// Index is the place in the scenario's list of that class.
	Index int
	Name  string
	Party dial.Party
}
