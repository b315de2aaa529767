-- The operator's conversations. Bearer, peer and state are free text, so that another bearer needs no new table.
CREATE TABLE messages (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    at_us     INTEGER NOT NULL,
    simulated INTEGER NOT NULL,
    bearer    TEXT    NOT NULL,
    peer      TEXT    NOT NULL,
    is_group  INTEGER NOT NULL,
    sender    TEXT    NOT NULL, -- '' for the operator
    pieces    TEXT    NOT NULL, -- a JSON array of the text's parts, with '' for each that has not come
    status    INTEGER,          -- in place of a text
    encrypted INTEGER NOT NULL,
    state     TEXT    NOT NULL,
    reason    TEXT    NOT NULL,
    gone      INTEGER NOT NULL, -- how many of the pieces have been sent
    unread    INTEGER NOT NULL
);
CREATE INDEX messages_by_peer ON messages (bearer, peer, is_group, simulated);
CREATE INDEX messages_queued ON messages (id) WHERE state = 'queued';
CREATE INDEX messages_unread ON messages (bearer, peer, is_group, simulated) WHERE unread;
