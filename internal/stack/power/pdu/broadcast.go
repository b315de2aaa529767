package pdu

import "pdtdesk/internal/stack/coding/bits"

// Announcement is ATYPE (table 22).
type Announcement uint8

// The announcements.
const (
	Channels    Announcement = 0
	Timers      Announcement = 1
	Clock       Announcement = 3
	Registering Announcement = 4
	SystemInfo  Announcement = 7
)

func (a Announcement) String() string {
	return nameOr(a, map[Announcement]string{Channels: "AT_TSCC", Timers: "AT_TIMER", Clock: "AT_RTC", Registering: "AT_REG", SystemInfo: "AT_SYSINFO"})
}

// parameter is a field of BP1 or BP2. One with no name is reserved.
type parameter struct {
	name  string
	width int
}

// parameters is tables 73 to 78.
var parameters = map[Announcement][2][]parameter{
	Channels: {
		{{"BUSY", 1}, {"BSE", 1}, {"INH", 1}, {"", 1}, {"CC1", 4}, {"CC2", 4}, {"AW_FLAG1", 1}, {"AW_FLAG2", 1}},
		{{"BCAST_CH1", 10}, {"", 2}, {"BCAST_CH2", 10}, {"", 2}},
	},
	Timers: {{{"PACKET_TIMER", 9}, {"EMERG_TIMER", 5}}, {{"", 24}}},
	Clock: {
		{{"B_DAY", 5}, {"B_MONTH", 4}, {"UTC_OFFSET", 5}},
		{{"B_HOURS", 5}, {"B_MINS", 6}, {"B_SECS", 6}, {"DAY_OF_WEEK", 3}, {"UTC_OFFSET_FRAC", 2}, {"", 2}},
	},
	Registering: {{{"I/G", 1}, {"BUSY", 1}, {"BSE", 1}, {"INH", 1}, {"", 1}, {"REG_WINDOW", 4}, {"MASK", 5}}, {{"ADDR", 24}}},
	SystemInfo: {
		{{"NAI", 9}, {"BSGRADE", 2}, {"BSCHAR", 2}, {"", 1}},
		{{"BUSY", 1}, {"BSE", 1}, {"INH", 1}, {"", 1}, {"NZI", 6}, {"MFID", 8}, {"VER", 3}, {"RT", 2}, {"", 1}},
	},
}

// Values holds some small fields by their names. One that is absent is zero.
type Values map[string]uint32

func (v *Values) layout(f *bits.Fields, list []parameter) {
	if *v == nil {
		*v = Values{}
	}
	for _, p := range list {
		if value := (*v)[p.name]; p.name == "" {
			f.Reserved(p.width)
		} else if bits.Uint(f, p.name, p.width, &value); value != (*v)[p.name] {
			(*v)[p.name] = value
		}
	}
}

// Broadcast is C_BCAST (table 22).
type Broadcast struct {
	Kind     Announcement
	Values   Values
	Register bool
	Backoff  uint8
	System   uint16
	Absolute *Absolute
}

func (b *Broadcast) identify() (uint8, string, bool) { return 0b101000, "C_BCAST", b.Absolute != nil }

func (b *Broadcast) layout(f *bits.Fields) {
	bits.Uint(f, "ATYPE", 5, &b.Kind)
	lists, known := parameters[b.Kind]
	if !known {
		lists = [2][]parameter{{{"BP1", 14}}, {{"BP2", 24}}}
	}
	b.Values.layout(f, lists[0])
	f.Bool("REG", &b.Register)
	bits.Uint(f, "BACKOFF", 4, &b.Backoff)
	bits.Uint(f, "SIC", 16, &b.System)
	b.Values.layout(f, lists[1])
	layoutAbsolute(f, &b.Absolute)
}
