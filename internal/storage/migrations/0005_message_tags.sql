-- The letter that the pieces of one long text share on the air, or ''.
ALTER TABLE messages ADD COLUMN tag TEXT NOT NULL DEFAULT '';
