package storage

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
	"time"
)

// place is where a row stands in the order of the log.
type place struct {
	session int64
	t       time.Duration
}

// span is the part of a session that lies in one block.
type span struct {
	block, firstID, lastID int64
	// front is the place of its first row in the order of the search.
	front place
}

// indexedSearch answers a query through the word index. Spans overlap in time, because a call is
// stored when it ends, so their rows wait until no later span can hold one that comes before them.
type indexedSearch struct {
	q       Query
	conn    *sql.Conn
	each    func(placedRow) error
	waiting []placedRow
	given   int
}

func (db *DB) searchIndex(ctx context.Context, q Query, each func(placedRow) error) error {
	return snapshot(ctx, db.pool, func(conn *sql.Conn) error {
		s := &indexedSearch{q: q, conn: conn, each: each}
		statement, args := q.unindexedStatement()
		rows, err := conn.QueryContext(ctx, statement, args...)
		if err == nil {
			err = readRows(rows, s.hold)
		}
		if err == nil {
			err = s.walkSpans(ctx, db.path)
		}
		if err == nil {
			err = s.give(nil)
		}
		return err
	})
}

func (s *indexedSearch) walkSpans(ctx context.Context, path string) error {
	spans, err := s.spans(ctx)
	if err != nil {
		return err
	}
	readShelf, err := s.conn.PrepareContext(ctx, selectShelf)
	if err != nil {
		return err
	}
	defer readShelf.Close()
	statement, args := s.q.listedStatement()
	readListed, err := s.conn.PrepareContext(ctx, statement)
	if err != nil {
		return err
	}
	defer readListed.Close()

	index := &lookup{path, s.q.terms(), readShelf, map[int64]*rowSet{}}
	for _, next := range spans {
		if err := s.give(&next.front); err != nil || s.full() {
			return err
		}
		ids, err := index.ids(ctx, next)
		if err != nil {
			return err
		} else if ids == "" {
			continue
		}
		args[0], args[1] = ids, next.front.session
		rows, err := readListed.QueryContext(context.WithoutCancel(ctx), args...)
		if err != nil {
			return err
		}
		if err := readRows(rows, s.hold); err != nil {
			return err
		}
	}
	return nil
}

func (s *indexedSearch) spans(ctx context.Context) (spans []span, err error) {
	statement, args := s.q.spanStatement()
	rows, err := s.conn.QueryContext(context.WithoutCancel(ctx), statement, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var next span
		if err := rows.Scan(&next.front.session, &next.front.t, &next.block, &next.firstID, &next.lastID); err != nil {
			return nil, err
		}
		spans = append(spans, next)
	}
	return spans, rows.Err()
}

func (s *indexedSearch) hold(row placedRow) error {
	s.waiting = append(s.waiting, row)
	return nil
}

func (s *indexedSearch) full() bool { return s.q.Limit > 0 && s.given >= s.q.Limit }

// give hands over the waiting rows that come before a place, or all of them for nil.
func (s *indexedSearch) give(before *place) error {
	direction := -1
	if s.q.OldestFirst {
		direction = 1
	}
	order := func(a, b place) int { return cmp.Or(cmp.Compare(a.session, b.session), cmp.Compare(a.t, b.t)) }
	slices.SortFunc(s.waiting, func(a, b placedRow) int { return direction * cmp.Or(order(a.place, b.place), cmp.Compare(a.ID, b.ID)) })
	for len(s.waiting) > 0 && !s.full() && (before == nil || direction*order(s.waiting[0].place, *before) < 0) {
		if err := s.each(s.waiting[0]); err != nil {
			return err
		}
		s.waiting, s.given = s.waiting[1:], s.given+1
	}
	return nil
}
