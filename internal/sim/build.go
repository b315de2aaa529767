package sim

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/relay"
	"pdtdesk/internal/stack/pdt/security"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/site"
)

const (
	// A site's receiver makes up for the 4 dB that a handheld's transmitter lacks.
	siteDBm, radioDBm, relayDBm = 40, 36, 40
	// A site announces so many of the nearest others, within reach.
	announcedSites, neighbourKm = 6, 40
)

type baseStation struct {
	*site.Site
	body
	spec    *scenario.Site
	cut     bool
	jammers []*medium.Jammer
}

type radio struct {
	*mobile.Mobile
	body
	spec    *scenario.Radio
	account exchange.Account
	// module is the security module, whether or not it is in use.
	module mobile.Module
	voice  *voice
	// remote is set for a seat, whose Mobile here stays off.
	remote *Remote
}

type terminal struct {
	*exchange.Terminal
	spec  *scenario.Terminal
	voice *voice
}

type node struct {
	*relay.Node
	body
	spec *scenario.Relay
}

func (s *Sim) build() {
	sc, depth := s.Scenario, medium.Bursts
	if sc.Network.Air == scenario.IQAir {
		depth = medium.IQ
	}
	s.medium = medium.New(depth, s.Seed)
	s.medium.Loss = sc.Network.Loss
	s.centre, s.channels = newCentre(s), siteChannels(sc)

	config := exchange.Config{
		Settings: sc.Network.Settings(), Province: sc.Network.Province, Ministry: sc.Network.Ministry, Emit: s.reporter(scenario.TheNetwork),
		Directory: &exchange.Directory{Accounts: map[numbering.Address]*exchange.Account{}, Groups: map[numbering.Address]exchange.Group{}},
	}
	config.Overhear = s.Overhear
	if sc.Network.Authentication {
		config.Centre = s.centre
	}
	if sc.Network.AirEncryption {
		config.AirKey = new(s.secret("air", 0))
	}
	for _, g := range sc.Groups {
		config.Directory.Groups[g.Party.Address] = exchange.Group{Sites: sc.LAIs(g.Sites), Closed: g.Closed}
		s.names[party{g.Party.Address, true}] = g.Name
	}
	s.exchanges, s.exchangeNames = []*exchange.Exchange{exchange.New(config)}, []string{scenario.TheNetwork}
	for i := range sc.Sites {
		s.addSite(&sc.Sites[i], config)
	}
	for i := range sc.Radios {
		s.addRadio(&sc.Radios[i])
	}
	for i := range sc.Terminals {
		s.addTerminal(&sc.Terminals[i])
	}
	for i := range sc.Relays {
		s.addRelay(i)
	}
}

func siteChannels(sc *scenario.Scenario) (channels []numbering.Channel) {
	for i := range sc.Sites {
		channels = append(channels, sc.Sites[i].Channels...)
	}
	slices.Sort(channels)
	return slices.Compact(channels)
}

// secret returns a key that the network was provisioned with.
func (s *Sim) secret(purpose string, radio numbering.Address) security.Key {
	return security.Derive(fmt.Sprint(purpose, " ", s.Seed, " ", radio))
}

func (s *Sim) neighbours(of *scenario.Site) (announced []pdu.AdjacentSite) {
	away := func(other scenario.Site) float64 { return point(of.Place).Distance(point(other.Place)) }
	others := slices.DeleteFunc(slices.Clone(s.Scenario.Sites), func(other scenario.Site) bool {
		return other.LAI == of.LAI || away(other) > neighbourKm && other.Kind != scenario.Transportable && of.Kind != scenario.Transportable
	})
	slices.SortStableFunc(others, func(a, b scenario.Site) int { return cmp.Compare(away(a), away(b)) })
	for _, other := range others[:min(len(others), announcedSites)] {
		announced = append(announced, pdu.AdjacentSite{System: numbering.NewSystemCode(numbering.Large, uint16(other.LAI)), Channel: other.Channels[0]})
	}
	return announced
}

func (s *Sim) addSite(spec *scenario.Site, network exchange.Config) {
	b := &baseStation{spec: spec}
	config := site.Config{
		LAI: uint16(spec.LAI), Colour: uint8(spec.Colour), Channels: spec.Channels, Neighbours: s.neighbours(spec),
		PowerDBm: siteDBm, PowerControl: s.Scenario.Network.PowerControl, AirKey: network.AirKey,
	}
	if s.charts != nil {
		config.Trace = func(r *link.Received) { s.charts.heard(spec.Name, r) }
	}
	b.Site = site.New(config)
	b.antenna = medium.Antenna{HeightDB: medium.MastDB, ReceiveDB: siteDBm - radioDBm}
	s.exchanges[0].Attach(b.Site)
	if spec.Kind == scenario.Transportable {
		if network.Emit = s.reporter(spec.Name); network.Centre != nil {
			network.Centre = newCentre(s)
		}
		local := exchange.New(network)
		local.AttachLocal(b.Site)
		s.exchanges, s.exchangeNames = append(s.exchanges, local), append(s.exchangeNames, spec.Name)
		b.fixed, b.setFix = true, b.SetPosition
	}
	b.SetPower(spec.On)
	b.otherMasts = spec.Masts
	s.place(&b.body, point(spec.Place))
	s.sites = append(s.sites, b)
	s.medium.Add(b.Site, &b.antenna)
}

func (s *Sim) cipherFor(u *scenario.User) *security.EndToEnd {
	if u.Key == "" {
		return nil
	}
	// A run repeats its IVs only where it repeats all that it says. What a user will do is not known.
	start := security.Derive(fmt.Sprint(s.Seed, s.Scenario.Digest, s.Scenario.Network.Loss, s.Scenario.Network.Air, u.Name))
	counter := binary.BigEndian.Uint64(start[:])
	if s.Endless {
		counter = rand.Uint64()
	}
	return security.NewEndToEnd(security.Derive(u.Key), u.Party.Address, counter)
}

// radioConfig lacks what only the radio's own computer can give it.
func radioConfig(sc *scenario.Scenario, spec *scenario.Radio, p *Provision) mobile.Config {
	return mobile.Config{
		Home: p.Home, Numbers: sc.Numbers(), Alias: spec.Alias, Selected: p.Selected, Plug: p.Plug, EmergencyDigits: p.EmergencyDigits,
		AirEncryption: spec.AirEncryption, Encrypt: spec.Encrypt,
		Priority: uint8(spec.Priority), Hook: spec.Ring, Duplex: spec.Duplex, Ambient: spec.Ambient, SharePosition: spec.SharePosition,
		TalkLimit: spec.TalkLimit, Heartbeat: sc.Network.Heartbeat, PowerDBm: radioDBm,
	}
}

func (s *Sim) provision(spec *scenario.Radio) *Provision {
	sc := s.Scenario
	p := &Provision{Home: sc.RadioHome(spec), Selected: sc.Addresses(spec.Group)[0], Plug: s.firstPlug(spec, s.channels)}
	if spec.EmergencyTo != "" {
		to, _ := sc.Party(spec.EmergencyTo, anyParty, spec.Party.Address)
		key := &p.Plug.Emergency
		key.Current, key.Address, key.Group, p.EmergencyDigits = false, to.Address, to.Group, to.Digits
	}
	return p
}

func (s *Sim) addRadio(spec *scenario.Radio) {
	sc, address := s.Scenario, spec.Party.Address
	config := radioConfig(sc, spec, s.provision(spec))
	config.Cipher, config.Random, config.Emit = s.cipherFor(&spec.User), s.newRandom(), s.reporter(spec.Name)
	module := s.centre.moduleFor(spec)
	if sc.Network.Authentication {
		config.Module = module
	}
	voice := s.newVoice(&spec.User)
	config.Audio = voice
	r := &radio{Mobile: mobile.New(config), spec: spec, voice: voice, module: module, account: exchange.Account{
		Rights: spec.Rights, Groups: config.Plug.Heard(), Allowed: append(sc.Addresses(spec.MaySelect...), config.Selected), Sites: sc.LAIs(spec.Sites),
	}}
	if spec.Impostor == "" {
		if s.names[party{address, false}] = spec.Name; spec.Enrolled {
			s.exchanges[0].Directory.Accounts[address] = new(r.account)
		}
	}
	r.SetDirect(spec.Direct)
	r.SetBattery(spec.Battery)
	if startUp := sc.Traffic.StartUp; spec.On && !spec.Seat {
		s.timers.add(time.Duration(s.random.Int64N(int64(startUp)+1)), r.SwitchOn)
	}
	r.fixed, r.setFix = spec.Fix, r.SetPosition
	s.place(&r.body, point(spec.Place))
	s.radios = append(s.radios, r)
	if spec.Seat {
		r.remote = s.addRemote(address, &r.body)
	} else {
		s.medium.Add(r.Mobile, &r.antenna)
	}
}

func (s *Sim) addTerminal(spec *scenario.Terminal) {
	if !service.IsGateway(spec.Party.Address) {
		s.names[party{spec.Party.Address, false}] = spec.Name
	}
	t := &terminal{spec: spec, voice: s.newVoice(&spec.User)}
	config := exchange.TerminalConfig{
		Party: spec.Party, Account: exchange.Account{Rights: spec.Rights, Groups: s.Scenario.Addresses(spec.Hears...)}, Alias: spec.Alias,
		AnswerAfter: spec.AnswerAfter, Cipher: s.cipherFor(&spec.User), Encrypt: spec.Encrypt, Audio: t.voice, Emit: s.reporter(spec.Name),
	}
	if spec.Echo {
		e := &echo{voice: t.voice, terminal: t, report: config.Emit}
		config.Audio, config.Emit = e, e.hear
	}
	t.Terminal, s.terminals = s.exchanges[0].AddTerminal(config), append(s.terminals, t)
}

func (s *Sim) addRelay(index int) {
	spec := &s.Scenario.Relays[index]
	config := relay.Config{
		Address: spec.Party.Address, Access: s.Scenario.Network.AccessChannel, Index: index, PowerDBm: relayDBm, Random: s.newRandom(), Emit: s.reporter(spec.Name),
	}
	for _, other := range s.Scenario.Relays {
		config.Channels = append(config.Channels, other.Channel)
	}
	n := &node{Node: relay.New(config), spec: spec}
	n.antenna = medium.Antenna{HeightDB: medium.PoleDB, ReceiveDB: relayDBm - radioDBm}
	n.SetPower(spec.On)
	n.fixed, n.setFix, s.names[party{spec.Party.Address, false}] = true, n.SetPosition, spec.Name
	s.place(&n.body, point(spec.Place))
	s.relays = append(s.relays, n)
	s.medium.Add(n.Node, &n.antenna)
}
