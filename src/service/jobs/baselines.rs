//! Keeps the traced scans of recent map jobs in memory, so that an edit need not read and trace its scan again.
//!
//! Datasets never change and a baseline is only read, so a job gives the same bytes with or without one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Jobs;
use super::describe::Description;
use super::inputs::ScratchPaths;
use crate::pipeline::map::{Baseline, MapOptions};
use crate::service::store::StoreError;

/// About three scans of 512³ voxels. The most recently used one may be larger.
const MAX_BYTES: u64 = 1 << 30;
const MAX_COUNT: usize = 16;
const MAX_IDLE: Duration = Duration::from_secs(30 * 60);

/// All that a baseline depends on.
#[derive(Clone, PartialEq)]
pub struct BaselineKey {
    datasets: BTreeMap<String, String>,
    /// As JSON, in which 0 and -0 differ.
    options: String,
}

/// A baseline, with what else a job would learn from its inputs.
pub struct Traced {
    pub baseline: Baseline,
    pub expected_memory: u64,
    pub description: Description,
    /// Where the inputs were staged, which the baseline's warnings may mention.
    pub scratch_paths: ScratchPaths,
}

/// The most recently used comes first.
pub struct Baselines<T = Traced>(Mutex<Vec<Entry<T>>>);

struct Entry<T> {
    key: BaselineKey,
    value: Arc<T>,
    bytes: u64,
    used: Instant,
}

impl BaselineKey {
    pub fn new(datasets: &BTreeMap<String, String>, options: &MapOptions) -> Self {
        let options = serde_json::json!(MapOptions { edits: None, ..options.clone() }).to_string();
        Self { datasets: datasets.clone(), options }
    }
}

impl<T> Baselines<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// While the caller holds it, it counts as part of the caller's memory.
    pub fn get(&self, key: &BaselineKey) -> Option<Arc<T>> {
        let mut entries = self.entries();
        let at = entries.iter().position(|entry| entry.key == *key)?;
        entries[..=at].rotate_right(1);
        entries[0].used = Instant::now();
        Some(entries[0].value.clone())
    }

    /// Returns it as [`Self::get`] would.
    pub fn keep(&self, key: BaselineKey, value: T, bytes: u64) -> Arc<T> {
        self.discard(|entry| entry.key == key);
        let value = Arc::new(value);
        self.entries().insert(0, Entry { key, value: value.clone(), bytes, used: Instant::now() });
        value
    }

    pub fn bytes(&self) -> u64 {
        self.entries().iter().map(|entry| entry.bytes).sum()
    }

    /// Of those that no job is using, keeps the most recent that fit into `free_bytes` and the limits.
    fn trim(&self, free_bytes: u64, now: Instant) {
        let (mut count, mut bytes) = (0, 0);
        self.discard(|entry| {
            if Arc::strong_count(&entry.value) > 1 {
                return false;
            }
            let room = if count == 0 { free_bytes } else { free_bytes.min(MAX_BYTES) };
            let stays = count < MAX_COUNT && bytes + entry.bytes <= room && now - entry.used <= MAX_IDLE;
            if stays {
                (count, bytes) = (count + 1, bytes + entry.bytes);
            }
            !stays
        });
    }

    fn discard(&self, mut goes: impl FnMut(&Entry<T>) -> bool) {
        // Freeing a scan takes a while, so it is done outside the lock.
        let discarded: Vec<_> = self.entries().extract_if(.., |entry| goes(entry)).collect();
        drop(discarded);
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Entry<T>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Jobs {
    /// Baselines may take only the memory that admitted jobs leave.
    pub(super) fn trim_baselines(&self) {
        self.baselines.trim(self.admission.budget - self.admission.admitted(), Instant::now());
    }

    /// Discards the baselines of the datasets that any process has deleted.
    pub(super) async fn discard_deleted_baselines(&self) -> Result<(), StoreError> {
        let keys: Vec<_> = self.baselines.entries().iter().map(|entry| entry.key.clone()).collect();
        for key in keys {
            for dataset in key.datasets.values() {
                if self.store.dataset_owner(dataset).await?.is_none() {
                    self.baselines.discard(|entry| entry.key == key);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn key(dataset: &str, options: serde_json::Value) -> BaselineKey {
        BaselineKey::new(&[("input".into(), dataset.into())].into(), &serde_json::from_value(options).unwrap())
    }

    fn filled(sizes: &[u64]) -> Baselines<usize> {
        let baselines = Baselines::new();
        for (index, &bytes) in sizes.iter().enumerate() {
            baselines.keep(key(&index.to_string(), json!({})), index, bytes);
        }
        baselines
    }

    fn held_after(baselines: &Baselines<usize>, free_bytes: u64, time: Duration) -> Vec<usize> {
        baselines.trim(free_bytes, Instant::now() + time);
        baselines.entries().iter().map(|entry| *entry.value).collect()
    }

    #[test]
    fn only_the_edits_may_differ() {
        let plain = key("a", json!({}));
        assert!(plain == key("a", json!({"edits": [{"action": "cut", "at": [0, 0, 0]}]})));
        assert!(plain != key("b", json!({})) && plain != key("a", json!({"view": "side"})));
    }

    #[test]
    fn the_least_recently_used_give_way_to_jobs_but_one_in_use_stays() {
        let baselines = filled(&[40, 40, 40]);
        let in_use = baselines.get(&key("0", json!({})));
        assert_eq!(held_after(&baselines, 80, Duration::ZERO), [0, 2, 1]);
        assert_eq!(held_after(&baselines, 79, Duration::ZERO), [0, 2]);
        assert_eq!(held_after(&baselines, 0, Duration::ZERO), [0]);
        drop(in_use);
        assert_eq!(held_after(&baselines, 39, Duration::ZERO), [0; 0]);
    }

    #[test]
    fn bytes_count_and_time_are_limited() {
        assert_eq!(held_after(&filled(&[MAX_BYTES / 2; 3]), u64::MAX, Duration::ZERO), [2, 1]);
        assert_eq!(held_after(&filled(&[1, 2 * MAX_BYTES]), u64::MAX, Duration::ZERO), [1]);
        assert_eq!(held_after(&filled(&[1; 40]), u64::MAX, Duration::ZERO).len(), MAX_COUNT);
        assert_eq!(held_after(&filled(&[1]), u64::MAX, 2 * MAX_IDLE), [0; 0]);
    }
}
