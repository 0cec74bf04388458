//! A TCP stream without delayed ACKs.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

/// Sets `TCP_QUICKACK` on Linux. Many senders leave Nagle's algorithm on and write a message in pieces, so delayed ACKs
/// would cost them 40 ms for each instance.
pub struct QuickAckStream(pub TcpStream);

impl AsyncRead for QuickAckStream {
    fn poll_read(mut self: Pin<&mut Self>, context: &mut Context, into: &mut ReadBuf) -> Poll<io::Result<()>> {
        // The kernel resets the option, so it is set before every read.
        #[cfg(target_os = "linux")]
        self.0.set_quickack(true).ok();
        Pin::new(&mut self.0).poll_read(context, into)
    }
}

impl AsyncWrite for QuickAckStream {
    fn poll_write(mut self: Pin<&mut Self>, context: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.0).poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_shutdown(context)
    }
}
