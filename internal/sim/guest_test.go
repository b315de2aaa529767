package sim

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// laptop is a guest and its antenna, with no delay between them but the Lead.
type laptop struct {
	*Guest
	remote  *Remote
	uplinks [Lead]*Uplink
	events  []*Event
}

// room is a host and its laptops.
type room struct {
	*Sim
	t       *testing.T
	laptops []*laptop
	events  []*Event
}

func copied[T any](t *testing.T, from *T) (to *T) {
	t.Helper()
	text, err := json.Marshal(from)
	if err = errors.Join(err, json.Unmarshal(text, &to)); err != nil {
		t.Fatal(err)
	}
	return to
}

func newRoom(t *testing.T, name string, roster scenario.Roster, options Options) *room {
	t.Helper()
	sc, err := scenario.Load(name)
	if err == nil {
		err = sc.Seat(roster)
	}
	if err != nil {
		t.Fatal(err)
	}
	r := &room{t: t}
	options.Endless, options.Emit = true, func(e *Event) { r.events = append(r.events, e) }
	r.Sim = New(sc, options)
	return r
}

func (r *room) provisionOf(name string) *Provision {
	r.t.Helper()
	p, err := r.Provision(name)
	if err != nil {
		r.t.Fatal(err)
	}
	return p
}

func (r *room) join(p *Provision) *laptop {
	r.t.Helper()
	l := &laptop{remote: r.Remote(p.Spec.Party.Address)}
	var err error
	if l.Guest, err = NewGuest(copied(r.t, r.Scenario.Briefing()), copied(r.t, p), Options{
		Seed: r.Seed + uint64(p.Spec.Party.Address), Emit: func(e *Event) { l.events = append(l.events, e) },
	}); err != nil {
		r.t.Fatal(err)
	}
	l.remote.Take(p.Spec.Alias)
	l.Radio().SwitchOn()
	r.Attend(p.Spec.Name, true)
	r.laptops = append(r.laptops, l)
	return l
}

func (r *room) step() bool {
	slot := int64(r.Now() / burst.SlotTime)
	for _, l := range r.laptops {
		if u := l.uplinks[slot%Lead]; u != nil {
			if err := l.remote.Send(u); err != nil {
				r.t.Fatalf("an honest radio was caught: %v", err)
			}
		}
	}
	more := r.Step()
	for _, l := range r.laptops {
		l.uplinks[slot%Lead] = l.Hear(slot, l.remote.Arrivals(nil))
	}
	return more
}

func (r *room) run(length time.Duration) {
	for end := r.Now() + length; r.Now() < end; {
		r.step()
	}
}

func (l *laptop) do(t *testing.T, step scenario.Step) {
	t.Helper()
	step.Who = l.Sim.Scenario.Operator
	if err := l.Sim.Do(step); err != nil {
		t.Fatal(err)
	}
}

// The steps reach across to work each guest's radio, which shares only packed bursts with the network.
func TestEveryScenarioPassesWithItsRadiosOnOtherComputers(t *testing.T) {
	for _, sc := range scenario.BuiltIn() {
		t.Run(sc.Name, func(t *testing.T) {
			if len(sc.Radios) > 50 {
				t.Skip("a class is smaller")
			}
			for i := range sc.Radios {
				sc.Radios[i].Seat = sc.Radios[i].Impostor == "" && !hasTwin(sc, i)
			}
			sc.Network.Air = scenario.BurstAir
			r := &room{Sim: New(sc, Options{Seed: 1}), t: t}
			for _, here := range r.radios {
				if here.remote == nil {
					continue
				}
				l := r.join(r.provisionOf(here.spec.Name))
				l.Sim.Emit = func(e *Event) { r.reporter(e.Who)(e.Event) }
				if here.Mobile, here.voice, here.remote, here.setFix = l.radio.Mobile, l.radio.voice, nil, l.radio.SetPosition; !here.spec.On {
					here.CutPower()
				}
				r.place(&here.body, here.at)
			}
			for r.step() {
			}
			if result := r.Result(); result.Err != nil {
				t.Error(result.Err)
			}
		})
	}
}

func hasTwin(sc *scenario.Scenario, index int) bool {
	for i := range sc.Radios {
		if i != index && sc.Radios[i].Party == sc.Radios[index].Party {
			return true
		}
	}
	return false
}

func uplinkOf(b burst.Burst, channel numbering.Channel) *Uplink {
	b.Origin, b.Colour = burst.Mobile, 5
	return &Uplink{Frequency: station.Up(channel), PowerDBm: radioDBm, Burst: *medium.Pack(&station.Transmission{Burst: b})}
}

func TestARemoteRadioSendsOnlyAsItself(t *testing.T) {
	r := newRoom(t, "classroom", scenario.Roster{Open: 2}, Options{Seed: 1})
	own, other := r.provisionOf("trainee-1").Spec.Party.Address, r.provisionOf("trainee-2").Spec.Party.Address
	desk := r.Scenario.Terminals[0].Party.Address
	text := func(from numbering.Address) []burst.Burst {
		m, _ := service.NewText(pdu.Parties{Src: from, Dst: desk}, "hello", nil)
		return m.Bursts(pdu.CUDTHU)
	}
	speech := func(from numbering.Address, alias string, skip int) (all []burst.Burst) {
		stream := service.NewStream(pdu.Voice{Parties: pdu.Parties{Src: from, Dst: desk}}, false)
		stream.Extras = service.Alias(alias)
		for range 20 {
			all = append(all, stream.Next(func() link.VoiceFrames { return link.VoiceFrames{1} }))
		}
		return all[skip:]
	}
	request := func(from numbering.Address) []burst.Burst {
		return []burst.Burst{service.CSBK(pdu.CRand, &pdu.Request{Service: pdu.GroupVoice, Parties: pdu.Parties{Src: from, Dst: 1 << 20}})}
	}
	for name, c := range map[string]struct {
		bursts []burst.Burst
		want   error
	}{
		"its own request":            {request(own), nil},
		"its own message":            {text(own), nil},
		"its own speech":             {speech(own, "张三", 0), nil},
		"another trainee's request":  {request(other), ErrBorrowed},
		"the dispatcher's message":   {text(desk), ErrBorrowed},
		"another's speech":           {speech(other, "张三", 0), ErrBorrowed},
		"another's speech, headless": {speech(other, "张三", 2), ErrBorrowed},
		"the dispatcher's name":      {speech(own, "调度台", 0), ErrBorrowed},
	} {
		remote := r.Remote(own)
		remote.Take("张三")
		var err error
		for i := 0; i < len(c.bursts) && err == nil; i++ {
			err = remote.Send(uplinkOf(c.bursts[i], 2194))
			r.run(burst.FrameTime)
		}
		if !errors.Is(err, c.want) {
			t.Errorf("%s: %v, want %v", name, err, c.want)
		}
	}
	remote := r.Remote(own)
	if remote.Take(""); remote.Send(uplinkOf(text(own)[1], 2191)) != nil || remote.next != nil {
		t.Error("a block with no header could join another's message")
	}
	garbled := uplinkOf(request(own)[0], 2191)
	garbled.Burst.Bits[3] ^= 1
	if err := remote.Send(garbled); !errors.Is(err, ErrGarbled) {
		t.Errorf("garbled bits: %v", err)
	}
	var err error
	for end := r.Now() + 15*time.Second; err == nil && r.Now() < end; r.Step() {
		err = remote.Send(uplinkOf(request(own)[0], 2191))
	}
	if !errors.Is(err, ErrFlooding) {
		t.Errorf("a request in every slot: %v", err)
	}
}

func TestSpeechCannotBeSlippedIntoAnothersTurn(t *testing.T) {
	r := newRoom(t, "classroom", scenario.Roster{Open: 2}, Options{Seed: 1})
	talker := r.join(r.provisionOf("trainee-1"))
	r.run(8 * time.Second)
	talker.do(t, scenario.Step{Do: "press"})
	r.run(3 * time.Second)
	if talker.Radio().State().Activity != mobile.Talking {
		t.Fatal("nobody talks")
	}
	at := r.State().Exchange.Calls[0].Channels[0]
	intruder := r.Remote(r.provisionOf("trainee-2").Spec.Party.Address)
	for range 2 {
		_ = intruder.Send(uplinkOf(burst.Burst{Kind: burst.VoiceSync}, at.Channel))
		if inTheCall := station.Up(at.Channel).SlotAt(r.Now()) == at.Slot; inTheCall == (intruder.next != nil) {
			t.Errorf("in the call's slot: %v; passed: %v", inTheCall, intruder.next != nil)
		}
		r.step()
	}
}

func TestManyMessagesInARowAreNoFlood(t *testing.T) {
	r := newRoom(t, "classroom", scenario.Roster{Open: 1}, Options{Seed: 1})
	l := r.join(r.provisionOf("trainee-1"))
	r.run(8 * time.Second)
	for range 60 {
		if err := l.Radio().SendText(dial.Party{Address: r.Scenario.Terminals[0].Party.Address}, "一二三四五六七八九十一二三四五六七八九十一二三"); err != nil {
			t.Fatal(err)
		}
	}
	if r.run(2 * time.Minute); r.State().Exchange.Messages != 60 {
		t.Errorf("%d messages of 60", r.State().Exchange.Messages)
	}
}

// sendAnything has a seat send well-formed requests that no radio would, between a real one's.
func sendAnything(t *testing.T, seed uint64) {
	r := newRoom(t, "classroom", scenario.Roster{Open: 2}, Options{Seed: seed, Charts: true})
	rogue, honest := r.join(r.provisionOf("trainee-1")), r.join(r.provisionOf("trainee-2"))
	r.run(8 * time.Second)
	r.laptops = r.laptops[1:]
	random, own := rand.New(rand.NewPCG(seed, 0)), rogue.remote.Address
	parties := []numbering.Address{0, own, honest.remote.Address, r.Scenario.Groups[0].Party.Address, r.Scenario.Terminals[0].Party.Address, service.PSTN, service.IP, service.Programmer, Everyone}
	for range 150 {
		p := pdu.Parties{Src: own, Dst: parties[random.IntN(len(parties))]}
		bursts := []burst.Burst{service.CSBK(pdu.CRand, &pdu.Request{
			Service: pdu.Service(random.IntN(16)), Options: uint8(random.IntN(128) >> random.IntN(7)), Appended: uint8(random.IntN(4)), Flag: random.IntN(2) == 0, Parties: p,
		})}
		if random.IntN(2) == 0 {
			data := make([]byte, random.IntN(service.MaxMessageBytes+1))
			for i := range data {
				data[i] = byte(random.Uint32())
			}
			m := service.NewBinary(p, data)
			m.Format = []string{service.Binary, service.Addresses, service.IPAddress, "nmea", "bcd", "utf16"}[random.IntN(6)]
			bursts = append(bursts, burst.NewIdle(), burst.NewIdle(), burst.NewIdle())
			bursts = append(bursts, m.Bursts(pdu.CUDTHU)...)
		}
		channel := numbering.Channel(2191)
		if calls := r.State().Exchange.Calls; len(calls) > 0 && len(calls[0].Channels) > 0 && random.IntN(2) == 0 {
			channel = calls[0].Channels[0].Channel
		}
		rogue.remote.Take("")
		for _, b := range bursts {
			_ = rogue.remote.Send(uplinkOf(b, channel))
			r.run(burst.FrameTime)
		}
		r.run(time.Duration(random.IntN(9)) * burst.SlotTime)
	}
	r.run(time.Minute)
	honest.Radio().HangUp() // a duplex call lasts, however silent its caller
	before := r.State().Exchange.Messages
	honest.do(t, scenario.Step{Do: "message", To: "dispatcher", Text: "still here"})
	if r.run(20 * time.Second); r.State().Exchange.Messages != before+1 {
		t.Errorf("seed %d: the other trainee's message did not go: %v", seed, honest.Radio().State().Activity)
	}
}

func FuzzRemoteRadio(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed)
	}
	f.Add(uint64(489))
	f.Fuzz(sendAnything)
}
