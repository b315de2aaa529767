// Package report turns the monitor's events into records: the JSON that scripts rely on, the lines
// that people read, and the rows of the log.
package report

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"time"

	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
)

// The values of a record's Event.
const (
	PDU      = "pdu"
	Call     = "call"
	Message  = "message"
	Position = "position"
	Site     = "site"
	Carrier  = "carrier"
)

// Record is one event. Its JSON keys are a promise to scripts and to stored logs: add, never change.
// A pointer is nil where an event of that kind has no such key.
type Record struct {
	Event  string   `json:"event"`
	T      *float64 `json:"t,omitempty"`
	Freq   int64    `json:"freq"`
	Slot   *uint8   `json:"slot,omitempty"`
	Colour *uint8   `json:"colour,omitempty"`

	Name  string `json:"name,omitempty"`
	Hex   string `json:"hex,omitempty"`
	Check string `json:"check,omitempty"`

	Src *uint32 `json:"src,omitempty"`
	Dst *uint32 `json:"dst,omitempty"`
	// SrcNumber and DstNumber are the ePDT number or the gateway's name, where there is one.
	SrcNumber string `json:"src_number,omitempty"`
	DstNumber string `json:"dst_number,omitempty"`
	Group     *bool  `json:"group,omitempty"`

	*CallKeys
	Text   string   `json:"text,omitempty"`
	Status *uint16  `json:"status,omitempty"`
	Lat    *float64 `json:"lat,omitempty"`
	Lon    *float64 `json:"lon,omitempty"`
	*SiteKeys
	*CarrierKeys

	Summary string         `json:"summary,omitempty"`
	Fields  map[string]any `json:"fields,omitempty"`

	Simulated bool `json:"simulated,omitempty"`
	// Own marks a message that the operator's radio sent or received, rather than one that was monitored.
	Own bool `json:"own,omitempty"`
	// Bearer is empty but for BeiDou, whose parties are cards and telephones. SOS marks another's call for help there.
	Bearer string `json:"bearer,omitempty"`
	SOS    bool   `json:"sos,omitempty"`
	*LogKeys
}

// CallKeys belong to calls.
type CallKeys struct {
	Duration  float64  `json:"duration"`
	Emergency bool     `json:"emergency"`
	Encrypted bool     `json:"encrypted"`
	Broadcast bool     `json:"broadcast"`
	Data      bool     `json:"data"`
	LateEntry bool     `json:"late_entry"`
	Heard     bool     `json:"heard"`
	Channel   uint16   `json:"channel,omitempty"`
	Talkers   []uint32 `json:"talkers,omitempty"`
	// TalkerNumbers are the talkers as users know them, where any has a number.
	TalkerNumbers []string `json:"talker_numbers,omitempty"`
	Alias         string   `json:"alias,omitempty"`
}

// SiteKeys belong to sites.
type SiteKeys struct {
	SystemCode uint16 `json:"system_code"`
	Model      string `json:"model"`
	LAI        uint16 `json:"lai"`
	Zone       uint8  `json:"zone"`
	Restricted bool   `json:"restricted"`
}

// CarrierKeys belong to carriers. What the input cannot show is null.
type CarrierKeys struct {
	FreqErrorHz *float64 `json:"freq_error_hz"`
	DeviationHz *float64 `json:"deviation_hz"`
	LevelDBFS   *float64 `json:"level_dbfs"`
	BER         float64  `json:"ber"`
	Inverted    bool     `json:"inverted"`
	Bursts      int      `json:"bursts"`
	Profile     string   `json:"profile"`
	// TunerErrorHz is the part of FreqErrorHz that base stations showed to be the receiver's.
	TunerErrorHz *float64 `json:"tuner_error_hz,omitempty"`
	Warnings     []string `json:"warnings,omitempty"`
}

// LogKeys are added to a record that comes from the log.
type LogKeys struct {
	Time    time.Time `json:"time"`
	Source  string    `json:"source"`
	Repeats int       `json:"repeats"`
}

// Round returns a value to so many decimal places.
func Round(value float64, places int) float64 {
	return math.Round(value*math.Pow10(places))/math.Pow10(places) + 0
}

// FromEvent returns the record of an event.
func FromEvent(event monitor.Event) Record {
	at := event.Where()
	r := Record{T: new(Round(at.Time.Seconds(), 4)), Freq: at.Freq, Slot: new(uint8(at.Slot))}
	switch e := event.(type) {
	case *monitor.PDU:
		r.setPDU(e)
	case *monitor.Call:
		r.setCall(e)
	case *monitor.Message:
		r.Event, r.Text, r.Group = Message, e.Text, new(e.Group)
		r.setParties(at.Profile, e.Parties)
		if e.Text == "" {
			r.Status = new(e.Status)
		}
	case *monitor.Position:
		r.Event, r.Lat, r.Lon = Position, new(Round(e.Lat, 6)), new(Round(e.Lon, 6))
		r.Src, r.SrcNumber = party(at.Profile, e.Src, false)
	case *monitor.Site:
		r.Event, r.Colour = Site, new(e.Colour)
		r.SiteKeys = &SiteKeys{uint16(e.System), e.System.Model().String(), e.System.LAI(), e.System.Zone(), e.Restricted}
	}
	return r
}

func party(p *profile.Profile, address numbering.Address, group bool) (plain *uint32, number string) {
	plain = new(uint32(address))
	if label := p.Label(address, group); label != Label(plain, "") {
		number = label
	}
	return plain, number
}

func (r *Record) setParties(p *profile.Profile, parties pdu.Parties) {
	r.Src, r.SrcNumber = party(p, parties.Src, false)
	r.Dst, r.DstNumber = party(p, parties.Dst, parties.Group)
}

// SetCards makes the record BeiDou's. A telephone's number is too long for an address, so it has only the number.
func (r *Record) SetCards(from, to beidou.Address) {
	card := func(a beidou.Address) (*uint32, string) {
		if a > beidou.MaxCard {
			return new(uint32), a.String()
		} else if a == 0 {
			return new(uint32), ""
		}
		return new(uint32(a)), a.String()
	}
	r.Bearer = "beidou"
	r.Src, r.SrcNumber = card(from)
	r.Dst, r.DstNumber = card(to)
}

func (r *Record) setPDU(e *monitor.PDU) {
	r.Event, r.Colour, r.Name, r.Hex, r.Check = PDU, new(e.Colour), e.Name, hex.EncodeToString(e.Bytes), string(e.Check)
	if parties, ok := e.Parties(); ok {
		r.setParties(e.Profile, parties)
	}
	fields := e.Fields()
	r.Summary, r.Fields = summarise(e, fields), map[string]any{}
	_, repeats := e.Body.(*pdu.Carried)
	seen := map[string]int{}
	for _, field := range fields {
		name := field.Name
		if seen[name]++; repeats && seen[name] > 1 {
			name = fmt.Sprint(name, "_", seen[name])
		}
		if raw, ok := field.Value.([]byte); ok {
			r.Fields[name] = hex.EncodeToString(raw)
		} else if field.Name != bits.ReservedName {
			r.Fields[name] = field.Value
		}
	}
}

func (r *Record) setCall(e *monitor.Call) {
	r.Event, r.Group = Call, new(e.Group)
	r.setParties(e.Profile, e.Parties)
	r.CallKeys = &CallKeys{
		Duration: Round((e.End - e.Time).Seconds(), 3), Emergency: e.Emergency, Encrypted: e.Encrypted, Broadcast: e.Broadcast,
		Data: e.Data, LateEntry: e.LateEntry, Heard: e.Heard, Channel: uint16(e.Channel), Alias: e.Alias,
	}
	for _, talker := range e.Talkers {
		r.Talkers = append(r.Talkers, uint32(talker))
		if e.Profile.EPDTNumbers {
			r.TalkerNumbers = append(r.TalkerNumbers, e.Profile.Label(talker, false))
		}
	}
}

// JSON returns the record as one line, without its line break.
func (r *Record) JSON() []byte { return JSONLine(r) }

// JSONLine returns plain data as one line, without its line break.
func JSONLine(data any) []byte {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(data); err != nil {
		panic(err) // every value is a string, a flag or a finite number
	}
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}
