package handset

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/post"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

func TestATransmissionSoundsItsPromptsAndOpensTheMicrophone(t *testing.T) {
	u := newUser(t)
	for encrypt, tone := range map[bool]audio.Tone{false: audio.SendingClear, true: audio.SendingCipher} {
		if u.Encrypt(encrypt); u.listening || u.Handset.SendDTMF('1') {
			t.Fatal("an idle radio is sending")
		}
		u.Push(Keyboard, true)
		u.hear(audio.PTTGranted, tone)
		if u.dtmf = ""; !u.listening || !u.Handset.SendDTMF('5') || u.dtmf != "5" {
			t.Error("a talking radio is not sending")
		}
		u.Push(Keyboard, false)
		u.hear(audio.Released)
	}
	if c := u.State().Recent; len(c) != 2 || !c[0].Outgoing || !c[0].Connected || c[0].Peer != address("32820901") {
		t.Errorf("the recent calls are %+v", c)
	}
}

func TestPTTIsDeniedWhileAnotherTalks(t *testing.T) {
	u := newUser(t)
	u.do(scenario.Step{Who: "mate", Do: "press"})
	u.hear(audio.CallConnected)
	u.until("the talker", func(s *State) bool { return s.Talker == address("32820202") })
	u.Push(Mouse, true)
	if u.hear(audio.PTTDenied); u.State().Activity == mobile.Talking || u.State().Notice == nil {
		t.Errorf("the radio shows %+v", u.State())
	}
}

func TestAJammedSwitchIsCutOffUntilItIsPressedAnew(t *testing.T) {
	u := newUser(t)
	u.Push(Foot, true)
	u.hear(audio.PTTGranted, audio.PTTDenied)
	if u.wait(15 * time.Second); slices.Contains(u.tones, audio.PTTGranted) || u.State().Activity != mobile.Idle {
		t.Fatalf("the radio is %s", u.State().Activity)
	}
	u.Push(Foot, false)
	u.Push(Foot, true)
	u.reach(mobile.Talking)
}

func TestPTTNeverOutlastsItsSwitches(t *testing.T) {
	u, random := newUser(t), rand.New(rand.NewPCG(5, 1))
	var talked int
	for round := range 40 {
		for range random.IntN(6) {
			switch u.Push(1<<random.IntN(4), random.IntN(3) > 0); random.IntN(12) {
			case 0:
				u.HangUp()
			case 1:
				u.do(scenario.Step{Who: "mate", Do: "talk", Seconds: time.Second})
			case 2:
				u.must(u.Take(u.emulation, "me"))
			}
			if u.wait(time.Duration(random.IntN(600)) * time.Millisecond); u.State().Activity == mobile.Talking {
				talked++
			}
		}
		u.Push(Mouse|Keyboard|Chord|Foot, false)
		if u.wait(1500 * time.Millisecond); u.State().Activity == mobile.Talking || u.listening {
			t.Fatalf("round %d leaves %+v, and the microphone open: %v", round, u.State(), u.listening)
		}
	}
	if talked < 10 {
		t.Errorf("the radio talked only %d times", talked)
	}
}

func TestACallRingsUntilItIsAnsweredOrMissed(t *testing.T) {
	u := newUser(t)
	ring := scenario.Step{Who: "mate", Do: "call", To: "me", Ring: true}
	u.do(ring)
	u.hear(audio.Ringing)
	u.do(scenario.Step{Who: "mate", Do: "hang-up"})
	if c := u.reach(mobile.Idle).Recent; len(c) != 1 || c[0].Connected || c[0].Outgoing || u.repeating[audio.Ringing] {
		t.Errorf("the recent calls are %+v", c)
	}
	u.wait(time.Second)
	u.do(ring)
	u.hear(audio.Ringing)
	u.Answer()
	if u.hear(audio.CallConnected); u.repeating[audio.Ringing] || u.listening {
		t.Error("it rings on, or has opened the microphone")
	}
}

func TestADuplexCallNeedsNoPTT(t *testing.T) {
	u := newUser(t)
	u.do(scenario.Step{Who: "mate", Do: "call", To: "me", Duplex: true, Ring: true})
	u.hear(audio.Ringing)
	u.Answer()
	if u.wait(3 * time.Second); !u.listening {
		t.Errorf("the microphone is closed in %+v", u.State())
	}
	u.HangUp()
	if u.reach(mobile.Idle); u.listening {
		t.Error("the microphone stays open")
	}
}

func TestAFailedCallSaysWhy(t *testing.T) {
	u := newUser(t)
	u.must(u.Dial("299#"))
	u.hear(audio.CallFailed)
	if s := u.State(); s.Notice == nil || s.Notice.Cause == "" || len(s.Recent) != 1 || s.Recent[0].Cause != s.Notice.Cause {
		t.Errorf("the radio shows %+v", s)
	}
	u.must(u.Take(nil, ""))
	if err := u.Dial("202#"); !errors.Is(err, ErrNoRadio) {
		t.Errorf("dialling with no radio gives %v", err)
	}
}

func TestTheRadioWarnsOfItsServiceAndItsBattery(t *testing.T) {
	u := newUser(t)
	u.do(scenario.Step{Who: "site", Do: "switch-off"})
	if u.hear(audio.OutOfService); slices.Contains(u.tones, audio.LowBattery) {
		t.Error("a full battery warns")
	}
	u.must(u.Take(u.emulation, "flat"))
	u.hear(audio.LowBattery)
}

func TestAnAlarmSoundsUntilItIsAcknowledged(t *testing.T) {
	u := newUser(t)
	u.do(scenario.Step{Who: "mate", Do: "emergency"})
	u.hear(audio.Alarm)
	u.wait(3 * time.Second)
	u.do(scenario.Step{Who: "mate", Do: "hang-up"})
	if a := u.reach(mobile.Idle).Alarms; len(a) != 1 || post.AddressOf(a[0].From.Address) != address("32820202") || !u.repeating[audio.Alarm] {
		t.Fatalf("the alarms are %+v", a)
	}
	if u.Acknowledge(); len(u.State().Alarms) > 0 || u.repeating[audio.Alarm] {
		t.Error("the alarm goes on")
	}
}

func TestAmbientListeningNeverOpensTheMicrophone(t *testing.T) {
	u := newUser(t)
	u.do(scenario.Step{Who: "desk", Do: "ambient", To: "me"})
	u.until("ambient listening", func(s *State) bool { return s.Ambient && s.Activity == mobile.Talking })
	if u.wait(time.Second); u.listening || len(u.tones) > 0 {
		t.Errorf("the microphone is open: %v, after the tones %v", u.listening, u.tones)
	}
}

func TestInAClassTheMicrophoneOpensOnlyWithConsent(t *testing.T) {
	for _, request := range []scenario.Step{{Who: "desk", Do: "ambient", To: "me"}, {Who: "mate", Do: "call", To: "me", Duplex: true}} {
		u := newUser(t)
		u.Guard(true)
		u.Allow(true)
		expect := func(want Listening) {
			t.Helper()
			if s := u.until("the microphone's state", func(s *State) bool { return s.Listening == want }); u.listening != (want == Allowed) {
				t.Errorf("%s: the microphone is open: %v, in %+v", request.Do, u.listening, s)
			}
		}
		for range 2 {
			u.do(request)
			expect(Asked)
			u.reach(mobile.Talking)
			expect(Asked)
			u.Allow(true)
			expect(Allowed)
			u.Allow(false)
			expect(Asked)
			u.Allow(true)
			u.do(scenario.Step{Who: request.Who, Do: "hang-up"})
			expect(NotListening)
			u.wait(2 * time.Second)
		}
	}
}

// hears reports whether the radio joins a call to a group.
func (u *user) hears(group string) bool {
	u.wait(2 * time.Second)
	u.do(scenario.Step{Who: "desk", Do: "call", To: group})
	u.wait(1500 * time.Millisecond)
	defer u.do(scenario.Step{Who: "desk", Do: "hang-up"})
	return u.State().Activity == mobile.InCall
}

func TestAGroupIsHeardByItsRole(t *testing.T) {
	u := newUser(t)
	expect := func(heard map[string]bool) {
		t.Helper()
		for group, want := range heard {
			if u.hears(group) != want {
				t.Errorf("%s should be heard: %v", group, want)
			}
		}
	}
	expect(map[string]bool{"team": true, "other": false, "duty": true, "news": true})
	u.reach(mobile.Idle)
	u.Select(address("32820902"))
	expect(map[string]bool{"team": false, "other": true, "duty": true})
	u.UseContacts([]book.Contact{
		{Address: address("32820901"), Role: book.Response}, {Address: address("32820903"), Role: book.Participant},
		{Address: address("32820905"), Role: book.Background},
	})
	expect(map[string]bool{"team": true, "duty": false, "staff": false})
	if groups := u.State().Groups; groups[len(groups)-1].Refused == "" {
		t.Errorf("the closed group shows no refusal: %+v", groups)
	}
}

func TestAnotherKeyIsReportedAndNotPlayed(t *testing.T) {
	u := newUser(t)
	u.Select(address("32820902"))
	u.wait(2 * time.Second)
	u.do(scenario.Step{Who: "stranger", Do: "press"})
	if s := u.until("the warning", func(s *State) bool { return s.LacksKey }); !s.Sealed || len(u.arrived) > 0 {
		t.Errorf("the radio shows %+v, and has the messages %+v", s, u.arrived)
	}
}

func TestAMessageComesToItsOutcome(t *testing.T) {
	u := newUser(t)
	mate := post.RadioPeer(address("32820202"), false, true)
	for want, piece := range map[string]post.Piece{
		post.Delivered: {Peer: mate, Text: "收到", Encrypted: true},
		post.Sent:      {Peer: post.RadioPeer(address("32820901"), true, true), Status: new(40)},
		post.Failed:    {Peer: post.RadioPeer(address("32820299"), false, true), Text: "有人吗"},
	} {
		u.reach(mobile.Idle)
		outcome := u.Carry(piece)
		u.until("the outcome", func(*State) bool { return len(outcome) > 0 })
		if got := <-outcome; got.State != want || (got.Reason != "") != (want == post.Failed) {
			t.Errorf("%+v comes to %+v", piece, got)
		}
	}
	onAir := mate
	if onAir.Simulated = false; u.Carry(post.Piece{Peer: onAir, Text: "真的"}) != nil {
		t.Error("an emulated radio has taken a real message")
	}
	u.reach(mobile.Idle)
	outcome := u.Carry(post.Piece{Peer: mate, Text: "再见"})
	u.must(u.Take(u.emulation, "flat"))
	if got := <-outcome; got.State != post.Queued {
		t.Errorf("a radio that is put down gives %+v", got)
	}
	if got := <-u.Carry(post.Piece{Peer: mate, Text: "机密", Encrypted: true}); got != (post.Outcome{State: post.Failed, Reason: string(station.NoKey)}) {
		t.Errorf("a secret with no key comes to %+v", got)
	}
}

func TestMessagesArriveInTheirConversations(t *testing.T) {
	u := newUser(t)
	for i, step := range []scenario.Step{
		{Who: "mate", Do: "message", To: "me", Text: "到二号闸"}, {Who: "mate", Do: "status", To: "team", Value: new(33)},
		{Who: "stranger", Do: "message", To: "me", Text: "机密"},
	} {
		u.do(step)
		u.hear(audio.Message)
		if u.wait(2 * time.Second); len(u.arrived) != i+1 {
			t.Fatalf("these have come: %+v", u.arrived)
		}
	}
	text, status, sealed := u.arrived[0], u.arrived[1], u.arrived[2]
	if text.Text != "到二号闸" || text.Peer != post.RadioPeer(address("32820202"), false, true) ||
		*status.Status != 33 || status.Peer != post.RadioPeer(address("32820901"), true, true) || status.Sender != text.Sender ||
		sealed.Text != "" || sealed.Unreadable == "" {
		t.Errorf("these have come: %+v", u.arrived)
	}
}
