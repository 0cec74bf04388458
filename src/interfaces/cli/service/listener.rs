//! The flags of `angiomap serve` for its DICOM listener.

use std::path::PathBuf;

use clap::builder::FalseyValueParser;
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;

use super::print_stdout;
use super::process::{Process, Running};
use crate::interfaces::cli::Error;
use crate::interfaces::dimse::{self, CallingAe};
use crate::service::config::Dimse;
use crate::service::jobs::Settings;

#[derive(clap::Args)]
#[command(next_help_heading = "DICOM listener")]
pub struct Listener {
    /// The address on which to accept C-ECHO and C-STORE, such as 0.0.0.0:11112; none by default
    #[arg(long, env = "ANGIOMAP_DICOM_LISTEN", value_name = "ADDRESS")]
    dicom_listen: Option<String>,
    /// Our AE title, when called and when calling
    #[arg(long, visible_alias = "dicom-title", env = ae_title_variable(), value_name = "AE_TITLE", default_value = "ANGIOMAP")]
    #[arg(value_parser = Dimse::parse_ae_title)]
    pub dicom_ae_title: String,
    /// The calling AE titles to accept, each from one address or from any; all by default
    #[arg(long, env = "ANGIOMAP_DICOM_CALLERS", value_name = "AE_TITLE[@IP],…", value_delimiter = ',')]
    dicom_callers: Vec<CallingAe>,
    /// Accept only TLS, with the certificate of --tls-cert
    #[arg(long, env = "ANGIOMAP_DICOM_TLS", value_parser = FalseyValueParser::new())]
    dicom_tls: bool,
    /// Accept only TLS, and only from callers with a certificate from a CA in this PEM file
    #[arg(long, env = "ANGIOMAP_DICOM_CLIENT_CA", value_name = "FILE")]
    dicom_client_ca: Option<PathBuf>,
}

/// clap reads one variable for each flag, so the alias is named only when it alone is set.
fn ae_title_variable() -> &'static str {
    let (name, alias) = ("ANGIOMAP_DICOM_AE_TITLE", "ANGIOMAP_DICOM_TITLE");
    if std::env::var_os(name).is_none() && std::env::var_os(alias).is_some() { alias } else { name }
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
        print_stdout(&format!("Listening for DICOM on {} as {}", socket.local_addr()?, self.dicom_ae_title));
        running.background_tasks.spawn(dimse::serve(socket, running.jobs.clone(), self.dicom_callers, acceptor));
        Ok(())
    }
}
