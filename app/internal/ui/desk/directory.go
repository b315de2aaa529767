package desk

import (
	"cmp"
	"slices"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/service"
)

// Listing is someone whom the radio can be asked to reach. Its Number is what is dialled.
type Listing struct {
	book.Contact
	// Radio is the scenario's name for one that the user could hold.
	Radio string
}

// directory keeps the listings for as long as what they were made from.
type directory struct {
	listings []Listing
	cast     *words.Cast
	contacts int
	own      *scenario.Radio
	plug     *otap.Plug
	groups   []handset.Group
}

// Directory lists the radio's talkgroups, the emulated network's users, the radio's phone book and the contacts.
// A background group is left out, because it cannot be called from the phone book (GA/T 1366 7.2.2).
func (d *Desk) Directory() []Listing {
	radio, kept := d.Console.Radio, &d.directory
	if kept.cast == d.Cast() && kept.contacts == d.Book.Version() && kept.own == radio.Spec && kept.plug == radio.Plug && slices.Equal(kept.groups, radio.Groups) {
		return kept.listings
	}
	*kept = directory{cast: d.Cast(), contacts: d.Book.Version(), own: radio.Spec, plug: radio.Plug, groups: radio.Groups}
	seen := map[dial.Party]bool{}
	add := func(c book.Contact, radio string) {
		at := dial.Party{Address: c.Address, Group: c.Group}
		if service.IsGateway(c.Address) {
			c.Address = 0
		}
		if c.Role != book.Background && (c.Address == 0 || !seen[at]) {
			c.ID, c.Name = int64(len(kept.listings)), cmp.Or(d.Book.Name(c.Address, c.Group), c.Name)
			kept.listings = append(kept.listings, Listing{c, radio})
		}
		seen[at] = true
	}
	for _, g := range radio.Groups {
		add(book.Contact{Name: d.Name(g.Address, true), Number: Keys(g.Address, true), Address: g.Address, Group: true, Role: g.Role}, "")
	}
	if e := d.Emulation(); e != nil && radio.Cable == nil {
		user := func(u *scenario.User) book.Contact {
			return book.Contact{Name: cmp.Or(d.pushedAlias(u.Party.Address, false), d.Cast().Of(u.Name)), Number: cmp.Or(u.Party.Number, u.Number), Address: u.Party.Address}
		}
		for i := range e.Scenario.Terminals {
			add(user(&e.Scenario.Terminals[i].User), "")
		}
		for i := range e.Scenario.Radios {
			if r := &e.Scenario.Radios[i]; r.Impostor == "" && (radio.Spec == nil || r.Name != radio.Spec.Name) && !d.Vacant(r) {
				add(user(&r.User), map[bool]string{false: r.Name}[r.Seat || d.Class.Guest != nil])
			}
		}
	}
	if radio.Plug != nil {
		for _, c := range otap.Filled(radio.Plug.Individuals) {
			add(book.Contact{Name: d.Name(c.Address, false), Number: Keys(c.Address, false), Address: c.Address}, "")
		}
		for _, c := range otap.Filled(radio.Plug.Lines) {
			add(book.Contact{Name: cmp.Or(c.Alias, c.Digits), Number: dial.TelephoneKeys(c.Digits, c.PABX)}, "")
		}
	}
	for _, c := range d.Book.All() {
		if c.Number = c.Keys(); c.Kind != book.CardOnly {
			add(c, "")
		}
	}
	return kept.listings
}

// Keys returns what dials an address of an ePDT network.
func Keys(address numbering.Address, group bool) string {
	return dial.Keys(service.Profile, address, group)
}

// SameDirectory reports whether two results of Directory are the same one.
func SameDirectory(a, b []Listing) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
}
