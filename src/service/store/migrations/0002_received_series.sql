-- Instances that were acknowledged to their sender and wait for their series to fall quiet.
CREATE TABLE arrivals (
    id TEXT NOT NULL PRIMARY KEY,
    study TEXT NOT NULL,
    series TEXT NOT NULL,
    received_at BIGINT NOT NULL,
    size BIGINT NOT NULL,
    sha256 TEXT NOT NULL,
    envelope TEXT NOT NULL
);

CREATE INDEX arrivals_by_series ON arrivals (study, series, received_at);

-- What was made of each series when it last fell quiet.
CREATE TABLE received_series (
    study TEXT NOT NULL,
    series TEXT NOT NULL,
    accession TEXT NOT NULL,
    dataset_id TEXT NOT NULL UNIQUE REFERENCES dataset_records (id) ON DELETE CASCADE,
    job_id TEXT REFERENCES job_records (id) ON DELETE SET NULL,
    PRIMARY KEY (study, series)
);

CREATE INDEX received_series_by_job ON received_series (job_id);

-- Describes a dataset that was sent as a series.
ALTER TABLE dataset_records ADD COLUMN received TEXT NOT NULL DEFAULT 'null';

-- The DICOM series in a job's inputs: in its record to be shown, and in a table to be searched.
ALTER TABLE job_records ADD COLUMN subjects TEXT NOT NULL DEFAULT '[]';

CREATE TABLE job_subjects (
    job_id TEXT NOT NULL REFERENCES job_records (id) ON DELETE CASCADE,
    study TEXT NOT NULL,
    series TEXT NOT NULL,
    accession TEXT NOT NULL
);

CREATE INDEX job_subjects_by_job ON job_subjects (job_id);
CREATE INDEX job_subjects_by_study ON job_subjects (study);
CREATE INDEX job_subjects_by_series ON job_subjects (series);
CREATE INDEX job_subjects_by_accession ON job_subjects (accession);
