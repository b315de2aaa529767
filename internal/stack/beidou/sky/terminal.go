package sky

import (
	"math"
	"slices"
	"time"

	"pdtdesk/internal/stack/beidou"
)

// Fault is something that is wrong with the terminal or its way to the service.
type Fault string

// The faults. Scripts rely on these words.
const (
	Suppressed   Fault = "suppressed"
	Silenced     Fault = "silence"
	NoLock       Fault = "no-lock"
	NoPosition   Fault = "no-position"
	NoCard       Fault = "no-card"
	NoPermission Fault = "no-permission"
	// NoFeedback sends, and does not say so. Loss says so, and nothing arrives.
	NoFeedback Fault = "no-feedback"
	Loss       Fault = "loss"
)

// Faults lists them all.
var Faults = []Fault{Suppressed, Silenced, NoLock, NoPosition, NoCard, NoPermission, NoFeedback, Loss}

type terminal struct {
	scanner beidou.Scanner
	output  []byte
	// speaking is the dialect of what comes unasked.
	speaking beidou.Dialect
	// Refused counts the sentences that failed a check of 5.4.
	Refused int

	beams                  beidou.BeamOutput
	beamsAt, fixAt, freeAt time.Duration
	repeating              beidou.Sentence
	repeatEvery, repeatAt  time.Duration
}

// Output returns what the terminal says, once.
func (s *Sky) Output() (data []byte) {
	data, s.output = s.output, nil
	return data
}

// Feed takes what is written to the terminal.
func (s *Sky) Feed(data []byte) {
	s.scanner.Dialect = s.Dialect
	s.scanner.Feed(s.now, data, s.hear)
}

// say leaves out what the dialect has no sentence for.
func (s *Sky) say(sentence beidou.Sentence) { s.sayIn(sentence, s.speaking) }

func (s *Sky) sayIn(sentence beidou.Sentence, dialect beidou.Dialect) {
	if line, err := beidou.Write(sentence, dialect); err == nil {
		s.output = append(s.output, line...)
	}
}

func (s *Sky) hear(l beidou.Line) {
	if l.Err != nil {
		s.Refused++
		return
	} else if s.Dialect != "" && l.Dialect != "" && l.Dialect != s.Dialect {
		return
	}
	switch sentence := l.Sentence.(type) {
	case *beidou.WhoIsThere:
		s.say(&beidou.Emulated{})
	case *beidou.CardQuery:
		card := &beidou.Card{Number: s.Card, Interval: s.Interval, Level: 2}
		if s.Fault == NoCard {
			card = &beidou.Card{}
		}
		s.sayIn(card, l.Dialect)
	case *beidou.BeamOutput:
		s.setBeams(sentence, l.Dialect)
	case *beidou.Request:
		s.speaking = l.Dialect
		s.repeat(sentence, sentence.Every)
	case *beidou.ReportRequest:
		s.speaking = l.Dialect
		s.repeat(sentence, sentence.Every)
	case *beidou.PositionQuery, *beidou.ReceiptQuery, *beidou.PowerReport, *beidou.Silence:
		s.speaking = l.Dialect
		s.send(sentence)
	}
}

func (s *Sky) setBeams(o *beidou.BeamOutput, dialect beidou.Dialect) {
	if o.Sentence == "BSI" && s.Dialect == "" {
		dialect = beidou.BD2
	} else if !slices.Contains([]string{"", "PWI", "BSI"}, o.Sentence) {
		return
	}
	if s.speaking, s.beams, s.beamsAt = dialect, *o, s.now; o.Beam != 0 {
		s.stepBeams()
		s.say(subordinates)
	}
}

// repeat sends a request now, and again each so often. A single one stops that (tables 13 and 14).
func (s *Sky) repeat(request beidou.Sentence, every time.Duration) {
	if s.repeating = nil; s.send(request) && every > 0 {
		s.repeating, s.repeatEvery, s.repeatAt = request, max(every, s.Interval), s.now+max(every, s.Interval)
	}
}

func (s *Sky) send(request beidou.Sentence) (went bool) {
	sent := s.time()
	feedback := &beidou.Feedback{Time: beidou.ClockOf(sent), Command: beidou.NameOf(request, s.speaking)[2:]}
	if feedback.Reason, feedback.Wait = s.refusal(request); s.Fault != NoFeedback {
		s.say(feedback)
	}
	if feedback.Reason != "" {
		return false
	}
	if r, ok := request.(*beidou.ReportRequest); ok && r.Position == nil {
		placed := *r
		placed.Position, request = s.Position, &placed
	}
	if s.freeAt = s.now + s.Interval; s.Fault != Loss {
		s.after(s.Delay, func() { s.serve(request, sent) })
	}
	return true
}

// refusal follows table 12. The text does not say whether an SOS breaks silence, and here it does.
func (s *Sky) refusal(request beidou.Sentence) (beidou.Reason, time.Duration) {
	const suppressedFor = 20 * time.Second
	message, _ := request.(*beidou.Request)
	report, _ := request.(*beidou.ReportRequest)
	silence, _ := request.(*beidou.Silence)
	breaksSilence := silence != nil && silence.End || report != nil && report.Rescue
	switch {
	case s.Fault == NoCard:
		return beidou.NoCard, 0
	case s.Fault == NoPermission:
		return beidou.NoPermission, 0
	case (s.Fault == Silenced || s.user(s.Card).silenced) && !breaksSilence:
		return beidou.Silenced, 0
	case s.Fault == NoLock && report == nil, s.Unreachable:
		return beidou.NoLock, 0
	case s.Fault == Suppressed:
		return beidou.Suppressed, suppressedFor
	case s.now < s.freeAt:
		return beidou.TooSoon, s.freeAt - s.now
	case report != nil && report.Position == nil && (s.Position == nil || s.Fault == NoPosition):
		return beidou.NoPosition, 0
	case message != nil && message.AirBits() > s.Characters*beidou.CharacterBits:
		return beidou.Refused, 0
	}
	return "", 0
}

func (s *Sky) stepTerminal() {
	s.scanner.Step(s.now, s.hear)
	if s.repeating != nil && s.now >= s.repeatAt {
		s.repeatAt = s.now + s.repeatEvery
		s.send(s.repeating)
	}
	if s.NMEA && s.now >= s.fixAt {
		fix := &beidou.Fix{Time: beidou.ClockOf(s.time().Add(-8 * time.Hour))}
		if s.fixAt = s.now + time.Second; s.Fault != NoPosition {
			fix.Position = s.Position
		}
		s.say(fix)
	}
	s.stepBeams()
}

// stepBeams makes up four beams that wander by a decibel or two.
func (s *Sky) stepBeams() {
	if s.beams.Beam == 0 || s.now < s.beamsAt {
		return
	}
	report := &beidou.Beams{Time: beidou.ClockOf(s.time())}
	for i, number := range []int{2, 4, 7, 9} {
		level := math.Round(48 - 3*float64(i) + 1.5*math.Sin(s.now.Seconds()/7+float64(number)))
		beam := beidou.Beam{Number: number, Data: &level, Pilot: new(level - 4)}
		switch {
		case s.speaking == beidou.BD2:
			beam = beidou.Beam{Number: number, Data: new(float64(4 - i))}
		case s.beams.Branch == 1:
			beam.Data = nil
		case s.beams.Branch == 2:
			beam.Pilot = nil
		}
		if s.Fault != NoLock && !s.Unreachable && (s.beams.Beam == beidou.AllBeams || s.beams.Beam == number) {
			report.Beams = append(report.Beams, beam)
		}
	}
	if s.say(report); s.beams.Every == 0 {
		s.beams.Beam = 0
	}
	s.beamsAt = s.now + s.beams.Every
}
