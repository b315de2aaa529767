package ui

import (
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
)

const operatorsNetwork = `title = "Operator"
operator = "me"
network = { hang_time = 20 }
sites = [{ name = "hill", channels = [2191, 2203] }]
groups = [{ name = "team", number = "32820901" }, { name = "other", number = "32820902" }, { name = "news", number = "32820903" }]
terminals = [{ name = "echo", number = "328101", echo = true }]
radios = [
  { name = "me", number = "32820201", place = [1, 0], group = "team", may_select = ["other"], background = ["news"], key = "ours" },
  { name = "mate", number = "32820202", place = [0, 1], group = "team" },
  { name = "third", number = "32820203", place = [1, 1], group = "other" },
]
`

// newOperator holds a registered radio, and has no sound devices.
func newOperator(t *testing.T, r request) *user {
	r.source = writeScenario(t, operatorsNetwork)
	u := newUser(t, r)
	u.reach(mobile.Idle)
	return u
}

func (u *user) reach(a mobile.Activity) {
	u.Helper()
	u.await(string(a), func() bool { return u.desk.Console.Radio.Activity == a })
}

func (u *user) other(step scenario.Step) {
	u.Helper()
	if err := u.desk.Emulation().Do(step); err != nil {
		u.Fatal(err)
	}
}

func (u *user) key(label string) *kit.Key {
	u.Helper()
	return find(u, func(k *kit.Key) bool { return k.Label == label })
}

func (u *user) typeKeys(keys string) { test.TypeOnCanvas(u.desk.Window.Canvas(), keys) }

func (u *user) typeKey(name fyne.KeyName) {
	u.desk.Window.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
}

var primary = &desktop.MouseEvent{Button: desktop.MouseButtonPrimary}

func TestTheDisplayShowsEveryItem(t *testing.T) {
	u := newOperator(t, request{screen: "radio"})
	u.see("dBm · hill", "Battery 100%", "Registered", "Site networked", "Mutual authentication", "Security module ready", "End-to-end: clear", "Position fixed",
		"Standby", "a stand-in for NVOC", "no sound system")
	u.tap("Encrypt end to end")
	u.other(scenario.Step{Who: "me", Do: "lose-fix"})
	u.see("End-to-end: encrypted", "No position fix")
	u.other(scenario.Step{Who: "mate", Do: "say", Speech: "muster"})
	u.see("Receiving", "mate is talking")
	u.tap("Switch off")
	u.see("Switched off")
	u.seeNo("Battery")
}

func TestTheKeypadDialsAndExplains(t *testing.T) {
	u := newOperator(t, request{screen: "radio"})
	u.typeKeys("２０x9")
	u.typeKey(fyne.KeyBackspace)
	u.tap("2")
	u.see("Call · mate")
	u.typeKeys("#")
	u.await("the call", func() bool { return u.radio(1).State.Activity == mobile.InCall })
	u.typeKey(fyne.KeyEscape)
	u.reach(mobile.Idle)

	u.typeKeys("12#")
	u.see("12", "digits")
	u.typeKey(fyne.KeyEscape)
	u.typeKeys("299")
	u.typeKey(fyne.KeyReturn)
	u.see("! Refused")
	u.tap("Recent calls")
	u.see("32820299 Not connected", "mate Outgoing")
}

func TestPTTLetsGoWhateverHappens(t *testing.T) {
	u := newOperator(t, request{screen: "radio"})
	space := func() { u.pushSpace(&fyne.KeyEvent{Name: fyne.KeySpace}, true) }
	mouse := func() { u.key("PTT").MouseDown(primary) }
	for name, c := range map[string]struct{ press, upset func() }{
		"Space is released":      {space, func() { u.pushSpace(&fyne.KeyEvent{Name: fyne.KeySpace}, false) }},
		"the screen changes":     {space, func() { u.visit("map", "") }},
		"a field is focused":     {space, func() { kit.Focus(find(u, func(*kit.Entry) bool { return true })) }},
		"a dialog opens":         {space, func() { u.desk.Fail("Trouble", settings.ErrList) }},
		"the window is left":     {space, u.letGo},
		"the pointer leaves":     {mouse, func() { u.key("PTT").MouseOut() }},
		"the button is released": {mouse, func() { u.key("PTT").MouseUp(primary) }},
		"the theme changes":      {mouse, func() { u.desk.Restyle() }},
	} {
		t.Log(name)
		kit.CloseDialog()
		u.visit("radio", "")
		c.press()
		u.see("Transmitting")
		c.upset()
		u.reach(mobile.InCall)
	}
}

func TestTheChordTalksOnAnyScreenButIsNoShortcut(t *testing.T) {
	u, now := newOperator(t, request{screen: "map"}), time.Now()
	for _, step := range []struct {
		after     time.Duration
		modifiers fyne.KeyModifier
		leave     bool
		pressed   bool
	}{
		{modifiers: chord}, {after: chordTime / 2, modifiers: chord}, {after: chordTime, modifiers: chord, pressed: true},
		{modifiers: fyne.KeyModifierControl}, {modifiers: chord}, {after: chordTime, modifiers: chord, pressed: true},
		{modifiers: chord, leave: true}, {after: time.Second, modifiers: chord},
	} {
		if now = now.Add(step.after); step.leave {
			u.letGo()
		}
		if u.followKeys(now, step.modifiers); u.desk.Console.Handset.State().Pressed != step.pressed {
			t.Fatalf("wrong after %+v", step)
		}
	}
}

func TestTheEmergencyKeyIsGuarded(t *testing.T) {
	u := newOperator(t, request{screen: "radio"})
	key := u.key("EMERGENCY")
	key.MouseDown(primary)
	key.MouseUp(primary)
	if u.see("Hold the emergency key"); u.desk.Console.Radio.Activity != mobile.Idle {
		t.Fatal("a click has raised an emergency")
	}
	key.MouseDown(primary)
	u.await("the emergency", func() bool { return u.radio(1).State.Emergency })
	key.MouseUp(primary)
	u.tap("Hang up")
	u.reach(mobile.Idle)
}

func TestTalkgroupsKeepTheirRolesAndTakeTheContactsNames(t *testing.T) {
	u := newOperator(t, request{screen: "radio"})
	u.tap("other")
	u.see("other 32820902 Participant • Selected", "team 32820901 Participant When selected")
	u.tap("news")
	u.see("A background group is only heard", "other 32820902 Participant • Selected")
	if _, err := u.desk.Book.Save(book.Contact{Name: "抢险队", Number: "32820901", Role: book.Response}); err != nil {
		t.Fatal(err)
	}
	u.see("抢险队 32820901 Response Always")
}

func TestACallAndAnAlarmShowOnAnyScreen(t *testing.T) {
	u := newOperator(t, request{screen: "planner"})
	u.other(scenario.Step{Who: "third", Do: "call", To: "me", Ring: true})
	u.see("Incoming call · third")
	u.press("Answer")
	u.reach(mobile.InCall)
	u.other(scenario.Step{Who: "third", Do: "hang-up"})
	u.reach(mobile.Idle)
	u.other(scenario.Step{Who: "mate", Do: "emergency"})
	u.see("EMERGENCY · mate")
	u.reach(mobile.InCall)
	u.press("Acknowledge")
	u.seeNo("EMERGENCY · mate")
}

func TestTheRadioInvitesWhereThereIsNoNetwork(t *testing.T) {
	u := newUser(t, request{screen: "radio"})
	u.tap("Talk on a radio")
	u.see("echo test", "This group plays back what you say")
}

func TestTheMonitorsRulesAreSetForEachTalkgroup(t *testing.T) {
	u := newOperator(t, request{screen: "monitor"})
	u.other(scenario.Step{Who: "third", Do: "press"})
	u.see("No sound: the talker sends a test pattern")
	u.tap("Talkgroups")
	u.see("• On air")
	u.tap("• On air")
	u.tap("Mute")
	u.seeNo("No sound")
	u.tap("Hold")
	u.see("Hold · Mute", "No sound")
	u.await("the rule to be kept", func() bool {
		kept, _ := settings.Load(u.desk.DataDir)
		return slices.Contains(kept.Sound.Muted, u.desk.Console.Hold)
	})
}
