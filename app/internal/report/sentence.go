package report

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/content"
)

// Sentence is one of a BeiDou terminal's, or what was wrong with its line. Its JSON keys are a promise.
type Sentence struct {
	// Number is that of its line, which the JSON gives only for a bad one.
	Number   int    `json:"-"`
	BadLine  int    `json:"line,omitempty"`
	Error    string `json:"error,omitempty"`
	Sentence string `json:"sentence,omitempty"`
	Dialect  string `json:"dialect,omitempty"`
	// Warning is what is odd about a sentence that was read all the same.
	Warning string `json:"warning,omitempty"`
	// Time is the sentence's own time of day.
	Time string         `json:"time,omitempty"`
	From beidou.Address `json:"from,omitempty"`
	To   beidou.Address `json:"to,omitempty"`
	Kind string         `json:"kind,omitempty"`

	Text    string   `json:"text,omitempty"`
	Hex     string   `json:"hex,omitempty"`
	Lat     *float64 `json:"lat,omitempty"`
	Lon     *float64 `json:"lon,omitempty"`
	Height  *float64 `json:"height,omitempty"`
	Mailbox bool     `json:"mailbox,omitempty"`
	Confirm bool     `json:"confirm,omitempty"`

	Command string  `json:"command,omitempty"`
	Sent    *bool   `json:"sent,omitempty"`
	Reason  string  `json:"reason,omitempty"`
	Wait    float64 `json:"wait,omitempty"`

	Card     *beidou.Address  `json:"card,omitempty"`
	Interval float64          `json:"interval,omitempty"`
	Level    int              `json:"level,omitempty"`
	Cards    []beidou.Address `json:"cards,omitempty"`
	Beams    []Beam           `json:"beams,omitempty"`
	Receipts []time.Time      `json:"receipts,omitempty"`
	Raw      string           `json:"raw,omitempty"`
}

// Beam is in dBHz, or for BeiDou-2 a grade.
type Beam struct {
	Beam  int      `json:"beam"`
	Data  *float64 `json:"data,omitempty"`
	Pilot *float64 `json:"pilot,omitempty"`
}

// FromSentence takes the number of the line too.
func FromSentence(l beidou.Line, number int) *Sentence {
	// Enough of a bad line to find it by.
	const shown = 120
	s := &Sentence{Number: number, Raw: l.Raw}
	if l.Sentence == nil {
		raw := []rune(l.Raw)
		s.BadLine, s.Error, s.Raw = number, l.Err.Error(), string(raw[:min(len(raw), shown)])
		return s
	} else if l.Err != nil {
		s.Warning = l.Err.Error()
	}
	if star := strings.LastIndexByte(s.Raw, '*'); star >= 0 {
		s.Raw = s.Raw[:min(star+3, len(s.Raw))]
	}
	s.Sentence, s.Dialect = l.Formatter(), string(l.Dialect)
	s.Add(l.Sentence)
	return s
}

// Add takes in what a sentence says.
func (s *Sentence) Add(sentence beidou.Sentence) {
	s.setExchange(sentence)
	s.setState(sentence)
}

// setExchange takes what goes between cards.
func (s *Sentence) setExchange(sentence beidou.Sentence) {
	switch v := sentence.(type) {
	case *beidou.Request:
		s.To, s.Confirm, s.Interval = v.To, v.Confirm, v.Every.Seconds()
		s.setContent(v.Content)
	case *beidou.Delivery:
		s.From, s.To, s.Time, s.Mailbox = v.From, v.To, clockOf(v.Time), v.Mailbox
		s.setContent(v.Content)
	case *beidou.ReportRequest:
		s.To, s.Interval = v.To, v.Every.Seconds()
		s.setWhereabouts(&v.Whereabouts)
	case *beidou.Located:
		s.setExchange(&v.Report)
	case *beidou.Report:
		s.From, s.To, s.Time = v.From, v.To, clockOf(v.Time)
		if s.setWhereabouts(&v.Whereabouts); v.Instruction != 0 {
			s.Command = []string{"rescue receipt", "sending control", "identity check", "wake-up"}[v.Instruction-1]
		}
	case *beidou.PositionQuery:
		s.To, s.Kind = v.About, "ask-position"
	case *beidou.ReceiptQuery:
		s.To, s.Kind = v.About, "ask-receipts"
	case *beidou.Receipts:
		s.From, s.To, s.Kind, s.Receipts = v.From, v.To, "receipts", v.Sent
	case *beidou.Confirmation:
		s.From, s.Kind = v.From, "delivered"
	case *beidou.Acknowledgement:
		s.Card, s.Kind = &v.Card, "acknowledged"
		s.Command = map[beidou.Subject]string{beidou.OfPowerOn: "power-on", beidou.OfSilence: "silence", beidou.OfRescue: "sos", beidou.OfUndelivered: "undelivered"}[v.Subject]
	case *beidou.PowerReport:
		s.Kind = map[int]string{beidou.PowerOn: "power-on", beidou.PowerOff: "power-off", beidou.StillOn: "still-on"}[v.Kind]
	case *beidou.Silence:
		s.Cards, s.Kind = v.Cards, map[bool]string{false: "silence", true: "end-silence"}[v.End]
	}
}

// setState takes what a terminal tells of itself.
func (s *Sentence) setState(sentence beidou.Sentence) {
	switch v := sentence.(type) {
	case *beidou.Feedback:
		s.Time, s.Command, s.Sent, s.Reason, s.Wait = clockOf(v.Time), v.Command, new(v.Reason == ""), string(v.Reason), v.Wait.Seconds()
	case *beidou.Card:
		s.Card, s.Interval, s.Level = &v.Number, v.Interval.Seconds(), v.Level
	case *beidou.Subordinates:
		for _, member := range v.Members {
			s.Cards = append(s.Cards, member.Card)
		}
	case *beidou.Beams:
		s.Time = clockOf(v.Time)
		for _, b := range v.Beams {
			s.Beams = append(s.Beams, Beam{b.Number, b.Data, b.Pilot})
		}
	case *beidou.Fix:
		s.Time = clockOf(v.Time)
		s.setPosition(v.Position, v.Height)
	}
}

func clockOf(c beidou.Clock) string {
	if !c.Known {
		return ""
	}
	return time.Time{}.Add(c.Duration).Format("15:04:05.999")
}

func (s *Sentence) setContent(c beidou.Content) { s.Text, s.Hex = c.Text, strings.ToLower(c.Code) }

func (s *Sentence) setPosition(p *content.Position, height *float64) {
	if p != nil {
		s.Lat, s.Lon = new(Round(p.Lat, 9)), new(Round(p.Lon, 9))
	}
	if p != nil && height != nil {
		s.Height = new(Round(*height, 4))
	}
}

func (s *Sentence) setWhereabouts(w *beidou.Whereabouts) {
	if s.Kind, s.Text, s.Hex = "position", w.Note(), strings.ToLower(w.Data); w.Rescue {
		s.Kind = cmp.Or(map[beidou.RescueKind]string{beidou.CallForHelp: "sos", beidou.CancelCall: "sos-cancel", beidou.Identify: "identify"}[w.Kind], "rescue")
	}
	s.setPosition(w.Position, w.Height)
}

// Line returns it for a terminal.
func (s *Sentence) Line() string {
	if s.Error != "" {
		return Printable(fmt.Sprintf("%6d  ! %s  %s", s.Number, s.Error, s.Raw))
	}
	return fmt.Sprintf("%6d  %-4s %-8s  %s", s.Number, Printable(s.Sentence), cmp.Or(s.Dialect, "NMEA"), s.Meaning())
}

// Meaning returns what it says, in words.
func (s *Sentence) Meaning() string {
	var parts []string
	add := func(has bool, format string, values ...any) {
		if has {
			parts = append(parts, fmt.Sprintf(format, values...))
		}
	}
	add(s.From != 0, "from %v", s.From)
	add(s.To != 0, "to %v", s.To)
	add(s.Kind != "", "%s", s.Kind)
	add(s.Command != "", "%s", s.Command)
	add(s.Sent != nil && *s.Sent, "sent")
	add(s.Reason != "", "not sent: %s", s.Reason)
	add(s.Wait > 0, "wait %g s", s.Wait)
	if s.Card != nil {
		add(*s.Card != 0, "card %v", *s.Card)
		add(*s.Card == 0, "no card")
	}
	add(s.Interval > 0, "every %g s", s.Interval)
	add(s.Level > 0, "length level %d", s.Level)
	add(len(s.Cards) > 0, "cards %v", s.Cards)
	for _, b := range s.Beams {
		add(true, "beam %d: %g", b.Beam, beidou.Beam{Data: b.Data, Pilot: b.Pilot}.Level())
	}
	for _, at := range s.Receipts {
		add(true, "%s", at.Format(time.DateTime))
	}
	if s.Lat != nil {
		add(true, "%s", Coordinates(*s.Lat, *s.Lon))
	}
	add(s.Mailbox, "from the mailbox")
	add(s.Confirm, "confirmation asked")
	add(s.Text != "", "“%s”", s.Text)
	add(s.Text == "" && s.Hex != "", "code %s", s.Hex)
	add(len(parts) == 0, "%s", s.Raw)
	add(s.Warning != "", "! %s", s.Warning)
	return Printable(strings.Join(parts, Separator))
}

// Record returns a message or another's position as the log keeps it, or nil for any other sentence.
func (s *Sentence) Record() *Record {
	r := &Record{Event: Message, T: new(0.0), Text: cmp.Or(s.Text, s.Hex)}
	if r.SetCards(s.From, s.To); strings.HasPrefix(s.Kind, "sos") {
		r.Text = strings.TrimSpace(strings.ToUpper(s.Kind) + " " + r.Text)
	}
	if s.Lat != nil && s.From != 0 {
		r.Event, r.Lat, r.Lon = Position, s.Lat, s.Lon
	} else if r.Text == "" {
		return nil
	}
	return r
}
