package dial

import (
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
)

// An all-call is *19, a digit for its scope and a digit for its service (tables B.5 to B.12).
const (
	allCallStem       = "19"
	plainService      = '7'
	firstSpecialGroup = 2000
)

// placeAllCalls go by where radios are. The profile holds their addresses under these names.
var placeAllCalls = []struct {
	digit byte
	name  string
	scope Scope
}{
	{'4', "ALL_CUSTOM", CustomScope},
	{'5', "ALL_SITE", SiteScope},
	{'6', "ALL_LOCAL", LocalScope},
	{'7', "ALL_ZONE", ZoneScope},
	{'8', "ALL_NETWORK", NetworkScope},
}

var homeAllCalls = map[byte]Scope{'1': CityScope, '2': ProvinceScope, '3': MinistryScope}

// allCallServices holds the options that each service stands for.
var allCallServices = map[byte][]string{
	'1':          {priorityOption},
	'2':          {emergencyOption},
	'3':          {priorityOption, oneSlotOption},
	'4':          {emergencyOption, oneSlotOption},
	'5':          {shortDataOption},
	plainService: nil,
}

func isAllCall(code string) bool {
	if len(code) != 4 || !strings.HasPrefix(code, allCallStem) {
		return false
	}
	_, known := allCallServices[code[3]]
	return known && code[2] >= '1' && code[2] <= '8'
}

// isStarCode reports whether digits name a party when they follow a *.
func isStarCode(code string) bool {
	_, special := within(code, firstSpecialGroup, firstSpecialGroup+999)
	return special && len(code) == 4 || isAllCall(code)
}

func (d dialler) starParty(code string) (Party, error) {
	if !isAllCall(code) {
		index, _ := within(code[1:], 0, 999)
		return Describe(d.profile, numbering.FirstSpecialGroup+numbering.Address(index), true), nil
	}
	for _, all := range placeAllCalls {
		if all.digit != code[2] {
			continue
		}
		address, ok := d.profile.AllCalls.Code(all.name)
		if !ok || address == 0 {
			return Party{}, fault.New(ErrUndialable, "the profile has no %s in [%s]", all.name, "all_calls")
		}
		return Describe(d.profile, numbering.Address(address), true), nil
	}
	scope := homeAllCalls[code[2]]
	address, err := d.home.allCall(scope)
	return homeAllCall(address, scope), err
}

func (h Home) allCall(scope Scope) (numbering.Address, error) {
	prefix, short := 0, numbering.HomeAllCall
	switch scope {
	case ProvinceScope:
		if prefix = h.Province; prefix == 0 {
			return 0, fault.New(ErrNoHome, "this all-call depends on the home province: give its prefix")
		}
	case MinistryScope:
		if prefix = h.Ministry; prefix == 0 {
			return 0, fault.New(ErrNoHome, "this all-call depends on the ministry: give its prefix")
		}
	default:
		var ok bool
		if prefix, ok = h.Address.Prefix(); !ok {
			return 0, fault.New(ErrNoHome, "this all-call depends on who dials it: give a home number such as 32820200")
		}
		if prefix == h.Province || prefix == h.Ministry {
			short = numbering.OfficeAllCall
		}
	}
	return numbering.InPrefix(prefix, short), numbering.CheckPrefix(prefix)
}

// homeAllCall is numbered in the engineering form, since *191x to *193x depend on the home.
func homeAllCall(address numbering.Address, scope Scope) Party {
	return Party{Kind: AllCall, Address: address, Group: true, Number: Engineering(address, true), Scope: scope}
}

// placeAllCall has no number where the name is a user's own.
func placeAllCall(address numbering.Address, name string) Party {
	party := Party{Kind: AllCall, Address: address, Group: true, Name: name}
	for _, all := range placeAllCalls {
		if all.name == name {
			party.Number, party.Scope = "*"+allCallStem+string([]byte{all.digit, plainService}), all.scope
		}
	}
	return party
}
