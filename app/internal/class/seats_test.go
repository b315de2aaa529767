package class

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/simplifiedchinese"

	"pdtdesk/internal/sim"
	"pdtdesk/internal/sim/scenario"
)

func refused(t *testing.T, invitation Invitation, want Parting) {
	t.Helper()
	g, err := Join(t.Context(), invitation)
	if err == nil {
		_ = g.Close()
	}
	if told, _ := errors.AsType[partingError](err); told.parting != want {
		t.Errorf("%q %q: %v, want %q", invitation.Name, invitation.Number, err, want)
	}
}

func writeRoster(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "名册.csv")
	saved, _ := simplifiedchinese.GBK.NewEncoder().String(text)
	if err := os.WriteFile(path, []byte(saved), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestARosterGivesEachPersonTheirOwnRadio(t *testing.T) {
	t.Parallel()
	roster, err := ReadRoster(writeRoster(t, "一班名册\r\n姓名;号码\r\n张三;51220801\r\n\r\n李四;51220202\r\n李四;51220203\r\n一班;51220950\r\n值班室;01 02885551234\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	h := hold(t, Config{Roster: roster})
	as := func(name, number, secret string) Invitation {
		i := h.invitation(name)
		i.Number, i.Secret = number, secret
		return i
	}
	zhang := join(t, as(" 张 三", "", "first laptop"))
	if a := zhang.Attendance(); a.Number != "51220801" || a.Name != "张三" {
		t.Errorf("%+v", a)
	}
	if groups := zhang.state().Plug.Groups; groups[len(groups)-1].Alias != "一班" {
		t.Errorf("the roster's group is not among %v", groups)
	}
	refused(t, as("张三", "", "another"), taken)
	refused(t, as("", "51220801", "another"), taken)
	refused(t, as("王五", "51220202", "another"), taken)
	refused(t, as("", "51220202", "first laptop"), taken)
	refused(t, as("李四", "", "another"), ambiguous)
	refused(t, as("王五", "", "another"), unlisted)
	refused(t, as("", "512100", "another"), noSeat)
	refused(t, as("李\n四", "", "another"), badName)

	h.Lock(true)
	refused(t, as("", "51220202", "another"), locked)
	again := join(t, as("", "", "first laptop"))
	eventually(t, "the first window is told", func() bool { return zhang.Attendance().Over })
	h.Lock(false)
	h.Remove(h.seatStatus("51220801").Radio)
	eventually(t, "the removal is told", func() bool { return again.Attendance().Over })
	if a := join(t, as("张三", "", "a new laptop")).Attendance(); a.Number != "51220801" || !strings.Contains(again.Attendance().Trouble.Error(), "removed") {
		t.Errorf("%+v after %v", a, again.Attendance().Trouble)
	}
}

func TestABadRosterNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"name,number\nA,32820301\nB,3282\n":     "line 3",
		"name,number\nA,32820301\nB,32920301\n": "line 3: a class has one prefix",
		"name,number\nTeam,32820901\n":          "lists nobody",
	} {
		if _, err := ReadRoster(writeRoster(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestOpenSeatsRunOutAndNamesAreNotBorrowed(t *testing.T) {
	t.Parallel()
	h := hold(t, Config{Roster: scenario.Roster{Open: 2}})
	join(t, h.invitation("Wei"))
	for _, name := range []string{"WEI", "调度台", "instructor"} {
		refused(t, h.invitation(name), taken)
	}
	nameless := join(t, h.invitation(""))
	refused(t, h.invitation("Dong"), full)
	_ = nameless.Close()
	eventually(t, "the seat is left", func() bool { return h.seatStatus(nameless.number()).Parting == Left })
	if number := join(t, h.invitation("Dong")).number(); number != nameless.number() {
		t.Errorf("the seat %s", number)
	}
}

func TestJoiningOverAndOverIsAFlood(t *testing.T) {
	t.Parallel()
	again := hold(t, Config{}).invitation("")
	again.Secret = "the same"
	for range 100 {
		g, err := Join(t.Context(), again)
		if told, _ := errors.AsType[partingError](err); told.parting == Flooding {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		_ = g.Close()
	}
	t.Error("it was let in every time")
}

func TestALaptopLearnsOnlyItsOwnKeys(t *testing.T) {
	t.Parallel()
	u := join(t, hold(t, Config{Scenario: "end-to-end"}).invitation(""))
	sc := u.Lesson().Emulation.Scenario
	for _, user := range sc.Users() {
		if (user.Key != "") != (user.Name == sc.Operator) {
			t.Errorf("%s has the key %q", user.Name, user.Key)
		}
	}
	if err := u.Lesson().Emulation.Do(scenario.Step{Who: "desk", Do: "kill", To: "bravo"}); !errors.Is(err, sim.ErrElsewhere) || len(sc.Steps) > 0 {
		t.Errorf("the dispatcher's order: %v; %d steps", err, len(sc.Steps))
	}
}

func TestAddressesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"192.168.1.20": "192.168.1.20:4310", " １９２。168。1。20：99 ": "192.168.1.20:99", "[::1]:7": "[::1]:7", "::1": "[::1]:4310", "teacher-pc": "teacher-pc:4310",
		"": "", "host:port": "", "host:70000": "", "http://host": "", "two words": "",
	} {
		if host, port, err := ParseAddress(text); (err != nil) != (want == "") || err == nil && joinAddress(host, port) != want {
			t.Errorf("%q: %s %d, %v", text, host, port, err)
		}
	}
}

func TestAClassListensOnLoopbackUntilItIsOpened(t *testing.T) {
	t.Parallel()
	h := hold(t, Config{})
	u := join(t, h.invitation(""))
	bound := func() (address string) {
		h.act(func() { address = h.listener.Addr().String() })
		return address
	}
	if !strings.HasPrefix(bound(), "127.0.0.1:") || h.Status().Open {
		t.Errorf("at first on %s", bound())
	}
	if err := h.OpenToLAN(true); err != nil || strings.HasPrefix(bound(), "127.") || !h.Status().Open {
		t.Errorf("opened on %s: %v", bound(), err)
	}
	if err := h.OpenToLAN(false); err != nil || !strings.HasPrefix(bound(), "127.0.0.1:") {
		t.Errorf("closed on %s: %v", bound(), err)
	}
	join(t, h.invitation("")).ready().write(u.ready(), "still here")
}
