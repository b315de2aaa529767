// Package otap is over-the-air programming (GA/T 1366 7.2): its messages, what they do to a radio's
// settings, and the requests that write and read those.
package otap

import (
	"errors"
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
)

const (
	// MaxBytes is what one packet carries.
	MaxBytes = 4096
	// maxUnits is the most items, queries or entries in one message (table 17).
	maxUnits = 255

	// The constants of figure 10.
	protocolVersion, serviceType, standardFormat = 2, 2, 8
	// version is OTAPVer, for which table 10 gives no value.
	version = 1
)

var (
	// ErrForeign means that data is not OTAP in the standard's format.
	ErrForeign = errors.New("not OTAP")
	errVersion = errors.New("a later version")
	errType    = errors.New("unknown type")
)

// Kind is a message's type (table 11).
type Kind uint8

// The kinds.
const (
	ConfigRequest Kind = iota
	ConfigResponse
	ParamQuery
	ParamReport
	Notification
	ResultQuery
)

// Name returns the standard's name.
func (k Kind) Name() string {
	return [...]string{"ParamCfgReq", "ParamCfgRsp", "ParamQry", "ParamRpt", "OpNtfy", "ParamCfgQry", "OTAP", "OTAP"}[k&7]
}

// Result is what came of a request (table 12).
type Result uint8

// The results.
const (
	Done Result = iota
	BadVersion
	WriteFailed
	Unsupported
	OutOfRange
	NoSuchResult
)

func (r Result) String() string {
	return nameOf(r, map[Result]string{
		Done: "done", BadVersion: "version check failed", WriteFailed: "write failed",
		Unsupported: "parameter not supported", OutOfRange: "out of range", NoSuchResult: "no such result",
	})
}

func nameOf[T comparable](value T, names map[T]string) string {
	if name, ok := names[value]; ok {
		return name
	}
	return "unknown"
}

// Message is any of those of tables 4 to 9. Its kind tells which fields it has.
type Message struct {
	Kind   Kind
	Coding Coding

	// Items are a request's.
	Items []Item
	// Result and Failed are a response's. Failed counts items from 1, and is 0 for the header.
	Result Result
	Failed uint8
	// Hash names the request that a response or a result query is about.
	Hash    Hash
	Queries []Query
	// A report is Part of so many Parts, counted from 1.
	Parts, Part uint8
	Entries     []Entry
	// Finished tells the notification of an end from that of a start.
	Finished bool
	Text     string
}

// walk is a layout's way through one message.
type walk struct {
	*bits.Fields
	coding Coding
}

func (f walk) constant(name string, want uint8) {
	value := want
	if bits.Uint(f.Fields, name, 8, &value); value != want {
		f.Fail(ErrForeign)
	}
}

// Layout is the message with its envelope (figure 10).
func (m *Message) Layout(fields *bits.Fields) {
	f := walk{Fields: fields}
	f.constant("protocol_version", protocolVersion)
	f.constant("service_type", serviceType)
	f.Counted("length", 16, 0, func() {
		f.constant("fid", standardFormat)
		f.Reserved(4)
		bits.Uint(f.Fields, "coding", 4, &m.Coding)
		stated := uint8(version)
		bits.Uint(f.Fields, "version", 5, &stated)
		if bits.Uint(f.Fields, "message_type", 3, &m.Kind); stated > version {
			f.Fail(errVersion)
		}
		m.body(walk{fields, m.Coding})
	})
}

func (m *Message) body(f walk) {
	switch m.Kind {
	case ConfigRequest:
		bits.List(f.Fields, bits.Count(f.Fields, "parameters", 8, m.Items), &m.Items, f.item)
	case ConfigResponse:
		bits.Uint(f.Fields, "result", 8, &m.Result)
		bits.Uint(f.Fields, "failed_item", 8, &m.Failed)
		fallthrough
	case ResultQuery:
		f.Reserved(2)
		f.hash(6, &m.Hash)
	case ParamQuery:
		bits.List(f.Fields, bits.Count(f.Fields, "parameters", 8, m.Queries), &m.Queries, f.query)
	case ParamReport:
		bits.Uint(f.Fields, "parts", 8, &m.Parts)
		bits.Uint(f.Fields, "part", 8, &m.Part)
		bits.List(f.Fields, bits.Count(f.Fields, "parameters", 8, m.Entries), &m.Entries, f.entry)
	case Notification:
		// Table 15 gives the code no width, and one bit to spare.
		bits.Mapped(f.Fields, "finished", 7, &m.Finished, func(code uint64) bool { return code != 0 }, func(finished bool) uint64 {
			return map[bool]uint64{true: 1}[finished]
		})
		f.Reserved(1)
		f.text("text", &m.Text)
	default:
		f.Fail(fmt.Errorf("message type %d: %w", m.Kind, errType))
	}
}

// Encode returns a message's bytes.
func (m *Message) Encode() ([]byte, error) { return bits.Layout(m.Layout).Marshal(MaxBytes) }

// Decode reads a message. After an error it holds what came before, and the item or query that failed is its last.
func Decode(data []byte) (*Message, error) {
	// The kind stays reserved where the envelope is cut short.
	m := &Message{Kind: 7}
	return m, bits.Layout(m.Layout).Decode(data)
}

// resultOf is how a radio tells of a request that it could not read or apply.
func resultOf(err error) Result {
	switch {
	case err == nil:
		return Done
	case errors.Is(err, errVersion):
		return BadVersion
	case errors.Is(err, errType):
		return Unsupported
	case errors.Is(err, bits.ErrRange):
		return OutOfRange
	default:
		return WriteFailed
	}
}
