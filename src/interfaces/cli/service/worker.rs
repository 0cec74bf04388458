//! `angiomap worker`

use super::process::Process;
use super::{block_on, print_stdout};
use crate::interfaces::cli::Error;
use crate::interfaces::http;
use crate::service::config::Config;

#[derive(clap::Args)]
pub struct Worker {
    /// The address on which to answer /healthz, /readyz and /metrics; none by default
    #[arg(long, env = "ANGIOMAP_PROBE_LISTEN", value_name = "ADDRESS")]
    probe_listen: Option<String>,
    #[command(flatten)]
    pub process: Process,
}

impl Worker {
    pub fn run(self, config: Config) -> Result<(), Error> {
        if self.process.workers == 0 {
            return Err("a worker needs --workers 1 or more".into());
        }
        block_on(self.work(config))
    }

    async fn work(self, config: Config) -> Result<(), Error> {
        let socket = match self.probe_listen.as_deref() {
            None | Some("") => None,
            Some(address) => Some(self.process.bind_http(address, "--probe-listen", &config).await?),
        };
        let running = self.process.start(self.process.settings(config)?).await?;
        if let Some(socket) = socket {
            print_stdout(&format!("Listening on {} for probes", running.serve_http(socket, http::probe_router)?));
        }
        print_stdout(&format!("Working on the jobs in {}", self.process.storage.describe()));
        running.until_stopped().await
    }
}
