//! The HTTP/1.1 server, with timeouts for stalled clients.

use std::pin::pin;
use std::sync::Arc;

use axum::Router;
use hyper::Request;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;

use super::guard::Peer;
use crate::service::jobs::Jobs;
use crate::service::net::{self, tls};

/// Further connections wait in the listen backlog.
const MAX_CONNECTIONS: usize = 4096;

/// Returns once the service is closing and each request under way has had its answer.
pub async fn serve(socket: TcpListener, router: Router, jobs: Arc<Jobs>, acceptor: Option<TlsAcceptor>) {
    let (idle_timeout, router) = (jobs.settings.config.limits.idle_timeout(), TowerToHyperService::new(router));
    net::accept(socket, MAX_CONNECTIONS, &jobs.closing, |stream, peer| {
        // Drops a client that has stopped reading its download.
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(idle_timeout)).ok();
        let (router, acceptor, closing) = (router.clone(), acceptor.clone(), jobs.closing.clone());
        let service = service_fn(move |mut request: Request<hyper::body::Incoming>| {
            request.extensions_mut().insert(Peer(peer.ip()));
            router.call(request)
        });
        async move {
            let Some(stream) = tls::accept(acceptor.as_ref(), stream).await else { return };
            let mut rules = http1::Builder::new();
            rules.timer(TokioTimer::new()).header_read_timeout(idle_timeout);
            let mut connection = pin!(rules.serve_connection(TokioIo::new(stream), service).with_upgrades());
            if closing.run_until_cancelled(connection.as_mut()).await.is_none() {
                connection.as_mut().graceful_shutdown();
                connection.await.ok();
            }
        }
    })
    .await;
}
