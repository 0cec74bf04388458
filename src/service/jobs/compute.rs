//! Runs pipelines off the runtime's threads.

use crate::pipeline::Failure;

/// The usual stack size of a main thread, which is what a pipeline gets on the command line.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    /// A user is waiting for the answer.
    Interactive,
    /// Runs at a lower OS priority than requests.
    Background,
}

/// Gives a pipeline a rayon pool of its own: in a shared one, a short job would wait for the threads that a long one
/// holds. A panic fails this pipeline alone.
pub async fn compute<T: Send + 'static>(
    priority: Priority,
    pipeline: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    let span = tracing::Span::current();
    let on_pool = move || {
        let pool = rayon::ThreadPoolBuilder::new()
            .stack_size(STACK_BYTES)
            .start_handler(move |_| set_thread_priority(priority));
        let pool = pool.build().map_err(|error| Failure::Internal(format!("threads could not start: {error}")))?;
        pool.install(|| span.in_scope(pipeline))
    };
    tokio::task::spawn_blocking(on_pool)
        .await
        .unwrap_or_else(|panic| Err(Failure::Internal(format!("angiomap has a fault, please report it: {panic}"))))
}

fn set_thread_priority(priority: Priority) {
    if priority == Priority::Background {
        // Only on Linux is the nice value per thread, and not per process.
        #[cfg(target_os = "linux")]
        rustix::process::nice(10).ok();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_on_the_pool_fails_one_computation_and_not_the_next() {
        let renderer_failed =
            compute(Priority::Background, || rayon::join(|| Ok(1), || panic!("out of range")).0).await;
        assert!(matches!(renderer_failed, Err(Failure::Internal(detail)) if detail.contains("out of range")));
        assert_eq!(compute(Priority::Background, || rayon::join(|| Ok(2), || ()).0).await, Ok(2));
    }
}
