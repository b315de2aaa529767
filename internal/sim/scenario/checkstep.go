package scenario

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const anyone = placed | IsTerminal | IsNetwork

// Verbs returns the actions, in alphabetical order.
func Verbs() []string { return slices.Sorted(maps.Keys(verbs)) }

func asText[T ~string](words []T) (texts []string) {
	for _, word := range words {
		texts = append(texts, string(word))
	}
	return texts
}

// given lists the keys that a step sets.
func (step *Step) given() (keys []string) {
	for key, field := range fields(reflect.ValueOf(step).Elem()) {
		if !field.IsZero() {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// Check checks a step, which need not come from a file, and puts its words into their usual form.
func (s *Scenario) Check(step *Step) error {
	kinds := slices.DeleteFunc([]string{step.Do, step.Expect, step.Never}, func(word string) bool { return word == "" })
	if len(kinds) != 1 {
		return step.blame("", fault.New(ErrScenario, "a step needs exactly one of do, expect and never"))
	}
	v, err := step.verb()
	if err != nil {
		return err
	}
	if err := cmp.Or(step.checkKeys(kinds[0], v), s.checkWho(step, v)); err != nil {
		return err
	}
	for _, key := range step.given() {
		if err := s.checkValue(step, key, v); err != nil {
			return step.blame(key, err)
		}
	}
	return nil
}

func (step *Step) verb() (verb, error) {
	switch {
	case step.Do != "":
		err := step.blame("do", oneOf("do", &step.Do, Verbs()...))
		return verbs[step.Do], err
	case step.Expect != "":
		return verb{anyone, "", matchingKeys + " within", parties | IsRelay}, step.blame("expect", oneOf("expect", &step.Expect, asText(station.Kinds())...))
	default:
		return verb{anyone, "", matchingKeys + " seconds", parties | IsRelay}, step.blame("never", oneOf("never", &step.Never, asText(station.Kinds())...))
	}
}

func (step *Step) checkKeys(name string, v verb) error {
	given := step.given()
	for need := range strings.FieldsSeq(v.needs) {
		if !slices.ContainsFunc(strings.Split(need, "|"), func(key string) bool { return slices.Contains(given, key) }) {
			return step.blame("", fault.New(ErrScenario, "%s needs the key %s", name, strings.ReplaceAll(need, "|", " / ")))
		}
	}
	allowed := strings.Fields(strings.ReplaceAll(v.needs, "|", " ") + " " + v.takes + " " + timingKeys)
	for _, key := range given {
		if !slices.Contains(allowed, key) {
			return step.blame(key, fault.New(ErrScenario, "%s has no use for the key %s", name, key))
		}
	}
	return nil
}

func (s *Scenario) checkWho(step *Step, v verb) error {
	switch {
	case step.Who == "" && v.who == IsNetwork:
		step.Who = TheNetwork
	case step.Who == "" && step.Do == "":
		return nil
	case step.Who == "":
		return step.blame("", fault.New(ErrScenario, "%s needs the key %s", step.Do, "who"))
	}
	e, err := s.Find(step.Who, anyone)
	if err == nil && e.Class&v.who == 0 {
		_, err = s.Find(step.Who, v.who)
		err = fault.New(ErrScenario, "%s: %v", step.Do, err)
	}
	step.Who = e.Name
	return step.blame("who", err)
}

func (s *Scenario) checkValue(step *Step, key string, v verb) (err error) {
	who := s.names[nameKey(step.Who)]
	switch key {
	case "from":
		_, err = s.Party(step.From, v.to, who.Party.Address)
	case "to":
		_, err = s.Party(step.To, v.to, who.Party.Address)
	case "group":
		_, err = s.Party(step.Group, IsGroup, who.Party.Address)
	case "site":
		var site Entity
		site, err = s.Find(step.Site, IsSite)
		step.Site = site.Name
	case "channel":
		return s.checkStepChannel(step, who)
	case "keys":
		return s.checkDialling(step, who)
	case "text":
		return step.checkText()
	case "reason":
		return oneOf(key, &step.Reason, asText(station.Causes())...)
	case "speech":
		return oneOf(key, &step.Speech, vocoder.Clips()...)
	case "setting":
		return oneOf(key, &step.Setting, Settings()...)
	case "value":
		return s.checkNumber(step, who)
	case "place":
		return checkPlace(*step.Place)
	case "allow":
		_, err = ReadRights(key, step.Allow)
	case "deny":
		_, err = ReadRights(key, step.Deny)
	case "priority":
		return between(key, step.Priority, 0, service.PreEmptive)
	}
	return err
}

func (s *Scenario) checkStepChannel(step *Step, who Entity) error {
	if step.Do == "block" || step.Do == "unblock" {
		who = s.names[nameKey(step.Site)]
	}
	if step.Do != "" && who.Class == IsSite {
		return s.Sites[who.Index].checkOwn(step.Channel)
	}
	return checkChannel(step.Channel)
}

// RadioHome is Home with a radio's shortcuts.
func (s *Scenario) RadioHome(r *Radio) dial.Home {
	home := s.Home(r.Party.Address)
	for i, shortcut := range r.Shortcuts {
		party, _ := s.Party(shortcut, parties, home.Address)
		home.Shortcuts[i+1] = party.Number
	}
	return home
}

func (s *Scenario) checkDialling(step *Step, who Entity) error {
	c, err := dial.Parse(s.numbers, s.RadioHome(&s.Radios[who.Index]), step.Keys)
	switch {
	case err != nil:
		return err
	case step.Text == "" && (c.Action == dial.PacketData || c.Action == dial.CircuitData || c.Action == dial.ShortData && c.Data == ""):
		return fault.New(ErrScenario, "%s needs the key %s", step.Keys, "text")
	case c.To.Kind != "":
		return checkAddress(c.To)
	}
	return nil
}

func (step *Step) checkText() (err error) {
	switch {
	case step.Do == "message":
		_, err = service.NewText(pdu.Parties{}, step.Text, nil)
	case step.Do == "beidou":
		err = beidou.CheckText(step.Text)
	case step.Do == "program":
		_, err = codeplug.Parse(step.Text)
	case len(step.Text) > service.MaxDataBytes:
		err = fault.New(ErrScenario, "a data call carries 1 to %d bytes, not %d", service.MaxDataBytes, len(step.Text))
	}
	return err
}

func (s *Scenario) checkNumber(step *Step, who Entity) error {
	switch value := *step.Value; step.Do {
	case "status":
		return between("value", value, 0, service.MaxStatus)
	case "configure":
		return checkSetting(step.Setting, float64(value))
	case "lose-mast":
		return between("value", value, 1, 1+len(s.Sites[who.Index].Masts))
	}
	return nil
}
