package post

import (
	"errors"
	"strings"
	"testing"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/storage"
)

var (
	first, second, third = strings.Repeat("一", 20), strings.Repeat("二", 20), "三"
	longText             = first + second + third
)

func TestAMessageIsStoredBeforeItIsSentAndShowsWhatCameOfIt(t *testing.T) {
	for want, outcome := range map[string]Outcome{
		"delivered: 收到": delivered, "sent: 收到": {State: Sent}, "failed (barred): 收到": {State: Failed, Reason: "barred"},
	} {
		r := newRig(t)
		must(t, r.SendText(boat, " 收到\r\n", false))
		r.pass(time.Minute)
		r.expect(boat, "queued: 收到")
		same(t, r.Summary().Waiting, 1)

		r.answer = func(Piece) Outcome {
			rigAt(t, r.path).expect(boat, "queued: 收到")
			return outcome
		}
		r.pass(time.Minute)
		r.expect(boat, want)
		r.expectCarried("收到")
		same(t, r.Summary().Waiting, 0)
	}
}

func TestAStatusAndSecrecyReachTheBearer(t *testing.T) {
	r := newRig(t)
	r.answer = always(delivered)
	must(t, r.SendStatus(everyone, 0))
	must(t, r.SendText(boat, "密", true))
	r.pass(time.Second)
	same(t, r.carried, []Piece{{Peer: everyone, Status: new(0)}, {Peer: boat, Text: "密", Encrypted: true}})
	r.expect(everyone, "delivered: ")
}

func TestWhatCannotBeSentIsRefusedWithItsCause(t *testing.T) {
	r := newRig(t)
	for cause, err := range map[string]error{
		"no text":       r.SendText(boat, " \x00\t\n", false),
		"too long":      r.SendText(boat, strings.Repeat("长", 600), false),
		"cannot be 128": r.SendStatus(boat, 128),
		"cannot be -1":  r.SendStatus(boat, -1),
	} {
		if !errors.Is(err, ErrMessage) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", cause, err)
		}
	}
	r.expect(boat)

	for range MaxQueued - 1 {
		must(t, r.db.SaveMessage(&Message{Peer: boat, State: Queued}))
	}
	must(t, r.SendStatus(boat, 1))
	if err := r.SendStatus(boat, 1); !errors.Is(err, ErrMessage) || !strings.Contains(err.Error(), "outbox is full") {
		t.Error(err)
	}
}

func TestPassingTroubleIsTriedAgainEverMoreSlowlyAndHoldsUpOnlyItsConversation(t *testing.T) {
	r := newRig(t)
	var tried []time.Time
	r.answer = func(p Piece) Outcome {
		if p.Text != "甲" {
			return delivered
		}
		tried = append(tried, r.now)
		return busy
	}
	must(t, errors.Join(r.SendText(boat, "甲", false), r.SendText(boat, "乙", false), r.SendText(medic, "丙", false)))
	r.pass(time.Minute)
	r.expect(boat, "queued (busy): 甲", "queued: 乙")
	r.expect(medic, "delivered: 丙")

	r.pass(time.Minute)
	r.expect(boat, "failed (busy): 甲", "delivered: 乙")
	var pauses []int
	for i := range tried[1:] {
		pauses = append(pauses, int(tried[i+1].Sub(tried[i]).Seconds()))
	}
	same(t, pauses, []int{2, 4, 8, 16, 32})
}

func TestALongTextGoesOnFromThePieceThatFailedEvenAfterARestart(t *testing.T) {
	r := newRig(t)
	r.answer = func(p Piece) Outcome {
		if strings.HasSuffix(p.Text, second) {
			return Outcome{State: Failed, Reason: "barred"}
		}
		return delivered
	}
	must(t, r.SendText(boat, longText, false))
	r.pass(time.Second)
	r.expect(boat, "failed (barred): "+longText)
	r.expectCarried("(1/3b)"+first, "(2/3b)"+second)
	must(t, r.Retry(r.thread(boat)[0].ID))

	r = rigAt(t, r.path)
	r.answer = always(delivered)
	r.pass(time.Second)
	r.expect(boat, "delivered: "+longText)
	r.expectCarried("(2/3b)"+second, "(3/3b)"+third)

	must(t, r.Retry(r.thread(boat)[0].ID))
	r.pass(time.Second)
	r.expectCarried()
}

func TestCancellingStopsWhatIsNotYetOnTheAir(t *testing.T) {
	r := newRig(t)
	r.answer = always(delivered)
	for _, text := range []string{longText, "短"} {
		must(t, r.SendText(boat, text, false))
		r.pass(tick)
		must(t, r.Cancel(r.Summary().Conversations[0].Last.ID))
		r.pass(time.Second)
	}
	r.expect(boat, "failed (cancelled): "+longText, "delivered: 短")
	r.expectCarried("(1/3b)"+first, "短")
}

func TestDeletingAConversationSparesItsQueueAndALateOutcomeBringsNothingBack(t *testing.T) {
	r := newRig(t)
	r.hear(boat, "旧")
	r.answer = always(delivered)
	must(t, errors.Join(r.SendText(boat, "甲", false), r.SendText(boat, "乙", false)))
	r.pass(tick)
	must(t, errors.Join(r.Cancel(r.thread(boat)[1].ID), r.Delete(boat)))
	r.expect(boat, "queued: 乙")
	r.pass(time.Second)
	r.expect(boat, "delivered: 乙")
}

func TestARestoredBackupIsNoticed(t *testing.T) {
	r := newRig(t)
	r.hear(boat, "备份之前")
	backup := r.path + ".backup"
	must(t, r.db.Backup(t.Context(), backup, nil))
	r.hear(medic, "备份之后")
	version := r.Summary().Version
	_, err := r.db.Restore(t.Context(), backup, nil)
	must(t, err)
	r.pass(5 * time.Second)
	if s := r.Summary(); s.Version == version || s.Unread != 1 || len(s.Conversations) != 1 {
		t.Errorf("%+v", s)
	}
}

func TestOwnMessagesStandAmongTheEventsOfTheDrill(t *testing.T) {
	r := newRig(t)
	drill, err := r.db.Begin(storage.Source{Name: "drill", Simulated: true, Start: r.now})
	must(t, err)
	monitored := func(at time.Duration) {
		must(t, drill.Add([]storage.Entry{{T: at, JSON: []byte(`{"text":"monitored"}`)}}))
	}
	monitored(0)
	r.hear(boat, "甲")
	monitored(time.Hour) // The drill has been speeded up.
	r.hear(boat, "乙")
	monitored(2 * time.Hour)
	_, err = r.db.Begin(storage.Source{Name: "real site", Start: r.now})
	must(t, err)
	r.hear(boat, "丙")

	var got []string
	must(t, report.Search(t.Context(), r.db, storage.Query{OldestFirst: true}, func(_ storage.Row, r *report.Record) error {
		got = append(got, strings.Join(append([]string{r.Source, r.Text}, r.Phrases()...), " "))
		return nil
	}))
	same(t, got, []string{"drill monitored", "drill 甲 own radio", "drill monitored", "drill 乙 own radio", "drill monitored", "radio 丙 own radio"})
}

func TestWholeMessagesAreCopiedToTheLogOnce(t *testing.T) {
	r := newRig(t)
	r.answer = always(delivered)
	must(t, r.SendText(boat, longText, false))
	r.pass(time.Second)
	r.hear(medic, "(1/2k)两名", "(2/2k)伤员", "(2/2k)伤员", "(1/2m)不全")
	r.Arrive(Piece{Peer: everyone, Sender: medic.Address, Status: new(40)})
	r.pass(tick)

	type logged struct {
		Src, Dst uint32
		Group    bool
		Text     string
		Status   *uint16
	}
	var got []logged
	must(t, report.Search(t.Context(), r.db, storage.Query{OldestFirst: true, Simulated: new(true)}, func(_ storage.Row, r *report.Record) error {
		got = append(got, logged{*r.Src, *r.Dst, *r.Group, r.Text, r.Status})
		return nil
	}))
	same(t, got, []logged{{1, 2, false, longText, nil}, {3, 1, false, "两名伤员", nil}, {3, 2, true, "", new(uint16(40))}})
}
