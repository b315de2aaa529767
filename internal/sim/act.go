package sim

import (
	"cmp"
	"slices"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	anyParty = scenario.IsRadio | scenario.IsTerminal | scenario.IsGroup | scenario.IsRelay
	anyName  = anyParty | scenario.IsSite | scenario.IsNetwork

	// interruptTime is how long a dispatcher speaks after interrupting, unless the step says.
	interruptTime = 3 * time.Second
	// A jammer is a handheld, close to the site.
	jammerKm = 0.2
	// satelliteTime is how long a step's BeiDou message takes.
	satelliteTime = 2 * time.Second
)

// action is a checked step, with its names looked up.
type action struct {
	*scenario.Step
	to, group dial.Party
}

// Do carries an action out now. It fails only for a wrong step: what the network refuses is an event.
func (s *Sim) Do(step scenario.Step) error {
	if err := s.Scenario.Check(&step); err != nil {
		return err
	} else if !step.IsAction() {
		return fault.New(scenario.ErrScenario, "only a scenario can wait")
	} else if s.guest != nil && step.Who != s.guest.radio.spec.Name {
		return errInstructors
	}
	return s.do(&step)
}

func (s *Sim) do(step *scenario.Step) error {
	if sc := s.Scenario; sc.Console != "" && (sc.IsTrainee(step.Who) || sc.IsTrainee(step.To)) {
		return s.doForEachTrainee(step)
	}
	who, _ := s.Scenario.Find(step.Who, anyName)
	a := action{Step: step, to: s.party(step.To, who), group: s.party(step.Group, who)}
	if who.Class == scenario.IsRadio && s.radios[who.Index].remote != nil && !step.IsFate() {
		return inOtherHands(who.Name)
	} else if step.Do == "beidou" {
		s.timers.add(s.now+satelliteTime, func() { s.Relayed(who.Party.Address, a.to.Address, a.Text, false) })
		return nil
	}
	switch who.Class {
	case scenario.IsRadio:
		return s.actAsRadio(s.radios[who.Index], a)
	case scenario.IsTerminal:
		return s.actAsTerminal(s.terminals[who.Index], a)
	case scenario.IsSite:
		s.actOnSite(s.sites[who.Index], a)
	case scenario.IsRelay:
		s.actAsRelay(s.relays[who.Index], a)
	default:
		return s.actAsNetwork(a)
	}
	return nil
}

func (s *Sim) actAsNetwork(a action) error {
	switch a.Do {
	case "program":
		return s.program(a)
	case "next-stage":
		s.drill.stage++
	default:
		s.centre.attacks[a.to.Address] = map[string]string{"forge-challenge": scenario.Forge, "replay-challenge": scenario.Replay}[a.Do]
	}
	return nil
}

func (s *Sim) party(nameOrNumber string, user scenario.Entity) (party dial.Party) {
	if nameOrNumber != "" {
		party, _ = s.Scenario.Party(nameOrNumber, anyParty, user.Party.Address)
	}
	return party
}

func isSet(flag *bool) bool { return flag != nil && *flag }

func (a action) setup() service.Setup {
	setup := service.Setup{Hook: a.Ring, CallOptions: pdu.CallOptions{Emergency: isSet(a.Emergency), Broadcast: isSet(a.Broadcast), Priority: uint8(a.Priority)}}
	if a.Duplex {
		setup.Mode = service.Duplex
	}
	return setup
}

// handset is what radios and wired terminals can both do.
type handset interface {
	Call(dial.Party, service.Setup)
	SendText(dial.Party, string) error
	SendStatus(dial.Party, int) error
	Answer()
	HangUp()
	Press()
	Release()
}

func (s *Sim) actAsUser(h handset, v *voice, a action) error {
	switch a.Do {
	case "call":
		h.Call(a.to, a.setup())
	case "answer":
		h.Answer()
	case "hang-up":
		h.HangUp()
	case "press":
		v.hold()
		h.Press()
	case "release":
		h.Release()
	case "talk":
		h.Press()
		v.talk(h, a.Seconds)
	case "say":
		h.Press()
		v.say(h, pdu.Codec2, func(sealed bool) []link.VoiceFrames {
			words := clip(a.Speech, sealed)
			return slices.Repeat(words, 1+int(a.Seconds/burst.FrameTime)/len(words))
		})
	case "message":
		return h.SendText(a.to, a.Text)
	case "status":
		return h.SendStatus(a.to, *a.Value)
	}
	return nil
}

func (s *Sim) actOnBody(b *body, a action) {
	switch a.Do {
	case "move":
		s.travel(b, point(*a.Place), a.Seconds)
	case "lose-fix", "find-fix":
		b.fixed = a.Do == "find-fix"
		s.place(b, b.at)
	}
}

func (s *Sim) actAsRadio(r *radio, a action) error {
	switch a.Do {
	case "switch-on":
		r.SwitchOn()
	case "switch-off":
		r.SwitchOff()
	case "cut-power":
		if r.CutPower(); r.remote != nil {
			r.remote.powerCuts++
		}
	case "dial":
		return r.Dial(a.Keys, []byte(a.Text))
	case "data":
		setup := a.setup()
		setup.Mode = service.Packet
		return r.SendData(a.to, setup, []byte(a.Text))
	case "position":
		r.SendPosition(a.to)
	case "emergency":
		r.Emergency()
	case "include":
		r.Include(a.to, false)
	case "select":
		r.Select(a.group.Address)
	case "direct", "trunked":
		r.SetDirect(a.Channel)
	default:
		s.actOnBody(&r.body, a)
		return s.actAsUser(r.Mobile, r.voice, a)
	}
	return nil
}

func (s *Sim) actAsTerminal(t *terminal, a action) error {
	target, radio := exchange.Target{Address: a.to.Address, Group: a.to.Group, Channel: a.Channel}, a.to.Address
	switch a.Do {
	case "monitor":
		t.Monitor(target)
	case "stop-monitoring":
		t.StopMonitoring()
	case "interrupt":
		t.Interrupt(target)
		t.voice.talk(t.Terminal, cmp.Or(a.Seconds, interruptTime))
	case "force-release":
		t.ForceRelease(target)
	case "ambient":
		t.Ambient(radio)
	case "stun", "revive", "kill":
		t.Order(service.Order(a.Do), radio)
	case "regroup", "ungroup":
		t.Regroup(radio, a.group.Address, a.Do == "regroup")
	case "locate":
		t.Locate(radio)
	case "check":
		t.Check(radio)
	default:
		s.manage(t, a)
		return s.actAsUser(t.Terminal, t.voice, a)
	}
	return nil
}

func (s *Sim) manage(t *terminal, a action) {
	switch address := a.to.Address; a.Do {
	case "enrol":
		account := exchange.Account{Rights: exchange.RadioRights}
		if i := slices.IndexFunc(s.radios, func(r *radio) bool { return r.Address == address }); i >= 0 {
			account = s.radios[i].account
		}
		t.Enrol(address, account)
	case "suspend":
		t.Suspend(address)
	case "set-rights":
		allowed, _ := scenario.ReadRights("allow", a.Allow)
		denied, _ := scenario.ReadRights("deny", a.Deny)
		t.SetRights(address, allowed, denied)
	case "configure":
		t.Configure(func(settings *exchange.Settings) { scenario.Configure(settings, a.Setting, *a.Value) })
	case "block", "unblock":
		t.Block(s.Scenario.LAIs([]string{a.Site})[0], a.Channel, a.Do == "block")
	case "report":
		t.Report()
	}
}

func (s *Sim) actOnSite(b *baseStation, a action) {
	switch a.Do {
	case "switch-on", "switch-off":
		b.SetPower(a.Do == "switch-on")
	case "cut-link", "mend-link":
		b.cut = a.Do == "cut-link"
		b.Cut(b.cut)
	case "jam", "unjam":
		s.medium.Jammers = slices.DeleteFunc(s.medium.Jammers, func(j *medium.Jammer) bool {
			return slices.Contains(b.jammers, j) && (a.Channel == 0 || j.Channel == a.Channel)
		})
		b.jammers = slices.DeleteFunc(b.jammers, func(j *medium.Jammer) bool { return !slices.Contains(s.medium.Jammers, j) })
		if a.Do == "jam" {
			antenna := medium.Antenna{Masts: []medium.Point{{X: b.at.X + jammerKm, Y: b.at.Y}}}
			for _, f := range []station.Frequency{station.Up(a.Channel), station.Down(a.Channel)} {
				jammer := &medium.Jammer{Frequency: f, Antenna: antenna, PowerDBm: radioDBm}
				b.jammers, s.medium.Jammers = append(b.jammers, jammer), append(s.medium.Jammers, jammer)
			}
		}
	case "lose-mast", "mend-mast":
		b.lostMast = *cmp.Or(a.Value, new(0))
		s.place(&b.body, b.at)
	default:
		s.actOnBody(&b.body, a)
	}
}

func (s *Sim) actAsRelay(n *node, a action) {
	switch a.Do {
	case "switch-on", "switch-off":
		n.SetPower(a.Do == "switch-on")
	case "position":
		n.SendPosition(a.to)
	default:
		s.actOnBody(&n.body, a)
	}
}
