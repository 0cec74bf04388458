//! The commands that use a store: `serve`, `worker`, `backup` and `restore`.

mod backup;
mod listener;
mod memory;
mod process;
mod serve;
mod signals;
mod storage;
mod worker;

use std::io::Write;

pub use backup::BackupArgs;
pub use serve::Serve;
pub use worker::Worker;

use super::Error;

fn block_on(command: impl Future<Output = Result<(), Error>>) -> Result<(), Error> {
    // A panic's message may quote an input, so only its place is logged.
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(at = panic.location().map(ToString::to_string), "panic");
    }));
    crate::service::net::tls::install();
    let runtime = tokio::runtime::Runtime::new()?;
    let ended = runtime.block_on(command);
    // After a second signal a pipeline may still be running, and dropping the runtime would wait for it.
    runtime.shutdown_background();
    ended
}

/// Prints a line on standard output, apart from the log. The service goes on if nobody is reading.
pub fn print_stdout(line: &str) {
    writeln!(std::io::stdout(), "{line}").ok();
}
