//! The work of one attempt: fetch the inputs, wait for memory, compute, and store the results. An edit whose baseline
//! is still in memory needs no inputs.

use std::sync::Arc;

use rayon::prelude::*;

use super::Jobs;
use super::admission::Permit;
use super::baselines::{BaselineKey, Traced};
use super::compute::{Priority, compute};
use super::describe::Description;
use super::inputs::{ScratchPaths, StagedInputs};
use crate::pipeline::map::{self, Baseline, MapOptions};
use crate::pipeline::{Failure, InputPaths, Kind, Outcome};
use crate::service::store::{JobRecord, NewResult, Report, Run};
use crate::util::progress::{Cancelled, Progress};

/// A job's results before they are stored.
struct Made {
    files: Vec<NewResult>,
    report: Report,
}

impl Jobs {
    pub(super) async fn execute(&self, run: &Run, job: &JobRecord) -> Result<Report, Failure> {
        let kind = Kind::new(&job.kind, &job.options)?;
        let job = &self.pull_inputs(run, job.clone()).await?;
        if let Kind::Map { options } = &kind
            && !options.edit_list().is_empty()
            && let Some(report) = self.execute_from_baseline(run, job, options.clone()).await?
        {
            return Ok(report);
        }
        self.execute_from_inputs(run, job, kind).await
    }

    /// `None` if this process does not hold the job's baseline.
    async fn execute_from_baseline(
        &self,
        run: &Run,
        job: &JobRecord,
        options: MapOptions,
    ) -> Result<Option<Report>, Failure> {
        let key = BaselineKey::new(&job.inputs, &options);
        // The baseline is not held during the wait, in which other jobs may need its memory.
        let Some(expected) = self.baselines.get(&key).map(|traced| traced.expected_memory) else { return Ok(None) };
        let _memory = self.admit(run, job, expected).await?;
        let Some(traced) = self.baselines.get(&key) else { return Ok(None) };
        self.trim_baselines();
        self.retry_storage(run, || self.describe(job, &traced.description)).await?;
        let shared = traced.clone();
        let edit =
            move |progress: &Progress| Made::of(shared.baseline.results(&options, progress), &shared.scratch_paths);
        let made = self.compute_watched(run, job, Priority::Interactive, edit).await??;
        self.save(run, made).await.map(Some)
    }

    async fn execute_from_inputs(&self, run: &Run, job: &JobRecord, kind: Kind) -> Result<Report, Failure> {
        let inputs = Arc::new(self.retry_storage(run, || self.stage_inputs(&job.inputs)).await?);
        if let Some(name) = job.inputs.keys().find(|name| !inputs.paths.contains_key(*name)) {
            return Err(Failure::Internal(format!("the dataset of `{name}` is gone")));
        }
        let described = async {
            let description = Description::read(job, kind.clone(), inputs.clone()).await?;
            self.retry_storage(run, || self.describe(job, &description)).await.map(|()| description)
        };
        let computed = async {
            let expected_memory = expected_memory(kind.clone(), inputs.clone()).await?;
            let memory = self.admit(run, job, expected_memory).await?;
            self.trim_baselines();
            let (kind, inputs) = (kind.clone(), inputs.clone());
            let pipeline = move |progress: &Progress| {
                let (baseline, outcome) = run_pipeline(&kind, &inputs.paths, progress);
                (baseline, Made::of(outcome, &inputs.scratch_paths()))
            };
            let computed = self.compute_watched(run, job, Priority::Background, pipeline).await?;
            Ok::<_, Failure>((memory, expected_memory, computed))
        };
        let (description, computed) = tokio::join!(described, computed);
        let (_memory, expected_memory, (baseline, made)) = computed?;
        let description = description?;
        // Held for as long as the job's memory, of which it is a part.
        let _kept = if let (Some(baseline), Kind::Map { options }) = (baseline, &kind) {
            let bytes = baseline.bytes() as u64;
            let traced = Traced { baseline, expected_memory, description, scratch_paths: inputs.scratch_paths() };
            Some(self.baselines.keep(BaselineKey::new(&job.inputs, options), traced, bytes))
        } else {
            None
        };
        self.save(run, made?).await
    }

    async fn admit(&self, run: &Run, job: &JobRecord, expected: u64) -> Result<Permit<'_>, Failure> {
        let budget = self.admission.budget;
        if expected > budget {
            let (expected, budget) = (expected >> 20, budget >> 20);
            let detail = format!(
                "the job would take about {expected} MiB of memory, and a worker has {budget}; \
                 crop the input, or give workers more with --memory-mib"
            );
            return Err(Failure::refused("input_too_large", detail));
        }
        // A job that was interrupted runs alone: if it kills the process again, it takes no other job with it.
        let admitted = self.admission.admit(&run.id, job.urgent, if job.attempts > 1 { budget } else { expected });
        let waiting = async {
            self.store.record_progress(run, "waiting for memory", 0.0).await.ok();
            self.stopped(run).await;
        };
        tokio::select! {
            biased;
            permit = admitted => Ok(permit),
            () = waiting => Err(Cancelled.into()),
        }
    }

    async fn compute_watched<T: Send + 'static>(
        &self,
        run: &Run,
        job: &JobRecord,
        priority: Priority,
        pipeline: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let progress = Arc::new(Progress::default());
        let reporter = progress.clone();
        let computed = self.watch(run, job, &progress, compute(priority, move || Ok(pipeline(&reporter)))).await?;
        self.metrics.observe_stages(&job.kind, &progress.durations());
        Ok(computed)
    }

    async fn save(&self, run: &Run, Made { files, report }: Made) -> Result<Report, Failure> {
        self.retry_storage(run, || self.store.write_results(run, &files)).await?;
        Ok(report)
    }
}

impl Made {
    fn of(outcome: Result<Outcome, Failure>, scratch_paths: &ScratchPaths) -> Result<Self, Failure> {
        let strip = |message| scratch_paths.strip(message);
        let Outcome { files, warnings, summary } = outcome.map_err(|failure| failure.map_detail(strip))?;
        let files: Vec<NewResult> = files.into_par_iter().map(NewResult::from).collect();
        let results = files.iter().map(|file| file.record.clone()).collect();
        let warnings = warnings.into_iter().map(strip).collect();
        Ok(Self { files, report: Report { results, warnings, summary, failure: None } })
    }
}

async fn expected_memory(kind: Kind, inputs: Arc<StagedInputs>) -> Result<u64, Failure> {
    compute(Priority::Background, move || Ok(kind.expected_memory(&inputs.paths))).await
}

/// A map job also gives its baseline, even if one of its edits is refused.
fn run_pipeline(kind: &Kind, inputs: &InputPaths, progress: &Progress) -> (Option<Baseline>, Result<Outcome, Failure>) {
    let Kind::Map { options } = kind else { return (None, kind.run(inputs, progress)) };
    let mask = inputs.get("mask").map(AsRef::as_ref);
    let opened =
        kind.check_inputs(inputs).and_then(|()| map::open(&inputs["input"], options.series.as_deref(), progress));
    match opened.and_then(|opened| Baseline::trace(opened, mask, options, progress)) {
        Ok(baseline) => {
            let outcome = baseline.results(options, progress);
            (Some(baseline), outcome)
        }
        Err(failure) => (None, Err(failure)),
    }
}
