package dial

import (
	"strconv"
	"strings"

	"pdtdesk/internal/fault"
)

// gateways names the profile's gateway for each kind of party outside the network.
var gateways = map[Kind]string{PSTN: "PSTNI", PABX: "PABXI", IP: "IPI"}

const pstnRoute, pabxRoute = "01", "02"

// TelephoneKeys returns what dials a telephone that is given without its route.
func TelephoneKeys(number string, pabx bool) string {
	switch {
	case !pabx:
		return pstnRoute + number
	case len(number) == 4 && isExtension(number):
		return number
	default:
		return pabxRoute + number
	}
}

// Telephone undoes TelephoneKeys. It fails for any other party, and for any other route.
func (p Party) Telephone() (number string, ok bool) {
	for _, number := range []string{p.Digits, p.Digits[min(len(pstnRoute), len(p.Digits)):]} {
		if (p.Kind == PSTN || p.Kind == PABX) && TelephoneKeys(number, p.Kind == PABX) == p.Digits {
			return number, true
		}
	}
	return "", false
}

func (d dialler) outside(kind Kind, number, digits string) (Party, error) {
	name := gateways[kind]
	address := d.profile.Gateway(name)
	if address == 0 {
		return Party{}, fault.New(ErrUndialable, "the profile has no %s in [%s]", name, "gateways")
	}
	return Party{Kind: kind, Address: address, Number: number, Digits: digits, Name: name}, nil
}

// telephone reads a route and the number after it (B.2.5.1, table B.28).
func (d dialler) telephone(digits string) (Party, error) {
	route, number := digits[:2], digits[2:]
	if _, ok := within(route, 1, 7); !ok {
		return Party{}, fault.New(ErrUndialable, "there is no route %s: a telephone number follows 01 to 07", route)
	}
	if len(number) < 4 || len(number) > 16 {
		return Party{}, fault.New(ErrUndialable, "the telephone number after route %s has a length of %d, and needs 4 to 16 digits", route, len(number))
	}
	if route == pabxRoute {
		return d.outside(PABX, digits, digits)
	}
	return d.outside(PSTN, digits, digits)
}

func isExtension(digits string) bool {
	_, ok := within(digits, 1000, 8999)
	return ok
}

func checkLine(digits string) error {
	if _, ok := within(digits, 9600, 9699); !ok {
		return fault.New(ErrUndialable, "%s is no PABX extension (1000 to 8999) or line (9600 to 9699)", digits)
	}
	return nil
}

// extension returns a short PABX number under a prefix, which is 0 where it is not known. The
// gateway is given the prefix only when it is not the radio's own.
func (d dialler) extension(prefix int, digits string) (Party, error) {
	number := digits
	if prefix != 0 {
		number = strconv.Itoa(prefix) + digits
	}
	if own, _ := d.home.prefix(); prefix != own {
		digits = number
	}
	return d.outside(PABX, number, digits)
}

// ipHost reads the fields after *7 (B.2.7.11).
func (d dialler) ipHost(fields []string) (Party, error) {
	octets := make([]string, len(fields))
	ok := len(fields) == 4
	for i := 0; ok && i < len(fields); i++ {
		var octet int
		octet, ok = within(fields[i], 0, 255)
		octets[i] = strconv.Itoa(octet)
	}
	if !ok {
		return Party{}, fault.New(ErrUndialable, "an IP address is four parts from 0 to 255, as in *7*213*48*132*2#")
	}
	return d.outside(IP, "*"+ipOption+"*"+strings.Join(octets, "*"), strings.Join(octets, "."))
}
