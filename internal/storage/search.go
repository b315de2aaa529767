package storage

import (
	"context"
	"database/sql"
	"time"
)

// Query chooses rows. The zero Query chooses all, newest first.
type Query struct {
	// Text is words parted by white space. Each must occur, literally, in an entry's Search or
	// its note, whatever the case or width of its characters.
	Text string
	// Kinds is empty for every kind.
	Kinds []string
	// Parties is empty for anybody. Otherwise the source or the destination must be one of them: an
	// address in decimal, or a number as the entry's JSON gives it. Only a number tells a group from
	// the individual with the same address.
	Parties []string
	// Since and Until bound when a row was first heard. Until is excluded, and zero is no bound.
	Since, Until time.Time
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
	Note      string
}

// placedRow is a row with its place in the order.
type placedRow struct {
	Row
	place
}

// Search calls each for the rows that q chooses, ordered by session, then time, then ID. It sees
// the log as it stood at the start. An error from each or ctx ends it and is returned as it is.
func (db *DB) Search(ctx context.Context, q Query, each func(Row) error) error {
	if err := q.check(); err != nil {
		return err
	}
	search := db.searchIndex
	if len(q.words()) == 0 && len(q.Parties) == 0 {
		search = db.searchInOrder
	}
	var stopped error
	err := search(ctx, q, func(row placedRow) error {
		if stopped = ctx.Err(); stopped == nil {
			stopped = each(row.Row)
		}
		return stopped
	})
	if stopped != nil {
		return stopped
	}
	return explainUnlessEnded(ctx, db.path, err)
}

func (db *DB) searchInOrder(ctx context.Context, q Query, each func(placedRow) error) error {
	statement, args := q.orderedStatement()
	// Rows come without a wait, so the check before each is enough, and far cheaper than the driver's.
	rows, err := db.pool.QueryContext(context.WithoutCancel(ctx), statement, args...)
	if err != nil {
		return err
	}
	return readRows(rows, each)
}

// readRows reads a statement that starts with selectColumns, and closes it.
func readRows(rows *sql.Rows, each func(placedRow) error) error {
	defer rows.Close()
	for rows.Next() {
		var (
			row   placedRow
			start int64
			last  time.Duration
		)
		err := rows.Scan(&row.session, &row.t, &row.ID, &last, &row.Kind, &row.Repeats, &row.JSON, &start, &row.Source, &row.Simulated,
			&row.HasSpeech, &row.Note)
		if err != nil {
			return err
		}
		row.At, row.LastAt = time.UnixMicro(start).Add(row.t), time.UnixMicro(start).Add(last)
		if err := each(row); err != nil {
			return err
		}
	}
	return rows.Err()
}
