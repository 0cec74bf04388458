//! What commands show on standard error: a progress bar, warnings, a summary and the log.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tracing_subscriber::EnvFilter;

use super::Error;
use crate::pipeline::{Failure, Outcome, ResultFile};
use crate::util::progress::Progress;

const REDRAW_INTERVAL: Duration = Duration::from_millis(50);

/// Runs a pipeline under a progress bar, saves its files, and ends with its warnings, its summary and what was saved.
pub fn run_pipeline(
    pipeline: impl FnOnce(&Progress) -> Result<Outcome, Failure>,
    save: impl FnOnce(&[ResultFile]) -> Result<String, Error>,
) -> Result<(), Error> {
    let started = Instant::now();
    let progress = &Progress::default();
    let outcome = std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        // Log lines and a bar would write over each other.
        if stderr().is_terminal() && !tracing::enabled!(tracing::Level::DEBUG) {
            scope.spawn(move || draw_bar(progress, ended));
        }
        pipeline(progress)
    })?;
    tracing::debug!("writing the results");
    let saved = save(&outcome.files)?;
    for warning in &outcome.warnings {
        print_stderr(&format!("warning: {warning}"));
    }
    for line in &outcome.summary {
        print_stderr(line);
    }
    print_stderr(&format!("Wrote {saved} in {:.2} s", started.elapsed().as_secs_f64()));
    Ok(())
}

fn draw_bar(progress: &Progress, ended: Receiver<()>) {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::new(100).with_style(style);
    while ended.recv_timeout(REDRAW_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let (stage, done) = progress.current();
        bar.set_position((done * 100.0) as u64);
        bar.set_message(stage);
    }
    bar.finish_and_clear();
}

/// Prints a line with its control characters replaced, since it may quote an input.
pub fn print_stderr(line: &str) {
    writeln!(stderr(), "{}", line.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")).ok();
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

/// Logs what `RUST_LOG` asks for. Without it, only a service logs, and only a service has a format.
pub fn start_logging(format: Option<LogFormat>) {
    let usual = if format.is_some() { "warn,angiomap=info" } else { "off" };
    let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new(usual));
    let logger = tracing_subscriber::fmt().with_env_filter(filter).with_writer(stderr);
    // A program that calls us as a library may have a logger already.
    match format.unwrap_or_default() {
        LogFormat::Text => {
            logger.with_ansi(stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()).try_init()
        }
        LogFormat::Json => logger.json().flatten_event(true).with_span_list(false).try_init(),
    }
    .ok();
}
