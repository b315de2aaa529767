-- Coverage surveys. A level or a rate is NULL where nothing was heard or measured.
CREATE TABLE surveys (
	id        INTEGER PRIMARY KEY AUTOINCREMENT,
	start_us  INTEGER NOT NULL,
	source    TEXT NOT NULL,
	unit      TEXT NOT NULL,
	simulated INTEGER NOT NULL
) STRICT;

CREATE TABLE survey_points (
	survey INTEGER NOT NULL REFERENCES surveys (id),
	at_us  INTEGER NOT NULL,
	lat    REAL NOT NULL,
	lon    REAL NOT NULL,
	level  REAL,
	ber    REAL
) STRICT;

CREATE INDEX survey_points_by_survey ON survey_points (survey);
