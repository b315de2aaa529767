//go:build unix

package ui

import (
	"context"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/internal/radio/port"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
	"pdtdesk/internal/stack/pdt/mobile"
)

// connectTerminal takes the emulated terminal on a real pseudo-terminal, and returns what other cards receive.
func (u *user) connectTerminal(config sky.Config) (*cable.Sky, <-chan sky.Event) {
	p, err := port.OpenVirtual()
	if err != nil {
		u.Fatal(err)
	}
	reached := make(chan sky.Event, 10)
	config.Interval, config.Tell = time.Second, func(e sky.Event) { reached <- e }
	terminal := cable.NewSky(config)
	ctx, stop := context.WithCancel(context.Background())
	u.Cleanup(stop)
	go func() {
		_ = terminal.Serve(ctx, p)
		p.Close()
	}()
	u.visit("beidou", desk.TerminalPage)
	find(u, func(*widget.SelectEntry) bool { return true }).SetText(p.Name)
	u.press("Connect")
	u.see("Connected at 115200 baud · SIMULATED")
	return terminal, reached
}

func TestWithTheSiteOffAMessageReachesItsContactByBeiDou(t *testing.T) {
	u := newOperator(t, request{screen: "contacts"})
	u.press("Add…")
	u.fill("As it should show", "南岸抢险队")
	u.fill("32820201", "32820202")
	u.fill("Optional: messages go there", "4200017")
	u.press("Save")
	u.see("BeiDou card 4200017")
	_, reached := u.connectTerminal(sky.Config{})
	find(u, func(s *widget.Select) bool { return strings.HasSuffix(s.Selected, "after 30 s") }).SetSelected("When the radio has failed, or after 10 s")

	u.other(scenario.Step{Who: "hill", Do: "switch-off"})
	u.reach(mobile.Hunting)
	u.visit("messages", "32820202")
	u.send("基站中断，请改用北斗联络")
	u.see("南岸抢险队", "Queued", "BeiDou takes it in", "Delivered by BeiDou")
	if e := <-reached; e.To != 4200017 || e.Sentence.(*beidou.Delivery).Text != "基站中断，请改用北斗联络" {
		t.Errorf("%+v", e)
	}
}

func TestACardIsWrittenToAndAnswers(t *testing.T) {
	u := newUser(t, request{})
	u.connectTerminal(sky.Config{Dialect: beidou.BD2, NMEA: true})
	u.see("BeiDou-2, protocol 2.1", "30.64000°N 104.06000°E · SIM")
	u.tap("Operate")
	u.see("Ready to send", "as a plain message", "no known sentences")
	u.visit("messages", "")
	u.fill("Find a name", "1000002")
	u.tap("Echo terminal · BeiDou")
	u.see("Room for 40 Chinese characters")
	u.write("好😀")
	u.see("cannot carry “😀”")
	u.desk.Window.Canvas().Focused().(interface{ SetText(string) }).SetText("")
	u.send("一,二*三")
	u.see("Sent · by BeiDou")
	u.await("the echo", func() bool { return strings.Count(u.text(), "一,二*三") == 3 })
}

func TestAnSOSIsGuardedAcknowledgedAndCancelledAndOneThatComesIsOnTheMap(t *testing.T) {
	u := newUser(t, request{})
	terminal, reached := u.connectTerminal(sky.Config{})
	find(u, func(e *kit.Entry) bool { return e.PlaceHolder == "30.5728, 104.0668" }).SetText("31.5, 103.25")
	u.press("Apply")
	u.tap("Operate")
	u.see("31.50000°N 103.25000°E · typed in", "No SOS is open")
	u.fill("Optional: up to", "两人被困😀")
	u.see("Only this of the note is sent: 两人被困")
	key := u.key("SOS")
	key.MouseDown(primary)
	key.MouseUp(primary)
	u.see("Hold the emergency key", "No SOS is open")
	key.MouseDown(primary)
	u.see("Acknowledged")
	key.MouseUp(primary)
	if r := (<-reached).Sentence.(*beidou.Report); r.Kind != beidou.CallForHelp || r.Note() != "两人被困" || r.Position.Lat != 31.5 {
		t.Errorf("%+v", r)
	}
	u.press("Cancel the SOS")
	u.await("the cancellation", func() bool { return len(reached) > 0 })
	if r := (<-reached).Sentence.(*beidou.Report); r.Kind != beidou.CancelCall {
		t.Errorf("%+v", r)
	}

	test.Tap(find(u, func(b *widget.Button) bool { return b.Text == "Start the reports" }))
	u.see("Your position goes to 1000004 every 5 min")
	u.await("the report", func() bool { return len(reached) > 0 })
	if e := <-reached; e.To != sky.Boat || e.Sentence.(*beidou.Report).Position.Lon != 103.25 {
		t.Errorf("%+v", e)
	}

	terminal.With(func(s *sky.Sky) { s.CallForHelp(sky.Boat, "触礁", false) })
	u.see("EMERGENCY · 1000004")
	u.press("Show on the map")
	u.see("SIMULATED ALARM", "1000004 · BeiDou", "30.66200°N 104.08100°E", "My position")
}
