-- Recordings and notes lie apart from events, so that a search never reads past a recording.
CREATE TABLE speech (
    event  INTEGER PRIMARY KEY REFERENCES events (id) ON DELETE CASCADE,
    frames BLOB NOT NULL
);

CREATE TABLE notes (
    event  INTEGER PRIMARY KEY REFERENCES events (id) ON DELETE CASCADE,
    note   TEXT NOT NULL,
    search TEXT NOT NULL -- folded for case and width
);

CREATE TABLE log_state (
    id             INTEGER PRIMARY KEY CHECK (id = 1),
    retain_days    INTEGER NOT NULL DEFAULT 0, -- 0 keeps everything
    indexed_blocks INTEGER NOT NULL DEFAULT 0, -- the word index covers the blocks below this
    epoch          INTEGER NOT NULL DEFAULT 0  -- changes at a restore, which gives ids new meanings
);

INSERT INTO log_state (id) VALUES (1);

-- The word index. A block is 4,096 consecutive event ids, and a shelf is one class of its words.
CREATE TABLE word_shelves (
    block    INTEGER NOT NULL,
    shelf    INTEGER NOT NULL,
    words    BLOB    NOT NULL,
    postings BLOB    NOT NULL,
    PRIMARY KEY (block, shelf)
);

-- A span is the part of a session that lies in one block.
CREATE TABLE word_spans (
    block      INTEGER NOT NULL,
    session    INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    first_id   INTEGER NOT NULL,
    last_id    INTEGER NOT NULL,
    first_t_ns INTEGER NOT NULL,
    last_t_ns  INTEGER NOT NULL,
    PRIMARY KEY (session, block)
) WITHOUT ROWID;
