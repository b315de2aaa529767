-- Kind and identity are free text, so that the parties of another bearer need no new table.
CREATE TABLE contacts (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    identity TEXT    NOT NULL UNIQUE, -- the same for every way of writing one party's number
    name     TEXT    NOT NULL,
    number   TEXT    NOT NULL,
    kind     TEXT    NOT NULL,
    address  INTEGER NOT NULL, -- on the air, or 0 where the party has none of its own
    is_group INTEGER NOT NULL,
    role     TEXT    NOT NULL, -- of a talkgroup, or ''
    note     TEXT    NOT NULL
);
