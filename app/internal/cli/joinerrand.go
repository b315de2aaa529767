package cli

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/post"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

// errand is what join was asked to send or say.
type errand struct {
	party dial.Party
	peer  post.Peer
	// message is the text as it stands, once it has been queued.
	message *post.Message
	retryAt time.Time
	// These are the stages of a call.
	called, talked, hungUp bool
}

func (j *joining) stepErrand(a *class.Attendance) (done bool, err error) {
	if j.to == "" || !j.joined {
		return false, nil
	}
	if j.party.Kind == "" {
		sc := a.Lesson.Emulation.Scenario
		if j.party, err = sc.Party(j.to, scenario.IsRadio|scenario.IsTerminal|scenario.IsGroup, j.console.Radio.Own); err != nil {
			return false, err
		}
	}
	if j.say != "" {
		return j.stepCall(a)
	} else if j.message == nil {
		if err := j.queueText(); err != nil {
			return false, err
		}
	}
	return j.stepText(a)
}

func (j *joining) queueText() error {
	if j.peer = post.RadioPeer(j.party.Address, j.party.Group, true); j.beidou {
		card := j.console.CardOf(j.peer)
		if card == 0 {
			return fmt.Errorf("%s has no BeiDou card in this class", j.to)
		}
		j.peer = post.CardPeer(card, true)
	}
	return j.console.Post.SendText(j.peer, j.text, false)
}

func (j *joining) stepText(a *class.Attendance) (done bool, err error) {
	const among, retryEvery = 50, 3 * time.Second
	thread, err := j.console.Post.Thread(j.peer, among)
	for i := range thread {
		if thread[i].Sender == "" {
			j.message = &thread[i]
		}
	}
	switch m := j.message; {
	case err != nil || m == nil || m.State == post.Queued || m.State == post.Sent && j.beidou && !m.Mailbox:
		return false, err
	case m.State == post.Sent || m.State == post.Delivered:
		j.lines.add(map[string]any{"event": m.State, "dst": j.party.Address, "text": post.Text(m)}, fmt.Sprintf("The text to %s has been %s.", j.to, m.State))
		return true, nil
	case m.Reason != string(station.CauseOf(pdu.CalledUnregistered)) || !isClassmate(a, j.party):
		return false, fmt.Errorf("the text to %s has failed: %s", j.to, cmp.Or(m.Reason, m.State))
	case time.Now().After(j.retryAt):
		j.retryAt = time.Now().Add(retryEvery)
		err = j.console.Post.Retry(m.ID)
	}
	return false, err
}

// isClassmate reports whether a party has a seat, and so may be back at any moment.
func isClassmate(a *class.Attendance, party dial.Party) bool {
	return slices.ContainsFunc(a.Lesson.Emulation.Scenario.Radios, func(r scenario.Radio) bool {
		_, seated := a.Names[r.Name]
		return seated && r.Party.Address == party.Address
	})
}

func (j *joining) stepCall(a *class.Attendance) (done bool, err error) {
	radio := j.console.Radio
	do := func(step scenario.Step) error {
		step.Who = a.Lesson.Radio
		return a.Lesson.Emulation.Do(step)
	}
	switch notice := radio.Notice; {
	case !j.called && radio.Activity == mobile.Idle:
		j.called = true
		return false, cmp.Or(do(scenario.Step{Do: "call", To: j.to}), do(scenario.Step{Do: "say", Speech: j.say}))
	case j.called && notice != nil && slices.Contains([]station.Kind{station.Refused, station.PTTDenied, station.PTTRevoked, station.Ended}, notice.Kind):
		return false, fmt.Errorf("the call to %s has failed: %s", j.to, notice.Cause)
	case radio.Activity == mobile.Talking:
		j.talked, j.retryAt = true, time.Now().Add(time.Second) // the site is still repeating the last words
	case j.talked && !j.hungUp && time.Now().After(j.retryAt):
		j.hungUp = true
		j.console.Handset.HangUp()
	}
	return j.hungUp && radio.Activity == mobile.Idle, nil
}

func (j *joining) hindrance(a *class.Attendance) string {
	switch {
	case a.Trouble != nil:
		return a.Trouble.Error()
	case j.roam && !a.Visiting:
		return "the class is linked to no other"
	case j.message != nil && j.message.Reason != "":
		return j.message.Reason
	default:
		return fmt.Sprint("the radio is ", j.console.Radio.Activity)
	}
}
