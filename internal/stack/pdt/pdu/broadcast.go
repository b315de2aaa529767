package pdu

import (
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Announcement is the type of a Broadcast.
type Announcement uint8

// The types of Broadcast.
const (
	AnnounceChannels Announcement = iota
	AnnounceTimers
	AnnounceVoteNow
	AnnounceTime
	AnnounceMassRegistration
	AnnounceFrequency
	AnnounceAdjacentSite
	AnnounceSiteParameters
)

func (a Announcement) String() string {
	return nameOf(a, map[Announcement]string{
		AnnounceChannels: "control channels", AnnounceTimers: "call timers", AnnounceVoteNow: "vote now",
		AnnounceTime: "local time", AnnounceMassRegistration: "mass registration", AnnounceFrequency: "channel frequency",
		AnnounceAdjacentSite: "adjacent site", AnnounceSiteParameters: "site parameters",
	})
}

// Broadcast announces system parameters. Its Type selects which of the parts is sent.
type Broadcast struct {
	Type Announcement
	Access
	System numbering.SystemCode

	Channels         ControlChannels
	Timers           CallTimers
	Site             AdjacentSite
	Time             LocalTime
	MassRegistration MassRegistration
	Other            Parameters
}

// announced is a part, which is sent in two pieces of 14 and 24 bits.
type announced interface {
	head(*bits.Fields)
	tail(*bits.Fields)
}

func (b *Broadcast) layout(f *bits.Fields) {
	bits.Uint(f, "type", 5, &b.Type)
	part := b.part()
	part.head(f)
	b.access(f)
	bits.Uint(f, "system_code", 16, &b.System)
	part.tail(f)
}

func (b *Broadcast) part() announced {
	switch b.Type {
	case AnnounceChannels:
		return &b.Channels
	case AnnounceTimers:
		return &b.Timers
	case AnnounceVoteNow, AnnounceAdjacentSite:
		return &b.Site
	case AnnounceTime:
		return &b.Time
	case AnnounceMassRegistration:
		return &b.MassRegistration
	default:
		return &b.Other
	}
}

// ControlChannels announces or withdraws two control channels.
type ControlChannels struct {
	Colour   [2]uint8
	Withdraw [2]bool
	Channel  [2]numbering.Channel
}

func (c *ControlChannels) head(f *bits.Fields) {
	f.Reserved(4)
	bits.Uint(f, "colour_1", 4, &c.Colour[0])
	bits.Uint(f, "colour_2", 4, &c.Colour[1])
	f.Bool("withdraw_1", &c.Withdraw[0])
	f.Bool("withdraw_2", &c.Withdraw[1])
}

func (c *ControlChannels) tail(f *bits.Fields) {
	bits.Uint(f, "channel_1", 12, &c.Channel[0])
	bits.Uint(f, "channel_2", 12, &c.Channel[1])
}

// CallTimers holds the coded limits on a call's length.
type CallTimers struct {
	Emergency, Packet, Mobile, Line uint16
}

func (t *CallTimers) head(f *bits.Fields) {
	bits.Uint(f, "emergency_timer", 9, &t.Emergency)
	bits.Uint(f, "packet_timer", 5, &t.Packet)
}

func (t *CallTimers) tail(f *bits.Fields) {
	bits.Uint(f, "mobile_timer", 12, &t.Mobile)
	bits.Uint(f, "line_timer", 12, &t.Line)
}

// AdjacentSite names a neighbour and its control channel.
type AdjacentSite struct {
	System                    numbering.SystemCode
	StatusValid, Networked    bool
	Priority, OurSitePriority uint8
	Channel                   numbering.Channel
}

// siteCode is a system code without its partition, which reads as both.
func siteCode(f *bits.Fields, name string, code *numbering.SystemCode) {
	bits.Mapped(f, name, 14, code,
		func(raw uint64) numbering.SystemCode { return numbering.SystemCode(raw<<2 | 3) },
		func(code numbering.SystemCode) uint64 { return uint64(code >> 2) })
}

func (s *AdjacentSite) head(f *bits.Fields) { siteCode(f, "adjacent_code", &s.System) }

func (s *AdjacentSite) tail(f *bits.Fields) {
	f.Bool("status_valid", &s.StatusValid)
	f.Bool("networked", &s.Networked)
	bits.Uint(f, "priority", 3, &s.OurSitePriority)
	bits.Uint(f, "adjacent_priority", 3, &s.Priority)
	f.Reserved(4)
	bits.Uint(f, "channel", 12, &s.Channel)
}

// LocalTime is the site's clock. Weekday 1 is Sunday.
type LocalTime struct {
	Day, Month, Hour, Minute, Second, Weekday uint8
	OffsetHours, OffsetQuarters               uint8
	OffsetNegative                            bool
}

func (t *LocalTime) head(f *bits.Fields) {
	bits.Uint(f, "day", 5, &t.Day)
	bits.Uint(f, "month", 4, &t.Month)
	bits.Uint(f, "utc_hours", 4, &t.OffsetHours)
	f.Bool("utc_negative", &t.OffsetNegative)
}

func (t *LocalTime) tail(f *bits.Fields) {
	bits.Uint(f, "hour", 5, &t.Hour)
	bits.Uint(f, "minute", 6, &t.Minute)
	bits.Uint(f, "second", 6, &t.Second)
	bits.Uint(f, "weekday", 3, &t.Weekday)
	bits.Uint(f, "utc_quarters", 2, &t.OffsetQuarters)
	f.Reserved(2)
}

// MassRegistration asks mobiles to register again within a window.
type MassRegistration struct {
	Window, Mask uint8
	Mobile       numbering.Address
}

func (m *MassRegistration) head(f *bits.Fields) {
	f.Reserved(5)
	bits.Uint(f, "window", 4, &m.Window)
	bits.Uint(f, "mask", 5, &m.Mask)
}

func (m *MassRegistration) tail(f *bits.Fields) { bits.Uint(f, "mobile", 24, &m.Mobile) }

// Parameters holds a part whose layout is not known.
type Parameters struct {
	First, Second uint32
}

func (p *Parameters) head(f *bits.Fields) { bits.Uint(f, "parameters_1", 14, &p.First) }

func (p *Parameters) tail(f *bits.Fields) { bits.Uint(f, "parameters_2", 24, &p.Second) }
