package sim

import (
	"slices"
	"time"

	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/service"
)

// lowPowerDBm is a handheld's other power level.
const lowPowerDBm = 30

// epoch dates the start of a run that must repeat exactly.
var epoch = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// Everyone is the all-call that reaches every radio.
var Everyone = func() numbering.Address {
	code, _ := service.Profile.AllCalls.Code("ALL_NETWORK")
	return numbering.Address(code)
}()

// firstPlug returns what a radio has been programmed with before the run.
func (s *Sim) firstPlug(spec *scenario.Radio, channels []numbering.Channel) otap.Plug {
	sc := s.Scenario
	plug := otap.Plug{
		Channels: channels, Home: otap.Home{Ministry: uint16(sc.Network.Ministry)},
		Emergency: otap.EmergencyKey{Current: true, Group: true, Call: spec.EmergencyCall, Alarm: spec.EmergencyAlarm},
	}
	add := func(role otap.Role, names ...string) {
		for _, name := range names {
			found, err := sc.Find(name, scenario.IsGroup)
			if err != nil {
				continue // the radio has no selected group
			}
			g := otap.Contact{Address: found.Party.Address, Alias: sc.Groups[found.Index].Label(), Attributes: otap.Attributes{Role: role}}
			if i := slices.IndexFunc(plug.Groups, func(old otap.Contact) bool { return old.Address == g.Address }); i >= 0 {
				plug.Groups[i] = g
			} else {
				plug.Groups = append(plug.Groups, g)
			}
		}
	}
	add(otap.Participant, spec.Group)
	add(otap.Participant, spec.MaySelect...)
	add(otap.Response, spec.Hears...)
	add(otap.Background, spec.Background...)
	return plug
}

// Programming says what to write or read over the air.
type Programming struct {
	// Radios are names. With a Group in their place, it is every radio that hears that (GA/T 1366 annex D).
	Radios []string
	Group  numbering.Address
	// Sheet is nil to read all that the air can.
	Sheet            codeplug.Sheet
	ReadBack, Reboot bool
	Notice           string
}

// radioAtHand is radioNamed for what cannot be done to a radio on another computer.
func (s *Sim) radioAtHand(name string) (*radio, error) {
	r, err := s.radioNamed(name)
	if err == nil && (r.remote != nil || s.guest != nil && r != s.guest.radio) {
		return nil, inOtherHands(name)
	}
	return r, err
}

func (s *Sim) radioNamed(name string) (*radio, error) {
	found, err := s.Scenario.Find(name, scenario.IsRadio)
	if err != nil {
		return nil, err
	}
	return s.radios[found.Index], nil
}

// Program starts programming over the air. The campaign belongs to the run's goroutine.
func (s *Sim) Program(p Programming) (*exchange.Campaign, error) {
	if s.guest != nil {
		return nil, errInstructors
	}
	a := exchange.Assignment{Group: p.Group, Parts: otap.Parts(), ReadBack: p.ReadBack, Reboot: p.Reboot, Notice: p.Notice, At: epoch.Add(s.now)}
	if s.Endless {
		a.At = time.Now()
	}
	if p.Sheet != nil {
		settings, err := p.Sheet.Over(codeplug.Settings{})
		if a.Plug, a.Parts = &settings.Plug, p.Sheet.Parts(); err != nil {
			return nil, err
		} else if len(a.Parts) == 0 {
			return nil, fault.New(codeplug.ErrSettings, "none of these settings can be sent over the air")
		}
	}
	for _, name := range p.Radios {
		r, err := s.radioNamed(name)
		if err != nil {
			return nil, err
		}
		a.Radios = append(a.Radios, r.Address)
	}
	for _, r := range s.radios {
		if p.Group != 0 && r.Listens(p.Group) && r.spec.Impostor == "" {
			a.Radios = append(a.Radios, r.Address)
		}
	}
	if slices.Sort(a.Radios); len(a.Radios) == 0 {
		return nil, fault.New(codeplug.ErrSettings, "no radio hears %s", s.Name(p.Group, true))
	}
	a.Radios = slices.Compact(a.Radios)
	return s.exchanges[0].Program(a)
}

// ReadByCable returns all of a radio's settings. GA/T 1366 7.1 gives the cable no protocol, so nothing is sent.
func (s *Sim) ReadByCable(name string) (codeplug.Settings, error) {
	r, err := s.radioAtHand(name)
	if err != nil {
		return codeplug.Settings{}, err
	}
	return codeplug.Settings{Plug: *r.State().Plug, Cable: codeplug.Cable{
		Number: r.spec.Party.Number, Alias: r.Alias, Authentication: r.Module != nil, Encrypt: r.Encrypt, AirEncryption: r.AirEncryption,
		LowPower: r.PowerDBm < radioDBm, Handover: !r.Stays, SharePosition: r.SharePosition, Priority: r.Priority, TalkLimit: r.TalkLimit,
	}}, nil
}

// WriteByCable writes all of a sheet to a radio, or none of it. A running radio starts again.
func (s *Sim) WriteByCable(name string, sheet codeplug.Sheet) error {
	old, err := s.ReadByCable(name)
	if err != nil {
		return err
	}
	r, _ := s.radioNamed(name)
	next, err := sheet.Over(old)
	switch {
	case err != nil:
		return err
	case s.guest != nil:
		return errInstructors
	case next.Number != old.Number:
		return fault.New(codeplug.ErrSettings, "these settings are for the radio %s, not for %s; leave LOCAL_ID out", next.Number, old.Number)
	case next.Encrypt && r.Cipher == nil:
		return fault.New(codeplug.ErrSettings, "the radio %s has no end-to-end key", old.Number)
	}
	if r.Module = nil; next.Authentication {
		r.Module = r.module
	}
	if r.PowerDBm = radioDBm; next.LowPower {
		r.PowerDBm = lowPowerDBm
	}
	r.Alias, r.Encrypt, r.AirEncryption, r.Stays = next.Alias, next.Encrypt, next.AirEncryption, !next.Handover
	r.SharePosition, r.Priority, r.TalkLimit = next.SharePosition, next.Priority, next.TalkLimit
	r.Restart(next.Plug)
	s.exchanges[0].Provision(r.Address, &next.Plug)
	return nil
}

// program is the step of that name.
func (s *Sim) program(a action) error {
	p := Programming{ReadBack: true}
	if p.Sheet, _ = codeplug.Parse(a.Text); a.to.Group { // the step has been checked
		p.Group = a.to.Address
	} else {
		p.Radios = []string{s.Name(a.to.Address, false)}
	}
	_, err := s.Program(p)
	return err
}
