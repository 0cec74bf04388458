-- Times are milliseconds since 1970. Ids are version 7 UUIDs, so their order is the order of creation.
-- A released migration is never edited: add another file.

CREATE TABLE dataset_records (
    id TEXT NOT NULL PRIMARY KEY,
    created_at BIGINT NOT NULL,
    -- Uploaded together with a job, and removed with the last job that uses it.
    attached BOOLEAN NOT NULL,
    files TEXT NOT NULL
);

CREATE TABLE job_records (
    id TEXT NOT NULL PRIMARY KEY,
    kind TEXT NOT NULL,
    inputs TEXT NOT NULL,
    options TEXT NOT NULL,
    idempotency_key TEXT UNIQUE,
    fingerprint TEXT NOT NULL,
    status TEXT NOT NULL,
    stage TEXT NOT NULL,
    progress DOUBLE PRECISION NOT NULL,
    attempts BIGINT NOT NULL,
    report TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    started_at BIGINT,
    finished_at BIGINT
);

CREATE INDEX job_records_by_status ON job_records (status, id);

-- A finished job may outlive its dataset, so dataset_id is no foreign key.
CREATE TABLE dataset_uses (
    job_id TEXT NOT NULL REFERENCES job_records (id) ON DELETE CASCADE,
    dataset_id TEXT NOT NULL,
    PRIMARY KEY (job_id, dataset_id)
);

CREATE INDEX dataset_uses_by_dataset ON dataset_uses (dataset_id);
