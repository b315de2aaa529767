package storage

import (
	"context"
	"time"
)

// Query chooses rows. The zero Query chooses all, newest first.
type Query struct {
	// Text is words parted by white space. Each must occur, literally, in an entry's Search,
	// whatever the case or width of its characters.
	Text string
	// Kinds is empty for every kind.
	Kinds []string
	// Simulated is nil for both simulated and real traffic.
	Simulated *bool
	// Limit is 0 for all rows.
	Limit int
	// Before is the last row of the page before: only rows after it in the order are chosen.
	// Nothing follows a row that has since been removed.
	Before      *Row
	OldestFirst bool
}

// Row is a stored event.
type Row struct {
	ID   int64
	Kind string
	// At and LastAt are when it was first and last heard.
	At, LastAt time.Time
	// Repeats is 1 if it was heard once.
	Repeats   int
	Source    string
	Simulated bool
	JSON      []byte
	// HasSpeech says that DB.Speech has a recording of it.
	HasSpeech bool
}

// Search calls each for the rows that q chooses, ordered by session, then time, then ID. It sees
// the log as it stood at the start. An error from each or ctx ends it and is returned as it is.
func (db *DB) Search(ctx context.Context, q Query, each func(Row) error) error {
	statement, args, err := q.statement()
	if err != nil {
		return err
	}
	rows, err := db.pool.QueryContext(ctx, statement, args...)
	if err != nil {
		return db.explainSearch(ctx, err)
	}
	defer rows.Close()
	for rows.Next() {
		var (
			row            Row
			session, start int64
			first, last    time.Duration
		)
		err := rows.Scan(&session, &first, &row.ID, &last, &row.Kind, &row.Repeats, &row.JSON, &start, &row.Source, &row.Simulated, &row.HasSpeech)
		if err != nil {
			return db.explainSearch(ctx, err)
		}
		row.At, row.LastAt = time.UnixMicro(start).Add(first), time.UnixMicro(start).Add(last)
		if err := each(row); err != nil {
			return err
		}
	}
	return db.explainSearch(ctx, rows.Err())
}

func (db *DB) explainSearch(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return explain(db.path, err)
}
