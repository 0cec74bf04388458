//! The DICOM listener, an SCP for C-ECHO and C-STORE. `service/jobs/ingest.rs` turns the stored instances into jobs.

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

/// Further requests get a transient rejection.
const MAX_ASSOCIATIONS: usize = 32;
/// Includes connections that have not yet requested an association. Further ones wait in the backlog.
const MAX_CONNECTIONS: usize = 128;

/// What all associations share.
struct Listener {
    jobs: Arc<Jobs>,
    /// Empty if anyone may call.
    callers: Vec<CallingAe>,
    associations: Semaphore,
}

/// Returns once the service is draining and every C-STORE in progress has had its response.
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
