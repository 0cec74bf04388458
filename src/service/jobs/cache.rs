//! An LRU cache with a budget in bytes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::OnceCell;

pub struct Cache<T> {
    budget: usize,
    size_of: fn(&T) -> usize,
    /// The most recently used comes last.
    entries: Mutex<Vec<(String, Slot<T>)>>,
}

type Slot<T> = Arc<OnceCell<Arc<T>>>;

impl<T> Cache<T> {
    /// A value larger than the budget is kept alone, since each request would otherwise load a copy of its own.
    pub fn new(budget: usize, size_of: fn(&T) -> usize) -> Self {
        Self { budget, size_of, entries: Mutex::default() }
    }

    /// Callers that ask for the same key meanwhile share one load. A failure is not kept.
    pub async fn get<E>(&self, key: &str, load: impl Future<Output = Result<T, E>>) -> Result<Arc<T>, E> {
        let slot = self.touch(key);
        let value = slot.get_or_try_init(|| async { load.await.map(Arc::new) }).await.cloned();
        drop(slot);
        self.trim();
        value
    }

    /// The start of each key, up to any `/`.
    pub fn ids(&self) -> Vec<String> {
        self.entries().iter().filter_map(|(key, _)| key.split('/').next()).map(str::to_owned).collect()
    }

    /// Also evicts the keys of the form `key/part`.
    pub fn evict(&self, key: &str) {
        self.entries().retain(|(held, _)| held.split('/').next() != Some(key));
    }

    fn touch(&self, key: &str) -> Slot<T> {
        let mut entries = self.entries();
        let slot = entries.iter().position(|(held, _)| held == key).map(|at| entries.remove(at).1).unwrap_or_default();
        entries.push((key.to_owned(), slot.clone()));
        slot
    }

    fn trim(&self) {
        let (mut entries, mut bytes) = (self.entries(), 0);
        entries.reverse();
        entries.retain(|(_, slot)| {
            let Some(value) = slot.get() else { return Arc::strong_count(slot) > 1 };
            let newest = bytes == 0;
            bytes += (self.size_of)(value);
            newest || bytes <= self.budget
        });
        entries.reverse();
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(String, Slot<T>)>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives the size that is held for the key, or else the size offered.
    async fn get(cache: &Cache<usize>, key: &str, offered: Result<usize, ()>) -> Result<usize, ()> {
        let load = async {
            tokio::task::yield_now().await;
            offered
        };
        cache.get(key, load).await.map(|size| *size)
    }

    #[tokio::test]
    async fn concurrent_callers_share_a_load_and_a_failure_is_not_kept() {
        let cache = Cache::new(100, |size| *size);
        assert_eq!(get(&cache, "a", Err(())).await, Err(()));
        assert!(cache.entries().is_empty());
        assert_eq!(tokio::join!(get(&cache, "a", Ok(1)), get(&cache, "a", Ok(2))), (Ok(1), Ok(1)));
        cache.evict("a");
        assert_eq!(get(&cache, "a", Ok(3)).await, Ok(3));
    }

    #[tokio::test]
    async fn the_least_recently_used_goes_first() {
        let cache = Cache::new(100, |size| *size);
        let held = || cache.entries().iter().map(|(key, _)| key.as_str()).collect::<String>();
        for (key, size, expected) in
            [("a", 40, "a"), ("b", 40, "ab"), ("a", 40, "ba"), ("c", 40, "ac"), ("d", 500, "d")]
        {
            get(&cache, key, Ok(size)).await.unwrap();
            assert_eq!(held(), expected);
        }
    }
}
