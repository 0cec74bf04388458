-- These files make both databases, so they use only what SQLite and PostgreSQL have in common.

-- The one row pairs these records with the file store whose `store.json` has the same id.
CREATE TABLE store_identity (id TEXT NOT NULL PRIMARY KEY);

-- 'key:', 'user:' or 'group:' and a name. Empty for what was made without access control.
ALTER TABLE job_records ADD COLUMN owner TEXT NOT NULL DEFAULT '';
ALTER TABLE dataset_records ADD COLUMN owner TEXT NOT NULL DEFAULT '';
CREATE INDEX job_records_by_owner ON job_records (owner, id);
CREATE INDEX dataset_records_by_owner ON dataset_records (owner, id);

ALTER TABLE job_records ADD COLUMN urgent BOOLEAN NOT NULL DEFAULT FALSE;

-- The id of the attempt that runs the job or that succeeded. Its results are stored under it.
ALTER TABLE job_records ADD COLUMN run TEXT;
UPDATE job_records SET run = id WHERE status = 'succeeded';

CREATE INDEX job_records_by_end ON job_records (finished_at);
CREATE INDEX dataset_records_by_age ON dataset_records (created_at);

-- Blobs whose record is gone, until they are gone too.
CREATE TABLE removals (
    area TEXT NOT NULL,
    id TEXT NOT NULL,
    PRIMARY KEY (area, id)
);

-- Work that one process has begun and the others need not repeat.
CREATE TABLE leases (
    name TEXT NOT NULL PRIMARY KEY,
    ends_at BIGINT NOT NULL
);

-- Browsers that have signed in, by the SHA-256 of their cookie.
CREATE TABLE sessions (
    digest TEXT NOT NULL PRIMARY KEY,
    identity TEXT NOT NULL,
    ends_at BIGINT NOT NULL
);

CREATE TABLE audit_events (
    id TEXT NOT NULL PRIMARY KEY,
    happened_at BIGINT NOT NULL,
    caller TEXT NOT NULL,
    action TEXT NOT NULL,
    object TEXT,
    allowed BOOLEAN NOT NULL,
    address TEXT,
    request_id TEXT
);

CREATE INDEX audit_events_by_time ON audit_events (happened_at);
CREATE INDEX audit_events_by_caller ON audit_events (caller, id);
CREATE INDEX audit_events_by_object ON audit_events (object, id);
