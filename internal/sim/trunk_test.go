package sim

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/station"
)

// cities is two networks, 328 and 329, with a trainee in each. All that passes between them takes 60 ms.
type cities struct {
	t          *testing.T
	west, east *room
	trunks     [2]*exchange.Trunk
	wei, dong  *laptop
	onTheWay   timers
	signals    []string
}

func newCities(t *testing.T, seed uint64) *cities {
	c := &cities{t: t, west: newRoom(t, "classroom", scenario.Roster{Open: 2}, Options{Seed: seed}), east: newRoom(t, "classroom", scenario.Roster{Open: 2, Prefix: 329}, Options{Seed: seed + 100})}
	for i, r := range []*room{c.west, c.east} {
		later := func(do func(*exchange.Trunk)) { c.onTheWay.add(r.Now()+burst.FrameTime, func() { do(c.trunks[1-i]) }) }
		c.trunks[i] = r.Connect(exchange.TrunkConfig{
			Own: 32 + i, Peer: 33 - i,
			Send: func(s *exchange.Signal) {
				text, _ := json.Marshal(s)
				s, c.signals = copied(t, s), append(c.signals, string(text))
				later(func(to *exchange.Trunk) {
					if err := to.Receive(s); err != nil {
						t.Fatal(err)
					}
				})
			},
			Speak: func(stream uint32, frames link.VoiceFrames) {
				later(func(to *exchange.Trunk) { to.Speech(stream, frames) })
			},
		})
	}
	c.wei, c.dong = c.west.join(c.west.provisionOf("trainee-1")), c.east.join(c.east.provisionOf("trainee-1"))
	c.run(10 * time.Second)
	return c
}

func (c *cities) run(length time.Duration) {
	for end := c.west.Now() + length; c.west.Now() < end; {
		c.onTheWay.fire(c.west.Now())
		c.west.step()
		c.east.step()
	}
}

// await runs until a laptop reports an event, and uses up that one and all before it.
func (c *cities) await(l *laptop, kind station.Kind, fits func(*Event) bool) {
	c.t.Helper()
	for range 40 * 4 {
		if i := slices.IndexFunc(l.events, func(e *Event) bool { return e.Kind == kind && (fits == nil || fits(e)) }); i >= 0 {
			l.events = l.events[i+1:]
			return
		}
		c.run(250 * time.Millisecond)
	}
	for _, e := range l.events {
		c.t.Log(e.Time, e.Kind, e.Cause, e.From, e.To)
	}
	c.t.Fatalf("no %s at %s", kind, l.radio.spec.Number)
}

func from(l *laptop) func(*Event) bool {
	return func(e *Event) bool { return e.Src == l.remote.Address }
}

func saying(text string) func(*Event) bool { return func(e *Event) bool { return e.Text == text } }

func (c *cities) expectRest() {
	c.t.Helper()
	c.run(20 * time.Second)
	for _, r := range []*room{c.west, c.east} {
		if err := r.busy(); err != nil {
			c.t.Error(err)
		}
		for _, l := range r.laptops {
			if activity := l.Radio().State().Activity; activity != mobile.Idle {
				c.t.Errorf("%s is still %s", l.radio.spec.Number, activity)
			}
		}
	}
}

func talk(seconds time.Duration) scenario.Step {
	return scenario.Step{Do: "talk", Seconds: seconds * time.Second}
}

func TestACallIsRoutedByItsNAI(t *testing.T) {
	c := newCities(t, 1)
	c.wei.do(t, scenario.Step{Do: "call", To: "32920301", Ring: true})
	c.await(c.dong, station.Ringing, from(c.wei))
	c.await(c.wei, station.Alerting, nil)
	c.dong.do(t, scenario.Step{Do: "answer"})
	c.await(c.wei, station.Connected, nil)
	c.wei.Radio().Encrypt = true
	c.wei.do(t, talk(3))
	c.await(c.dong, station.Heard, func(e *Event) bool { return from(c.wei)(e) && e.Encrypted })
	c.run(4 * time.Second)
	c.dong.do(t, talk(5))
	c.await(c.wei, station.Talker, saying("学员-1"))
	c.await(c.wei, station.Heard, from(c.dong))
	c.dong.do(t, scenario.Step{Do: "hang-up"})
	c.await(c.wei, station.Ended, nil)
	for number, cause := range map[string]string{"32920302": "not registered", "32920777": "not registered", "33020301": "not registered"} {
		c.wei.do(t, scenario.Step{Do: "call", To: number})
		c.await(c.wei, station.Refused, func(e *Event) bool { return strings.Contains(string(e.Cause), cause) })
	}
	if slices.ContainsFunc(c.signals, func(s string) bool { return strings.Contains(s, "1114214") }) {
		t.Error("a call to a third area was sent down the trunk")
	}
	c.expectRest()
}

func TestMessagesAndDataCrossTheTrunk(t *testing.T) {
	c := newCities(t, 2)
	c.wei.do(t, scenario.Step{Do: "message", To: "32920301", Text: "你好"})
	c.await(c.dong, station.Received, saying("你好"))
	c.await(c.wei, station.Sent, nil)
	c.wei.do(t, scenario.Step{Do: "message", To: "32920901", Text: "各位好"})
	c.await(c.dong, station.Received, saying("各位好"))
	c.dong.do(t, scenario.Step{Do: "status", To: "32820301", Value: new(40)})
	c.await(c.wei, station.Status, from(c.dong))
	c.run(3 * time.Second)
	file := strings.Repeat("0123456789", 100)
	c.dong.do(t, scenario.Step{Do: "data", To: "32820301", Text: file})
	c.await(c.wei, station.Data, saying(file))
	c.expectRest()
}

func TestAGroupSpansBothExchanges(t *testing.T) {
	c := newCities(t, 3)
	c.wei.do(t, talk(12))
	c.run(4 * time.Second)
	if calls := c.east.State().Exchange.Calls; len(calls) != 0 {
		t.Errorf("a call with no listener took a channel: %+v", calls)
	}
	c.dong.do(t, scenario.Step{Do: "select", Group: "32820901"})
	c.await(c.dong, station.Heard, from(c.wei))
	c.run(8 * time.Second)
	c.dong.do(t, talk(2))
	c.await(c.wei, station.Heard, from(c.dong))
	c.expectRest()

	// Both start the call in one slot, and only one may keep the floor.
	c.wei.do(t, talk(8))
	c.dong.do(t, talk(8))
	c.run(5 * time.Second)
	if a, b := c.wei.Radio().State(), c.dong.Radio().State(); (a.Activity == mobile.Talking) == (b.Activity == mobile.Talking) || a.Talker+b.Talker == 0 {
		t.Errorf("%s and %s", a.Activity, b.Activity)
	}
	c.run(5 * time.Second)
	c.wei.events = nil
	c.wei.do(t, talk(20))
	c.run(3 * time.Second)
	c.dong.do(t, scenario.Step{Do: "emergency"})
	c.await(c.wei, station.PTTRevoked, nil)
	c.dong.do(t, talk(3))
	c.await(c.wei, station.Heard, func(e *Event) bool { return from(c.dong)(e) && e.Emergency })
	c.run(15 * time.Second)
	c.expectRest()
}

func TestARadioRoamsAndItsKeyStaysAtHome(t *testing.T) {
	c := newCities(t, 4)
	p := c.west.provisionOf("trainee-2")
	visitor := c.east.join(p)
	c.await(visitor, station.Registered, func(e *Event) bool { return e.Cause == station.Mutual })
	key, _ := json.Marshal(p.Key)
	if slices.ContainsFunc(c.signals, func(s string) bool { return strings.Contains(s, string(key)) }) {
		t.Error("the key crossed the trunk")
	}
	c.wei.do(t, scenario.Step{Do: "message", To: "32820302", Text: "在哪里"})
	c.await(visitor, station.Received, saying("在哪里"))
	c.wei.do(t, talk(3))
	c.await(visitor, station.Heard, from(c.wei))
	c.expectRest()
	c.dong.do(t, scenario.Step{Do: "call", To: "32820302"})
	c.dong.do(t, talk(3))
	c.await(visitor, station.Heard, from(c.dong))
	c.expectRest()

	c.east.laptops = c.east.laptops[:1]
	home := c.west.join(p)
	c.await(home, station.Registered, nil)
	c.dong.do(t, scenario.Step{Do: "message", To: "32820302", Text: "回来了"})
	c.await(home, station.Received, saying("回来了"))

	p.Key[0]++
	c.await(c.east.join(p), station.Refused, func(e *Event) bool { return e.Cause == station.NotAuthentic })
}

func TestLosingTheTrunkLeavesNothingStuck(t *testing.T) {
	for _, after := range []time.Duration{300, 600, 900, 1500, 4000} {
		c := newCities(t, uint64(after))
		c.wei.do(t, scenario.Step{Do: "call", To: "32920301"})
		c.wei.do(t, talk(5))
		c.run(after * time.Millisecond)
		c.trunks[0].Close()
		c.trunks[1].Close()
		c.expectRest()
		c.wei.events = nil
		c.wei.do(t, scenario.Step{Do: "message", To: "32920301", Text: "在吗"})
		c.await(c.wei, station.Refused, saying("在吗"))
	}
}

func FuzzSignal(f *testing.F) {
	const call = `"Call":{"Area":33,"Serial":1}`
	setup := `{"Kind":"setup",` + call + `,"Setup":{"Src":1081446,"Dst":1048678,"Mode":0}}`
	f.Add(setup + `{"Kind":"talk",` + call + `,"Voice":{"Src":1081446,"Dst":1048678},"Stream":1}{"Kind":"embed",` + call + `,"Voice":{"Src":1081446},"Alias":{"Index":1,"Data":"AAAAAAAAAA=="}}`)
	f.Add(strings.Replace(setup, `"Mode":0`, `"Mode":3`, 1) + `{"Kind":"data",` + call + `,"Lane":9,"Datagram":{"SAP":10,"Data":"AAAA"}}`)
	f.Add(`{"Kind":"post","Serial":1,"Message":{"Src":1081446,"Dst":1048678,"Format":"binary","Payload":{"Data":"AAAA","Bits":24}}}`)
	f.Add(`{"Kind":"arrived","Radio":1048678}{"Kind":"verify","Serial":2,"Radio":1048678,"Challenge":"AA=="}{"Kind":"groups","Groups":{"1081345":{}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		r := newRoom(t, "classroom", scenario.Roster{Open: 1}, Options{Seed: 1})
		r.join(r.provisionOf("trainee-1"))
		trunk := r.Connect(exchange.TrunkConfig{Own: 32, Peer: 33, Send: func(*exchange.Signal) {}, Speak: func(uint32, link.VoiceFrames) {}})
		r.run(4 * time.Second)
		signals := json.NewDecoder(strings.NewReader(text))
		for range 8 {
			var s exchange.Signal
			if signals.Decode(&s) != nil || trunk.Receive(&s) != nil {
				break
			}
			trunk.Speech(s.Stream, link.VoiceFrames{1})
			r.run(time.Second)
		}
		trunk.Close()
		if r.run(10 * time.Second); len(r.State().Exchange.Calls) > 0 {
			t.Error("a call outlived the trunk")
		}
	})
}
