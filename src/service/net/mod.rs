//! Taking connections, for HTTP and for DICOM.

pub mod tls;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

/// Serves so many connections at once, while more wait. Returns once it is stopped and the last has ended.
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
                    // A message's parts are written apart, and none must wait for the last to be acknowledged.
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
