//! What a job's record says of its inputs: their DICOM series, and whose scan the main one is.

use std::sync::Arc;

use super::Jobs;
use super::compute::{Priority, compute};
use super::inputs::StagedInputs;
use crate::formats::{ScanIdentity, SeriesIds};
use crate::pipeline::{Failure, Kind};
use crate::service::store::{JobRecord, PageRange, StoreError};

/// How many jobs of earlier releases are named in one transaction.
const NAMED_AT_ONCE: u32 = 100;

/// The same for all jobs with the same inputs and choice of series.
#[derive(Clone)]
pub struct Description {
    series_ids: Vec<SeriesIds>,
    scan: ScanIdentity,
}

impl Description {
    /// Reads the inputs' headers.
    pub async fn read(job: &JobRecord, kind: Kind, inputs: Arc<StagedInputs>) -> Result<Self, Failure> {
        let known_name = job.scan.clone().map(|scan| scan.file_name);
        compute(Priority::Background, move || {
            let (read, series_ids) = kind.identify(&inputs.paths);
            // Only a job of an earlier release lacks the name. A staged folder is called after its input.
            let is_named = inputs.paths.get(kind.main_input()).is_some_and(|path| path.is_file());
            let file_name = known_name.unwrap_or(read.file_name.clone().filter(|_| is_named));
            Ok(Self { series_ids, scan: ScanIdentity { file_name, ..read } })
        })
        .await
    }
}

impl Jobs {
    /// Whose scan the job is, for a caller who may read the job.
    pub fn identity(&self, job: &JobRecord) -> Option<ScanIdentity> {
        job.scan.clone().filter(|scan| !self.settings.hide_identity && *scan != ScanIdentity::default())
    }

    /// Records what the job's record does not hold yet.
    pub(super) async fn describe(&self, job: &JobRecord, description: &Description) -> Result<(), StoreError> {
        let Description { series_ids, scan } = description;
        let has_new_ids = job.series_ids.is_empty() && !series_ids.is_empty();
        if !has_new_ids && job.scan.as_ref() == Some(scan) {
            return Ok(());
        }
        let mut transaction = self.store.begin().await?;
        if has_new_ids {
            JobRecord::record_series_ids(&mut transaction, &job.id, series_ids).await?;
        }
        JobRecord::record_scan(&mut transaction, &job.id, scan).await?;
        transaction.commit().await
    }

    /// Names the jobs of earlier releases after their datasets, the newest first. No scan is read.
    pub(super) async fn name_earlier_jobs(&self) -> Result<(), StoreError> {
        let mut before = None;
        loop {
            let jobs = self.store.unnamed_jobs(PageRange { before: before.as_deref(), limit: NAMED_AT_ONCE }).await?;
            let Some(oldest) = jobs.last() else { return Ok(()) };
            let mut scans = Vec::new();
            for job in &jobs {
                let input = Kind::new(&job.kind, &serde_json::Value::Null).map_or("", |kind| kind.main_input());
                let dataset = match job.inputs.get(input).filter(|_| !job.pulls.contains_key(input)) {
                    Some(id) => self.store.dataset(id).await?,
                    None => None,
                };
                scans.push((job.id.as_str(), dataset.map(|dataset| dataset.identity()).unwrap_or_default()));
            }
            self.store.name_jobs(&scans).await?;
            before = Some(oldest.id.clone());
        }
    }
}
