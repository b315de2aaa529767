package host

import (
	"errors"
	"slices"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// probeTime is left for an answer at each rate.
	probeTime = 350 * time.Millisecond
	// replyTime is for a command that the radio answers itself, and networkTime for one that waits for the air.
	replyTime, networkTime = 2 * time.Second, 35 * time.Second
	// maxMisses commands in a row with no answer lose the radio.
	maxMisses = 3
	maxQueued = 64
)

// probes take turns, a sweep each. The second wakes a radio that was told to be quiet, and the third
// one that still waits for a message's text.
var probes = []string{"AT", "ATQ0", "\x1b\rAT"}

// ErrCommand means that a typed command cannot be sent.
var ErrCommand = errors.New("bad command")

// link finds the radio, and keeps its commands in order.
type link struct {
	found bool
	// rates is the order of the search, and probed counts its tries.
	rates    []int
	probed   int
	deadline time.Duration

	queue, sent []*request
	misses      int
}

type request struct {
	line string
	// data follows the line, for a message.
	data string
	// A slow command waits for the air, and an urgent one does not wait for that.
	slow, urgent, routine bool
	// wanted may be nil. It is asked just before the command is sent.
	wanted func() bool
	// done may be nil. Its result is empty where none came.
	done func(result string)
}

// Plug starts the search for a radio on a port that has opened.
func (r *Radio) Plug() {
	first := r.Rate()
	r.link = link{rates: slices.Concat([]int{first, first}, slices.DeleteFunc(slices.Clone(at.Rates), func(rate int) bool { return rate == first })), deadline: r.now}
	r.status.Link, r.status.Rate, r.status.Sweeps = Searching, first, 0
}

// Unplug ends all that was going on. A message on its way is refused, to be sent again.
func (r *Radio) Unplug() {
	r.deliverArrival()
	if !r.found && len(r.rates) > 0 {
		r.status.Rate = r.rates[0]
	}
	old := r.status
	r.status.Link = Unplugged
	r.releaseHeld()
	r.endCall(station.Unplugged)
	waiting := slices.Concat(r.sent, r.queue)
	r.link, r.reader, r.output, r.polls = link{}, reader{}, nil, nil
	for _, q := range waiting {
		q.finish("")
	}
	r.concludeLetter(station.Refused, station.Unplugged)
	// Another radio may be plugged in next.
	r.status = Status{Link: Unplugged, Rate: old.Rate, Own: r.config.Own, Emulated: old.Emulated}
	r.hadSignal, r.spent = false, r.pressed
}

func (r *Radio) search() {
	if r.now < r.deadline {
		return
	}
	r.status.Sweeps, r.status.Rate = r.probed/len(r.rates), r.rates[r.probed%len(r.rates)]
	r.probed, r.deadline = r.probed+1, r.now+probeTime
	r.lines.Clear()
	r.write(&request{line: probes[r.status.Sweeps%len(probes)], routine: r.status.Sweeps > 0})
}

// greet sets a radio up. Any of these may be refused.
func (r *Radio) greet() {
	r.found, r.status.Sweeps, r.status.Maker, r.status.Model = true, 0, "", ""
	if r.stranded != 0 {
		r.insist("AT+CUTXC="+at.Join(r.stranded), nil, func(result string) {
			if result != "" {
				r.stranded = 0
			}
		})
	}
	for _, line := range []string{"ATE0", "ATQ0", "ATX3", "AT+CGMI?", "AT+CGMM?", "AT+CGMR?", "AT+CTSTR=6"} {
		r.ask(&request{line: line})
	}
	r.startPolls()
	r.sendBERTest(false)
	r.queue[len(r.queue)-1].then(func() {
		if r.found {
			r.status.Link, r.status.Emulated = Ready, r.status.Maker == at.Maker && r.status.Model == at.EmulatedModel
			r.releaseHeld()
		}
	})
}

func (q *request) finish(result string) {
	if q.done != nil {
		q.done(result)
	}
}

func (q *request) then(do func()) {
	first := *q
	q.done = func(result string) {
		first.finish(result)
		do()
	}
}

// ask queues a command. What the user does goes ahead of the polls.
func (r *Radio) ask(q *request) {
	at := slices.IndexFunc(r.queue, func(other *request) bool { return q.urgent && !other.urgent || !q.routine && other.routine })
	switch {
	case !r.found || len(r.queue) >= maxQueued && !q.urgent:
		q.finish("")
	case at < 0:
		r.queue = append(r.queue, q)
	default:
		r.queue = slices.Insert(r.queue, at, q)
	}
}

// insist sends a command that must not be lost, again where no result comes or noise may have spoilt it.
func (r *Radio) insist(line string, wanted func() bool, done func(result string)) {
	tries := 0
	q := &request{line: line, urgent: true, wanted: wanted}
	q.done = func(result string) {
		garbled := result == at.Unsupported.Error() || result == at.BadParameter.Error()
		if tries++; (result == "" || garbled) && r.found && tries < maxMisses {
			r.ask(q)
		} else if done != nil {
			done(result)
		}
	}
	r.ask(q)
}

func (r *Radio) write(q *request) {
	r.output = append(r.output, q.line+"\r"...)
	r.log(q.line, true, q.routine)
	if q.data != "" {
		data := q.data + string(rune(at.CtrlZ))
		r.output, r.echoOf = append(r.output, "\n"+data...), ""
		r.log(readable(data), true, false)
	}
}

func (r *Radio) stepRequests() {
	if len(r.sent) > 0 && r.sent[0].data != "" && r.call != nil {
		r.startTimer() // a radio keeps a message until its call has ended
	}
	if len(r.sent) > 0 && r.now > r.deadline {
		r.miss()
	}
	for len(r.queue) > 0 && (len(r.sent) == 0 || r.queue[0].urgent && r.sent[0].slow) {
		q := r.queue[0]
		if r.queue = r.queue[1:]; q.wanted != nil && !q.wanted() {
			continue
		}
		if r.sent = append(r.sent, q); len(r.sent) == 1 {
			r.startTimer()
		}
		r.write(q)
	}
}

func (r *Radio) startTimer() {
	if r.deadline = r.now + replyTime; len(r.sent) > 0 && r.sent[0].slow {
		r.deadline = r.now + networkTime
	}
}

// miss gives a command up. A radio may just ignore one that it lacks, so a plain AT decides whether it is there.
func (r *Radio) miss() {
	if r.misses++; r.misses >= maxMisses {
		r.Unplug()
		r.Plug()
		return
	}
	r.conclude("")
	r.ask(&request{line: "AT", urgent: true, routine: true})
}

func (r *Radio) hearResult(result string) {
	switch {
	case !r.found && result == at.OK:
		r.greet()
	case len(r.sent) > 0:
		r.misses = 0
		r.conclude(result)
	}
}

func (r *Radio) conclude(result string) {
	q := r.sent[0]
	r.sent = r.sent[1:]
	r.startTimer()
	q.finish(result)
}

// awaiting reports whether the command that is being answered starts so.
func (r *Radio) awaiting(prefix string) bool {
	return len(r.sent) > 0 && strings.HasPrefix(compact(r.sent[0].line), prefix)
}

func compact(line string) string { return strings.Join(strings.Fields(at.Upper(line)), "") }

// Idle reports whether every command has had its result.
func (r *Radio) Idle() bool { return len(r.sent)+len(r.queue) == 0 }

// Command sends one that the user has typed. Done may be nil, and is given "" where no result comes.
func (r *Radio) Command(line string, done func(result string)) error {
	line = strings.TrimSpace(line)
	plain := compact(line)
	switch {
	case !strings.HasPrefix(plain, "AT") || at.AfterNoise(line) != line || len(line) > at.MaxLine/4:
		return fault.New(ErrCommand, "a command is one short line of ASCII that starts with AT")
	case strings.Contains(plain, "+CMGS=") && !strings.HasSuffix(plain, "=?"):
		return fault.New(ErrCommand, "+CMGS needs its text after it: send a message in the usual way, and watch it here")
	case r.status.Link != Ready:
		return fault.New(ErrCommand, "no radio answers on this port")
	}
	q := &request{line: line, done: done, slow: strings.HasPrefix(plain, "ATD") || strings.HasPrefix(plain, "AT+CSG="), urgent: strings.HasPrefix(plain, "ATH")}
	q.done = func(result string) {
		if rate, set := strings.CutPrefix(plain, "AT+IPR="); set && result == at.OK {
			r.status.Rate = at.Args{rate}.Number(0, r.status.Rate)
		}
		if done != nil {
			done(result)
		}
	}
	r.ask(q)
	return nil
}
