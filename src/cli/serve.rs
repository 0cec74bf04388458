//! `angiomap serve`

use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::serve::ListenerExt;
use clap::builder::FalseyValueParser;
use tokio::net::TcpListener;

use super::listener::Listener;
use super::{Error, demo};
use crate::config::Config;
use crate::http;
use crate::jobs::{Jobs, Settings};
use crate::store::Store;

/// How long uploads, downloads and deliveries may go on once the last job has ended.
const LINGER: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Serve {
    /// The address to listen on; port 0 takes a free one
    #[arg(long, env = "ANGIOMAP_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// The folder that keeps jobs, uploads and results; made if it is missing
    #[arg(long, env = "ANGIOMAP_DATA_DIR", value_name = "DIR", default_value = "angiomap-data")]
    data_dir: PathBuf,
    /// How many jobs run at once; they share all cores
    #[arg(long, env = "ANGIOMAP_WORKERS", value_name = "COUNT", default_value_t = 2)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    workers: u16,
    /// A TOML file of remotes, rules and webhooks
    #[arg(long, env = "ANGIOMAP_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    /// How long a received series must go without a new instance to count as complete
    #[arg(long, env = "ANGIOMAP_SERIES_QUIET_SECONDS", value_name = "SECONDS", default_value = "5")]
    #[arg(value_parser = seconds)]
    series_quiet_seconds: Duration,
    /// Run jobs on synthetic scans, and print where to see the results
    #[arg(long, env = "ANGIOMAP_DEMO", value_parser = FalseyValueParser::new())]
    demo: bool,
    #[command(flatten)]
    dicom: Listener,
}

impl Serve {
    pub fn run(self) -> Result<(), Error> {
        // A panic's message may quote an input, so only its place is logged.
        std::panic::set_hook(Box::new(|panic| {
            tracing::error!(at = panic.location().map(ToString::to_string), "panic");
        }));
        let runtime = tokio::runtime::Runtime::new()?;
        let ended = runtime.block_on(self.serve());
        // After a second signal a pipeline may still be running, and dropping the runtime would wait for it.
        runtime.shutdown_background();
        ended
    }

    fn settings(&self) -> Result<Settings, Error> {
        let config = match &self.config {
            Some(file) => Config::read(file).map_err(|error| format!("cannot use {}: {error}", file.display()))?,
            None => Config::default(),
        };
        Ok(Settings { config, title: self.dicom.dicom_title.clone(), series_quiet: self.series_quiet_seconds })
    }

    async fn serve(self) -> Result<(), Error> {
        let mut signals = Signals::listen()?;
        let settings = self.settings()?;
        let listener = TcpListener::bind(&self.listen)
            .await
            .map_err(|error| format!("cannot listen on {}: {error}; choose another with --listen", self.listen))?;
        let address = listener.local_addr()?;
        let dicom_socket = self.dicom.bind().await?;
        let jobs = Arc::new(async { Jobs::new(Store::open(&self.data_dir).await?, settings).await }.await.map_err(
            |error| {
                format!(
                    "cannot keep data in {}: {error}; choose another folder with --data-dir",
                    self.data_dir.display()
                )
            },
        )?);

        let workers = tokio::spawn(jobs.clone().work(self.workers.into()));
        let intake = tokio::spawn(jobs.clone().watch_arrivals());
        let outbox = tokio::spawn(jobs.clone().empty_outbox());
        // A reply's head and body are written apart, and the body must not wait for the head to be acknowledged.
        let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
        let server = axum::serve(listener, http::router(jobs.clone()));
        let server = tokio::spawn(server.with_graceful_shutdown(jobs.closing.clone().cancelled_owned()).into_future());
        let origin = origin(address);
        announce(&format!("Listening on {origin} with data in {}", self.data_dir.display()));
        if !address.ip().is_loopback() {
            tracing::warn!(%address, "anyone who can reach this address can read and delete every job");
        }
        let dicom = tokio::spawn(self.dicom.start(dicom_socket, jobs.clone())?);
        if self.demo {
            tokio::spawn(demo::run(jobs.clone(), origin));
        }

        signals.next().await;
        tracing::info!("finishing the running jobs; a second signal stops at once");
        jobs.draining.cancel();
        let drain = async {
            workers.await.ok();
            intake.await.ok();
            jobs.closing.cancel();
            let close = async {
                (server.await, jobs.live.emptied().await, dicom.await, outbox.await, jobs.store.close().await)
            };
            tokio::time::timeout(LINGER, close).await.ok();
        };
        tokio::select! {
            () = drain => Ok(()),
            () = signals.next() => Err("stopped at once; unfinished jobs run again at the next start".into()),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|seconds| (0.0..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 86400")
}

/// Prints a line on standard output, apart from the log. The service goes on if nobody is reading.
pub fn announce(line: &str) {
    writeln!(std::io::stdout(), "{line}").ok();
}

fn origin(mut address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    format!("http://{address}")
}

/// Requests to stop.
struct Signals {
    #[cfg(unix)]
    kinds: [tokio::signal::unix::Signal; 2],
}

#[cfg(unix)]
impl Signals {
    fn listen() -> std::io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self { kinds: [signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?] })
    }

    async fn next(&mut self) {
        let [interrupt, terminate] = &mut self.kinds;
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    }
}

#[cfg(not(unix))]
impl Signals {
    fn listen() -> std::io::Result<Self> {
        Ok(Self {})
    }

    async fn next(&mut self) {
        tokio::signal::ctrl_c().await.ok();
    }
}
