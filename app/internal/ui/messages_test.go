package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
)

// write types where the cursor is.
func (u *user) write(text string) { test.Type(u.desk.Window.Canvas().Focused(), text) }

func (u *user) send(text string) {
	u.write(text)
	u.desk.Window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

func TestALongTextIsCountedSplitAndJoined(t *testing.T) {
	u := newOperator(t, request{})
	u.visit("messages", "101")
	u.see("echo · 328101", "Room for 23 Chinese characters")
	u.write("河堤出现管涌")
	u.see("Room for 17 Chinese characters")
	rest := "，请各组立即到二号闸集结，带上沙袋和照明"
	u.write(rest)
	u.see("Sent in 2 parts")
	u.press("Send")
	u.see("Delivered")
	u.await("the echo", func() bool {
		last := u.desk.Console.Post.Summary().Conversations[0].Last
		return last.Sender != "" && strings.Join(last.Pieces, "") == "河堤出现管涌"+rest
	})
	u.write(strings.Repeat("长", 600))
	u.see("too long")
}

func TestAMessageShowsWhyItWaitsOrFailed(t *testing.T) {
	u := newOperator(t, request{})
	u.visit("messages", "299")
	u.send("有人吗")
	u.see("有人吗", "! Failed · ", "Try again")

	u.other(scenario.Step{Who: "mate", Do: "call", To: "team"})
	u.reach(mobile.InCall)
	u.visit("messages", "901")
	u.send("算了")
	u.see("Queued · It goes when the call ends")
	u.press("Cancel")
	u.see("! Failed · cancelled")
	u.other(scenario.Step{Who: "mate", Do: "hang-up"})
	u.press("Try again")
	u.see("· Sent")
}

func TestTheCursorIsInTheFirstConversationThatAppears(t *testing.T) {
	u := newOperator(t, request{screen: "messages"})
	u.see("team · 32820901")
	u.send("收到")
	u.see("收到", "· Sent")
}

func TestTheOutboxOutlastsARestart(t *testing.T) {
	folder := t.TempDir()
	t.Run("with no radio", func(t *testing.T) {
		u := newUser(t, request{dataDir: folder})
		u.visit("messages", "32820202")
		u.send("稍后送达")
		u.see("Queued · No radio")
	})
	newOperator(t, request{dataDir: folder, screen: "messages"}).see("稍后送达", "Delivered")
}

func TestWhatComesIsUnreadUntilItIsShown(t *testing.T) {
	u := newOperator(t, request{screen: "planner"})
	unread := func(count int) {
		t.Helper()
		u.await("the unread count", func() bool { return u.desk.Console.Post.Summary().Unread == count })
	}
	u.other(scenario.Step{Who: "mate", Do: "message", To: "me", Text: "到二号闸"})
	unread(1)
	u.other(scenario.Step{Who: "third", Do: "status", To: "me", Value: new(33)})
	unread(2)
	u.visit("messages", "")
	u.see("third · 32820203", "Status 33 · On the way", "到二号闸")
	unread(1)
	u.tap("mate")
	unread(0)
}

func TestCannedTextsAndStatusesAreTheUsersOwn(t *testing.T) {
	u := newOperator(t, request{})
	u.visit("settings", desk.MessagesPage)
	statuses := find(u, func(e *widget.Entry) bool { return strings.HasPrefix(e.Text, "32 ") })
	apply := func(text string) {
		statuses.SetText(text)
		var last *widget.Button
		for _, object := range u.visible() {
			if b, ok := object.(*widget.Button); ok && b.Text == "Apply" {
				last = b
			}
		}
		test.Tap(last)
	}
	apply("50 已封堵\n1 告警")
	u.see("ine 2 has the code 1")
	u.press("Close")
	apply("50 已封堵")

	u.visit("messages", "202")
	u.press("Send a status")
	u.tap("Status 50 · 已封堵")
	u.see("Delivered")
	u.press("Canned text")
	u.tap("The road is blocked.")
	u.press("Send")
	u.await("the canned text", func() bool {
		return strings.Join(u.desk.Console.Post.Summary().Conversations[0].Last.Pieces, "") == "The road is blocked."
	})
}
