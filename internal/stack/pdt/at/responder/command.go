package responder

import (
	"regexp"
	"slices"
	"strings"

	"pdtdesk/internal/stack/pdt/at"
)

// form is one of those of 8.1.2.
type form int

const (
	execute form = iota
	set
	read
	test
)

type command struct {
	name string
	form form
	args at.Args
}

// handler has a function for each form that a command takes.
type handler struct {
	// ranges answers the test form.
	ranges string
	read   func(*Responder, *reply) error
	// act serves the set form, and the execute form unless needsValues.
	act         func(*Responder, at.Args, *reply) error
	needsValues bool
}

var syntax = regexp.MustCompile(`^AT(\+[A-Z]+|[A-Z]?)(=\?$|\?$|=|)(.*)$`)

func parseCommand(line string) (c command, err error) {
	parts := syntax.FindStringSubmatch(strings.TrimSuffix(strings.Join(strings.Fields(at.Upper(line)), ""), ";"))
	if parts == nil {
		return c, at.Unsupported
	}
	c = command{parts[1], map[string]form{"=": set, "?": read, "=?": test}[parts[2]], at.SplitArgs(parts[3])}
	switch _, known := commands[c.name]; {
	case !known, c.name == "" && (c.args != nil || c.form != execute):
		return c, at.Unsupported
	case c.form == execute && c.args != nil && len(c.name) > 1:
		return c, at.BadParameter
	default:
		return c, nil
	}
}

func (h handler) run(r *Responder, c command, p *reply) error {
	switch {
	case c.form == test:
		if h.ranges != "" {
			p.add(c.name, h.ranges)
		}
		return nil
	case h.read != nil && (c.form == read || c.form == execute && h.act == nil):
		return h.read(r, p)
	case h.act == nil || c.form == read:
		return at.Unsupported
	case h.needsValues && c.form == execute:
		return at.BadParameter
	default:
		return h.act(r, c.args, p)
	}
}

// commands is filled in init, since its functions lead back to it.
var commands map[string]handler

func init() {
	commands = map[string]handler{
		"":  {act: func(*Responder, at.Args, *reply) error { return nil }},
		"E": switchOf("E", "(0,1)", upTo(1), func(s *settings) []int { return s.echo }),
		"Q": switchOf("Q", "(0,1)", upTo(1), func(s *settings) []int { return s.quiet }),
		"X": switchOf("X", "(0-4)", upTo(4), func(s *settings) []int { return s.detail }),
		"D": {act: (*Responder).dial},
		"A": {act: (*Responder).answer},
		"H": {ranges: "(0,1)", act: (*Responder).hangUp},

		"+CGMI": {read: func(_ *Responder, p *reply) error { return p.tell("+CGMI", at.Maker) }},
		"+CGMM": {read: func(_ *Responder, p *reply) error { return p.tell("+CGMM", at.EmulatedModel) }},
		"+CGMR": {read: func(r *Responder, p *reply) error { return p.tell("+CGMR", r.Firmware) }},
		"+IPR": {
			ranges: "(4800,9600,19200,38400,57600,115200,460800,921600,1834200,1843200)", needsValues: true,
			read: func(r *Responder, p *reply) error { return p.tell("+IPR", r.Rate) }, act: (*Responder).setRate,
		},
		"+CBC":         {ranges: "(0-5)", read: (*Responder).readBattery},
		"+CSQ":         {ranges: "(0-33,99),(0-7,99),(0-255,999)", read: (*Responder).readSignal},
		"+LOCATIONPOS": {read: (*Responder).readPosition, act: (*Responder).askPosition},
		"+BERTEST": {
			ranges: "(0-2),(1-1000)", needsValues: true, act: (*Responder).testBER,
			read: func(r *Responder, p *reply) error { return p.tell("+BERTEST", r.ber[0], r.ber[1]) },
		},

		"+CSG": {read: (*Responder).readGroup, act: (*Responder).selectGroup, needsValues: true},
		"+CTSDC": {
			ranges: "(0-3),(0,3,4),(0,1),(0,1),(0,1),(0-3),(0,1),(0,1),(0-4),(0-4)", needsValues: true,
			read: (*Responder).readCallSetup,
			act: func(r *Responder, args at.Args, _ *reply) error {
				return store(r.callSetup, args, 2, upTo(3), idKinds, upTo(1), upTo(1), upTo(1), upTo(3), upTo(1), upTo(1), upTo(4), upTo(4))
			},
		},
		"+CTXD":  {ranges: "(0-255)", act: (*Responder).press, needsValues: true},
		"+CUTXC": {ranges: "(0-255)", act: (*Responder).release, needsValues: true},

		"+CTSDS": {
			ranges: "(5,6),(0,3,4),,,(0,1)", needsValues: true,
			read: func(r *Responder, p *reply) error {
				return p.tell("+CTSDS", r.messageSetup[messageService], r.messageSetup[messageIDKind], "", "", r.messageSetup[messageCipher])
			},
			// Two places are blank in table 73. A 1 there may be meant to encrypt, so it is refused.
			act: func(r *Responder, args at.Args, _ *reply) error {
				return store(r.messageSetup, args, 2, among(at.ShortData, at.Status), idKinds, upTo(0), upTo(0), upTo(1))
			},
		},
		"+CMGS": {act: (*Responder).beginMessage, needsValues: true},
		"+CTSTR": {
			ranges: "(6)", needsValues: true, read: (*Responder).readStatuses,
			act: func(_ *Responder, args at.Args, _ *reply) error { return store([]int{0}, args, 1, among(at.Status)) },
		},
	}
}

func (p *reply) tell(name string, values ...any) error {
	p.add(name, values...)
	return nil
}

// switchOf is a basic command with one value, which is 0 where it is left out.
func switchOf(name, ranges string, allowed limit, kept func(*settings) []int) handler {
	return handler{
		ranges: ranges,
		read:   func(r *Responder, p *reply) error { return p.tell(name, kept(&r.settings)[0]) },
		act: func(r *Responder, args at.Args, _ *reply) error {
			if args == nil {
				args = at.Args{"0"}
			}
			return store(kept(&r.settings), args, 1, allowed)
		},
	}
}

// limit reports whether a parameter may take a value.
type limit func(int) bool

func upTo(most int) limit { return func(n int) bool { return n <= most } }

func among(values ...int) limit { return func(n int) bool { return slices.Contains(values, n) } }

var idKinds = among(at.TSI, at.PABX, at.PSTN)

// store changes all the values that are given, or none. Those left out stay as they were (8.1.3).
func store(values []int, args at.Args, needed int, limits ...limit) error {
	if len(args) > len(limits) {
		return at.BadParameter
	}
	changed := slices.Clone(values)
	for i, allowed := range limits {
		switch text, n := args.Text(i), args.Number(i, -1); {
		case text == "" && i >= needed:
		case text == "" || strings.Trim(text, "0123456789") != "":
			return at.BadParameter
		case n < 0 || !allowed(n):
			return at.OutOfRange
		default:
			changed[i] = n
		}
	}
	copy(values, changed)
	return nil
}

// settings are the values of each command that keeps any, in its order.
type settings struct {
	echo, quiet, detail, ber, callSetup, messageSetup []int
}

// The places of +CTSDC (table 57).
const (
	callService = iota
	callIDKind
	callDirect
	callDuplex
	callCipher
	callComms
	callSlots
	callTalksFirst
	callPriority
	callSupplement
	callValues
)

// The places of +CTSDS (table 73).
const messageService, messageIDKind, messageCipher = 0, 1, 4

func newSettings(encrypt bool) settings {
	s := settings{
		echo: []int{0}, quiet: []int{0}, detail: []int{fullDetail}, ber: []int{0, 10},
		callSetup: make([]int, callValues), messageSetup: []int{at.ShortData, at.TSI, 0, 0, 0},
	}
	if s.callSetup[callDirect] = 1; encrypt {
		s.callSetup[callCipher], s.messageSetup[messageCipher] = 1, 1
	}
	return s
}
