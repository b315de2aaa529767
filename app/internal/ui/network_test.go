package ui

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/assets/scenarios"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/mobile"
)

// newTrainer opens the Network screen on a scenario, and waits for its radios to register.
func newTrainer(t *testing.T, source string) *user {
	u := newUser(t, request{screen: "network", source: source})
	u.see("Radios: ")
	u.await("the radios to register", func() bool {
		return !slices.ContainsFunc(u.desk.Emulation().State().Radios, func(r sim.RadioState) bool { return r.State.Activity != mobile.Idle })
	})
	u.update()
	return u
}

func writeScenario(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "drill.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// work presses a key, and reads the outcome.
func (u *user) work(key string, outcome ...string) {
	u.Helper()
	u.update()
	u.tap(key)
	u.see(outcome...)
}

func (u *user) radio(index int) sim.RadioState { return u.desk.Emulation().State().Radios[index] }

// under returns the widget of a kind that draws a text.
func under[T any](u *user, text string) T {
	u.Helper()
	drawn := find(u, func(t *canvas.Text) bool { return t.Text == text })
	all := u.visible()
	for _, object := range slices.Backward(all[:slices.Index(all, fyne.CanvasObject(drawn))]) {
		if found, ok := object.(T); ok {
			return found
		}
	}
	panic("nothing is under " + text)
}

func TestAScenarioIsChosenCopiedAndRun(t *testing.T) {
	u := newUser(t, request{screen: "network"})
	u.see("Choose a network to run", "Flood drill demo 1, 4, 6", "Plain network", "are stand-ins")
	u.fill("Find a title", "２")
	u.seeNo("Flood drill")
	u.press("Save a copy to edit…")
	u.press("Save")
	u.see("Saved ")
	copies, _ := filepath.Glob(filepath.Join(u.desk.DataDir, "deregistration-*.toml"))
	if len(copies) != 1 {
		t.Fatalf("the copies are %v", copies)
	}
	u.press("Run")
	u.see("Running: Deregistration", "Passed")

	u.tap("Band")
	before := u.desk.Emulation()
	u.desk.OpenDropped([]fyne.URI{storage.NewFileURI(copies[0])})
	u.await("the copy", func() bool { return u.desk.Emulation() != before })
	u.tap("Network")
	u.see("Passed")
	u.press("Demo")
	u.see("Running: Flood drill")
	u.press("Stop the script")
	u.see("Script stopped")
	u.press("Restart")
	u.see("Step ")
	u.desk.CloseSource()
	u.see("Choose a network to run")
}

func TestAWrongOrFailingScenarioShowsItsLine(t *testing.T) {
	u := newUser(t, request{screen: "network", source: writeScenario(t, "extends = 'town'\nsteps = [\n{who = 'alpha', do = 'tlak'},\n]")})
	u.see("line 3", "tlak")
	u.press("Close")
	u.desk.OpenDropped([]fyne.URI{storage.NewFileURI(writeScenario(t, "extends = 'town'\n\nsteps = [\n{who = 'alpha', expect = 'killed', within = 0.5},\n]"))})
	u.see("Failed at line 4", "did not come within")
}

func TestTheDispatcherCommandsARadio(t *testing.T) {
	u := newTrainer(t, "sim:town")
	u.tap("32820202")
	u.work("Revive", "cannot work", "bravo is not stunned")
	u.work("Radio check", "Done · bravo · check")
	u.work("Locate", "Position · bravo › desk · 30.6")
	u.work("Stun", "Done · bravo · stun", "bravo 32820202 ! Stunned")
	u.work("Revive", "Done · bravo · revive", "bravo 32820202 Idle")
	u.work("Regroup…")
	u.press("Regroup")
	u.see("Done · bravo · regroup", "rescue +medical")
	u.work("Ungroup…")
	u.press("Ungroup")
	u.seeNo("+medical")
	u.work("Message…")
	u.press("Send")
	u.see("Type the message first")
	u.fill("The words", "撤离")
	u.press("Send")
	u.see("Sent · desk › bravo · “撤离”")
	u.work("Status…")
	u.fill("0–127", "128")
	u.press("Send")
	u.see("cannot be 128")
	u.fill("0–127", "41")
	u.press("Send")
	u.see("bravo Status desk › bravo · status 41")
	u.work("Ambient listen", "Connected · desk › bravo · ambient listening")
	u.work("Hang up", "No call.")

	u.work("Kill…", "cannot be revived")
	u.press("Cancel")
	if u.radio(1).State.Activity == mobile.Dead {
		t.Error("it was killed without the confirmation")
	}
	u.work("Kill…")
	u.press("Kill")
	u.see("bravo 32820202 ! Killed")
	u.work("Stun", "bravo has been killed")

	u.tap("32820201")
	find(u, func(*widget.Select) bool { return true }).SetSelectedIndex(1)
	u.work("Stun", "Stun · trainee › alpha", "! Refused · no authority")
}

func TestTheDispatcherManagesTheNetwork(t *testing.T) {
	u := newTrainer(t, "sim:town")
	u.work("Rights…")
	test.Tap(find(u, func(c *widget.Check) bool { return c.Text == "Group calls" }))
	u.press("Apply")
	u.see("set-rights")
	u.press("Radio")
	u.work("Talk for 10 s", "! Refused · alpha › rescue")
	u.press("Dispatcher")
	u.work("Suspend", "alpha 32820201 ! Suspended")
	u.work("Enrol", "Done · alpha · enrol")
	u.tap("2203")
	u.work("Block channel", "2203 ! Blocked ! Blocked")
	u.work("Unblock", "2203 Idle Idle")
	u.work("Configure…")
	u.fill("A whole number", "9")
	u.press("Apply")
	if u.see("Done · configure"); u.desk.Emulation().State().Exchange.HangTime != 9*time.Second {
		t.Error("the hang time is unchanged")
	}
	u.work("Report", "Report · registrations 4")
	u.press("Pause")
	u.see("Play")
	u.work("Locate", "The network is paused")
}

func TestCallsAreMadeQueuedInterruptedAndReleased(t *testing.T) {
	u := newTrainer(t, "sim:town")
	u.tap("2203")
	u.work("Block channel", "! Blocked")
	u.work("Force release", "No call is in progress")
	u.press("Radio")
	u.work("Talk for 10 s", "PTT granted · alpha › rescue", "Control #1 alpha › rescue", "alpha talks")
	u.tap("32820203")
	u.work("Talk for 10 s", "2 charlie › medical Queued, place 1", "1 in progress, 1 queued")

	u.press("Dispatcher")
	u.work("Listen in…")
	u.press("Listen in")
	u.see("Done · rescue · monitor")
	u.work("Stop listening", "Stop listening · desk")
	u.work("Interrupt", "desk talks")
	u.work("Force release", "Done · rescue · force-release", "Control #2")
	u.work("Force release", "No call.")

	u.tap("32820202")
	u.work("Call…")
	test.Tap(find(u, func(c *widget.Check) bool { return c.Text == "Ring first" }))
	u.press("Call")
	u.see("bravo 32820202 Ringing")
	u.press("Radio")
	u.work("Answer", "Connected · desk › bravo")
	u.work("Hang up", "No call.", "bravo 32820202 Idle")
	u.work("Dial…")
	u.fill("202#", "*99*201#")
	u.press("Dial")
	u.see("there is no option *99")
	u.fill("202#", "201#")
	u.press("Dial")
	u.see("Connected · bravo › alpha")
	u.work("Emergency", "bravo › rescue ! ")
}

func TestAHeldPTTIsAlwaysLetGo(t *testing.T) {
	u := newTrainer(t, "sim:town")
	u.press("Radio")
	hold := under[desktop.Mouseable](u, "Hold to talk")
	for way, end := range map[string]func(){
		"the button": func() { hold.MouseUp(primary) },
		"leaving":    hold.(desktop.Hoverable).MouseOut,
		"a screen":   func() { u.show(0) },
	} {
		hold.MouseDown(primary)
		u.see("alpha 32820201 • Talking")
		since := u.desk.Emulation().State().Time
		end()
		u.await("the release by "+way, func() bool { return u.radio(0).State.Activity != mobile.Talking })
		if took := u.desk.Emulation().State().Time - since; took > 20*time.Second {
			t.Errorf("%s let go only after %v", way, took)
		}
		u.tap("Network")
		u.seeNo("alpha talks")
	}
}

func TestFaultsShowAndClear(t *testing.T) {
	u := newTrainer(t, "sim:county")
	u.press("Faults")
	u.tap("2207")
	u.work("Clear it", "The channel is not jammed")
	u.work("Interfere", "! Jammed 2207 ! Jammed ! Jammed", "! south · interference · channel 2207")
	u.work("Clear it", "2207 Idle Idle", "Standing faults: 0")
	u.work("Cut the link", "south ! Link cut", "Standing faults: 1")
	u.work("Mend the link", "south Networked", "Standing faults: 0")
	u.work("Site down", "south ! Off the air", "Standing faults: 1")
	u.work("Site up", "south Networked")
}

func TestRelaysShowTheirTree(t *testing.T) {
	u := newUser(t, request{screen: "network", source: "sim:valley"})
	u.see("ridge 32821201 Idle 2194 None: the root 0", "dam 32821204 Idle 2207 school 3")
	u.press("Dispatcher")
	u.work("Stun", "This network has no dispatcher")
	u.press("Faults")
	u.tap("32821202")
	u.work("Relay down", "bridge 32821202 ! Off the air")
}

func TestARadioIsDraggedToAnotherSite(t *testing.T) {
	u := newTrainer(t, "sim:county")
	plan := under[fyne.Draggable](u, "km")
	// A name is drawn beside its symbol, after the lists have drawn theirs.
	near := func(name string) (at fyne.Position) {
		for _, object := range u.visible() {
			if text, ok := object.(*canvas.Text); ok && text.Text == name {
				at = u.app.Driver().AbsolutePositionForObject(text).Subtract(u.app.Driver().AbsolutePositionForObject(plan.(fyne.CanvasObject)))
			}
		}
		return at.AddXY(-9, 8)
	}
	from, to := near("echo"), near("alpha")
	plan.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	plan.DragEnd()
	u.see("Move · echo", "echo 32820205 Idle north")
}

func TestAChartListsThePDUsAndTheirFields(t *testing.T) {
	u := newTrainer(t, "sim:town")
	u.press("Sequence charts")
	u.fill("Find a party", "bravo")
	u.see("Registration · bravo · north", "bravo north exchange", "C_RAND registration or check", "Authenticated", "C_ACKD")
	u.fill("Find a party", "")
	u.press("Radio")
	u.work("Talk for 10 s", "Call #1 · alpha › rescue", "C_RAND group voice", "TV_GRANT ×", "PTT granted · alpha", "VOICE_LC_HEADER ×2")
	u.tap("group voice")
	u.see("check passed", "2–7 opcode 31 (0x1F)")
}

func TestAChartMarksLostPDUsInWords(t *testing.T) {
	u := newUser(t, request{screen: "network", source: writeScenario(t, `
sites = [{ name = "hill", channels = [2191] }]
radios = [{ name = "crew", number = "32820201", count = 12, spread = 0.1, place = [2, 0] }]`)})
	u.press("Sequence charts")
	u.see("C_RAND, lost")
}

func TestTwoThousandRadiosCostFewObjects(t *testing.T) {
	u := newUser(t, request{screen: "network", source: writeScenario(t, `
traffic = { start_up = 600 }
sites = [{ name = "hill", channels = [2191] }]
radios = [{ name = "crew", number = "32820201", count = 2000, spread = 8 }]`)})
	u.see("Radios: 2000")
	if objects := len(u.visible()); objects > 2000 {
		t.Errorf("%d objects are drawn", objects)
	}
	u.fill("Find a radio", "crew-1999")
	u.see("crew-1999 328")
}

func TestEveryBuiltInScenarioOpens(t *testing.T) {
	u := newUser(t, request{screen: "network"})
	for _, name := range scenarios.Names() {
		u.desk.Open(workstation.Input{Name: workstation.ScenarioPrefix + name})
		u.await(name, func() bool { return u.desk.Emulation() != nil && u.desk.Emulation().Scenario.Name == name })
		u.see("Radios: ", "Standing faults")
	}
}

func TestTheNetworksOtherPagesAreInChinese(t *testing.T) {
	u := newUser(t, request{screen: "network", source: "demo", language: words.Chinese})
	u.see("前方指挥部 › 全体", "北山基站")
	for _, page := range []string{"信令流程图", "终端", "故障注入"} {
		u.press(page)
		u.see("TV_GRANT")
		if english := regexp.MustCompile(`\b[A-Za-z][a-z]{2,}\b`).FindAllString(strings.NewReplacer("dBm", "", "Ctrl+Alt", "").Replace(u.text()), -1); english != nil {
			t.Errorf("%s shows %q", page, english)
		}
	}
}
