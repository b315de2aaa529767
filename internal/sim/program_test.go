package sim

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/otap"
)

const fleetSettings = `QUICK_TEXT_1 = "已到达现场"
STATUS_MSG_1 = { NUMBER = 40, TEXT = "请求支援" }
GROUP_ID_1 = { NUMBER = "32820901", ALIAS = "抢险组" }
GROUP_ID_2 = { NUMBER = "32820977", ALIAS = "新组", ATTRIBUTE = "response" }
`

func sheetOf(t *testing.T, text string) codeplug.Sheet {
	t.Helper()
	sheet, err := codeplug.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return sheet
}

func (s *Sim) pass(length time.Duration) {
	for until := s.Now() + length; s.Now() < until; {
		s.Step()
	}
}

// quietNetwork has had time to register, and takes no steps.
func quietNetwork(t *testing.T, name string, seed uint64) *Sim {
	sc := load(t, name)
	sc.Network.Loss = 0.1
	s := New(sc, Options{Seed: seed, Endless: true})
	s.StopScript()
	s.pass(time.Minute)
	return s
}

func campaign(t *testing.T, s *Sim, p Programming) []exchange.Progress {
	t.Helper()
	c, err := s.Program(p)
	if err != nil {
		t.Fatal(err)
	}
	start := s.Now()
	for ; !c.Over(); s.Step() {
		if s.Now()-start > time.Hour {
			t.Fatalf("stuck: %+v", c.Progress())
		}
	}
	t.Log("took", s.Now()-start)
	return c.Progress()
}

func TestAHundredRadiosAreProgrammedAndVerifiedWithATenthOfBurstsLost(t *testing.T) {
	for seed := range max(*seeds/4, 1) {
		for _, way := range []string{"one by one", "by group", "by group and hash"} {
			t.Run(fmt.Sprint(way, seed), func(t *testing.T) {
				t.Parallel()
				s := quietNetwork(t, "testdata/fleet.toml", seed)
				p := Programming{Sheet: sheetOf(t, fleetSettings), ReadBack: way != "by group and hash", Reboot: seed%2 == 1}
				for _, r := range s.Scenario.Radios {
					p.Radios = append(p.Radios, r.Name)
				}
				if way != "one by one" {
					p.Radios, p.Group = nil, s.Scenario.Groups[0].Party.Address
				}
				byGroup, progress := 0, campaign(t, s, p)
				for i, one := range progress {
					plug := s.radios[i].State().Plug
					if one.Stage != exchange.Verified || fmt.Sprintln(plug.Statuses, plug.Texts, plug.Groups[1].Alias) != "[{40 请求支援}] [{0 已到达现场}] 新组\n" {
						t.Errorf("%+v holds %+v", one, plug)
					} else if one.ByGroup {
						byGroup++
					}
				}
				if len(progress) != 100 || byGroup > 50 != (p.Group != 0) {
					t.Errorf("%d radios, %d by the group's copy", len(progress), byGroup)
				}
			})
		}
	}
}

func TestALongPhoneBookIsWrittenAndReadInSeveralParts(t *testing.T) {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, "INDIVIDUAL_ID_%d = { NUMBER = '32821%d', ALIAS = '第%d号救援队员' }\n", i+1, 200+i, i)
	}
	s := quietNetwork(t, "programming", 1)
	pushed := campaign(t, s, Programming{Radios: []string{"alpha"}, Sheet: sheetOf(t, text.String())})[0]
	read := campaign(t, s, Programming{Radios: []string{"alpha"}})[0]
	if pushed.Stage != exchange.Verified || read.Stage != exchange.Read || read.Version != pushed.Version || len(read.Held.Individuals) != 300 {
		t.Fatalf("%+v\n%+v", pushed, read)
	}
	if part, differs := read.Held.Differs(s.radios[0].State().Plug, otap.Parts()); differs {
		t.Error(part)
	}
}

func TestARadioThatIsOffFailsAndHoldsUpNoOther(t *testing.T) {
	s := quietNetwork(t, "programming", 1)
	s.radios[0].CutPower()
	progress := campaign(t, s, Programming{Group: s.Scenario.Groups[0].Party.Address, Sheet: sheetOf(t, fleetSettings)})
	if got := fmt.Sprint(progress[0].Stage, progress[1].Stage, progress[2].Stage); got != "failedverifiedverified" || progress[0].Cause == "" {
		t.Errorf("%+v", progress)
	}
	if len(s.radios[0].State().Plug.Statuses) > 0 {
		t.Error("it was written all the same")
	}
}

func TestARefusedRequestNamesItsItem(t *testing.T) {
	s := quietNetwork(t, "programming", 1)
	plug := &otap.Plug{Texts: []otap.Text{{Text: "good"}}, Statuses: []otap.Text{{Key: 5, Text: "reserved"}}}
	c, err := s.exchanges[0].Program(exchange.Assignment{Radios: s.Scenario.Addresses("alpha"), Plug: plug, Parts: []otap.Type{otap.Texts, otap.Statuses}, At: epoch})
	if err != nil {
		t.Fatal(err)
	}
	s.pass(time.Minute)
	if p := c.Progress()[0]; p.Stage != exchange.Failed || p.Item != 2 || p.Part != otap.Statuses || p.Cause != "out of range" || len(s.radios[0].State().Plug.Texts) > 0 {
		t.Errorf("%+v", p)
	}
}

func TestTheCableWritesAllOrNothing(t *testing.T) {
	s := quietNetwork(t, "programming", 1)
	for _, wrong := range []string{"E2EE_ENABLE = true", "LOCAL_ID = { NUMBER = '32820202' }"} {
		if err := s.WriteByCable("alpha", sheetOf(t, fleetSettings+wrong)); err == nil || len(s.radios[0].State().Plug.Texts) > 0 {
			t.Errorf("%s: %v", wrong, err)
		}
	}
	sheet := sheetOf(t, fleetSettings+"POWER_LEVEL = 'low'\nTOT = 9")
	if err := s.WriteByCable("alpha", sheet); err != nil {
		t.Fatal(err)
	}
	s.pass(30 * time.Second)
	held, _ := s.ReadByCable("alpha")
	if changes := sheet.Changes(codeplug.SheetOf(&held, true)); len(changes) > 0 || s.radios[0].State().Activity != mobile.Idle {
		t.Errorf("%+v, %s", changes, s.radios[0].State().Activity)
	}
}

func TestTheMonitorDecodesProgramming(t *testing.T) {
	_, heard := watch(t, load(t, "programming"), 1)
	for _, want := range []string{"OpNtfy", "ParamQry", "ParamCfgReq 医疗组 预备组 已到达现场", "ParamCfgReq 请求支援"} {
		if !slices.Contains(heard.programs, want) {
			t.Errorf("no %q among %q", want, heard.programs)
		}
	}
}
