-- A contact's BeiDou card, or ''.
ALTER TABLE contacts ADD COLUMN card TEXT NOT NULL DEFAULT '';

-- The card that a radio's message went to instead, or ''.
ALTER TABLE messages ADD COLUMN card TEXT NOT NULL DEFAULT '';
-- '' for a text or a status, and else such as 'sos' or 'position'.
ALTER TABLE messages ADD COLUMN kind TEXT NOT NULL DEFAULT '';
ALTER TABLE messages ADD COLUMN lat REAL;
ALTER TABLE messages ADD COLUMN lon REAL;
ALTER TABLE messages ADD COLUMN mailbox INTEGER NOT NULL DEFAULT 0;
-- A JSON array of when each piece that is not yet confirmed was sent, in seconds since 1970.
ALTER TABLE messages ADD COLUMN awaited TEXT NOT NULL DEFAULT '[]';
CREATE INDEX messages_awaited ON messages (id) WHERE awaited != '[]';
CREATE INDEX messages_sos ON messages (simulated, id) WHERE kind IN ('sos', 'sos-cancel') AND sender = '';

-- What holds the real terminal back, and the emulated one.
CREATE TABLE beidou_holds (
    simulated INTEGER PRIMARY KEY,
    from_us   INTEGER NOT NULL,
    wait_ms   INTEGER NOT NULL,
    silent    INTEGER NOT NULL
) STRICT;
