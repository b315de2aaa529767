package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/stack/pdt/relay"
	"pdtdesk/internal/stack/pdt/service"
)

const (
	// The channels of YJ/T 43.1 7.2.
	firstChannel, lastChannel = 1927, 2225
	maxCarriers, maxMasts     = 16, 32
	// firstLAI and firstColour are the first site's, unless it has its own.
	firstLAI, firstColour = 0x412, 5
	// Functions is the number of rows in YJ/T 43.1 table 1.
	Functions = 39
)

func between[T cmp.Ordered](key string, value, low, high T) error {
	if value < low || value > high {
		return fault.New(ErrScenario, "%s runs from %v to %v, and cannot be %v", key, low, high, value)
	}
	return nil
}

func ranged[T cmp.Ordered](o *origin, key string, value, low, high T) error {
	return o.blame(key, between(key, value, low, high))
}

func checkChannel(channel numbering.Channel) error {
	return between("channel", channel, firstChannel, lastChannel)
}

func checkPlace(places ...Place) error {
	for _, p := range places {
		if err := between("place", max(math.Abs(p[0]), math.Abs(p[1])), 0, maxKm); err != nil {
			return err
		}
	}
	return nil
}

// checker holds what must be unique.
type checker struct {
	*Scenario
	owners map[dial.Party]string
}

func (s *Scenario) check() error {
	s.names = map[string]Entity{TheNetwork: {Class: IsNetwork, Name: TheNetwork}}
	c := checker{s, map[dial.Party]string{}}
	for _, stage := range []func() error{
		c.checkSizes, c.checkNetwork, c.listNumbers, each(&s.Sites, c.checkSite), each(&s.Groups, c.checkGroup), c.expandFleets, c.CheckAir,
		each(&s.Radios, c.numberRadio), each(&s.Terminals, c.checkTerminal), each(&s.Relays, c.checkRelay), each(&s.Radios, c.checkRadio), c.checkOperator,
		each(&s.Steps, func(_ int, step *Step) error { return s.Check(step) }), c.checkTrainee, each(&s.Tasks, c.checkTask),
	} {
		if err := stage(); err != nil {
			return err
		}
	}
	return nil
}

func each[T any](list *[]T, check func(int, *T) error) func() error {
	return func() error {
		for i := range *list {
			if err := check(i, &(*list)[i]); err != nil {
				return err
			}
		}
		return nil
	}
}

func (c checker) checkSizes() error {
	radios := 0
	for _, r := range c.Radios {
		radios += max(r.Count, 1)
	}
	if radios+len(c.Sites)+len(c.Relays) == 0 {
		return fault.New(ErrScenario, "it has no sites, radios or relays")
	}
	for _, function := range c.Functions {
		if err := ranged(&c.origin, "functions", function, 1, Functions); err != nil {
			return err
		}
	}
	most := func(key string, count, limit int) error {
		if count > limit {
			return c.blame(key, fault.New(ErrScenario, "there are %d %s; the limit is %d", count, key, limit))
		}
		return nil
	}
	return cmp.Or(most("sites", len(c.Sites), MaxSites), most("groups", len(c.Groups), MaxGroups), most("radios", radios, MaxRadios),
		most("terminals", len(c.Terminals), MaxTerminals), most("relays", len(c.Relays), relay.MaxNodes), most("steps", len(c.Steps), MaxSteps),
		most("tasks", len(c.Tasks), MaxTasks))
}

// Settings lists the keys of the network that a dispatcher can configure.
func Settings() []string {
	return []string{"hang_time", "talk_limit", "call_limit", "ring_time", "queue_time", "heartbeat", "queue_length"}
}

// Configure sets one of Settings, in seconds or as a count.
func Configure(s *exchange.Settings, setting string, value int) {
	times := [...]*time.Duration{&s.HangTime, &s.TalkLimit, &s.CallLimit, &s.RingTime, &s.QueueTime, &s.Heartbeat}
	if i := slices.Index(Settings(), setting); i < len(times) {
		*times[i] = time.Duration(value) * time.Second
	} else {
		s.QueueLength = value
	}
}

func checkSetting(setting string, value float64) error {
	limits := map[string][2]float64{"heartbeat": {5, MaxTime.Seconds()}, "queue_length": {0, 1000}}
	limit := cmp.Or(limits[setting], [2]float64{1, 3600})
	return between(setting, value, limit[0], limit[1])
}

func (c checker) checkNetwork() error {
	n, t := &c.Network, &c.Traffic
	for i, value := range []float64{
		n.HangTime.Seconds(), n.TalkLimit.Seconds(), n.CallLimit.Seconds(), n.RingTime.Seconds(), n.QueueTime.Seconds(), n.Heartbeat.Seconds(), float64(n.QueueLength),
	} {
		if err := checkSetting(Settings()[i], value); err != nil {
			return n.blame(Settings()[i], err)
		}
	}
	if n.AirEncryption && !n.Authentication {
		return n.blame("air_encryption", fault.New(ErrScenario, "air_encryption needs authentication, which delivers its key"))
	}
	if len(c.Relays) > 0 {
		if err := ranged(&n.origin, "access_channel", n.AccessChannel, firstChannel, lastChannel); err != nil {
			return err
		}
	}
	const firstPrefix, lastPrefix, mostPerHour = 328, 806, 600
	return cmp.Or(
		n.blame("air", oneOf("air", &n.Air, BurstAir, IQAir)), ranged(&n.origin, "loss", n.Loss, 0, MaxLoss),
		ranged(&n.origin, "origin", n.Origin[0], -75, 75), ranged(&n.origin, "origin", n.Origin[1], -145, 145),
		ranged(&n.origin, "province", cmp.Or(n.Province, firstPrefix), firstPrefix, lastPrefix),
		ranged(&n.origin, "ministry", cmp.Or(n.Ministry, firstPrefix), firstPrefix, lastPrefix),
		ranged(&t.origin, "group_calls", t.GroupCalls, 0, mostPerHour), ranged(&t.origin, "individual_calls", t.IndividualCalls, 0, mostPerHour),
		ranged(&t.origin, "messages", t.Messages, 0, mostPerHour), ranged(&t.origin, "drives", t.Drives, 0, mostPerHour))
}

func (c checker) checkSite(i int, s *Site) error {
	s.LAI, s.Colour = cmp.Or(s.LAI, firstLAI+i), cmp.Or(s.Colour, 1+(firstColour-1+i)%15)
	if slices.ContainsFunc(c.Sites[:i], func(other Site) bool { return other.LAI == s.LAI }) {
		return s.blame("lai", fault.New(ErrScenario, "another site has the LAI %#x", s.LAI))
	}
	if len(s.Channels) == 0 || len(s.Channels) > maxCarriers {
		return s.blame("channels", fault.New(ErrScenario, "a site needs 1 to %d channels, such as channels = [2191, 2203]", maxCarriers))
	}
	for k, channel := range s.Channels {
		if err := checkChannel(channel); err != nil {
			return s.blame("channels", err)
		} else if slices.Contains(s.Channels[:k], channel) {
			return s.blame("channels", fault.New(ErrScenario, "the channel %d is used twice", channel))
		}
	}
	for _, t := range s.Transmitters {
		if err := cmp.Or(t.blame("channel", s.checkOwn(t.Channel)), ranged(&t.origin, "ebn0", t.EbN0, 0, 40),
			ranged(&t.origin, "error_hz", t.ErrorHz, -3000, 3000), ranged(&t.origin, "deviation_hz", t.DeviationHz, 1000, 3000)); err != nil {
			return err
		}
	}
	if err := s.blame("kind", oneOf("kind", &s.Kind, Fixed, Simulcast, Transportable)); err != nil {
		return err
	} else if (s.Kind == Simulcast) != (len(s.Masts) > 0) {
		return s.blame("masts", fault.New(ErrScenario, "masts and kind = \"simulcast\" go together"))
	}
	return cmp.Or(
		s.blame("name", c.define(Entity{Class: IsSite, Index: i, Name: s.Name}, s.Alias)), ranged(&s.origin, "masts", len(s.Masts), 0, maxMasts),
		ranged(&s.origin, "lai", s.LAI, 1, 0xFFF), ranged(&s.origin, "colour", s.Colour, 1, 15),
		s.blame("place", checkPlace(s.Place)), s.blame("masts", checkPlace(s.Masts...)))
}

func (s *Site) checkOwn(channel numbering.Channel) error {
	if !slices.Contains(s.Channels, channel) {
		return fault.New(ErrScenario, "the site %q has the channels %v, and not %d", s.Name, s.Channels, channel)
	}
	return nil
}

// number reads something's own number, and claims it.
func (c checker) number(name, number string, party *dial.Party, shared bool, kinds ...dial.Kind) (err error) {
	if *party, err = c.readNumber(c.Home(0), number); err != nil {
		return err
	} else if !slices.Contains(kinds, party.Kind) {
		return fault.New(ErrScenario, "%s is a number of the kind %s, but %q needs one of the kinds %v", number, party.Kind, name, kinds)
	}
	if owner, taken := c.owners[*party]; taken && !shared {
		return fault.New(ErrScenario, "%s is already the number of %q", number, owner)
	} else if !shared {
		c.owners[*party] = name
	}
	return nil
}

// listNumbers puts the groups that have no formula into a profile.
func (c checker) listNumbers() error {
	text := "[numbers]\n"
	c.numbers = service.Profile
	for _, g := range c.Groups {
		if g.Address == 0 {
			continue
		}
		party, err := dial.ParseParty(service.Profile, dial.Home{}, g.Number)
		if err != nil {
			return g.blame("number", err)
		} else if party.Address != 0 {
			return g.blame("address", fault.New(ErrScenario, "the number %s has the address %d by formula", party.Number, party.Address))
		}
		text += fmt.Sprintf("%q = %d\n", party.Number, g.Address)
		if c.numbers, err = profile.Parse(text); err != nil {
			return g.blame("address", err)
		}
	}
	return nil
}

func (c checker) checkGroup(i int, g *Group) error {
	return cmp.Or(
		g.blame("number", c.number(g.Name, g.Number, &g.Party, false, dial.Group, dial.AllCall)),
		g.blame("name", c.define(Entity{IsGroup, i, g.Name, g.Party}, g.Alias)), g.blame("sites", c.findAll(IsSite, g.Sites...)))
}

// expandFleets turns each count into so many radios, with the next addresses, spread over a disc.
func (c checker) expandFleets() error {
	var radios []Radio
	for _, r := range c.Radios {
		first, err := c.readNumber(dial.Home{}, r.Number)
		if err := cmp.Or(r.blame("number", err), ranged(&r.origin, "count", r.Count, 0, MaxRadios), ranged(&r.origin, "spread", r.Spread, 0, maxKm)); err != nil {
			return err
		}
		if r.Count == 0 {
			radios = append(radios, r)
		}
		for i := range r.Count {
			one := r.member(i)
			one.Number = service.Profile.Label(first.Address+numbering.Address(i), first.Group)
			radios = append(radios, one)
		}
	}
	c.Radios = radios
	return nil
}

// member names and places one radio of a fleet.
func (r *Radio) member(i int) Radio {
	const goldenAngle = 2.399963
	one, radius := *r, r.Spread*math.Sqrt((float64(i)+0.5)/float64(r.Count))
	one.Name = fmt.Sprintf("%s-%d", r.Name, i+1)
	one.Place = Place{r.Place[0] + radius*math.Cos(goldenAngle*float64(i)), r.Place[1] + radius*math.Sin(goldenAngle*float64(i))}
	return one
}

// CheckAir refuses a network too large for its depth of air.
func (s *Scenario) CheckAir() error {
	if s.Network.Air == IQAir && len(s.Radios) > MaxIQRadios {
		return s.Network.blame("air", fault.New(ErrScenario, "the air \"iq\" takes at most %d radios, not %d", MaxIQRadios, len(s.Radios)))
	}
	return nil
}

// ReadRights returns the rights with some names.
func ReadRights(key string, names []string) (rights exchange.Rights, err error) {
	for _, name := range names {
		if err := oneOf(key, &name, exchange.RightNames()...); err != nil {
			return 0, err
		}
		rights |= 1 << slices.Index(exchange.RightNames(), name)
	}
	return rights, nil
}

func (c checker) checkUser(o *origin, u *User, e Entity, rights exchange.Rights) error {
	allowed, allowErr := ReadRights("allow", u.Allow)
	denied, denyErr := ReadRights("deny", u.Deny)
	if u.Rights = (rights | allowed) &^ denied; u.Encrypt && u.Key == "" {
		return o.blame("encrypt", fault.New(ErrScenario, "encrypt needs a key"))
	}
	if u.Card < 0 || u.Card > int(beidou.MaxCard) {
		return o.blame("card", fault.New(ErrScenario, "a BeiDou card runs from 1 to %d", int(beidou.MaxCard)))
	}
	return cmp.Or(o.blame("name", c.define(e, u.Alias)), o.blame("allow", allowErr), o.blame("deny", denyErr), o.blame("hears", c.findAll(IsGroup, u.Hears...)))
}

func (c checker) numberRadio(i int, r *Radio) error {
	if r.Impostor != "" {
		if err := oneOf("impostor", &r.Impostor, Forge, Replay); err != nil {
			return r.blame("impostor", err)
		}
	}
	if err := c.number(r.Name, r.Number, &r.Party, r.Impostor != "", dial.Individual); err != nil {
		return r.blame("number", err)
	}
	return c.checkUser(&r.origin, &r.User, Entity{IsRadio, i, r.Name, r.Party}, exchange.RadioRights)
}

func (c checker) checkRadio(_ int, r *Radio) error {
	for _, shortcut := range r.Shortcuts {
		if _, err := c.Party(shortcut, parties, r.Party.Address); err != nil {
			return r.blame("shortcuts", err)
		}
	}
	var groupErr, emergencyErr error
	if r.Group != "" {
		groupErr = c.findAll(IsGroup, r.Group)
	}
	if r.EmergencyTo != "" {
		_, emergencyErr = c.Party(r.EmergencyTo, parties, r.Party.Address)
	}
	return cmp.Or(
		r.blame("group", groupErr), r.blame("emergency_to", emergencyErr), r.blame("place", checkPlace(r.Place)),
		r.blame("background", c.findAll(IsGroup, r.Background...)), ranged(&r.origin, "battery", r.Battery, 0, 1),
		r.blame("may_select", c.findAll(IsGroup, r.MaySelect...)), r.blame("sites", c.findAll(IsSite, r.Sites...)),
		ranged(&r.origin, "priority", r.Priority, 1, service.PreEmptive), ranged(&r.origin, "shortcuts", len(r.Shortcuts), 0, 9),
		r.blame("talk_limit", checkSetting("talk_limit", r.TalkLimit.Seconds())), r.blame("direct", checkChannel(cmp.Or(r.Direct, firstChannel))))
}

func (c checker) checkOperator() error {
	if c.Operator == "" {
		return nil
	}
	radio, err := c.Find(c.Operator, IsRadio)
	c.Operator = radio.Name
	return c.blame("operator", err)
}

func (c checker) checkTerminal(i int, t *Terminal) error {
	if err := c.number(t.Name, t.Number, &t.Party, false, dial.Dispatcher, dial.Service, dial.Line, dial.PSTN, dial.PABX, dial.IP); err != nil {
		return t.blame("number", err)
	}
	if t.Speech != "" {
		if err := oneOf("speech", &t.Speech, vocoder.Clips()...); err != nil {
			return t.blame("speech", err)
		}
	}
	rights := exchange.RadioRights
	if t.Party.Kind == dial.Dispatcher {
		rights = exchange.DispatcherRights
	}
	return c.checkUser(&t.origin, &t.User, Entity{IsTerminal, i, t.Name, t.Party}, rights)
}

func (c checker) checkRelay(i int, r *Relay) error {
	if r.Channel == c.Network.AccessChannel || slices.ContainsFunc(c.Relays[:i], func(other Relay) bool { return other.Channel == r.Channel }) {
		return r.blame("channel", fault.New(ErrScenario, "the channel %d is used twice", r.Channel))
	}
	return cmp.Or(
		r.blame("number", c.number(r.Name, r.Number, &r.Party, false, dial.Individual)), r.blame("name", c.define(Entity{IsRelay, i, r.Name, r.Party}, r.Alias)),
		r.blame("channel", checkChannel(r.Channel)), r.blame("place", checkPlace(r.Place)))
}
