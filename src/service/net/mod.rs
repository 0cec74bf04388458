//! The TCP accept loop that the HTTP and DICOM listeners share.

pub mod tls;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

/// Serves up to `max_connections` at once. Returns after `stop` is cancelled and the last connection has ended.
pub async fn accept<Serving>(
    socket: TcpListener,
    max_connections: usize,
    stop: &CancellationToken,
    serve: impl Fn(TcpStream, SocketAddr) -> Serving,
) where
    Serving: Future<Output = ()> + Send + 'static,
{
    let (permits, tasks) = (Arc::new(Semaphore::new(max_connections)), TaskTracker::new());
    let accept = async {
        while let Ok(permit) = permits.clone().acquire_owned().await {
            match socket.accept().await {
                Ok((stream, peer)) => {
                    // A message is written in several parts, which Nagle's algorithm would delay.
                    stream.set_nodelay(true).ok();
                    let serving = serve(stream, peer);
                    tasks.spawn(async move { (serving.await, drop(permit)) });
                }
                Err(error) => {
                    // Most likely the process is out of file descriptors, which takes a while to pass.
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
            }
        }
    };
    stop.run_until_cancelled(accept).await;
    drop(socket);
    tasks.close();
    tasks.wait().await;
}
