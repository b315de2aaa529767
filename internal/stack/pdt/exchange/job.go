package exchange

import (
	"slices"
	"time"

	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// A radio is called maxCalls times, callPause apart. One that is in a call is waited for up to busyTime first.
	maxCalls            = 6
	callPause, busyTime = 5 * time.Second, 5 * time.Minute
	// siteSessions leaves a site's other slots to speech.
	siteSessions = 2
)

// Stage is how far the programming of one radio has come. Scripts rely on these words.
type Stage string

// The stages.
const (
	Waiting      Stage = "waiting"
	Broadcasting Stage = "sending to the group"
	Checking     Stage = "checking the hash"
	Writing      Stage = "writing"
	Reading      Stage = "reading"
	// Verified ends a push, and Read a reading.
	Verified Stage = "verified"
	Read     Stage = "read"
	Failed   Stage = "failed"
)

// Final reports whether nothing more will happen.
func (s Stage) Final() bool { return s == Verified || s == Read || s == Failed }

// Progress is how one radio stands.
type Progress struct {
	Radio numbering.Address
	Stage Stage
	Share float64
	// Cause is why it failed. Item counts from 1 in its request, where the radio refused one, and Part is what failed.
	Cause station.Cause
	Item  int
	Part  otap.Type
	// ByGroup says that the group's copy reached it.
	ByGroup bool
	// Held is what was read from it, and Version the hash that it holds.
	Held    *otap.Plug
	Version otap.Hash
}

// job programs or reads one radio.
type job struct {
	Progress
	campaign *Campaign
	user     *user

	session *session
	// written counts the requests that the radio has confirmed, and inDoubt says that it may have the next.
	written int
	inDoubt bool
	entries []otap.Entry
	// ask is a dialog that waits for its time.
	ask            *dialog
	polled         bool
	calls          int
	since, retryAt time.Duration
}

func (j *job) share() float64 {
	c := j.campaign
	switch steps := float64(len(c.requests) + 2); {
	case j.Stage.Final():
		return 1
	case j.Stage == Broadcasting && c.broadcast != nil:
		return float64(max(c.broadcast.sent-1, 0)) / (steps + 1)
	case j.session != nil:
		return float64(j.written+min(j.session.sent, 1)) / steps
	default:
		return float64(j.written) / steps
	}
}

func (j *job) event(kind station.Kind) {
	j.campaign.x.emit(station.Event{Kind: kind, Cause: j.Cause, Value: j.Item, Parties: pdu.Parties{Src: service.Programmer, Dst: j.Radio}})
}

func (j *job) fail(cause station.Cause) {
	if j.Stage, j.Cause = Failed, cause; j.session != nil {
		j.session.end()
	}
	j.event(station.Refused)
}

func (j *job) succeed() {
	if j.Stage = Read; j.campaign.Plug != nil {
		j.Stage = Verified
		j.event(station.Verified)
	}
}

func (j *job) step() {
	c, now := j.campaign, j.campaign.x.now
	switch {
	case j.session != nil:
		if j.session.step(); j.session.over() {
			j.hangUp()
		}
	case j.Stage.Final() || now < j.retryAt:
	case j.ask != nil:
		j.user.converse(j.ask)
		j.ask = nil
	case j.Stage == Checking:
	case j.calls >= maxCalls:
		j.fail(j.Cause)
	case j.user.cell == nil:
		j.retry(station.CauseOf(pdu.CalledUnregistered))
	case j.inDoubt:
		j.askResult()
	case c.Plug == nil && !j.polled:
		j.pollOwnVersion()
	case (j.user.engaged() || j.user.call != nil) && now-j.since < busyTime:
	case c.x.hasRoomAt(j.user.cell):
		j.call()
	}
}

func (x *Exchange) hasRoomAt(at *cell) bool {
	sessions := 0
	for _, c := range x.calls {
		if c.session != nil && c.phase != over && c.callee != nil && c.callee.cell == at {
			sessions++
		}
	}
	return sessions == 0 || sessions < siteSessions && at.link.Room(false) > 1
}

func (j *job) retry(cause station.Cause) {
	now := j.campaign.x.now
	j.Stage, j.Cause, j.calls, j.retryAt, j.since = Waiting, cause, j.calls+1, now+callPause, now
}

// call follows figures 5 and 9.
func (j *job) call() {
	j.entries, j.Cause = nil, ""
	j.session = j.campaign.x.openSession(pdu.Parties{Dst: j.Radio}, j.hear)
	j.session.queue = []*otap.Message{j.campaign.notice(false)}
	j.advance()
}

// advance queues what comes next in the call.
func (j *job) advance() {
	switch c, s := j.campaign, j.session; {
	case j.written < len(c.requests):
		j.Stage, s.queue = Writing, append(s.queue, c.requests[j.written])
	case j.Held == nil && (c.ReadBack || c.Plug == nil):
		j.Stage, s.queue = Reading, append(s.queue, otap.ReadAll(c.Parts))
	default:
		s.queue, s.closing = append(s.queue, c.notice(true)), true
	}
}

// hangUp follows the end of the call, at whatever stage.
func (j *job) hangUp() {
	s := j.session
	switch j.session = nil; {
	case j.Stage.Final():
	case s.closing:
		j.succeed()
	default:
		j.inDoubt = j.Stage == Writing && s.sent > 0 && len(s.queue) == 0
		j.retry(s.cause)
	}
}

func (j *job) hear(m *otap.Message) {
	switch {
	case m.Kind == otap.ConfigResponse && j.Stage == Writing:
		if j.takeResult(m) {
			j.advance()
		}
	case m.Kind == otap.ParamReport && j.Stage == Reading && j.Held == nil:
		if j.entries = append(j.entries, m.Entries...); m.Part == m.Parts && j.takeReports() {
			j.advance()
		}
	}
}

func (j *job) takeResult(response *otap.Message) (written bool) {
	request := j.campaign.requests[j.written]
	if response.Result == otap.Done && response.Hash == request.Version() {
		j.noteWritten(j.written + 1)
		return true
	}
	if j.Item = int(response.Failed); j.Item > 0 && j.Item <= len(request.Items) {
		j.Part = request.Items[j.Item-1].Type
	}
	j.fail(station.Cause(max(response.Result, otap.BadVersion).String()))
	return false
}

func (j *job) noteWritten(count int) {
	c := j.campaign
	j.written, j.calls, j.Version = count, 0, c.requests[count-1].Version()
	if count == len(c.requests) && slices.Contains(c.Parts, otap.Groups) {
		c.x.Provision(j.Radio, c.Plug)
	}
}

func (j *job) takeReports() (good bool) {
	c := j.campaign
	held, err := otap.Assemble(c.Parts, j.entries)
	if err != nil {
		j.fail(station.Cause(otap.ReadFailed.String()))
		return false
	}
	if j.Held = &held; c.Plug != nil {
		if part, differs := held.Differs(c.Plug, c.Parts); differs {
			j.Part = part
			j.fail(station.Differs)
		}
	}
	return j.Stage != Failed
}

// check asks something on the control channel. Then is given nil where no answer comes.
func (j *job) check(ask func() *site.Signal, then func(ack *pdu.Ack, data []byte)) {
	answered := func(ack *pdu.Ack, data []byte) {
		if !j.Stage.Final() {
			j.Stage = Waiting
			then(ack, data)
		}
	}
	j.Stage, j.ask = Checking, &dialog{
		limit: blockTries, patience: time.Minute, ask: ask, moot: func() bool { return j.Stage.Final() }, fail: func() { answered(nil, nil) },
		hear: func(r *link.Received) bool {
			ack, _ := r.Body.(*pdu.Ack)
			m, whole := service.ReadMessage(r)
			if ack != nil || whole {
				answered(ack, m.Payload.Data)
			}
			return ack != nil || whole
		},
	}
}

// withRoom reserves so many slots for the answer.
func withRoom(slots int, ask func() *site.Signal) func() *site.Signal {
	return func() *site.Signal {
		signal := ask()
		signal.Reserve = slots
		return signal
	}
}

// askResult finds out what came of a request whose response was lost (figure 6).
func (j *job) askResult() {
	query := &otap.Message{Kind: otap.ResultQuery, Hash: j.campaign.requests[j.written].Version()}
	message := service.NewBinary(pdu.Parties{Src: service.Programmer, Dst: j.Radio}, service.OTAPBytes(query))
	ask := func() *site.Signal { return &site.Signal{Bursts: message.Bursts(pdu.CUDTHD), Urgency: site.Routine} }
	j.inDoubt = false
	j.check(withRoom(3, ask), func(_ *pdu.Ack, data []byte) {
		if response, err := otap.Decode(data); err == nil && response.Result != otap.NoSuchResult && j.takeResult(response) {
			j.settle()
		}
	})
}

// settle ends a job that needs no call any more.
func (j *job) settle() {
	if c := j.campaign; j.written == len(c.requests) && !c.ReadBack {
		j.succeed()
	}
}

func (j *job) pollOwnVersion() {
	j.polled = true
	j.check(withRoom(2, ahoy(service.VersionPoll{Whole: true}.Ahoy(j.Radio), site.Routine)), func(_ *pdu.Ack, value []byte) { j.Version = otap.ReadHash(value) })
}

// pollGroupVersion checks the last request's hash, which a radio has only if it took all before it.
func (j *job) pollGroupVersion() {
	c := j.campaign
	if c.Reboot {
		j.retryAt = c.x.now + restartTime
	}
	j.check(ahoy(service.VersionPoll{Group: c.Group}.Ahoy(j.Radio), site.Background), func(ack *pdu.Ack, _ []byte) {
		if want := c.requests[len(c.requests)-1].Version(); ack != nil && ack.GroupHash && uint32(ack.Dst) == want.Short() {
			j.ByGroup = true
			j.noteWritten(len(c.requests))
			j.settle()
		}
	})
}
