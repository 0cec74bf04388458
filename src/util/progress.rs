//! The handle through which a computation reports its stage and learns that it was cancelled.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The computation was asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the job was cancelled")]
pub struct Cancelled;

/// Shared between a computation and whoever watches it.
#[derive(Debug, Default)]
pub struct Progress {
    state: Mutex<(&'static str, f32)>,
    /// When each stage began.
    starts: Mutex<Vec<(&'static str, Instant)>>,
    cancelled: Arc<AtomicBool>,
}

impl Progress {
    /// Starts a stage, with the fraction of the whole job that is done before it.
    pub fn enter(&self, stage: &'static str, done: f32) -> Result<(), Cancelled> {
        tracing::debug!(stage, "stage started");
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if stage != state.0 {
            self.starts.lock().unwrap_or_else(PoisonError::into_inner).push((stage, Instant::now()));
        }
        *state = (stage, done.max(state.1));
        self.check()
    }

    /// The current stage, empty before the first, and the fraction done, which never falls.
    pub fn current(&self) -> (&'static str, f32) {
        *self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How long each stage took, the last until now.
    pub fn durations(&self) -> Vec<(&'static str, Duration)> {
        let starts = self.starts.lock().unwrap_or_else(PoisonError::into_inner);
        let ends = starts.iter().skip(1).map(|start| start.1).chain([Instant::now()]);
        starts.iter().zip(ends).map(|(&(stage, start), end)| (stage, end - start)).collect()
    }

    /// A handle for a step whose own stages are not the job's. It is cancelled with this one.
    pub fn without_stages(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), ..Self::default() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Long loops call this often enough to stop within a moment.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
