package profile

import (
	"cmp"
	"maps"
	"slices"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Numbers holds the addresses of level groups and CPSX numbers, which no formula gives.
type Numbers struct {
	addresses map[string]numbering.Address
	numbers   map[spacedAddress]string
}

type spacedAddress struct {
	address numbering.Address
	group   bool
}

// Address returns the address of a whole number, or 0.
func (n Numbers) Address(number string) numbering.Address { return n.addresses[number] }

// Number returns the number of an address, or "".
func (n Numbers) Number(address numbering.Address, group bool) string {
	return n.numbers[spacedAddress{address, group}]
}

func (p *Profile) setNumbers(entries table) error {
	p.Numbers = Numbers{map[string]numbering.Address{}, map[spacedAddress]string{}}
	for _, number := range slices.Sorted(maps.Keys(entries)) {
		if !numbering.Tabled(number) {
			return fault.New(ErrProfile, "[numbers] takes whole level groups and CPSX numbers, such as 32897001 or 20020200, and not %.40q", number)
		}
		group, err := numbering.ParseTabled(number)
		if err != nil {
			return fault.New(ErrProfile, "[numbers] cannot hold %s: %v", number, err)
		}
		if value := entries[number]; value < 1 || value > int64(numbering.MaxAddress) {
			return fault.New(ErrProfile, "[numbers] gives %s the address %#x; addresses are 0x1 to 0xffffff", number, value)
		}
		address := numbering.Address(entries[number])
		if p.taken(address, group) {
			return fault.New(ErrProfile, "[numbers] gives %s the address %#x, which already names another party", number, uint32(address))
		}
		p.Numbers.addresses[number], p.Numbers.numbers[spacedAddress{address, group}] = address, number
	}
	return nil
}

// taken reports whether an address already names somebody.
func (p *Profile) taken(address numbering.Address, group bool) bool {
	number, _ := address.Number(group)
	name := cmp.Or(number, p.Numbers.Number(address, group), p.Gateways.Name(uint32(address)), p.AllCalls.Name(uint32(address)))
	return name != "" || group && (address.IsHomeAllCall() || address.IsSpecialGroup())
}
