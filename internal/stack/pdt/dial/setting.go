package dial

import (
	"cmp"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
)

// The settings that take digits of their own (table B.27).
const (
	forwardOwn   = "41"
	forwardOther = "44"
	doNotDisturb = "49"
	addGroup     = "61"
)

// The settings that take a value in the next field.
const (
	selectChannel = "52"
	selectSystem  = "53"
)

const (
	maxGroupPlace = 99
	maxLAI        = 0xFFF
)

// The settings and the cancellations that take nothing.
var (
	bareSettings = map[string]Command{
		"46":  {Action: ToggleCipher},
		"461": {Action: SetCipher, Cancel: true},
		"462": {Action: SetCipher},
		"47":  {Action: ShowNumber},
		"48":  {Action: SetCallBack, Calls: VoiceCalls},
		"51":  {Action: LockSite},
	}
	bareCancellations = map[string]Command{
		"45": {Action: ForwardToMe, Cancel: true, Calls: AllCalls},
		"48": {Action: SetCallBack, Cancel: true, Calls: VoiceCalls},
		"51": {Action: LockSite, Cancel: true},
	}
)

// stem cuts a code into its first two digits and its parameters.
func stem(code string) (name, parameters string) {
	cut := min(2, len(code))
	return code[:cut], code[cut:]
}

// isSetting reports whether a code changes the radio or its registration, and so stands alone.
func isSetting(code string) bool {
	switch name, _ := stem(code); name {
	case forwardOwn, forwardOther, doNotDisturb, addGroup:
		return true
	}
	_, bare := bareSettings[code]
	return bare || code == selectChannel || code == selectSystem
}

// setting reads a code of which isSetting is true, and the fields after it.
func (d dialler) setting(code string, fields []string) (Command, error) {
	if c, ok := bareSettings[code]; ok {
		return c, takesNothing("*"+code, fields)
	}
	switch name, parameters := stem(code); name {
	case forwardOwn, forwardOther:
		return d.forwarding(name, parameters, fields)
	case doNotDisturb:
		calls, err := callsOf(parameters)
		return Command{Action: DoNotDisturb, Calls: calls}, cmp.Or(err, takesNothing("*"+code, fields))
	case addGroup:
		return d.temporaryGroup(parameters, fields)
	case selectChannel:
		channel, ok := within(strings.Join(fields, "*"), 1, int(numbering.AbsoluteChannel)-1)
		if !ok && len(fields) > 0 {
			return Command{}, fault.New(ErrUndialable, "the option *52 takes a channel from 1 to 4094, as in *52*1927#, or none")
		}
		return Command{Action: SelectChannel, Value: channel}, nil
	}
	lai, ok := within(strings.Join(fields, "*"), 0, maxLAI)
	if !ok {
		return Command{}, fault.New(ErrUndialable, "the option *53 takes a system's LAI from 0 to 4095, as in *53*1025#")
	}
	return Command{Action: SelectSystem, Value: lai}, nil
}

// cancellation reads what follows a leading #.
func (d dialler) cancellation(code string, fields []string) (c Command, err error) {
	if c, ok := bareCancellations[code]; ok {
		return c, takesNothing("#"+code, fields)
	}
	switch name, parameters := stem(code); name {
	case callBackOption:
		c = Command{Action: AskCallBack, Cancel: true}
		if len(fields) > 0 {
			c.To, err = d.onlyParty("#"+code, fields)
		}
		return c, cmp.Or(err, checkCalled(c))
	case forwardOwn, forwardOther:
		c = Command{Action: Forward, Cancel: true, Condition: Always}
		if c.Calls, err = callsOf(parameters); err != nil || name == forwardOwn {
			return c, cmp.Or(err, takesNothing("#"+code, fields))
		}
		c.Owner, err = d.owner("#"+code, fields)
		return c, err
	case doNotDisturb:
		calls, err := callsOf(parameters)
		return Command{Action: DoNotDisturb, Cancel: true, Calls: calls}, cmp.Or(err, takesNothing("#"+code, fields))
	case addGroup:
		place, err := groupPlace(parameters)
		return Command{Action: TemporaryGroup, Cancel: true, Value: place}, cmp.Or(err, takesNothing("#"+code, fields))
	}
	return c, fault.New(ErrUndialable, "there is no option #%s: those that begin with # are #0, #41n, #44n, #45, #48, #49n, #51 and #61n", code)
}

// forwarding reads *41nm*TO and *44nm*OWNER*TO (B.2.7.7).
func (d dialler) forwarding(name, parameters string, fields []string) (c Command, err error) {
	c = Command{Action: Forward, Condition: Always}
	if c.Calls, err = callsOf(parameters[:min(1, len(parameters))]); err != nil {
		return c, err
	}
	if len(parameters) > 1 {
		condition, ok := within(parameters[1:], int(Always), int(WhenUnreachable))
		if !ok || len(parameters) > 2 {
			return c, fault.New(ErrUndialable, "the option's m is 1 (always), 2 (busy), 3 (no answer) or 4 (unreachable), not %s", parameters[1:])
		}
		c.Condition = Condition(condition)
	}
	option := "*" + name + parameters
	if name == forwardOther {
		if len(fields) != 2 {
			return c, fault.New(ErrUndialable, "the option *44 takes whose calls to forward and where to, as in *44*200*234#")
		}
		if c.Owner, err = d.owner(option, fields[:1]); err != nil {
			return c, err
		}
		fields = fields[1:]
	}
	c.To, err = d.onlyParty(option, fields)
	return c, cmp.Or(err, checkCalled(c))
}

// temporaryGroup reads *61n*GROUP (B.2.7.16).
func (d dialler) temporaryGroup(parameters string, fields []string) (c Command, err error) {
	c = Command{Action: TemporaryGroup}
	if c.Value, err = groupPlace(parameters); err != nil {
		return c, err
	}
	if len(fields) == 1 && isStarCode(fields[0]) {
		fields = []string{"*" + fields[0]}
	}
	if len(fields) == 1 {
		c.To, err = d.party(fields[0])
	}
	if err == nil && c.To.Kind != Group {
		err = fault.New(ErrUndialable, "the option *61n takes one group, as in *611*90998#")
	}
	return c, err
}

func (d dialler) owner(option string, fields []string) (Party, error) {
	owner, err := d.onlyParty(option, fields)
	if err == nil && (owner.Group || owner.Name != "") {
		err = fault.New(ErrUndialable, "only an individual in the network can have calls forwarded, and %s is none", owner.Number)
	}
	return owner, err
}

func (d dialler) onlyParty(option string, fields []string) (Party, error) {
	switch len(fields) {
	case 0:
		return Party{}, needsNumber(option)
	case 1:
		return d.party(fields[0])
	}
	return Party{}, fault.New(ErrUndialable, "the option %s takes one number, and no other option", option)
}

// callsOf reads the n of a setting, which is every call where it is left out.
func callsOf(digit string) (Calls, error) {
	if digit == "" {
		return AllCalls, nil
	}
	calls, ok := within(digit, int(VoiceCalls), int(AllCalls))
	if !ok || len(digit) > 1 {
		return 0, fault.New(ErrUndialable, "the option's n is 1 (voice), 2 (data) or 3 (both), not %s", digit)
	}
	return Calls(calls), nil
}

func groupPlace(digits string) (int, error) {
	place, ok := within(digits, 1, maxGroupPlace)
	if !ok {
		return 0, fault.New(ErrUndialable, "the option 61n takes a place n from 1 to %d, as in *611*90998# and #611#", maxGroupPlace)
	}
	return place, nil
}

func takesNothing(option string, fields []string) error {
	if len(fields) > 0 {
		return fault.New(ErrUndialable, "the option %s takes no number, and no other option", option)
	}
	return nil
}
