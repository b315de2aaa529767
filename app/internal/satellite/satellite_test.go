package satellite

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/storage"
)

const tick = 100 * time.Millisecond

var (
	team, away, echo = post.CardPeer(sky.Team, true), post.CardPeer(sky.Away, true), post.CardPeer(sky.Echo, true)
	here             = &Place{Position: content.Position{Lat: 31.5, Lon: 103.25}}
)

type noRadio struct{}

func (noRadio) Carry(post.Piece) <-chan post.Outcome { return nil }
func (noRadio) Own() post.Peer                       { return post.Peer{} }

// field is an outbox and the emulated terminal, on a simulated clock.
type field struct {
	*testing.T
	*Link
	db  *storage.DB
	sky *cable.Sky
	// reached belongs to the sky.
	reached []sky.Event
	alarms  chan post.Peer
}

func inField(t *testing.T, dialect beidou.Dialect, run func(*field)) {
	t.Run(cmp.Or(string(dialect), "any"), func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			db, err := storage.Open(filepath.Join(t.TempDir(), "log.db"))
			f := &field{T: t, db: db, alarms: make(chan post.Peer, 10)}
			f.must(err)
			f.sky = cable.NewSky(sky.Config{Dialect: dialect, Interval: time.Minute, Delay: time.Second, Tell: func(e sky.Event) { f.reached = append(f.reached, e) }})
			f.start()
			defer func() {
				f.Attach(nil)
				time.Sleep(time.Second)
				f.must(db.Close())
			}()
			run(f)
		})
	})
}

// start is also a restart after a crash: only what has been stored is kept.
func (f *field) start() {
	if f.Link != nil {
		f.Attach(nil)
	}
	f.Link = New(f.db)
	f.Office, f.Place, f.Alarm = post.Open(f.db, noRadio{}), func(bool) *Place { return here }, func(p post.Peer) { f.alarms <- p }
	f.Office.UseSatellite(f.Link)
	f.Attach(&cable.TerminalConfig{Sky: f.sky})
	f.pass(time.Second)
}

func (f *field) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *field) pass(d time.Duration) {
	for range d / tick {
		time.Sleep(tick)
		f.Office.Step(time.Now())
		f.Save()
	}
}

func (f *field) fault(fault sky.Fault) { f.sky.With(func(s *sky.Sky) { s.Fault = fault }) }

func (f *field) expect(peer post.Peer, want ...string) {
	f.Helper()
	thread, err := f.Office.Thread(peer, 100)
	f.must(err)
	var got []string
	for _, m := range thread {
		mailbox := map[bool]string{true: "mailbox"}[m.Mailbox]
		got = append(got, strings.Join(strings.Fields(fmt.Sprint(m.State, " ", mailbox, " ", m.Reason, " : ", m.Kind, " ", post.Text(&m))), " "))
	}
	if !slices.Equal(got, want) {
		f.Fatalf("the conversation is %q, want %q", got, want)
	}
}

// arrived returns what others have had, each with the second at which they had it.
func (f *field) arrived() (all []string) {
	f.sky.With(func(*sky.Sky) {
		for _, e := range f.reached {
			var text string
			switch s := e.Sentence.(type) {
			case *beidou.Delivery:
				text = s.Text
			case *beidou.Report:
				text = "EPI " + s.Plain()
			}
			all = append(all, fmt.Sprintf("%d %s", int(e.Time.Seconds()), text))
		}
	})
	return all
}

func (f *field) expectArrived(want ...string) {
	f.Helper()
	if got := f.arrived(); !slices.Equal(got, want) {
		f.Fatalf("arrived %q, want %q", got, want)
	}
}

func TestALongTextGoesAPieceAMinuteAndIsJoined(t *testing.T) {
	long := strings.Repeat("堤坝出现管涌，", 12) + "\n$CCKSQ,1*00"
	for _, dialect := range beidou.Dialects {
		inField(t, dialect, func(f *field) {
			f.must(f.Office.SendText(echo, long, false))
			if f.pass(2 * time.Minute); len(f.arrived()) != 2 {
				f.Fatal(f.arrived())
			}
			f.pass(10 * time.Second)
			flat, state := strings.Join(strings.Fields(long), " "), map[bool]string{true: "delivered", false: "sent"}[dialect == beidou.Standard]
			f.expect(echo, state+" : "+flat, "received : "+flat)
		})
	}
}

func TestTheIntervalAndSilenceOutlastARestart(t *testing.T) {
	inField(t, "", func(f *field) {
		f.must(f.Office.SendText(team, "一", false))
		f.must(f.Office.SendText(team, "二", false))
		f.pass(10 * time.Second)
		f.start()
		if wait := f.State().Wait; wait < 47*time.Second || wait > 51*time.Second {
			f.Fatal("the wait is", wait)
		}
		f.pass(time.Minute)
		f.expect(team, "delivered : 一", "delivered : 二")
		if sent := slices.DeleteFunc(f.Terminal().Traffic(0, false), func(l cable.Line) bool { return !l.Sent }); len(sent) != 1 {
			f.Fatalf("the terminal was asked too soon: %+v", sent)
		}

		f.SetSilent(true)
		f.must(f.Office.SendText(team, "三", false))
		f.pass(time.Second)
		f.start()
		f.pass(3 * time.Minute)
		f.must(f.Office.SendKind(team, post.SOS, ""))
		f.pass(3 * time.Minute)
		f.expect(team, "delivered : 一", "delivered : 二", "queued : 三", "delivered : sos")
		f.SetSilent(false)
		f.pass(5 * time.Second)
		f.expect(team, "delivered : 一", "delivered : 二", "delivered : 三", "delivered : sos")
	})
}

func TestTheTerminalsWaitIsObeyedAndNoRefusalLosesAMessage(t *testing.T) {
	// The standard dialect does not tell the card's interval, and the user's is too short.
	inField(t, beidou.Standard, func(f *field) {
		f.SetLimits(Limits{Interval: 5 * time.Second})
		f.must(f.Office.SendText(team, "一", false))
		f.must(f.Office.SendText(team, "二", false))
		f.pass(30 * time.Second)
		f.expect(team, "delivered : 一", "queued too soon : 二")
		f.pass(40 * time.Second)
		if sent := slices.DeleteFunc(f.Terminal().Traffic(0, false), func(l cable.Line) bool { return !l.Sent }); len(sent) != 3 || len(f.arrived()) != 2 {
			f.Fatalf("%+v", sent)
		}
	})
	for fault, reason := range map[sky.Fault]beidou.Reason{sky.Suppressed: beidou.Suppressed, sky.Silenced: beidou.Silenced, sky.NoLock: beidou.NoLock, sky.NoCard: beidou.NoCard} {
		inField(t, map[sky.Fault]beidou.Dialect{sky.NoCard: beidou.Module}[fault], func(f *field) {
			f.fault(fault)
			f.must(f.Office.SendText(team, "好", false))
			f.pass(3*time.Minute + 2*time.Second)
			f.expect(team, "queued "+string(reason)+" : 好")
			f.fault("")
			f.pass(time.Minute)
			if len(f.arrived()) != 1 || f.Office.Summary().Waiting != 0 {
				f.Fatal(f.arrived())
			}
		})
	}
}

func TestAMessageWhoseFateIsUnknownSaysSo(t *testing.T) {
	inField(t, "", func(f *field) {
		f.fault(sky.NoFeedback)
		f.must(f.Office.SendText(team, "一", false))
		f.pass(time.Minute)
		f.must(f.Office.SendText(team, "二", false))
		f.pass(3 * time.Second)
		f.start()
		f.fault("")
		f.pass(3 * time.Minute)
		f.expect(team, "unknown "+post.NoFeedback+" : 一", "unknown "+post.Interrupted+" : 二")
		f.must(f.Office.Retry(1))
		f.pass(5 * time.Second)
		f.expect(team, "delivered : 一", "unknown "+post.Interrupted+" : 二")
	})
}

func TestAMailboxHoldsAMessageUntilItsReceiptComes(t *testing.T) {
	inField(t, "", func(f *field) {
		f.must(f.Office.SendText(away, "在吗", false))
		f.pass(5 * time.Second)
		f.expect(away, "sent mailbox : 在吗")
		f.fault(sky.NoLock)
		f.sky.With(func(s *sky.Sky) {
			s.Switch(sky.Away, true)
			s.Write(sky.Away, beidou.NewText("在"))
		})
		f.pass(5 * time.Second)
		f.fault("")
		f.pass(time.Second)
		f.must(f.Office.SendKind(away, post.AskReceipts, ""))
		f.pass(time.Minute)
		f.expect(away, "delivered : 在吗", "received mailbox : 在", "delivered : ask-receipts")
	})
}

func TestAnSOSGoesFirstInEveryDialect(t *testing.T) {
	for _, dialect := range beidou.Dialects {
		inField(t, dialect, func(f *field) {
			f.must(f.Office.SendText(team, "一", false))
			f.must(f.Office.SendText(team, "二", false))
			f.pass(10 * time.Second)
			f.must(f.Office.SendKind(team, post.SOS, "进水"))
			f.pass(time.Minute)
			f.must(f.Office.SendKind(team, post.CancelSOS, ""))
			f.pass(2 * time.Minute)
			got, prefix := f.arrived(), map[bool]string{true: "EPI "}[dialect == beidou.Standard]
			call := beidou.Whereabouts{Rescue: true, Kind: beidou.CallForHelp, Position: &here.Position}
			if call.SetNote("进水"); len(got) != 4 || !strings.HasSuffix(got[1], " "+prefix+call.Plain()) || !strings.HasSuffix(got[3], "二") {
				f.Fatal(got)
			}
			state := map[bool]string{true: "delivered", false: "sent"}[dialect == beidou.Standard]
			f.expect(team, state+" : 一", state+" : 二", state+" : sos 进水", state+" : sos-cancel")

			f.sky.With(func(s *sky.Sky) { s.CallForHelp(sky.Boat, "触礁", false) })
			f.pass(2 * time.Second)
			boat := post.CardPeer(sky.Boat, true)
			f.expect(boat, "received : sos 触礁")
			if m := f.Office.Summary().Conversations[0].Last; len(f.alarms) != 1 || <-f.alarms != boat || math.Hypot(*m.Lat-30.662, *m.Lon-104.081) > 1e-6 {
				f.Errorf("%+v", m)
			}
		})
	}
}

func TestAnSOSWithNoPositionOrFeedbackStillGoes(t *testing.T) {
	inField(t, "", func(f *field) {
		f.Place = func(bool) *Place { return nil }
		f.fault(sky.NoPosition)
		f.must(f.Office.SendKind(team, post.Position, ""))
		f.pass(10 * time.Second)
		f.must(f.Office.SendKind(team, post.SOS, ""))
		f.pass(10 * time.Second)
		f.expect(team, "failed no position fix : position", "delivered : sos")
		f.expectArrived("15 SOS")

		f.fault(sky.NoFeedback)
		f.must(f.Office.SendKind(team, post.SOS, ""))
		if f.pass(3 * time.Minute); len(f.arrived()) != 4 {
			f.Fatal(f.arrived())
		}
	})
}

func TestQueriesAndReportsAreAnswered(t *testing.T) {
	inField(t, "", func(f *field) {
		service := post.CardPeer(0, true)
		f.must(f.Office.SendKind(service, post.PowerOn, ""))
		for _, kind := range []string{post.AskPosition, post.Silence, post.AskPosition, post.EndSilence} {
			f.must(f.Office.SendKind(team, kind, ""))
		}
		f.pass(5 * time.Minute)
		f.expect(service, "delivered : power-on")
		if thread, _ := f.Office.Thread(team, 10); len(thread) < 5 || thread[4].Kind != post.Position || *thread[4].Lat != 30.668 {
			f.Fatalf("%+v", thread)
		}
		f.expect(team, "delivered : ask-position", "delivered : silence", "sent : ask-position", "delivered : end-silence", "received : position")
	})
	inField(t, beidou.BD2, func(f *field) {
		f.must(f.Office.SendKind(team, post.AskPosition, ""))
		f.must(f.Office.SendText(post.CardPeer(13800138000, true), "好", false))
		f.must(f.Office.SendText(post.CardPeer(sky.Team, false), "real", false))
		f.pass(5 * time.Minute)
		f.expect(team, "failed "+Unsendable+" : ask-position")
		f.expect(post.CardPeer(13800138000, true), "failed "+Unsendable+" : 好")
		f.expect(post.CardPeer(sky.Team, false), "queued : real")
		f.expectArrived()
	})
}
