//! The DICOM listener: answers C-ECHO, and takes instances by C-STORE.

mod association;
mod callers;
mod negotiate;
mod prompt;
mod syntaxes;

use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::task::TaskTracker;
use tracing::Instrument;

use crate::jobs::Jobs;
pub use callers::Caller;
use prompt::Prompt;

/// One more is told to try again later.
const MAX_ASSOCIATIONS: usize = 32;
/// With those that have yet to ask for an association. One more waits to be accepted.
const MAX_CONNECTIONS: usize = 128;

/// What all associations share.
struct Listener {
    jobs: Arc<Jobs>,
    /// Empty if anyone may call.
    callers: Vec<Caller>,
    associations: Semaphore,
}

/// Returns once the service drains and each instance that was on its way has had its answer.
pub async fn serve(socket: TcpListener, jobs: Arc<Jobs>, callers: Vec<Caller>) {
    let listener = Arc::new(Listener { jobs, callers, associations: Semaphore::new(MAX_ASSOCIATIONS) });
    let connections = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    let tasks = TaskTracker::new();
    let accept = async {
        while let Ok(place) = connections.clone().acquire_owned().await {
            match socket.accept().await {
                Ok((stream, peer)) => {
                    let listener = listener.clone();
                    let task = async move {
                        association::serve(&listener, Prompt::new(stream), peer.ip()).await;
                        drop(place);
                    };
                    tasks.spawn(task.instrument(tracing::warn_span!("dicom", %peer)));
                }
                Err(error) => {
                    // Most likely the process is out of file descriptors, which takes a while to pass.
                    tracing::warn!(%error, "cannot accept a DICOM connection");
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
            }
        }
    };
    listener.jobs.draining.run_until_cancelled(accept).await;
    drop(socket);
    tasks.close();
    tasks.wait().await;
}
