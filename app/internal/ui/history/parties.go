package history

import (
	"cmp"
	"maps"
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/internal/stack/pdt/numbering"
)

// nameOf never gives real traffic the name of a drill's radio that has the same address.
func nameOf(d *desk.Desk, r *report.Record, address *uint32, number string, group bool) string {
	if r.Simulated || address == nil {
		return d.Party(address, number, group)
	}
	return cmp.Or(d.Book.Name(numbering.Address(*address), group), report.Label(address, number))
}

// from and to give no name to the addresses of a PDU that failed its check, which mean nothing.
func from(d *desk.Desk, r *report.Record) string {
	if r.Check == "bad" {
		return r.From()
	}
	return nameOf(d, r, r.Src, r.SrcNumber, false)
}

func to(d *desk.Desk, r *report.Record) string {
	group, known := report.AddressesGroup(r)
	if !known || r.Check == "bad" {
		return r.To()
	}
	return nameOf(d, r, r.Dst, r.DstNumber, group)
}

// named returns all whose names the screen shows: the contacts, and the members of a running drill.
func named(d *desk.Desk) []book.Contact {
	all, members := slices.Clip(d.Book.All()), d.Cast().Numbers()
	for _, number := range slices.Sorted(maps.Keys(members)) {
		all = append(all, book.Contact{Name: members[number], Number: number})
	}
	return all
}
