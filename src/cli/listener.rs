//! The flags of `angiomap serve` for its DICOM listener.

use std::sync::Arc;

use tokio::net::TcpListener;

use super::Error;
use super::serve::announce;
use crate::config::Dimse;
use crate::dimse::{self, Caller};
use crate::jobs::Jobs;

#[derive(clap::Args)]
#[command(next_help_heading = "DICOM listener")]
pub struct Listener {
    /// The address on which to take C-ECHO and C-STORE, such as 0.0.0.0:11112; none by default
    #[arg(long, env = "ANGIOMAP_DICOM_LISTEN", value_name = "ADDRESS")]
    dicom_listen: Option<String>,
    /// Our title as an application entity, when called and when calling
    #[arg(long, env = "ANGIOMAP_DICOM_TITLE", value_name = "TITLE", default_value = "ANGIOMAP")]
    #[arg(value_parser = Dimse::title)]
    pub dicom_title: String,
    /// Who may call, each from one address or from any; anyone by default
    #[arg(long, env = "ANGIOMAP_DICOM_CALLERS", value_name = "TITLE[@IP],…", value_delimiter = ',')]
    dicom_callers: Vec<Caller>,
}

impl Listener {
    pub async fn bind(&self) -> Result<Option<TcpListener>, Error> {
        let Some(address) = self.dicom_listen.as_ref().filter(|address| !address.is_empty()) else { return Ok(None) };
        let advice =
            |error| format!("cannot listen for DICOM on {address}: {error}; choose another with --dicom-listen");
        Ok(Some(TcpListener::bind(address).await.map_err(advice)?))
    }

    /// Says where it listens. The future serves until the service drains.
    pub fn start(self, socket: Option<TcpListener>, jobs: Arc<Jobs>) -> Result<impl Future<Output = ()>, Error> {
        if let Some(address) = socket.as_ref().map(TcpListener::local_addr).transpose()? {
            announce(&format!("Listening for DICOM on {address} as {}", self.dicom_title));
            if !address.ip().is_loopback() && self.dicom_callers.is_empty() {
                tracing::warn!(%address, "anyone who can reach this address can send studies; see --dicom-callers");
            }
        }
        Ok(async move {
            if let Some(socket) = socket {
                dimse::serve(socket, jobs, self.dicom_callers).await;
            }
        })
    }
}
