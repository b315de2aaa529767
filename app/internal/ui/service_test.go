//go:build unix

package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/cable/cabletest"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/storage"
)

// connect takes a radio on a real pseudo-terminal, whose lines the test writes from clause 8.
func (u *user) connect() *cabletest.Radio {
	radio := cabletest.New(u.T)
	u.visit("service", desk.SerialPage)
	find(u, func(*widget.SelectEntry) bool { return true }).SetText(radio.Path)
	u.press("Connect")
	u.see("Connected at 57600 baud", "Maker · Handheld", "-77 dBm", "30.50000°N 104.25000°E")
	return radio
}

func TestARadioOnACableCallsAndIsCalled(t *testing.T) {
	sound := memory.New(16000)
	t.Cleanup(sound.Run())
	u := newUser(t, request{sound: sound})
	radio := u.connect()
	wiring := u.desk.Settings.Serial
	wiring.SoundIn, wiring.SoundOut = memory.Line, memory.Line
	if err := u.desk.Connect(wiring); err != nil {
		t.Fatal(err)
	}
	u.press("Work this radio")
	u.see("REAL RADIO", "32820901", "Battery 2 of 3")

	u.desk.Push(handset.Mouse, true)
	radio.Hears("AT+CTSDC=0,0,1,0,0,1,0,0,0,0", "OK")
	radio.Hears("ATD32820901", "+CTOCP:1,0,0,1,1,0,1,0", "+CTXG 1,1,0,0", "OK")
	radio.Hears("AT+CTXD=1", "OK", "+CTXG 1,0,0,0")
	u.see("Speak now", "Transmitting")
	u.desk.Push(handset.Mouse, false)
	radio.Hears("AT+CUTXC=1", "OK", "+CDTXC 1,0", "+CTXG 1,1,1,0,0,32820202")
	u.see("32820202 is talking")
	radio.Says("+CTCR:1,14", "+CTICN:2,0,0,0,32820203,0,1,0,0")
	u.see("Incoming call", "32820203")
	u.desk.Console.Handset.Answer()
	radio.Hears("ATA", "OK", "+CTCC=2,0,1,0,0,0,0")
	u.reach(mobile.InCall)
	u.desk.Console.Handset.HangUp()
	radio.Hears("ATH", "OK", "+CTCR:2,1")

	u.visit("service", desk.SerialPage)
	u.fill("A command", "AT+CTSDC?")
	u.press("Send")
	radio.Hears("AT+CTSDC?", "+CTSDC:0,0,1", "OK")
	u.see("+CTSDC:0,0,1", "ATD32820901")
}

func TestTheOutboxOutlastsAnUnpluggedCableAndNeverCrossesWithADrill(t *testing.T) {
	u := newOperator(t, request{})
	u.desk.Console.Handset.Power(false)
	u.reach(mobile.Off)
	u.visit("messages", "32820202")
	u.send("演练")
	u.see("Queued")

	radio := u.connect()
	u.visit("messages", "32820202")
	u.see("SIM · mate")
	u.write("好😀")
	u.see("which GBK lacks")
	u.visit("messages", "32820203")
	u.send("你好")
	radio.Hears("AT+CTSDS=5,0,,,0", "OK")
	radio.Hears("AT+CMGS=32820203,4\r\n\xC4\xE3\xBA\xC3")
	radio.Unplug()
	u.see("Queued · No radio on the cable")
	radio.Plug()
	radio.Hears("AT+CTSDS=5,0,,,0", "OK")
	radio.Hears("AT+CMGS=32820203,4\r\n\xC4\xE3\xBA\xC3", "+CTSDSR:6,32820203,0,32820210,0,2", "40", "+CMGS:1,4", "OK")
	u.see("· Sent", "Status 40 · 好")

	var logged []storage.Row
	u.await("the log", func() bool {
		logged = nil
		err := u.desk.Log.Search(t.Context(), storage.Query{Text: "你好", Limit: 5}, func(r storage.Row) error { logged = append(logged, r); return nil })
		return err == nil && len(logged) > 0
	})
	drill := slices.IndexFunc(u.desk.Console.Post.Summary().Conversations, func(c storage.Conversation) bool { return c.Last.Simulated && c.Last.State == post.Queued })
	if logged[0].Simulated || drill < 0 {
		t.Errorf("%+v; %+v", logged, u.desk.Console.Post.Summary())
	}
	u.desk.Disconnect()
	u.desk.Console.Handset.Power(true)
	u.see("演练", "Delivered")
}

func TestBitErrorsAndCoverageAreMeasuredMappedAndExported(t *testing.T) {
	u := newUser(t, request{})
	radio := u.connect()
	u.visit("service", desk.CoveragePage)
	u.press("Start the test")
	radio.Hears("AT+BERTEST=1,3", "OK", "+BEROUT:1,3,10", "+BEROUT:1,3,65535", "+BEROUT:1,3,30")
	u.see("3.00%", "2.00%", "2, and 1 with no speech")
	u.press("Stop the test")
	radio.Hears("AT+BERTEST=0,1", "OK")

	u.press("Start the survey")
	u.see("-77 dBm · BER 0.10%")
	u.press("Export…")
	u.press("Save")
	u.see("Saved")
	files, _ := filepath.Glob(filepath.Join(u.desk.DataDir, "survey-*.csv"))
	if data, err := os.ReadFile(files[0]); err != nil || !strings.Contains(string(data), ",30.5,104.25,-77,0.1,") {
		t.Errorf("%s, %v", data, err)
	}
	u.press("Show on the map")
	u.see("≥ -80 dBm", "No signal")
}

func TestTheMonitorSurveysACarrierAtATypedPlace(t *testing.T) {
	u := newOperator(t, request{})
	if err := u.desk.Console.Take(""); err != nil {
		t.Fatal(err)
	}
	u.visit("service", desk.CoveragePage)
	u.see("The monitor, on 385.3875 MHz")
	u.press("Start the survey")
	u.see("There is no position")
	u.fill("Where no radio", "104.07, 30.57")
	u.press("Apply")
	u.see("the latitude and then")
	u.fill("Where no radio", "３０.５７，104.07")
	u.press("Apply")
	u.see("dBFS · BER 0.00% · 30.57000°N", "SIM · 385.3875 MHz")
}

func TestAPushedGroupAndStatusAppearOnTheRadio(t *testing.T) {
	folder := t.TempDir()
	u := newOperator(t, request{dataDir: folder})
	u.visit("service", "")
	u.tap("Programming")
	fillSecond := func(text string) { find(u, func(e *kit.Entry) bool { return e.PlaceHolder == "" }).SetText(text) }
	u.press("Read over the air")
	u.see("The radio holds these settings already.", "32820903")
	u.press("Add…")
	u.fill("32820901", "32820202")
	u.press("Apply")
	u.see("32820202 is not a talkgroup")
	u.fill("32820901", "32820966")
	fillSecond("冲锋舟")
	u.press("Apply")
	u.tap("Status Message")
	u.press("Add…")
	u.fill("32 to 127", "77")
	fillSecond("水位上涨")
	u.press("Apply")
	u.see("+ Add", "32820966 · 冲锋舟", "77 · 水位上涨")

	u.press("Push over the air…")
	find(u, func(s *widget.Select) bool { return s.Selected == "me" }).SetSelectedIndex(1)
	u.press("Push")
	u.see("3 of 3 radios done, 0 failed", "Verified", "The radio holds these settings already.")
	u.visit("radio", "")
	u.tap("冲锋舟")
	u.await("the new group", func() bool { return u.desk.Peer() == "冲锋舟" })
	if got := u.desk.StatusText(77, true); got != "Status 77 · 水位上涨" {
		t.Error(got)
	}
	if draft, _ := os.ReadFile(filepath.Join(folder, "programming.toml")); !strings.Contains(string(draft), "[STATUS_MSG_1]\nNUMBER = 77") {
		t.Errorf("%s", draft)
	}
}
