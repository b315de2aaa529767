package ui

import (
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/station"
)

func TestATraineeDoesADrillAloneAndSavesTheResult(t *testing.T) {
	u := newUser(t, request{source: "sim:beidou-fallback"})
	u.desk.Settings.BeiDou.Fallback = "failed"
	u.desk.ConfigureBeiDou()
	u.see("Task 1 of 4", "Points: 0 of 100")
	u.reach(mobile.Idle)
	u.visit("messages", "100")
	u.send("已到达")
	u.see("Task 2 of 4", "The site has failed")
	u.desk.Settings.BeiDou.Fallback = "1s"
	u.desk.ConfigureBeiDou()
	u.send("基站中断")
	u.see("Task 3 of 4", "Points: 60 of 100", "Tell the leader")

	u.visit("network", desk.ClassPage)
	u.see("You are practising alone", "Tasks over: 2 of 4")
	u.press("Save the results…")
	u.press("Save")
	u.see("Saved ")
	pages, _ := filepath.Glob(filepath.Join(u.desk.DataDir, "results-*.html"))
	if page, _ := os.ReadFile(pages[0]); !strings.Contains(string(page), "60 / 100") || !strings.Contains(string(page), "基站中断") {
		t.Errorf("%s", page)
	}
	u.press("End the drill")
	u.see("No source")
	u.seeNo("Task 3 of 4")
}

func TestATraineeJoinsWritesAndOutlastsARestart(t *testing.T) {
	config := class.Config{Folder: t.TempDir(), Roster: scenario.Roster{Open: 2}}
	host, err := class.Hold(config)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = host.Close() }()
	u := newUser(t, request{screen: "network"})
	u.press("Class")
	u.press("Join a class…")
	u.fill("192.168.1.20", host.Status().Listening)
	u.fill("1234 5678", "1")
	u.press("Join")
	u.see("The code is wrong")
	u.fill("1234 5678", class.Spaced(host.Status().Code))
	u.press("Join")
	u.see("32820301", "The link is encrypted")
	u.reach(mobile.Idle)
	u.press("Demo")
	u.see("Leave or end the class first")
	u.press("Close")

	if err := host.Lesson().Emulation.Do(scenario.Step{Who: scenario.Instructor, Do: "ambient", To: "trainee-1"}); err != nil {
		t.Fatal(err)
	}
	u.see("instructor asks to listen")
	u.press("Open my microphone")
	u.see("YOUR MICROPHONE IS OPEN")

	_, config.Port, _ = class.ParseAddress(host.Status().Listening)
	_ = host.Close()
	u.see("Rejoining the class")
	u.seeNo("YOUR MICROPHONE IS OPEN")
	u.visit("messages", "100")
	u.send("稍后送达")
	u.see("Queued")
	if host, err = class.Hold(config); err != nil {
		t.Fatal(err)
	}
	u.see("Delivered")
	host.Remove("trainee-1")
	u.see("The instructor has removed you")
	u.visit("network", "")
	u.press("Leave the class")
	u.see("Host a class…")
}

func TestAnInstructorRunsAClass(t *testing.T) {
	u := newUser(t, request{screen: "network"})
	roster := filepath.Join(u.desk.DataDir, "roster.csv")
	if err := os.WriteFile(roster, []byte("姓名,号码\n张三,32820401\n李四,32820402\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	u.press("Class")
	u.press("Host a class…")
	u.fill("None: anyone with the code may join", roster)
	u.fill("4310", "0")
	u.press("Start")
	u.see("Class code", "Trainees here: 0 of 2 seats", "李四", "Absent", "Only this laptop can join")

	var heard, talkers atomic.Int64
	status := u.desk.Class.Host.Status()
	guest, err := class.Join(t.Context(), class.Invitation{
		Address: status.Listening, Code: status.Code, Name: "张三", Overhear: func(pdu.Voice, link.VoiceFrames) { heard.Add(1) },
		Tell: func(e *sim.Event) {
			if e.Kind == station.Talker && e.From == scenario.Instructor {
				talkers.Add(1)
			}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	defer guest.Close()
	work := func(step scenario.Step) {
		t.Helper()
		if step.Who = guest.Lesson().Radio; guest.Lesson().Emulation.Do(step) != nil {
			t.Fatal(step.Do)
		}
	}
	work(scenario.Step{Do: "switch-on"})
	u.see("Trainees here: 1 of 2 seats", "Idle")
	work(scenario.Step{Do: "press"})
	u.see("• Talking")
	ptt := u.key("Hold to talk")
	ptt.Press()
	u.await("the instructor is heard over the talker", func() bool { return heard.Load() > 3 && talkers.Load() > 0 && u.desk.Console.InstructorTalks() })
	ptt.MouseOut()
	u.await("the instructor has stopped", func() bool { return !u.desk.Console.InstructorTalks() })

	before := guest.Lesson()
	u.desk.Teach("first-call")
	u.await("the next lesson", func() bool { return guest.Lesson() != before })
	work(scenario.Step{Do: "switch-on"})
	u.see("The drill has not started", "Idle")
	u.press("Start the drill")
	u.see("Task 1 of 4")
	work(scenario.Step{Do: "say", Speech: "radio-check"})
	u.see("Task 3 of 4", "1 / 1")

	u.tap("张三")
	u.press("Remove…")
	u.press("Remove")
	u.see("Removed")
	u.press("End the class…")
	u.press("End the class")
	u.see("No source")
}
