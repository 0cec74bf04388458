-- The job that this one is an edit of. That job may be deleted first, so this is no foreign key.
ALTER TABLE job_records ADD COLUMN parent TEXT;
CREATE INDEX job_records_by_parent ON job_records (parent, id);

-- Whose scan it is: as JSON to be shown, and without letter case to be searched.
-- `scan_words` is null for a job of an earlier release, until it has been named after its dataset.
ALTER TABLE job_records ADD COLUMN scan TEXT;
ALTER TABLE job_records ADD COLUMN scan_words TEXT;
