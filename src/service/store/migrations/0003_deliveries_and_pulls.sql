-- For each input that comes from a remote: the remote, the study and the series, as JSON.
ALTER TABLE job_records ADD COLUMN pulls TEXT NOT NULL DEFAULT '{}';

CREATE TABLE deliveries (
    id TEXT NOT NULL PRIMARY KEY,
    job_id TEXT NOT NULL REFERENCES job_records (id) ON DELETE CASCADE,
    -- 'remote:' and a name, or 'webhook:' and the digest of a URL. Addresses are only in the configuration.
    recipient TEXT NOT NULL,
    status TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    -- When the next attempt may start. While one is under way, that is the end of its lease.
    due_at BIGINT,
    last_error TEXT,
    UNIQUE (job_id, recipient)
);

CREATE INDEX deliveries_by_time ON deliveries (recipient, due_at) WHERE due_at IS NOT NULL;
