//! The DICOM listener: answers C-ECHO, and takes instances by C-STORE.

mod callers;
mod negotiate;
mod quick_ack;
mod scp;
mod syntaxes;

use std::sync::Arc;

use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_rustls::TlsAcceptor;
use tracing::Instrument;

use crate::service::jobs::Jobs;
use crate::service::net::{self, tls};
pub use callers::CallingAe;
use quick_ack::QuickAckStream;

/// One more is told to try again later.
const MAX_ASSOCIATIONS: usize = 32;
/// With those that have yet to ask for an association. One more waits to be accepted.
const MAX_CONNECTIONS: usize = 128;

/// What all associations share.
struct Listener {
    jobs: Arc<Jobs>,
    /// Empty if anyone may call.
    callers: Vec<CallingAe>,
    associations: Semaphore,
}

/// Returns once the service drains and each instance that was on its way has had its answer.
pub async fn serve(socket: TcpListener, jobs: Arc<Jobs>, callers: Vec<CallingAe>, acceptor: Option<TlsAcceptor>) {
    let listener = Arc::new(Listener { jobs, callers, associations: Semaphore::new(MAX_ASSOCIATIONS) });
    net::accept(socket, MAX_CONNECTIONS, &listener.jobs.draining, |stream, peer| {
        let (listener, acceptor) = (listener.clone(), acceptor.clone());
        let serving = async move {
            if let Some(stream) = tls::accept(acceptor.as_ref(), QuickAckStream(stream)).await {
                scp::serve(&listener, stream, peer.ip()).await;
            }
        };
        serving.instrument(tracing::warn_span!("dicom", %peer))
    })
    .await;
}
