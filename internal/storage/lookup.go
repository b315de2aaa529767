package storage

import (
	"context"
	"database/sql"
	"slices"
	"strconv"
)

// term is a condition that the index can answer: a word on one of the shelves matches one of the needles.
type term struct {
	shelves []shelf
	needles [][]byte
}

// terms returns all that a row must meet, with the cheapest to look up first.
func (q Query) terms() (terms []term) {
	whole := func(on shelf, words []string) {
		t := term{shelves: []shelf{on}}
		for _, word := range words {
			t.needles = append(t.needles, []byte("\n"+word+"\n"))
		}
		if len(words) > 0 {
			terms = append(terms, t)
		}
	}
	whole(kindShelf, q.Kinds)
	whole(partyShelf, q.Parties)
	var hexTerms []term
	for _, word := range q.words() {
		if isHex(word) {
			hexTerms = append(hexTerms, term{[]shelf{textShelf, hexShelf}, [][]byte{[]byte(word)}})
		} else {
			terms = append(terms, term{[]shelf{textShelf}, [][]byte{[]byte(word)}})
		}
	}
	return append(terms, hexTerms...)
}

// lookup finds the rows that meet a query's terms, a block at a time.
type lookup struct {
	path      string
	terms     []term
	readShelf *sql.Stmt
	// found spares a block that many sessions share from being read for each.
	found map[int64]*rowSet
}

const selectShelf = "SELECT words, postings FROM word_shelves WHERE block = ? AND shelf = ?"

// ids returns the rows of a span that meet the terms as a JSON array, or "" if there are none.
func (l *lookup) ids(ctx context.Context, s span) (string, error) {
	set, known := l.found[s.block]
	if !known {
		var err error
		if set, err = l.search(ctx, s.block); err != nil {
			return "", err
		}
		l.found[s.block] = set
	}
	if set == nil {
		return "", nil
	}
	var list []byte
	for id := s.firstID; id <= s.lastID; id++ {
		if set.has(id % blockRows) {
			list = strconv.AppendInt(append(list, ','), id, 10)
		}
	}
	if list == nil {
		return "", nil
	}
	return "[" + string(list[1:]) + "]", nil
}

// search returns nil if no row of the block meets the terms.
func (l *lookup) search(ctx context.Context, block int64) (*rowSet, error) {
	var met *rowSet
	for _, t := range l.terms {
		matches := &rowSet{}
		for _, on := range t.shelves {
			if err := l.match(ctx, block, on, t.needles, matches); err != nil {
				return nil, err
			}
		}
		if met == nil {
			met = matches
		}
		if !met.keepOnly(matches) {
			return nil, nil
		}
	}
	return met, nil
}

func (l *lookup) match(ctx context.Context, block int64, on shelf, needles [][]byte, matches *rowSet) error {
	// A term on the hex shelf has one needle.
	if on == hexShelf && len(needles[0]) >= sieveDigits {
		possible := true
		err := l.read(ctx, block, sieveShelf, func(sieve, _ []byte) bool {
			possible = len(sieve) == sieveBytes && passes(sieve, string(needles[0]))
			return len(sieve) == sieveBytes
		})
		if err != nil || !possible {
			return err
		}
	}
	return l.read(ctx, block, on, func(words, postings []byte) bool {
		return !slices.ContainsFunc(needles, func(needle []byte) bool { return !matches.addMatches(words, postings, needle) })
	})
}

// read lends a shelf, if the block has it, to use, which reports whether it is sound.
func (l *lookup) read(ctx context.Context, block int64, on shelf, use func(words, postings []byte) bool) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	// The driver starts a goroutine for each step that can be cancelled, which costs more than the step.
	rows, err := l.readShelf.QueryContext(context.WithoutCancel(ctx), block, on)
	if err != nil {
		return err
	}
	defer rows.Close()
	if !rows.Next() {
		return rows.Err()
	}
	var words, postings sql.RawBytes
	if err := rows.Scan(&words, &postings); err != nil {
		return err
	}
	if !use(words, postings) {
		return damaged(l.path)
	}
	return nil
}
