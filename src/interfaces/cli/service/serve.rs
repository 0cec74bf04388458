//! `angiomap serve`

use std::time::Duration;

use clap::builder::FalseyValueParser;

use super::listener::Listener;
use super::process::Process;
use super::{block_on, print_stdout};
use crate::interfaces::cli::{Error, demo};
use crate::interfaces::http;
use crate::service::config::Config;
use crate::service::jobs::Settings;

#[derive(clap::Args)]
pub struct Serve {
    /// The address to listen on; port 0 takes a free one
    #[arg(long, env = "ANGIOMAP_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// How long a received series must go without a new instance to count as complete
    #[arg(long, env = "ANGIOMAP_SERIES_QUIET_SECONDS", value_name = "SECONDS", default_value = "5")]
    #[arg(value_parser = seconds)]
    series_quiet_seconds: Duration,
    /// Keep patients' names and IDs, study dates, series descriptions and file names out of jobs, pages and searches
    #[arg(long, env = "ANGIOMAP_HIDE_IDENTITY", value_parser = FalseyValueParser::new())]
    hide_identity: bool,
    /// Run jobs on synthetic scans, and print where to see the results
    #[arg(long, env = "ANGIOMAP_DEMO", value_parser = FalseyValueParser::new())]
    demo: bool,
    #[command(flatten)]
    pub process: Process,
    #[command(flatten)]
    dicom: Listener,
}

impl Serve {
    pub fn run(self, config: Config) -> Result<(), Error> {
        block_on(self.serve(config))
    }

    async fn serve(self, config: Config) -> Result<(), Error> {
        let (ae_title, series_quiet_time) = (self.dicom.dicom_ae_title.clone(), self.series_quiet_seconds);
        let hide_identity = self.hide_identity;
        let settings = Settings { ae_title, series_quiet_time, hide_identity, ..self.process.settings(config)? };
        let socket = self.process.bind_http(&self.listen, "--listen", &settings.config).await?;
        let dicom = self.dicom.bind(&self.process, &settings).await?;
        let running = self.process.start(settings).await?;

        running.job_tasks.spawn(running.jobs.clone().watch_received_series());
        running.background_tasks.spawn(running.jobs.clone().run_outbox());
        let origin = running.serve_http(socket, http::router)?;
        print_stdout(&format!("Listening on {origin} with data in {}", self.process.storage.describe()));
        if let Some(bound) = dicom {
            self.dicom.start(bound, &running)?;
        }
        if self.demo {
            tokio::spawn(demo::run(running.jobs.clone(), origin));
        }
        running.until_stopped().await
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|seconds| (0.0..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 86400")
}
