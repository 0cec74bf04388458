//! The flags of `angiomap serve` for its DICOM listener.

use std::path::PathBuf;

use clap::builder::FalseyValueParser;
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;

use super::announce;
use super::process::{Process, Running};
use crate::interfaces::cli::Error;
use crate::interfaces::dimse::{self, Caller};
use crate::service::config::Dimse;
use crate::service::jobs::Settings;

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
    /// Take only TLS, with the certificate of --tls-cert
    #[arg(long, env = "ANGIOMAP_DICOM_TLS", value_parser = FalseyValueParser::new())]
    dicom_tls: bool,
    /// Take only TLS, and only from callers with a certificate from an authority in this PEM file
    #[arg(long, env = "ANGIOMAP_DICOM_CLIENT_CA", value_name = "FILE")]
    dicom_client_ca: Option<PathBuf>,
}

pub type Bound = (TcpListener, Option<TlsAcceptor>);

impl Listener {
    pub async fn bind(&self, process: &Process, settings: &Settings) -> Result<Option<Bound>, Error> {
        let Some(address) = self.dicom_listen.as_ref().filter(|address| !address.is_empty()) else { return Ok(None) };
        let acceptor = match (self.dicom_tls || self.dicom_client_ca.is_some(), &settings.certificate) {
            (false, _) => None,
            (true, Some(own)) => Some(own.acceptor(self.dicom_client_ca.as_deref())?),
            (true, None) => return Err("TLS for DICOM needs --tls-cert and --tls-key".into()),
        };
        let is_open = self.dicom_callers.is_empty() && self.dicom_client_ca.is_none();
        let remedy = is_open.then_some("give --dicom-callers or --dicom-client-ca");
        Ok(Some((process.bind(address, "--dicom-listen", remedy).await?, acceptor)))
    }

    /// Says where it listens, and serves until the service drains.
    pub fn start(self, (socket, acceptor): Bound, running: &Running) -> Result<(), Error> {
        announce(&format!("Listening for DICOM on {} as {}", socket.local_addr()?, self.dicom_title));
        running.lingering.spawn(dimse::serve(socket, running.jobs.clone(), self.dicom_callers, acceptor));
        Ok(())
    }
}
