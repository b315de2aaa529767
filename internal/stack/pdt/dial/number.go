package dial

import (
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
)

const (
	defaultDispatcher = "100"
	// An MPT1327 address is a 7-bit prefix and a 13-bit ident.
	mptIdentBits = 13
)

// party reads a number with no options.
func (d dialler) party(keys string) (Party, error) {
	if code, ok := strings.CutPrefix(keys, "*"); ok && isStarCode(code) {
		return d.starParty(code)
	}
	if address, ok := strings.CutPrefix(keys, "*"+ipOption+"*"); ok {
		return d.ipHost(strings.Split(address, "*"))
	}
	if strings.ContainsAny(keys, "*#") {
		return Party{}, fault.New(ErrUndialable, "a number holds only digits; options go before it, and only where a call is dialled")
	}
	return d.number(keys)
}

// number tells the forms of tables B.16 to B.25 apart by their length and their first digit.
func (d dialler) number(digits string) (Party, error) {
	switch length := len(digits); {
	case digits == "0":
		return d.threeDigits(defaultDispatcher)
	case length == 1:
		return d.shortcut(int(digits[0] - '0'))
	case digits[0] == '0':
		return d.telephone(digits)
	case length == 3:
		return d.threeDigits(digits)
	case length == 4:
		return d.fourDigits(digits)
	case length == 5:
		return d.fiveDigits(digits)
	case length == 7 && !numbering.IsCPSX(digits):
		return d.sevenDigits(digits)
	case length == 8 && digits[0] == '1':
		return d.mpt1327(digits)
	case length >= 6 && length <= 8:
		return d.whole(digits)
	case length == 9:
		return d.engineering(digits)
	}
	return Party{}, fault.New(ErrUndialable, "no number has a length of %d digits: dial 1 digit, 3 to 9, or a telephone number after 01 to 07", len(digits))
}

func (d dialler) shortcut(key int) (Party, error) {
	number := d.home.Shortcuts[key]
	if number == "" {
		return Party{}, fault.New(ErrUndialable, "the shortcut key %d holds no number", key)
	}
	// A shortcut cannot name another, so that none can loop.
	d.home.Shortcuts = [10]string{}
	return ParseParty(d.profile, d.home, number)
}

func (d dialler) threeDigits(digits string) (Party, error) {
	if _, ok := within(digits, 100, 129); ok {
		return d.underHomePrefix(digits)
	}
	if digits[0] == '1' {
		return Party{}, fault.New(ErrUndialable, "there is no unit %s: three digits are 100 to 129, or 200 to 999", digits)
	}
	if _, err := d.home.prefix(); err != nil {
		return Party{}, err
	}
	own, _ := d.home.Address.Number(false)
	if len(own) != 8 {
		return Party{}, fault.New(ErrNoHome, "the home number is in no fleet: dial the fleet too, as in 20%s", digits)
	}
	return d.whole(own[:5] + digits)
}

func (d dialler) fourDigits(digits string) (Party, error) {
	if isExtension(digits) {
		prefix, _ := d.home.prefix()
		return d.extension(prefix, digits)
	}
	if err := checkLine(digits); err != nil {
		return Party{}, err
	}
	return d.underHomePrefix(digits)
}

func (d dialler) fiveDigits(digits string) (Party, error) {
	var prefix int
	switch level, _ := strconv.Atoi(digits[:2]); level {
	case numbering.ProvinceLevel:
		prefix = d.home.Province
	case numbering.MinistryLevel:
		prefix = d.home.Ministry
	default:
		return d.underHomePrefix(digits)
	}
	if prefix == 0 {
		return Party{Kind: Group, Group: true, Number: digits, Scope: levelScope(digits)}, nil
	}
	if err := numbering.CheckPrefix(prefix); err != nil {
		return Party{}, err
	}
	return d.whole(strconv.Itoa(prefix) + digits)
}

func (d dialler) sevenDigits(digits string) (Party, error) {
	prefix, _ := strconv.Atoi(digits[:3])
	if err := numbering.CheckPrefix(prefix); err != nil {
		return Party{}, err
	}
	if isExtension(digits[3:]) {
		return d.extension(prefix, digits[3:])
	}
	if err := checkLine(digits[3:]); err != nil {
		return Party{}, err
	}
	return d.whole(digits)
}

func (d dialler) underHomePrefix(digits string) (Party, error) {
	prefix, err := d.home.prefix()
	if err != nil {
		// Digits that no home could mend are not sent to look for one.
		if _, wrong := d.whole(strconv.Itoa(numbering.FirstPrefix) + digits); wrong != nil {
			err = wrong
		}
		return Party{}, err
	}
	return d.whole(strconv.Itoa(prefix) + digits)
}

// whole reads a number that begins with its prefix.
func (d dialler) whole(number string) (Party, error) {
	if numbering.Tabled(number) {
		group, err := numbering.ParseTabled(number)
		return numbered(number, d.profile.Numbers.Address(number), group), err
	}
	address, group, err := numbering.Parse(number)
	return numbered(number, address, group), err
}

// mpt1327 reads table B.22's direct form. Its 20 bits fill the areas that YJ/T 43.1 8.1.4 reserves.
func (d dialler) mpt1327(digits string) (Party, error) {
	prefix, prefixOK := within(digits[1:4], 0, 127)
	ident, identOK := within(digits[4:], 1, 1<<mptIdentBits-1)
	if !prefixOK || !identOK {
		return Party{}, fault.New(ErrUndialable, "8 digits that begin with 1 are an MPT1327 prefix (000 to 127) and ident (0001 to 8191)")
	}
	return d.direct(digits, numbering.Address(prefix<<mptIdentBits|ident), false), nil
}

// engineering reads table B.23's direct forms.
func (d dialler) engineering(digits string) (Party, error) {
	area, areaOK := within(digits[1:4], 0, numbering.MaxArea)
	short, shortOK := within(digits[4:], 1, numbering.MaxShort)
	switch {
	case digits[0] != '2' && digits[0] != '3':
		return Party{}, fault.New(ErrUndialable, "a length of 9 digits is an engineering number, which begins with 2 (individual) or 3 (group); a whole ePDT number has 8")
	case !areaOK:
		return Party{}, fault.New(ErrUndialable, "an engineering number has an NAI from 000 to 511, not %s; a whole ePDT number has 8 digits", digits[1:4])
	case !shortOK:
		return Party{}, fault.New(ErrUndialable, "an engineering number ends with an SSI or SGI from 00001 to 32767, not %s; a whole ePDT number has 8 digits", digits[4:])
	}
	return d.direct(digits, numbering.InArea(area, short), digits[0] == '3'), nil
}

// direct describes an address that was dialled as such.
func (d dialler) direct(digits string, address numbering.Address, group bool) Party {
	party := Describe(d.profile, address, group)
	if party.Number == "" {
		party.Number = digits
	}
	return party
}

// prefix returns the radio's own NP, or 0 and the reason that there is none.
func (h Home) prefix() (int, error) {
	if prefix, ok := h.Address.Prefix(); ok {
		return prefix, nil
	}
	return 0, fault.New(ErrNoHome, "a short number depends on who dials it: give a home number such as 32820200, or dial the whole number")
}
