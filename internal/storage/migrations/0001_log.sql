-- A session is one run over one source. AUTOINCREMENT never reuses an id, so ids give the order
-- of beginning, and an id that outlives its row cannot come to mean another.
CREATE TABLE sessions (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    source    TEXT    NOT NULL,
    simulated INTEGER NOT NULL,
    start_us  INTEGER NOT NULL, -- wall time of t = 0, in microseconds since 1970 UTC
    identity  TEXT    NOT NULL, -- fingerprint of a recording, or ''
    finished  INTEGER NOT NULL DEFAULT 0
);

CREATE INDEX sessions_by_identity ON sessions (identity);

CREATE TABLE events (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    session   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    kind      TEXT    NOT NULL,
    t_ns      INTEGER NOT NULL, -- first heard, from the start of the session
    last_t_ns INTEGER NOT NULL, -- last heard
    repeats   INTEGER NOT NULL, -- 1 if heard once
    freq_hz   INTEGER NOT NULL,
    src       INTEGER NOT NULL,
    dst       INTEGER NOT NULL,
    search    TEXT    NOT NULL, -- folded for case and width
    json      TEXT    NOT NULL
);

CREATE INDEX events_by_time ON events (session, t_ns);
CREATE INDEX events_by_kind ON events (session, kind, t_ns);
