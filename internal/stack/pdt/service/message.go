package service

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/station"
)

// ErrMessage means that a message cannot be sent as it stands.
var ErrMessage = errors.New("bad message")

// MaxMessageBytes is 23 Chinese characters (YJ/T 43.1 6.4.1.28).
const MaxMessageBytes = 46

// MaxStatus is the highest status (6.4.1.27).
const MaxStatus = 127

// The system's statuses. GA/T 1366 table 27 reserves 0 to 31, and gives them no meanings.
const (
	StatusCallBack         = 0
	StatusAlarm            = 1
	StatusWithdrawCallBack = 31
)

// The formats that hold neither text nor a position.
const (
	Binary    = "binary"
	Addresses = "addresses"
	IPAddress = "ip"
)

// Message is anything that a control channel carries whole: a status, or up to four blocks.
type Message struct {
	pdu.Parties
	// Format is empty for a status.
	Format  string
	Payload pdu.Payload
	Status  uint8
	Sealed  bool
	// Toggle flips with each new message to a party, and Repeat marks every copy after the first.
	Toggle, Repeat bool
}

// NewStatus returns a status message.
func NewStatus(parties pdu.Parties, status int) (Message, error) {
	if status < 0 || status > MaxStatus {
		return Message{}, fault.New(ErrMessage, "a status runs from 0 to 127, and cannot be %d", status)
	}
	return Message{Parties: parties, Status: uint8(status)}, nil
}

// NewText returns a short message, which is sealed where there is a cipher.
func NewText(parties pdu.Parties, text string, cipher *security.EndToEnd) (Message, error) {
	// A receiver takes either for the end of the text.
	if strings.TrimSpace(text) == "" || strings.ContainsAny(text, "\x00\uFFFF") {
		return Message{}, fault.New(ErrMessage, "a message needs some text, with no zero bytes")
	}
	m := plainText(text)
	m.Parties, m.Sealed = parties, cipher != nil
	room := TextRoom(m.Sealed)
	if size := len(m.Payload.Data); size > room {
		return Message{}, fault.New(ErrMessage, "the message takes %d bytes; one holds %d, which is %d Chinese characters", size, room, room/2)
	}
	if m.Sealed {
		m.Payload = pdu.Whole(cipher.Seal(m.Payload.Data))
	}
	return m, nil
}

func plainText(text string) Message {
	m := Message{Format: content.GB2312}
	var err error
	if m.Payload, err = content.UDTText(m.Format, text); err != nil || m.Content().Text != text {
		m.Format = content.UTF16
		m.Payload = must(content.UDTText(m.Format, text))
	}
	return m
}

// TextSize returns how many bytes a text takes.
func TextSize(text string) int { return len(plainText(text).Payload.Data) }

// TextRoom returns how many bytes of text one message holds.
func TextRoom(sealed bool) int { return MaxMessageBytes - int(flag(sealed, security.SealOverhead)) }

// NewPosition returns a position report. Its time of day is counted from the start of the run.
func NewPosition(parties pdu.Parties, position content.Position, now time.Duration) (Message, error) {
	payload, err := content.NMEAPosition(position, time.Time{}.Add(now))
	return Message{Parties: parties, Format: content.NMEA, Payload: payload}, err
}

// IsStatus reports whether the message has no blocks.
func (m *Message) IsStatus() bool { return m.Format == "" }

// Blocks returns how many blocks follow the header.
func (m *Message) Blocks() int { return BlocksFor(len(m.Payload.Data)) }

// BlocksFor returns how many blocks so many bytes take.
func BlocksFor(size int) int {
	const blockBytes, checkBytes = 12, 2
	return (size + checkBytes + blockBytes - 1) / blockBytes
}

func (m *Message) header(name string) *pdu.UDTHeader {
	format, _ := Profile.TextFormats.Code(m.Format)
	return &pdu.UDTHeader{Name: name, Parties: m.Parties, TextFormat: uint8(format), Protected: m.Sealed, OptionFlag: m.Toggle, Repeat: m.Repeat}
}

// Bursts builds the message under one of the UDT header names. A status goes as an ahoy.
func (m *Message) Bursts(name string) []burst.Burst {
	if m.IsStatus() {
		options, appended := pdu.StatusBits(m.Status, m.Group)
		return []burst.Burst{CSBK(pdu.CAhoy, &pdu.Ahoy{
			Service: pdu.StatusDelivery, Options: options, Appended: appended, Flag: m.Toggle, Listening: m.Repeat, Parties: m.Parties,
		})}
	}
	return must(encoder.Packet(m.header(name), burst.RateHalf, m.Payload))
}

// ReadMessage returns the message that a PDU completes.
func ReadMessage(r *link.Received) (Message, bool) {
	if ahoy, ok := r.Body.(*pdu.Ahoy); ok {
		status, ok := ahoy.Status()
		return Message{Parties: ahoy.Parties, Status: status, Toggle: ahoy.Flag, Repeat: ahoy.Repeat()}, ok
	}
	if r.Packet == nil {
		return Message{}, false
	}
	h, ok := r.Header.Body.(*pdu.UDTHeader)
	if !ok {
		return Message{}, false
	}
	format := Profile.TextFormats.Name(uint32(h.TextFormat))
	return Message{Parties: h.Parties, Format: format, Payload: r.Packet.Payload, Sealed: h.Protected, Toggle: h.OptionFlag, Repeat: h.Repeat}, format != ""
}

// Digest is the same for a message and its repeats.
func (m *Message) Digest() uint32 {
	return crc32.ChecksumIEEE(fmt.Append(nil, m.Parties, m.Format, m.Payload.Data, m.Status, m.Toggle))
}

// Receipt returns the message with which a radio in direct mode confirms this one.
func (m *Message) Receipt() Message {
	plain := *m
	plain.Toggle = false
	return Message{
		Parties: pdu.Parties{Src: m.Dst, Dst: m.Src}, Format: Binary, Toggle: m.Toggle, Repeat: true,
		Payload: pdu.Whole(binary.BigEndian.AppendUint32(nil, plain.Digest())),
	}
}

// Content returns the text or the position of a message that is not sealed.
func (m *Message) Content() content.Content {
	if m.IsStatus() {
		return content.Content{}
	}
	return content.Read(Profile, m.header(pdu.CUDTHD), m.Payload)
}

// Event returns what a terminal reports on receiving the message.
func (m *Message) Event(cipher *security.EndToEnd) station.Event {
	e := station.Event{Parties: m.Parties, CallOptions: pdu.CallOptions{Encrypted: m.Sealed}}
	opened := *m
	if m.Sealed {
		data, ok := cipher.Open(m.Src, m.Payload.Data)
		if !ok {
			e.Kind, e.Cause = station.Unreadable, station.NoKey
			return e
		}
		opened.Payload, opened.Sealed = pdu.Whole(data), false
	}
	c := opened.Content()
	switch e.Text, e.Position, e.Value = c.Text, c.Position, int(m.Status); {
	case c.Position != nil:
		e.Kind = station.Position
	case !m.IsStatus():
		e.Kind = station.Received
	case m.Status == StatusAlarm:
		e.Kind, e.Emergency = station.Alarm, true
	case m.Status == StatusCallBack:
		e.Kind = station.CallBack
	case m.Status == StatusWithdrawCallBack:
		e.Kind, e.Cause = station.CallBack, station.Withdrawn
	default:
		e.Kind = station.Status
	}
	return e
}

// Account returns the event that tells of a text or a status going on the air in the clear.
func (m *Message) Account(at monitor.Place) (station.Event, bool) {
	text := m.Content().Text
	record := &monitor.Message{Place: at, Parties: m.Parties, Text: text, Status: uint16(m.Status)}
	return station.Event{Kind: station.Message, Parties: m.Parties, Text: text, Value: int(m.Status), Record: record}, m.IsStatus() || text != ""
}

// Place returns where a monitor hears a slot of a channel.
func Place(at time.Duration, f station.Frequency, slot burst.Slot) monitor.Place {
	return monitor.Place{Time: at, Freq: f.Hz(), Slot: slot, Profile: Profile}
}

// Check refuses a message that cannot be put on the air. One that came over the air always can.
func (m *Message) Check() error {
	_, known := Profile.TextFormats.Code(m.Format)
	size := len(m.Payload.Data)
	switch {
	case m.Src > numbering.MaxAddress || m.Dst > numbering.MaxAddress || m.Status > MaxStatus:
	case m.IsStatus():
		return nil
	case known && size <= MaxMessageBytes && (m.Payload.Bits+7)/8 == size && m.Payload.Bits >= 0:
		_, err := encoder.Packet(m.header(pdu.CUDTHD), burst.RateHalf, m.Payload)
		return err
	}
	return fault.New(ErrMessage, "the air cannot carry this message")
}
