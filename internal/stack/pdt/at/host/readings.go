package host

import (
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/station"
)

// poll is a reading that is asked for again and again.
type poll struct {
	line   string
	every  time.Duration
	dueAt  time.Duration
	queued bool
	// done may be nil.
	done func(result string)
}

func (r *Radio) startPolls() {
	r.polls = []*poll{
		{line: "AT+CSG?", every: 3 * time.Second},
		{line: "AT+CBC?", every: 10 * time.Second},
		{line: "AT+CSQ?", every: time.Second},
		{line: "AT+LocationPOS?", every: time.Second, done: func(result string) {
			if result != at.OK {
				r.status.Position = nil
			}
		}},
		{line: "AT+CTSTR?", every: 15 * time.Second, done: func(result string) {
			if result == at.OK {
				r.setStatuses(r.statuses)
			}
			r.statuses = nil
		}},
	}
	for _, p := range r.polls {
		r.sendPoll(p, false)
	}
}

func (r *Radio) stepPolls() {
	for _, p := range r.polls {
		if !p.queued && r.now >= p.dueAt {
			r.sendPoll(p, true)
		}
	}
}

func (r *Radio) sendPoll(p *poll, routine bool) {
	// One that the radio lacks, or ignores, would only hold the others up.
	const seldom = time.Minute
	p.queued = true
	r.ask(&request{line: p.line, routine: routine, done: func(result string) {
		if p.queued, p.dueAt = false, r.now+p.every; result == at.Unsupported.Error() {
			p.dueAt = r.now + seldom
		} else if result == "" {
			p.dueAt += 2 * maxMisses * replyTime
		}
		if p.done != nil {
			p.done(result)
		}
	}})
}

// polled reads the replies to polls, whenever they come. It is filled in init, since its functions lead back to it.
var polled map[string]func(r *Radio, args at.Args, rest string)

func init() {
	polled = map[string]func(*Radio, at.Args, string){
		"CSQ": (*Radio).hearSignal,
		"CSG": func(r *Radio, args at.Args, _ string) {
			if args.Number(0, 0) != 0 {
				r.selected = at.ReadID(r.Home(), at.TSI, args.Text(0)).Address
			}
		},
		"CBC": func(r *Radio, args at.Args, _ string) {
			if level := args.Number(0, at.Unknown); second(at.Charge(level)) {
				r.status.Battery = &level
			}
		},
		"LOCATIONPOS": func(r *Radio, args at.Args, _ string) {
			if position, ok := at.ReadCoordinates(args.Text(1), args.Text(2)); ok {
				r.status.Position, r.status.Satellites = &position, args.Number(3, 0)
			}
		},
		"CTSTR": func(r *Radio, _ at.Args, rest string) {
			_, first, _ := strings.Cut(rest, ",")
			r.statuses = nil
			r.hearStatusText(strings.TrimSpace(first))
		},
	}
}

func second(_ float64, known bool) bool { return known }

func (r *Radio) hearSignal(args at.Args, _ string) {
	code := args.Number(0, -1)
	if code < 0 {
		return
	}
	s, had := &r.status, r.status.LevelDBm != nil
	s.LevelDBm, s.BERClass, s.Noise = nil, nil, nil
	if level, known := at.LevelDBm(code); known {
		s.LevelDBm, r.hadSignal = &level, true
	} else if had {
		r.emit(station.Event{Kind: station.OutOfService})
	}
	if class := args.Number(1, at.Unknown); second(at.LeastBER(class)) {
		s.BERClass = &class
	}
	if noise := args.Number(2, at.UnknownNoise); noise <= 255 {
		s.Noise = &noise
	}
}

// hearStatusText takes one row of table 79.
func (r *Radio) hearStatusText(row string) {
	number, data, _ := strings.Cut(row, ",")
	code, text := at.SplitArgs(number).Number(0, -1), identity(data)
	if code >= otap.FirstStatus && code <= otap.LastStatus && text != "" && !slices.ContainsFunc(r.statuses, func(t otap.Text) bool { return int(t.Key) == code }) {
		r.statuses = append(r.statuses, otap.Text{Key: uint8(code), Text: text})
	}
}

type berTest struct {
	superframes, count int
	payload            bool
	report             func(mobile.BERReading)
}

// TestBER has the radio report its bit error rate after so many superframes of speech (8.6). With none it stops.
// The test is started again on a radio that has been unplugged.
func (r *Radio) TestBER(superframes int, report func(mobile.BERReading)) {
	r.testBER(&berTest{superframes: superframes, report: report})
}

// TestBERWithPayload is TestBER with the bits of each superframe.
func (r *Radio) TestBERWithPayload(superframes int, report func(mobile.BERReading)) {
	r.testBER(&berTest{superframes: superframes, report: report, payload: true})
}

func (r *Radio) testBER(t *berTest) {
	stop := r.berTest != nil
	if r.berTest = t; t.superframes == 0 {
		r.berTest = nil
	}
	r.sendBERTest(stop)
}

// BERAction is the text of the event that tells of a refused test.
const BERAction = "bit error test"

func (r *Radio) sendBERTest(stop bool) {
	t := r.berTest
	if t == nil {
		if stop {
			r.ask(&request{line: "AT+BERTEST=0,1"})
		}
		return
	}
	r.ask(&request{line: "AT+BERTEST=" + at.Join(map[bool]int{false: 1, true: 2}[t.payload], t.superframes), done: func(result string) {
		if result != at.OK && result != "" {
			r.emit(station.Event{Kind: station.Refused, Cause: station.Rejected, Text: BERAction})
		}
	}})
}

func (r *Radio) hearBER(args at.Args) {
	const full = 1000
	t, mode, value := r.berTest, args.Number(0, 0), args.Number(2, -1)
	if t == nil || mode == 0 || value < 0 {
		return
	}
	reading := mobile.BERReading{BER: mobile.Unmeasured, Fresh: true}
	if value <= full {
		reading.BER = float64(value) / full
	}
	if payload, err := hex.DecodeString(args.Text(3)); err == nil && len(payload) > 0 {
		t.count++
		reading.Payload, reading.Fresh = payload, t.count%t.superframes == 0
	}
	t.report(reading)
}
