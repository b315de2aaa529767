package storage

import (
	"database/sql"
	"math"
	"strconv"
	"strings"
)

// The word index lists, for each full block of event ids, its distinct words and the rows that hold
// them. A search looks for its text in those words, which are a small part of the log. SQLite's own
// full-text index cannot find any part of a word. Rows after the last full block are scanned.
// All of this is stored, so changing it takes a migration.
const blockRows = 4096

// shelf is a class of words. A search reads only the shelves that can hold what it wants.
type shelf int

const (
	kindShelf shelf = iota
	partyShelf
	textShelf
	// hexShelf holds bytes and numbers, which seldom repeat and so make up most of the index.
	hexShelf
	// sieveShelf has no words of its own, but the sieve of hexShelf's.
	sieveShelf
)

const hexDigits = "0123456789abcdef"

func isHex(word string) bool { return strings.Trim(word, hexDigits) == "" }

// catchUp indexes at most so many of the full blocks that the index lacks. A search is right
// without them, so a failure is left for the next call to meet again.
func (db *DB) catchUp(blocks int) {
	const next = "SELECT indexed_blocks FROM log_state WHERE (indexed_blocks + 1) * ? <= (SELECT max(id) FROM events)"
	for range blocks {
		var block int64
		// Asked first without the write lock, since there is seldom anything to do.
		if db.pool.QueryRow(next, blockRows).Scan(&block) != nil {
			return
		}
		err := db.write(func(tx *sql.Tx) error {
			if err := tx.QueryRow(next, blockRows).Scan(&block); err != nil {
				return err
			}
			if err := indexBlock(tx, block); err != nil {
				return err
			}
			_, err := tx.Exec("UPDATE log_state SET indexed_blocks = ?", block+1)
			return err
		})
		if err != nil {
			return
		}
	}
}

// everyBlock is the limit for catching up in full.
const everyBlock = math.MaxInt

// indexBlock replaces what the index holds of a block.
func indexBlock(tx *sql.Tx, block int64) error {
	first, last := block*blockRows, (block+1)*blockRows-1
	shelves, err := gatherWords(tx, first, last)
	if err != nil {
		return err
	}
	if _, err := tx.Exec("DELETE FROM word_shelves WHERE block = ?", block); err != nil {
		return err
	}
	if _, err := tx.Exec("DELETE FROM word_spans WHERE block = ?", block); err != nil {
		return err
	}
	for shelf, words := range shelves {
		if len(words) == 0 {
			continue
		}
		list, postings := words.encode()
		if _, err := tx.Exec("INSERT INTO word_shelves VALUES (?, ?, ?, ?)", block, shelf, list, postings); err != nil {
			return err
		}
	}
	if hex := shelves[hexShelf]; len(hex) > 0 {
		if _, err := tx.Exec("INSERT INTO word_shelves VALUES (?, ?, ?, x'')", block, sieveShelf, newSieve(hex)); err != nil {
			return err
		}
	}
	_, err = tx.Exec(`INSERT INTO word_spans SELECT ?, session, min(id), max(id), min(t_ns), max(t_ns)
		FROM events NOT INDEXED WHERE id BETWEEN ? AND ? GROUP BY session`, block, first, last)
	return err
}

func gatherWords(tx *sql.Tx, first, last int64) (shelves [sieveShelf]wordRows, err error) {
	for i := range shelves {
		shelves[i] = wordRows{}
	}
	rows, err := tx.Query("SELECT id, kind, src, dst, search, json FROM events WHERE id BETWEEN ? AND ? ORDER BY id", first, last)
	if err != nil {
		return shelves, err
	}
	defer rows.Close()
	for rows.Next() {
		var (
			id, src, dst       int64
			kind, search, json string
		)
		if err := rows.Scan(&id, &kind, &src, &dst, &search, &json); err != nil {
			return shelves, err
		}
		row := uint16(id - first)
		shelves[kindShelf].add(kind, row)
		for key, address := range map[string]int64{srcNumberKey: src, dstNumberKey: dst} {
			if address == 0 {
				continue
			}
			shelves[partyShelf].add(strconv.FormatInt(address, 10), row)
			if _, rest, found := strings.Cut(json, key); found {
				number, _, _ := strings.Cut(rest, `"`)
				shelves[partyShelf].add(number, row)
			}
		}
		for word := range strings.FieldsSeq(search) {
			if isHex(word) {
				shelves[hexShelf].add(word, row)
			} else {
				shelves[textShelf].add(word, row)
			}
		}
	}
	return shelves, rows.Err()
}
