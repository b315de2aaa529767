package storage

import "database/sql"

// Contact is a stored person or talkgroup.
type Contact struct {
	// ID is 0 for one that is not stored yet.
	ID int64
	// Identity is the same for every way of writing one party's number.
	Identity           string
	Name, Number, Kind string
	Address            uint32
	Group              bool
	Role, Note         string
}

// Contacts returns them all, in the order in which they were added.
func (db *DB) Contacts() ([]Contact, error) {
	rows, err := db.pool.Query("SELECT id, identity, name, number, kind, address, is_group, role, note FROM contacts ORDER BY id")
	if err != nil {
		return nil, explain(db.path, err)
	}
	defer rows.Close()
	var all []Contact
	for rows.Next() {
		var c Contact
		if err := rows.Scan(&c.ID, &c.Identity, &c.Name, &c.Number, &c.Kind, &c.Address, &c.Group, &c.Role, &c.Note); err != nil {
			return nil, explain(db.path, err)
		}
		all = append(all, c)
	}
	return all, explain(db.path, rows.Err())
}

// SaveContacts stores all of them or none. Each replaces the one that has its ID or its identity.
func (db *DB) SaveContacts(contacts []Contact) error {
	return explain(db.path, db.write(func(tx *sql.Tx) error {
		save, err := tx.Prepare(`INSERT OR REPLACE INTO contacts (id, identity, name, number, kind, address, is_group, role, note)
			VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?)`)
		if err != nil {
			return err
		}
		defer save.Close()
		for _, c := range contacts {
			if _, err := save.Exec(c.ID, c.Identity, c.Name, c.Number, c.Kind, c.Address, c.Group, c.Role, c.Note); err != nil {
				return err
			}
		}
		return nil
	}))
}

// DeleteContact removes a contact, if it is there.
func (db *DB) DeleteContact(id int64) error {
	_, err := db.pool.Exec("DELETE FROM contacts WHERE id = ?", id)
	return explain(db.path, err)
}
