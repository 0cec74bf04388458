//! What `serve` and `worker` have in common: their flags, their start and their end.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use clap::builder::FalseyValueParser;
use tokio::net::TcpListener;
use tokio_util::task::TaskTracker;

use super::memory;
use super::signals::Signals;
use super::storage::Storage;
use crate::interfaces::cli::Error;
use crate::interfaces::cli::terminal::LogFormat;
use crate::interfaces::http;
use crate::service::config::Config;
use crate::service::jobs::{Jobs, Settings};
use crate::service::net::tls::Certificate;
use crate::service::store::Store;

/// How long uploads, downloads and deliveries may go on once the last job has ended.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Process {
    #[command(flatten)]
    pub storage: Storage,
    /// How many jobs run at once; they share all cores. With 0, `serve` leaves them to `worker`
    #[arg(long, env = "ANGIOMAP_WORKERS", value_name = "COUNT", default_value_t = 2)]
    #[arg(value_parser = clap::value_parser!(u16).range(..=256))]
    pub workers: u16,
    /// The memory that running jobs may take together; by default four fifths of the machine's or container's
    #[arg(long, env = "ANGIOMAP_MEMORY_MIB", value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory_mib: Option<u32>,
    /// Serve HTTPS with this chain of certificates, in PEM
    #[arg(long, env = "ANGIOMAP_TLS_CERT", value_name = "FILE")]
    tls_cert: Option<PathBuf>,
    /// The certificate's private key, in PEM
    #[arg(long, env = "ANGIOMAP_TLS_KEY", value_name = "FILE")]
    tls_key: Option<PathBuf>,
    /// Listen beyond loopback even where anyone who connects may do anything
    #[arg(long, env = "ANGIOMAP_ALLOW_ANONYMOUS", value_parser = FalseyValueParser::new())]
    allow_anonymous: bool,
    /// The form of the log on standard error
    #[arg(long, env = "ANGIOMAP_LOG_FORMAT", value_enum, default_value_t, ignore_case = true)]
    pub log_format: LogFormat,
}

/// A process that has opened its store.
pub struct Running {
    pub jobs: Arc<Jobs>,
    /// Shutdown waits for these without a time limit.
    pub job_tasks: TaskTracker,
    /// Stopped after `job_tasks` have ended, with a short grace period.
    pub background_tasks: TaskTracker,
    signals: Signals,
}

impl Process {
    pub fn settings(&self, config: Config) -> Result<Settings, Error> {
        let certificate = match (&self.tls_cert, &self.tls_key) {
            (Some(chain), Some(key)) => Some(Certificate::read(chain, key)?),
            (None, None) => None,
            _ => return Err("give --tls-cert and --tls-key together".into()),
        };
        let usual = || memory::available().map_or(u64::MAX / 2, |bytes| bytes / 5 * 4);
        let memory_bytes = self.memory_mib.map_or_else(usual, |mib| u64::from(mib) << 20);
        Ok(Settings {
            config,
            ae_title: String::new(),
            series_quiet_time: Duration::ZERO,
            memory_bytes,
            certificate,
            hide_identity: false,
        })
    }

    /// `flag` is the flag that gave the address. `remedy` says how to enable access control, and is `Some` if there is
    /// none.
    pub async fn bind(&self, address: &str, flag: &str, remedy: Option<&str>) -> Result<TcpListener, Error> {
        let advice = |error| format!("cannot listen on {address}: {error}; choose another with {flag}");
        let choices: Vec<SocketAddr> = tokio::net::lookup_host(address).await.map_err(advice)?.collect();
        if let Some(remedy) = remedy.filter(|_| choices.iter().any(|choice| !choice.ip().is_loopback())) {
            if !self.allow_anonymous {
                let cause = format!("anyone who can reach {address} could use the service");
                return Err(format!("{cause}; {remedy}, or accept that with --allow-anonymous").into());
            }
            tracing::warn!(address, "anyone who can reach this address can use the service");
        }
        Ok(TcpListener::bind(&choices[..]).await.map_err(advice)?)
    }

    pub async fn bind_http(&self, address: &str, flag: &str, config: &Config) -> Result<TcpListener, Error> {
        let remedy = "put keys from `angiomap key` or an [oidc] table into the configuration";
        self.bind(address, flag, (!config.has_access_control()).then_some(remedy)).await
    }

    /// Opens the store and starts the workers.
    pub async fn start(&self, settings: Settings) -> Result<Running, Error> {
        let store = Store::open(&self.storage.location()).await.map_err(|error| self.storage.explain(error))?;
        let jobs = Arc::new(Jobs::new(store, settings));
        let (job_tasks, background_tasks, signals) = (TaskTracker::new(), TaskTracker::new(), Signals::listen()?);
        if self.workers > 0 {
            job_tasks.spawn(jobs.clone().work(self.workers.into()));
        }
        background_tasks.spawn(jobs.clone().run_maintenance());
        Ok(Running { jobs, job_tasks, background_tasks, signals })
    }
}

impl Running {
    /// Returns the origin at which it can be reached from this machine.
    pub fn serve_http(&self, socket: TcpListener, router: fn(Arc<Jobs>) -> Router) -> Result<String, Error> {
        let acceptor = self.jobs.settings.certificate.as_ref().map(|own| own.acceptor(None)).transpose()?;
        let (scheme, mut address) = (if acceptor.is_some() { "https" } else { "http" }, socket.local_addr()?);
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        self.background_tasks.spawn(http::serve(socket, router(self.jobs.clone()), self.jobs.clone(), acceptor));
        Ok(format!("{scheme}://{address}"))
    }

    /// Runs until a signal comes, and then drains.
    pub async fn until_stopped(self) -> Result<(), Error> {
        let Self { jobs, job_tasks, background_tasks, mut signals } = self;
        signals.next().await;
        tracing::info!("finishing the running jobs; a second signal stops at once");
        jobs.draining.cancel();
        let drain = async {
            job_tasks.close();
            job_tasks.wait().await;
            jobs.closing.cancel();
            background_tasks.close();
            let close =
                async { (background_tasks.wait().await, jobs.live.wait_until_idle().await, jobs.store.close().await) };
            tokio::time::timeout(SHUTDOWN_GRACE, close).await.ok();
        };
        tokio::select! {
            () = drain => Ok(()),
            () = signals.next() => Err("stopped at once; unfinished jobs will be run again".into()),
        }
    }
}
