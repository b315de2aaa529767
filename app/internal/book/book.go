package book

import (
	"cmp"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/storage"
)

// Book is the stored contacts, held in memory. It is safe for concurrent use, and reading it never
// waits for the database.
type Book struct {
	db      *storage.DB
	editing sync.Mutex
	edition atomic.Pointer[edition]
}

// edition is the book at one moment. It is never changed.
type edition struct {
	version    int
	all        []Contact
	byIdentity map[string]Contact
	byCard     map[beidou.Address]Contact
}

// Open reads the contacts of a database. With none, the book is empty and cannot be changed. The
// book can be used even where there is an error.
func Open(db *storage.DB) (*Book, error) {
	b := &Book{db: db}
	b.edition.Store(&edition{})
	return b, b.Reload()
}

// All returns the contacts by name, Chinese names in the order of their pinyin.
func (b *Book) All() []Contact { return slices.Clone(b.edition.Load().all) }

// Find returns the contact at an air address.
func (b *Book) Find(address numbering.Address, group bool) (Contact, bool) {
	c, known := b.edition.Load().byIdentity[Contact{Address: address, Group: group}.identity()]
	return c, known
}

// Name returns the name at an air address, or "".
func (b *Book) Name(address numbering.Address, group bool) string {
	c, _ := b.Find(address, group)
	return c.Name
}

// CardName returns the name of a BeiDou card or a mobile telephone, or "".
func (b *Book) CardName(card beidou.Address) string { return b.edition.Load().byCard[card].Name }

// Version changes whenever the contacts do.
func (b *Book) Version() int { return b.edition.Load().version }

// Reload takes in what another program, or a restored backup, has changed.
func (b *Book) Reload() error {
	b.editing.Lock()
	defer b.editing.Unlock()
	return b.load()
}

func (b *Book) load() error {
	if b.db == nil {
		return nil
	}
	stored, err := b.db.Contacts()
	if err != nil {
		return err
	}
	last := b.edition.Load()
	next := &edition{version: last.version + 1, byIdentity: make(map[string]Contact, len(stored)), byCard: map[beidou.Address]Contact{}}
	changed := len(stored) != len(last.all)
	for _, s := range stored {
		card, _ := ParseCard(s.Card) // it was checked on its way in
		c := Contact{s.ID, s.Name, s.Number, dial.Kind(s.Kind), numbering.Address(s.Address), s.Group, Role(s.Role), s.Note, card}
		if c.BeiDou() != 0 {
			next.byCard[c.BeiDou()] = c
		}
		next.all, next.byIdentity[s.Identity] = append(next.all, c), c
		changed = changed || last.byIdentity[s.Identity] != c
	}
	if changed {
		sortByName(next.all)
		b.edition.Store(next)
	}
	return nil
}

func sortByName(contacts []Contact) {
	order, buffer := collate.New(language.Chinese), &collate.Buffer{}
	keys := make(map[string]string, len(contacts))
	for _, c := range contacts {
		keys[c.Name] = string(order.KeyFromString(buffer, c.Name))
		buffer.Reset()
	}
	slices.SortFunc(contacts, func(a, b Contact) int {
		return cmp.Or(cmp.Compare(keys[a.Name], keys[b.Name]), cmp.Compare(a.Number, b.Number))
	})
}

// Check returns a contact as Save would store it, or why Save would refuse it. It never waits for the database.
func (b *Book) Check(c Contact) (Contact, error) {
	c, err := c.completed()
	if err != nil {
		return c, err
	}
	return c, b.edition.Load().checkFree(c)
}

func (e *edition) checkFree(c Contact) error {
	if other, taken := e.byIdentity[c.identity()]; taken && other.ID != c.ID {
		return fault.New(ErrContact, "%s is already the number of %s", c.Number, other.Name)
	}
	return nil
}

// Save adds a contact whose ID is 0, or changes the one with its ID, and returns it as it was stored.
// The address comes from the number and the kind, which may be empty.
func (b *Book) Save(c Contact) (Contact, error) {
	c, err := c.completed()
	if err != nil {
		return c, err
	}
	err = b.edit(func(now *edition) error {
		if err := now.checkFree(c); err != nil {
			return err
		}
		return b.store(now, []Contact{c})
	})
	return b.edition.Load().byIdentity[c.identity()], err
}

// Delete removes a contact.
func (b *Book) Delete(id int64) error {
	return b.edit(func(*edition) error { return b.db.DeleteContact(id) })
}

// edit hands change the book as the database now has it.
func (b *Book) edit(change func(now *edition) error) error {
	if b.db == nil {
		return fault.New(errors.ErrUnsupported, "contacts cannot be changed while the database is not open")
	}
	b.editing.Lock()
	defer b.editing.Unlock()
	if err := b.load(); err != nil {
		return err
	}
	if err := change(b.edition.Load()); err != nil {
		return err
	}
	return b.load()
}

func (b *Book) store(now *edition, contacts []Contact) error {
	rows, total := make([]storage.Contact, len(contacts)), len(now.all)
	for i, c := range contacts {
		if c.ID == 0 {
			total++
		}
		rows[i] = storage.Contact{
			ID: c.ID, Identity: c.identity(), Name: c.Name, Number: c.Number, Kind: string(c.Kind),
			Address: uint32(c.Address), Group: c.Group, Role: string(c.Role), Note: c.Note, Card: c.CardText(),
		}
	}
	if total > MaxContacts {
		return fault.New(ErrContact, "there would be %d contacts, which is over the limit of %d", total, MaxContacts)
	}
	return b.db.SaveContacts(rows)
}
