package history

import (
	"maps"
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/ui/desk"
)

// named returns all whose names the screen shows: the contacts, and the members of a running drill.
func named(d *desk.Desk) []book.Contact {
	all, members := slices.Clip(d.Book.All()), d.Cast().Numbers()
	for _, number := range slices.Sorted(maps.Keys(members)) {
		all = append(all, book.Contact{Name: members[number], Number: number})
	}
	return all
}
