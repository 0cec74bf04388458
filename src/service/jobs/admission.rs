//! Admission control: a job computes once its expected memory fits the budget. Urgent jobs go first, then FIFO.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

pub struct Admission {
    pub budget: u64,
    state: Mutex<State>,
    changed: Notify,
}

#[derive(Default)]
struct State {
    admitted: u64,
    waiting: BTreeSet<QueueKey>,
}

/// Whether the job is not urgent, and its id.
type QueueKey = (bool, String);

/// Dropping it releases the memory, or leaves the queue.
pub struct Permit<'a> {
    admission: &'a Admission,
    rank: QueueKey,
    bytes: u64,
}

impl Admission {
    pub fn new(budget: u64) -> Self {
        Self { budget, state: Mutex::default(), changed: Notify::new() }
    }

    pub fn admitted(&self) -> u64 {
        self.state().admitted
    }

    /// `bytes` must not exceed the budget. Small jobs do not overtake a large one, which would otherwise starve.
    pub async fn admit(&self, id: &str, urgent: bool, bytes: u64) -> Permit<'_> {
        let mut permit = Permit { admission: self, rank: (!urgent, id.to_owned()), bytes: 0 };
        self.state().waiting.insert(permit.rank.clone());
        loop {
            let changed = self.changed.notified();
            {
                let mut state = self.state();
                if state.waiting.first() == Some(&permit.rank) && state.admitted + bytes <= self.budget {
                    state.waiting.pop_first();
                    state.admitted += bytes;
                    permit.bytes = bytes;
                    self.changed.notify_waiters();
                    return permit;
                }
            }
            changed.await;
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        let mut state = self.admission.state();
        state.waiting.remove(&self.rank);
        state.admitted -= self.bytes;
        self.admission.changed.notify_waiters();
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn jobs_wait_in_order_for_memory_and_an_urgent_one_goes_first() {
        let admission = Admission::new(10);
        let first = admission.admit("a", false, 6).now_or_never().unwrap();
        let [mut large, mut small] = [("b", 8), ("c", 1)].map(|(id, bytes)| admission.admit(id, false, bytes).boxed());
        assert!((&mut large).now_or_never().is_none() && (&mut small).now_or_never().is_none());
        let urgent = admission.admit("d", true, 4).now_or_never().unwrap();
        drop(first);
        assert!((&mut large).now_or_never().is_none());
        drop(large);
        let small = small.now_or_never().unwrap();
        assert_eq!(admission.admitted(), 5);
        drop((urgent, small));
        assert_eq!(admission.admitted(), 0);
    }
}
