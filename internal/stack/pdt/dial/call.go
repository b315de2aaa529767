package dial

import (
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// The options of a call (B.2.7, tables B.26 and B.27).
const (
	callBackOption    = "0"
	conferenceOption  = "1"
	broadcastOption   = "11"
	shortDataOption   = "2"
	oneSlotOption     = "31"
	twoSlotsOption    = "32"
	openChannelOption = "5"
	transferOption    = "6"
	ipOption          = "7"
	priorityOption    = "8"
	emergencyOption   = "9"
)

const maxStatus = 127

// serviceOptions choose what is sent, so a dialling has at most one. The statuses *0n do too.
var serviceOptions = map[string]Command{
	callBackOption:  {Action: AskCallBack},
	shortDataOption: {Action: ShortData},
	oneSlotOption:   {Action: CircuitData, Value: 1},
	twoSlotsOption:  {Action: CircuitData, Value: 2},
	transferOption:  {Action: Transfer},
	ipOption:        {Action: PacketData},
}

// flagOption qualifies a service.
type flagOption struct {
	flag func(*Command) *bool
	// rival sets the same property another way.
	rival string
	// actions is nil where any service takes the flag.
	actions []Action
}

var flagOptions = map[string]flagOption{
	priorityOption:    {func(c *Command) *bool { return &c.Priority }, emergencyOption, nil},
	emergencyOption:   {func(c *Command) *bool { return &c.Emergency }, priorityOption, nil},
	conferenceOption:  {func(c *Command) *bool { return &c.Conference }, broadcastOption, []Action{Call, CircuitData}},
	broadcastOption:   {func(c *Command) *bool { return &c.Broadcast }, conferenceOption, []Action{Call, CircuitData}},
	openChannelOption: {func(c *Command) *bool { return &c.OpenChannel }, "", []Action{Call}},
}

func isStatus(code string) bool { return code[0] == '0' && len(code) >= 2 && len(code) <= 4 }

func isCallOption(code string) bool {
	_, service := serviceOptions[code]
	_, flag := flagOptions[code]
	return service || flag || isStatus(code)
}

// call reads options, then a party, then the data of a short data call.
func (d dialler) call(fields []string) (Command, error) {
	options, rest := leadingOptions(fields)
	// The codes of table B.26 win over PABX extensions, except where one person is the likelier party.
	toOnePerson := slices.Contains(options, transferOption) || slices.Contains(options, callBackOption)
	if len(rest) > 0 && isStarCode(rest[0]) && !toOnePerson {
		rest[0] = "*" + rest[0]
	}
	if len(options) == 0 && rest[0][0] != '*' {
		return Command{}, unknownOption(rest[0])
	}
	if len(rest) > 0 && rest[0][0] == '*' && isAllCall(rest[0][1:]) {
		options = slices.Concat(options, allCallServices[rest[0][4]])
	}
	c, err := combine(options)
	switch {
	case err != nil:
		return c, err
	case c.Action == PacketData:
		c.To, err = d.ipHost(rest)
		return c, err
	case len(rest) == 0:
		return c, needsNumber("*" + strings.Join(options, "*"))
	case len(rest) > 1 && c.Action != ShortData:
		return c, surplus(options, rest)
	}
	if c.To, err = d.party(rest[0]); err != nil {
		return c, err
	}
	c.Data = strings.Join(rest[1:], "*")
	return c, checkCalled(c)
}

// leadingOptions cuts fields after their options. A last field of one digit is a shortcut.
func leadingOptions(fields []string) (options, rest []string) {
	for i, field := range fields {
		shortcut := i > 0 && i == len(fields)-1 && len(field) == 1
		if shortcut || !isCallOption(field) || i > 0 && fields[i-1] == ipOption {
			return fields[:i], fields[i:]
		}
	}
	return fields, nil
}

// combine returns the call that options ask for together.
func combine(options []string) (Command, error) {
	c, service := Command{Action: Call}, ""
	for i, code := range options {
		if slices.Contains(options[:i], code) {
			return c, fault.New(ErrUndialable, "the option *%s is given twice", code)
		}
		if _, flag := flagOptions[code]; flag {
			continue
		}
		if service != "" {
			return c, conflict(service, code)
		}
		if c, service = serviceOptions[code], code; isStatus(code) {
			status, ok := within(code[1:], 0, maxStatus)
			if !ok {
				return c, unknownStatus(code[1:])
			}
			c = Command{Action: Status, Value: status}
		}
	}
	for _, code := range options {
		option, ok := flagOptions[code]
		switch {
		case !ok:
		case slices.Contains(options, option.rival):
			return c, conflict(code, option.rival)
		case option.actions != nil && !slices.Contains(option.actions, c.Action):
			return c, conflict(code, service)
		default:
			*option.flag(&c) = true
		}
	}
	return c, nil
}

// checkCalled refuses options that mean nothing for the party.
func checkCalled(c Command) error {
	switch {
	case (c.Broadcast || c.Conference) && !c.To.Group:
		return fault.New(ErrUndialable, "the options *1 (conference) and *11 (broadcast) need a group, and %s is none", c.To.Number)
	case c.Action == AskCallBack && c.To.Group:
		return fault.New(ErrUndialable, "only an individual can call back, and %s is a group", c.To.Number)
	case (c.Action == Transfer || c.Action == Forward) && c.To.Kind == AllCall:
		return fault.New(ErrUndialable, "calls cannot be passed on to an all-call")
	}
	return nil
}

// surplus explains fields that follow what was taken for the party.
func surplus(options, rest []string) error {
	switch {
	case len(options) > 0 && isSetting(rest[0]):
		return conflict(options[0], rest[0])
	case len(rest[0]) <= 2:
		return unknownOption(rest[0])
	}
	return fault.New(ErrUndialable, "%s follows the number: options go before it, and only short data (*2) after it", strings.Join(rest[1:], "*"))
}

func unknownOption(code string) error {
	switch {
	case code[0] == '0':
		return unknownStatus(code[1:])
	case strings.HasPrefix(code, allCallStem):
		return fault.New(ErrUndialable, "there is no all-call *%s: after *19 come a scope from 1 to 8, and a service from 1 to 5 or 7", code)
	case code[0] == '3' && len(code) <= 2:
		return fault.New(ErrUndialable, "the option for circuit data is *31 (one slot) or *32 (two), not *%s", code)
	}
	return fault.New(ErrUndialable, "there is no option *%s: a call takes *0, *0n, *1, *11, *2, *31, *32 and *5 to *9, and the settings are *41, *44, *46 to *49, *51 to *53 and *61n", code)
}

func unknownStatus(status string) error {
	return fault.New(ErrUndialable, "there is no status %s: the option *0n takes 0 to 127", status)
}

func conflict(one, other string) error {
	return fault.New(ErrUndialable, "the options *%s and *%s conflict: dial one of them", one, other)
}

func needsNumber(option string) error {
	return fault.New(ErrUndialable, "the option needs a number after it, as in %s*234#", option)
}
