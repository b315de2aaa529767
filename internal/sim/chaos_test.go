package sim

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

var (
	chaosSeeds = flag.Uint64("chaos-seeds", 40, "how many runs of random actions and faults to make")
	chaosLog   = flag.Bool("chaos-log", false, "print the actions and events of those runs")
)

// monkey takes any action, at any moment.
type monkey struct {
	*testing.T
	*Sim
	random *rand.Rand
	texts  int
}

func choose[T any](m *monkey, from ...T) T { return from[m.random.IntN(len(from))] }

func (m *monkey) do(step scenario.Step) {
	m.Helper()
	if *chaosLog {
		m.Logf("%v DO %s %s to %s %s %d %v", m.Now(), step.Who, step.Do, step.To, step.Keys, step.Channel, step.Place)
	}
	if err := m.Do(step); err != nil {
		m.Fatalf("%+v: %v", step, err)
	}
}

func (m *monkey) wait(length time.Duration) {
	for until := m.Now() + length; m.Now() < until; {
		m.Step()
	}
}

func (m *monkey) anyAction() scenario.Step {
	radio := func() string { return choose(m, m.Scenario.Radios...).Name }
	anybody := choose(m, radio(), radio(), "rescue", "medical", "desk", "phone")
	user, site := choose(m, radio(), radio(), radio(), radio(), "desk", "phone"), choose(m, m.Scenario.Sites...)
	seconds, rarely := time.Duration(1+m.random.IntN(8000))*time.Millisecond, func() bool { return m.random.IntN(5) == 0 }
	m.texts++
	text := fmt.Sprint("第", m.texts, "条")
	type step = scenario.Step
	switch m.random.IntN(12) {
	case 0, 1:
		return step{Who: user, Do: "call", To: anybody, Emergency: new(rarely()), Broadcast: new(rarely()), Ring: rarely(), Duplex: rarely()}
	case 2, 3:
		return step{Who: user, Do: "talk", Seconds: seconds}
	case 4:
		return step{Who: user, Do: choose(m, "answer", "hang-up", "press", "release")}
	case 5, 6:
		return step{Who: user, Do: "message", To: anybody, Text: text}
	case 7:
		return choose(m, step{Who: radio(), Do: "include", To: choose(m, radio(), "desk")}, step{Who: radio(), Do: "data", To: anybody, Text: text},
			step{Who: radio(), Do: "position", To: anybody}, step{Who: radio(), Do: "select", Group: choose(m, "rescue", "medical")},
			step{Who: radio(), Do: "move", Place: &scenario.Place{14 * m.random.Float64(), -16 * m.random.Float64()}, Seconds: seconds},
			step{Who: radio(), Do: "move", Place: &scenario.Place{0, -40 * m.random.Float64()}})
	case 8:
		return step{Who: radio(), Do: "dial", Text: text, Keys: choose(m,
			"*8*203#", "*9*901#", "*5*202#", "*6*204#", "*31*203#", "*32*901#", "*7*10*1*2*3#", "*1987#", "*1985#", "*0*202#", "*41*205#", "*4113*6123#",
			"#41#", "#45#", "*48#", "#48#", "*49#", "#49#", "*46#", "*51#", "#51#", "*52#", "*52*2194#", "*611*903#", "#611#", "*#")}
	case 9:
		return choose(m, step{Who: radio(), Do: choose(m, "switch-off", "cut-power", "emergency", "trunked")}, step{Who: radio(), Do: "switch-on"},
			step{Who: radio(), Do: "switch-on"}, step{Who: radio(), Do: choose(m, "switch-on", "trunked")}, step{Who: radio(), Do: "direct", Channel: 2225})
	case 10:
		if rarely() {
			return step{Who: scenario.TheNetwork, Do: "program", To: choose(m, radio(), "rescue"), Text: fmt.Sprintf("QUICK_TEXT_1 = %q", text)}
		}
		return choose(m, step{Who: "desk", Do: choose(m, "monitor", "interrupt", "force-release", "ambient", "stun", "revive", "revive", "locate", "check", "suspend", "enrol"), To: radio()},
			step{Who: "desk", Do: choose(m, "regroup", "ungroup"), To: radio(), Group: "reserve"}, step{Who: "desk", Do: choose(m, "interrupt", "force-release"), To: "rescue"})
	default:
		return choose(m, step{Who: site.Name, Do: choose(m, "switch-off", "cut-link")}, step{Who: site.Name, Do: "jam", Channel: choose[numbering.Channel](m, site.Channels...)},
			step{Who: site.Name, Do: "switch-on"}, step{Who: site.Name, Do: "mend-link"}, step{Who: site.Name, Do: choose(m, "unjam", "switch-on", "mend-link")})
	}
}

// mend undoes every fault and setting, but leaves each radio's calls and registration to heal by themselves.
func (m *monkey) mend() {
	m.releaseAll()
	for _, site := range m.Scenario.Sites {
		for _, verb := range []string{"switch-on", "mend-link", "unjam"} {
			m.do(scenario.Step{Who: site.Name, Do: verb})
		}
	}
	for _, r := range m.radios {
		name := r.spec.Name
		if r.State().Direct {
			m.do(scenario.Step{Who: name, Do: "trunked"})
		}
		m.do(scenario.Step{Who: name, Do: "switch-on"})
		m.do(scenario.Step{Who: name, Do: "move", Place: &r.spec.Place})
		m.do(scenario.Step{Who: "desk", Do: "enrol", To: name})
		m.do(scenario.Step{Who: "desk", Do: "revive", To: name})
	}
	// An emergency has no time limit, and in duplex no hang time either.
	m.wait(time.Minute)
	for _, call := range m.State().Exchange.Calls {
		if call.Emergency && call.Mode == service.Duplex && len(call.Channels) > 0 {
			m.do(scenario.Step{Who: "desk", Do: "force-release", Channel: call.Channels[0].Channel})
		}
	}
	for _, r := range m.Scenario.Radios {
		m.do(scenario.Step{Who: r.Name, Do: "dial", Keys: "#51#"})
	}
	m.do(scenario.Step{Who: "phone", Do: "hang-up"})
	m.wait(time.Minute)
}

func TestNothingStaysStuckAfterRandomActionsAndFaults(t *testing.T) {
	s := load(t, "testdata/chaos.toml")
	for seed := range *chaosSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			post := newPostbag()
			m := &monkey{T: t, random: rand.New(rand.NewPCG(seed, 1))}
			m.Sim = New(s, Options{Seed: seed, Endless: true, Charts: seed%4 == 0, Emit: func(e *Event) {
				if *chaosLog && e.Kind != station.Heard {
					t.Log(e.Time, e.Who, e.Kind, e.From, e.To, e.Cause, e.SiteName, e.Text)
				}
				post.note(e)
			}})
			for range 150 {
				m.wait(time.Duration(m.random.ExpFloat64() * float64(time.Second)))
				m.do(m.anyAction())
			}
			m.mend()
			for until := m.Now() + time.Minute; m.busy() != nil; m.Step() {
				if m.Now() > until {
					t.Fatal(m.busy())
				}
			}
			post.check(t)
			m.checkEachRadioIsReached()
		})
	}
}

func (m *monkey) checkEachRadioIsReached() {
	reached := map[string]bool{}
	m.Emit = func(e *Event) { reached[e.To] = reached[e.To] || e.Kind == station.Done && e.Text == "check" }
	for _, r := range m.Scenario.Radios {
		m.do(scenario.Step{Who: "desk", Do: "check", To: r.Name})
	}
	m.wait(20 * time.Second)
	for _, r := range m.State().Radios {
		if !reached[r.Name] {
			m.Errorf("%s cannot be reached: %+v", r.Name, r.State)
		}
	}
}

// postbag follows messages, whose texts all differ.
type postbag struct {
	received map[string][]string
	// delivered holds those whose sender was told so, and failSoft those that a site's own exchange carried,
	// or that were a radio's last before it registered with that exchange.
	delivered, failSoft map[string]bool
	last                map[string]string
}

func newPostbag() *postbag {
	return &postbag{map[string][]string{}, map[string]bool{}, map[string]bool{}, map[string]string{}}
}

func (p *postbag) note(e *Event) {
	switch {
	case e.Kind == station.Received:
		p.received[e.Text], p.last[e.Who] = append(p.received[e.Text], e.Who), e.Text
	case e.Kind == station.Registered && e.Cause == station.FailSoft:
		p.failSoft[p.last[e.Who]] = true
	case e.Kind == station.Message && e.Who == "van":
		p.failSoft[e.Text] = true
	case e.Kind == station.Sent && e.Text != "" && !e.Group && !e.Encrypted && e.Cause == "accepted":
		p.delivered[e.Text] = true
	}
}

func (p *postbag) check(t *testing.T) {
	for text := range p.delivered {
		if len(p.received[text]) == 0 {
			t.Errorf("%s was reported as delivered, and never arrived", text)
		}
	}
	// Two exchanges that are cut apart cannot know what the other has delivered.
	for text, readers := range p.received {
		if slices.Sort(readers); len(slices.Compact(slices.Clone(readers))) != len(readers) && !p.failSoft[text] {
			t.Errorf("%s was received by %v", text, readers)
		}
	}
}
