package otap

import (
	"encoding/binary"
	"fmt"
	"slices"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Search is how a list is queried (table 37).
type Search uint8

// The searches.
const (
	ByRange Search = iota
	ByID
	ByContent
)

func (s Search) String() string {
	return nameOf(s, map[Search]string{ByRange: "by range", ByID: "by ID", ByContent: "by content"})
}

const (
	lastPlace = 4095
	// askLength ends a range that asks for the length of its list.
	askLength = 0xFFFF
)

// Query asks for one parameter. Only that of a list has a search and a value (table 36).
type Query struct {
	Type   Type
	Search Search
	Value  []byte
}

func rangeQuery(t Type, first, last uint16) Query {
	return Query{t, ByRange, binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(nil, first), last)}
}

func (f walk) query(q *Query) {
	switch bits.Uint(f.Fields, "parameter", 8, &q.Type); {
	case q.Type.isList():
		bits.Uint(f.Fields, "search", 2, &q.Search)
		f.Counted("length", 6, 0, func() {
			bits.Varying(f.Fields, "value", &q.Value,
				func(rest []byte) ([]byte, int, error) { return slices.Clone(rest), len(rest), nil },
				func(value []byte) ([]byte, error) { return value, inRange(len(value) > 0) })
		})
	case q.Type != Check && !slices.Contains(Parts(), q.Type):
		f.Fail(fmt.Errorf("parameter 0x%02X: %w", uint8(q.Type), errType))
	}
}

// Reason is why a query failed (table 49).
type Reason uint8

// The reasons.
const (
	Found Reason = iota
	WrongVersion
	ReadFailed
	NotSupported
	PastTheEnd
	NoSuchID
	NoMatch
	TooMuch
)

func (r Reason) String() string {
	return nameOf(r, map[Reason]string{
		Found: "found", WrongVersion: "version check failed", ReadFailed: "read failed", NotSupported: "parameter not supported",
		PastTheEnd: "out of range", NoSuchID: "no such ID", NoMatch: "no match", TooMuch: "too much data",
	})
}

// Entry is one parameter of a report (tables 38 to 48). Its type tells which fields it has, and one that failed has none.
type Entry struct {
	Type   Type
	Reason Reason
	// Index is a place in a list, or the list's length.
	Index uint16
	// List is the one whose length is told.
	List Type

	Contact   Contact
	Text      Text
	Channel   numbering.Channel
	Emergency EmergencyKey
	Home      Home
	System    System
	Hashes    []Hash
}

// reportType also takes the types of table 18, which disagree with those of tables 38 to 48.
func reportType(raw uint64) Type {
	const offset = 0x40
	switch t := Type(raw); {
	case t == 0x9E:
		return ListLength
	case t == Check-offset, t >= Groups-offset && t <= Statuses-offset:
		return t + offset
	default:
		return t
	}
}

func (f walk) entry(e *Entry) {
	bits.Mapped(f.Fields, "parameter", 8, &e.Type, reportType, func(t Type) uint64 { return uint64(t) })
	switch e.Type {
	case Check:
		bits.List(f.Fields, bits.Count(f.Fields, "count", 8, e.Hashes), &e.Hashes, func(h *Hash) { f.hash(8, h) })
		return
	case ListLength:
		bits.Uint(f.Fields, "list", 8, &e.List)
	}
	failed := e.Reason != Found
	f.Bool("failed", &failed)
	switch bits.Uint(f.Fields, "reason", 7, &e.Reason); {
	case !failed:
		e.Reason = Found
		f.found(e)
	case e.Reason == Found:
		e.Reason = ReadFailed
	}
}

func (f walk) found(e *Entry) {
	switch e.Type {
	case ListLength:
		bits.Uint(f.Fields, "count", 12, &e.Index)
		f.Reserved(4)
	case Groups, Individuals, Lines:
		f.contactEntry(e)
	case Emergency:
		// The first two are not in table 22's order.
		f.Bool("group", &e.Emergency.Group)
		f.Bool("current_group", &e.Emergency.Current)
		f.alerts(&e.Emergency)
		f.address(e.Emergency.Group, &e.Emergency.Address)
	case Texts:
		bits.Uint(f.Fields, "index", 6, &e.Text.Key)
		f.Reserved(2)
		f.text("text", &e.Text.Text)
	case HomeCodes:
		f.home(&e.Home)
	case Channels:
		bits.Uint(f.Fields, "channel", 12, &e.Channel)
		bits.Uint(f.Fields, "index", 12, &e.Index)
	case SystemCode:
		f.system(&e.System)
	case Statuses:
		bits.Uint(f.Fields, "status", 8, &e.Text.Key)
		bits.Uint(f.Fields, "index", 8, &e.Index)
		f.text("text", &e.Text.Text)
	default:
		f.Fail(fmt.Errorf("parameter 0x%02X: %w", uint8(e.Type), errType))
	}
}

func (f walk) contactEntry(e *Entry) {
	c := &e.Contact
	if e.Type == Lines {
		f.Bool("PABX", &c.PABX)
		f.attributes(Lines, &c.Attributes)
		f.Reserved(7)
		bits.Uint(f.Fields, "index", 4, &e.Index)
		f.number(Lines, c)
	} else {
		f.number(e.Type, c)
		bits.Uint(f.Fields, "index", 4, &e.Index)
		f.attributes(e.Type, &c.Attributes)
	}
	if e.Type == Groups {
		f.Reserved(4)
	}
	f.text("alias", &c.Alias)
}
