package storage

import (
	"database/sql"
	"time"
)

// Survey is one run of a coverage survey.
type Survey struct {
	// ID is 0 for one that has no point yet.
	ID    int64
	Start time.Time
	// Source is the radio or the carrier that was measured, and Unit that of its levels.
	Source, Unit string
	Simulated    bool
	Points       int
}

// SurveyPoint is a reading at a place. Level is nil where nothing was heard, and BER where none was measured.
type SurveyPoint struct {
	At         time.Time
	Lat, Lon   float64
	Level, BER *float64
}

// AddSurveyPoint stores a point, and with the first its survey. One that has gone meanwhile starts again.
func (db *DB) AddSurveyPoint(s *Survey, p SurveyPoint) error {
	var id int64
	err := db.write(func(tx *sql.Tx) error {
		err := tx.QueryRow("SELECT ifnull(max(id), 0) FROM surveys WHERE id = ? AND start_us = ?", s.ID, s.Start.UnixMicro()).Scan(&id)
		if err == nil && id == 0 {
			err = tx.QueryRow("INSERT INTO surveys (start_us, source, unit, simulated) VALUES (?, ?, ?, ?) RETURNING id", s.Start.UnixMicro(), s.Source, s.Unit, s.Simulated).Scan(&id)
		}
		if err == nil {
			_, err = tx.Exec("INSERT INTO survey_points VALUES (?, ?, ?, ?, ?, ?)", id, p.At.UnixMicro(), p.Lat, p.Lon, p.Level, p.BER)
		}
		return err
	})
	if err == nil {
		if id != s.ID {
			s.ID, s.Points = id, 0
		}
		s.Points++
	}
	return explain(db.path, err)
}

// Surveys returns them all, the latest first.
func (db *DB) Surveys() (all []Survey, err error) {
	err = db.eachRow(func(rows *sql.Rows) error {
		var s Survey
		var start int64
		err := rows.Scan(&s.ID, &start, &s.Source, &s.Unit, &s.Simulated, &s.Points)
		s.Start = time.UnixMicro(start)
		all = append(all, s)
		return err
	}, "SELECT id, start_us, source, unit, simulated, (SELECT count(*) FROM survey_points WHERE survey = id) FROM surveys ORDER BY id DESC")
	return all, err
}

// SurveyPoints returns a survey's points in order, after so many of them.
func (db *DB) SurveyPoints(id int64, after int) (all []SurveyPoint, err error) {
	err = db.eachRow(func(rows *sql.Rows) error {
		var p SurveyPoint
		var at int64
		err := rows.Scan(&at, &p.Lat, &p.Lon, &p.Level, &p.BER)
		p.At = time.UnixMicro(at)
		all = append(all, p)
		return err
	}, "SELECT at_us, lat, lon, level, ber FROM survey_points WHERE survey = ? ORDER BY rowid LIMIT -1 OFFSET ?", id, after)
	return all, err
}

// DeleteSurvey removes one, with its points.
func (db *DB) DeleteSurvey(id int64) error {
	return explain(db.path, db.write(func(tx *sql.Tx) error {
		_, err := tx.Exec("DELETE FROM survey_points WHERE survey = ?", id)
		if err == nil {
			_, err = tx.Exec("DELETE FROM surveys WHERE id = ?", id)
		}
		return err
	}))
}

func (db *DB) eachRow(scan func(*sql.Rows) error, query string, values ...any) error {
	rows, err := db.pool.Query(query, values...)
	if err != nil {
		return explain(db.path, err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return explain(db.path, err)
		}
	}
	return explain(db.path, rows.Err())
}
