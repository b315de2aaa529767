package dial

import (
	"cmp"
	"fmt"
	"strconv"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/profile"
)

// Describe returns who an air address names. The null address, and one wider than 24 bits, name
// nobody. The profile's all-calls are found in either address space, as they are on the air.
func Describe(p *profile.Profile, address numbering.Address, group bool) Party {
	if address == 0 || address > numbering.MaxAddress {
		return Party{}
	}
	allCall, gateway := p.AllCalls.Name(uint32(address)), p.Gateways.Name(uint32(address))
	switch {
	case allCall != "":
		return placeAllCall(address, allCall)
	case gateway != "" && !group:
		return Party{Kind: gatewayKind(gateway), Address: address, Name: gateway}
	case group && address.IsSpecialGroup():
		number := fmt.Sprint("*", firstSpecialGroup+int(address-numbering.FirstSpecialGroup))
		return Party{Kind: Group, Address: address, Group: true, Number: number}
	case group && address.IsHomeAllCall() && address.Short() == numbering.OfficeAllCall:
		return homeAllCall(address, CityScope)
	case group && address.IsHomeAllCall():
		return homeAllCall(address, HomeScope)
	}
	number, _ := address.Number(group)
	return numbered(cmp.Or(number, p.Numbers.Number(address, group)), address, group)
}

func gatewayKind(name string) Kind {
	for kind, gateway := range gateways {
		if gateway == name {
			return kind
		}
	}
	return Gateway
}

// numbered returns the party of a whole number, which is empty for an address that has none.
func numbered(number string, address numbering.Address, group bool) Party {
	party := Party{Kind: Individual, Address: address, Group: group, Number: number}
	switch {
	case len(number) == 6 && number[3:] >= "110" && !numbering.IsCPSX(number):
		party.Kind = Service
	case len(number) == 6:
		party.Kind = Dispatcher
	case len(number) == 7:
		party.Kind = Line
	case len(number) == 8 && number[5:] == "999" && !numbering.Tabled(number):
		party.Kind, party.Scope = AllCall, FleetScope
	case len(number) == 8 && group:
		party.Kind, party.Scope = Group, levelScope(number[3:])
	case group:
		party.Kind = Group
	}
	return party
}

// levelScope returns the scope of a five-digit group, which only level groups have.
func levelScope(digits string) Scope {
	switch level, _ := strconv.Atoi(digits[:2]); level {
	case numbering.DepartmentLevel:
		return DepartmentScope
	case numbering.CityLevel:
		return CityScope
	case numbering.ProvinceLevel:
		return ProvinceScope
	case numbering.MinistryLevel:
		return MinistryScope
	}
	return ""
}

// Engineering returns the nine digits that dial an address directly (table B.23). It is empty
// where the short identity is null.
func Engineering(address numbering.Address, group bool) string {
	if address.Short() == 0 || address > numbering.MaxAddress {
		return ""
	}
	space := 2
	if group {
		space = 3
	}
	return fmt.Sprintf("%d%03d%05d", space, address.Area(), address.Short())
}

// CheckAddress says why a party that was recognised cannot be called, if its address is not known.
func (p Party) CheckAddress() error {
	switch {
	case p.Kind == "" || p.Address != 0:
		return nil
	case len(p.Number) == 5 && p.Scope == ProvinceScope:
		return fault.New(ErrNoAddress, "%s has no address: give the home province's prefix, and list the whole number in the profile's [numbers] section", p.Number)
	case len(p.Number) == 5:
		return fault.New(ErrNoAddress, "%s has no address: give the ministry's prefix, and list the whole number in the profile's [numbers] section", p.Number)
	}
	return fault.New(ErrNoAddress, "%s has no address formula: give its address in the profile's [numbers] section", p.Number)
}

// Keys returns what dials an address from any home.
func Keys(p *profile.Profile, address numbering.Address, group bool) string {
	keys := p.Label(address, group)
	if party, err := ParseParty(p, Home{}, keys); err != nil || party.Address != address || party.Group != group {
		return Engineering(address, group)
	}
	return keys
}
