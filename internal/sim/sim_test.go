package sim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

func parse(t testing.TB, text string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse("extends = \"town\"\n" + text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func eventsOf(s *scenario.Scenario, seed uint64) (events []*Event) {
	New(s, Options{Seed: seed, Emit: func(e *Event) { events = append(events, e) }}).Run()
	return events
}

func TestASeedDecidesTheWholeRun(t *testing.T) {
	s := load(t, "testdata/chaos.toml")
	s.Duration, s.Traffic = 2*time.Minute, scenario.Traffic{GroupCalls: 60, IndividualCalls: 60, Messages: 120, Drives: 60}
	story := func(seed uint64) (lines []string) {
		for _, e := range eventsOf(s, seed) {
			lines = append(lines, fmt.Sprint(e.Time, e.Who, e.Kind, e.Parties, e.Cause, e.Text))
		}
		return lines
	}
	if first := story(1); len(first) < 300 || !slices.Equal(first, story(1)) || slices.Equal(first, story(2)) {
		t.Errorf("the %d events of a seed are not its own", len(first))
	}
}

func TestAWrongExpectationFails(t *testing.T) {
	const call = `{ do = "settle" }, { who = "alpha", do = "talk", seconds = 3 },` + "\n"
	for step, says := range map[string]string{
		`{ who = "charlie", expect = "heard", within = 5 }`:                                      `line 3: "heard" (who = "charlie") did not come within 5s`,
		`{ who = "bravo", expect = "heard", from = "delta" }`:                                    "line 3",
		`{ who = "bravo", expect = "heard", to = "medical" }`:                                    "line 3",
		`{ who = "bravo", expect = "heard", emergency = true }`:                                  "line 3",
		`{ who = "bravo", expect = "ended", reason = "forced release" }`:                         "line 3",
		`{ who = "bravo", expect = "connected" }, { who = "bravo", expect = "connected" }`:       "line 3",
		`{ who = "bravo", never = "heard" }`:                                                     "should never come",
		`{ do = "settle", within = 2 }`:                                                          `the radio alpha is still "talking"`,
		`{ who = "charlie", do = "call", to = "delta", duplex = true, emergency = true }`:        "did not come to rest",
		`{ who = "desk", do = "locate", to = "delta" }, { expect = "position", place = [0, 0] }`: "line 3",
	} {
		s := parse(t, "steps = ["+call+step+"]\n"+`radios = [{ name = "charlie", duplex = true }, { name = "delta", duplex = true }]`)
		if err := New(s, Options{}).Run().Err; !errors.Is(err, ErrFailed) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v", step, err)
		}
	}
}

func TestRadiosThatAllAskAtOnceCollideAndBackOff(t *testing.T) {
	const radios = 150
	s := parse(t, fmt.Sprintf(`duration = 70
radios = [{ name = "crowd", number = 32821200, count = %d, spread = 3 }]`, radios))
	registered, collisions := map[string]bool{}, 0
	run := New(s, Options{Emit: func(e *Event) {
		if e.Kind == station.Registered && e.Who != scenario.TheNetwork {
			registered[e.Who] = true
		}
	}})
	for run.Step() {
		if len(slices.DeleteFunc(slices.Clone(run.medium.Emissions()), func(e medium.Emission) bool { return !e.Uplink })) > 1 {
			collisions++
		}
	}
	if len(registered) != radios+4 || collisions < 20 || run.Now() > 75*time.Second {
		t.Errorf("%d registered by %v, after %d collisions", len(registered), run.Now(), collisions)
	}
}

func TestAHandoverLosesUnderASecondOfSpeech(t *testing.T) {
	s := parse(t, `
sites = [{ name = "south", place = [0, -14], channels = [2194, 2207] }]
steps = [
  { at = 10, who = "alpha", do = "talk", seconds = 25 },
  { who = "alpha", do = "move", place = [1, -12], seconds = 15 },
  { who = "alpha", expect = "handed-over" },
]`)
	var heard []time.Duration
	for _, e := range eventsOf(s, 1) {
		if e.Who == "bravo" && e.Kind == station.Heard {
			heard = append(heard, e.Time)
		}
	}
	missed := heard[len(heard)-1] - heard[0] - time.Duration(len(heard)-1)*heardEvery*burst.FrameTime
	if len(heard) < 12 || missed <= 0 || missed > 600*time.Millisecond {
		t.Errorf("%v is missing from %v", missed, heard)
	}
}

func chartLines(chart Chart) (lines []string) {
	for _, row := range chart.Rows {
		if row.PDU == nil {
			lines = append(lines, string(row.Event.Kind))
		} else {
			lines = append(lines, row.From+">"+row.To+" "+row.PDU.Name)
		}
	}
	return lines
}

func TestChartsTellEachProcedureAlone(t *testing.T) {
	run := New(parse(t, `steps = [
  { do = "settle" },
  { who = "bravo", do = "talk", seconds = 3 },
  { after = 1, who = "charlie", do = "call", to = "delta", ring = true },
  { who = "delta", expect = "ringing" }, { after = 0.5, who = "delta", do = "answer" },
  { who = "charlie", expect = "connected" }, { after = 0.5, who = "charlie", do = "hang-up" },
]`), Options{Seed: 1, Charts: true})
	run.Run()
	byKind := map[string][]string{}
	for _, head := range run.Charts() {
		chart, _ := run.Chart(head.ID)
		chart.Rows = slices.DeleteFunc(chart.Rows, func(row *Row) bool { return row.Lost })
		byKind[head.Start.From+" "+string(head.Start.Kind)] = chartLines(chart)
	}
	for name, want := range map[string][]string{
		"alpha registering": {"alpha>north C_RAND", "registering", "north>alpha C_UDTHD", "alpha>north C_UDTHU", "authenticated", "registered", "north>alpha C_ACKD"},
		"charlie requested": {
			"charlie>north C_RAND", "requested", "north>charlie C_ACKD", "north>delta C_AHOY", "delta>north C_ACKU", "alerting", "north>charlie C_ACKD",
			"delta>north C_RAND", "connected", "north>delta PV_GRANT", "north>delta TERMINATOR_WITH_LC", "north>delta C_ACKD", "north>delta PV_GRANT",
			"charlie>north P_MAINT", "ended", "north>charlie P_CLEAR",
		},
	} {
		if got := byKind[name]; !slices.Equal(got, want) {
			t.Errorf("%s is\n%q, not\n%q", name, got, want)
		}
	}
}

// babbler sends the fuzzer's PDUs, with good checks, on the town's channels.
type babbler struct {
	station.Station
	script []byte
}

func (b *babbler) Step(now time.Duration, turn *station.Turn) {
	const size = 12
	if len(b.script) < size || now < 4*time.Second {
		return
	}
	where, block := b.script[0], slices.Clone(b.script[2:size])
	// Most addresses are the town's own, or nothing would be acted on.
	for _, at := range []int{4, 7} {
		if block[at]%4 != 0 {
			copy(block[at:], []byte{0x10, 0, block[at+2] % 6})
		} else if block[at] > 128 {
			copy(block[at:], []byte{0xFF, 0xFE, 0xC0 + block[at+2]%24})
		}
	}
	sent, _ := pdu.Codec{Profile: service.Profile}.Opaque(burst.DataType(b.script[1]%12), block)
	sent.Colour, sent.Origin, b.script = 5, burst.Mobile, b.script[size:]
	f := station.Frequency{Channel: 2191 + 12*numbering.Channel(where&1), Uplink: where&2 != 0}
	turn.Send = append(turn.Send, station.Transmission{Frequency: f, Burst: sent, PowerDBm: 60})
}

func FuzzStationsSurviveAnyPDU(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		script := make([]byte, 12*300)
		for i := range script {
			script[i] = byte(random.Uint32())
		}
		for i := 0; i < len(script); i += 12 {
			opcodes := []byte{0x19, 0x1C, 0x1E, 0x1F, 0x1F, 0x1F, 0x20, 0x21, 0x22, 0x28, 0x2A, 0x2E, 0x2F, 0x30, 0x31, 0x33, 0x35, 0x39}
			script[i+1], script[i+2], script[i+3] = byte(burst.CSBK), opcodes[random.IntN(len(opcodes))], 0
		}
		f.Add(script)
	}
	s := parse(f, `
duration = 25
network = { call_limit = 20, heartbeat = 10 }
steps = [{ at = 3, who = "alpha", do = "talk", seconds = 8 }, { at = 6, who = "charlie", do = "message", to = "delta", text = "x" }]`)
	f.Fuzz(func(t *testing.T, script []byte) {
		run := New(s, Options{Seed: 1})
		run.medium.Add(&babbler{script: script[:min(len(script), 12*600)]}, &medium.Antenna{Masts: []medium.Point{{}}, HeightDB: medium.MastDB})
		if err := run.Run().Err; err != nil {
			t.Error(err)
		}
	})
}
