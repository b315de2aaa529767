package dial

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/profile"
)

var (
	// ErrUndialable means that keys are not in the dialling plan.
	ErrUndialable = errors.New("undialable")
	// ErrNoHome is an ErrUndialable that a fuller Home would mend.
	ErrNoHome = fmt.Errorf("%w without a home", ErrUndialable)
	// ErrNoAddress means that a number is in the plan, but its address is not known.
	ErrNoAddress = errors.New("no address")
)

// MaxKeys is the most characters that a dialling may have.
const MaxKeys = 128

// dialler reads keys as one radio does.
type dialler struct {
	profile *profile.Profile
	home    Home
}

// Parse reads a whole dialling. The closing # is optional.
func Parse(p *profile.Profile, home Home, keys string) (Command, error) {
	return explained(keys, dialler{p, home}.command)
}

// ParseParty reads a number with no control options. All-calls, special groups and IP addresses
// count as numbers; the options that an all-call's last digit implies are dropped.
func ParseParty(p *profile.Profile, home Home, number string) (Party, error) {
	return explained(number, dialler{p, home}.party)
}

// explained hands read the bare keys, and puts what was typed in front of its error.
func explained[T any](typed string, read func(keys string) (T, error)) (T, error) {
	var none T
	keys, err := bareKeys(typed)
	if err != nil {
		return none, err
	}
	result, err := read(keys)
	if err == nil {
		return result, nil
	}
	kind := ErrUndialable
	if errors.Is(err, ErrNoHome) {
		kind = ErrNoHome
	}
	return none, fault.New(kind, "%s cannot be dialled: %v", keys, err)
}

// bareKeys returns the digits, stars and hashes of what was typed, less the closing #.
func bareKeys(typed string) (string, error) {
	if utf8.RuneCountInString(typed) > MaxKeys {
		return "", fault.New(ErrUndialable, "the dialling is too long: its length is at most %d characters", MaxKeys)
	}
	var keys []rune
	for _, r := range width.Fold.String(typed) {
		switch {
		case r >= '0' && r <= '9', r == '*', r == '#':
			keys = append(keys, r)
		case !unicode.In(r, unicode.White_Space, unicode.Dash, unicode.Cf):
			return "", fault.New(ErrUndialable, "%q is not on the keypad: dial with 0 to 9, * and #", string(r))
		}
	}
	if len(keys) == 0 {
		return "", fault.New(ErrUndialable, "nothing was dialled: give a number")
	}
	rest := strings.TrimSuffix(string(keys[1:]), "#")
	if strings.Contains(rest, "#") {
		return "", fault.New(ErrUndialable, "%s has a # in the middle: # only begins or ends a dialling", string(keys))
	}
	return string(keys[0]) + rest, nil
}

func (d dialler) command(keys string) (Command, error) {
	switch {
	case keys == "#":
		return Command{Action: Answer}, nil
	case keys == "*":
		return Command{Action: HangUp}, nil
	case keys[0] != '*' && keys[0] != '#':
		to, err := d.party(keys)
		return Command{Action: Call, To: to}, err
	}
	fields, err := splitFields(keys[1:])
	if err != nil {
		return Command{}, err
	}
	if keys[0] == '#' {
		return d.cancellation(fields[0], fields[1:])
	}
	if isSetting(fields[0]) {
		return d.setting(fields[0], fields[1:])
	}
	return d.call(fields)
}

// splitFields cuts keys at each *. A number that begins with a * of its own keeps it.
func splitFields(keys string) ([]string, error) {
	var fields []string
	for parts := strings.Split(keys, "*"); len(parts) > 0; parts = parts[1:] {
		switch {
		case parts[0] != "":
			fields = append(fields, parts[0])
		case len(fields) > 0 && len(parts) > 1 && isStarCode(parts[1]):
			fields, parts = append(fields, "*"+parts[1]), parts[1:]
		default:
			return nil, fault.New(ErrUndialable, "an option or a number is missing beside a *")
		}
	}
	return fields, nil
}

// within reads digits, and reports whether their value is in a range.
func within(digits string, least, most int) (int, bool) {
	value := 0
	for _, digit := range digits {
		if value = value*10 + int(digit-'0'); digit < '0' || digit > '9' || value > most {
			return 0, false
		}
	}
	return value, digits != "" && value >= least
}
