//! The command line. Only the commands in `service` start an async runtime; the others call their pipeline directly.

mod convert;
mod demo;
mod fuse;
mod ivus;
mod job;
mod key;
mod map;
mod output;
mod phantom;
mod roadmap;
mod route;
mod service;
mod settings;
mod surface;
mod terminal;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::job::JobCommand;
use crate::pipeline::fuse::FuseOptions;
use crate::pipeline::ivus::IvusOptions;
use crate::pipeline::map::MapOptions;
use crate::pipeline::register::{RESAMPLED, RegisterOptions, TRANSFORM};
use crate::pipeline::roadmap::RoadmapOptions;
use crate::service::config::Config;

/// Why a command failed, in words for its user.
type Error = Box<dyn std::error::Error + Send + Sync>;

/// Turns a 3D angiogram into a vessel tree, a flat map with true lengths and bends, and a surface mesh.
#[derive(Parser)]
#[command(name = "angiomap", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service
    Serve(Box<service::Serve>),
    /// Run the jobs of a service, in a process or on a machine of its own
    Worker(service::Worker),
    /// Make the tree, the flat map and the mesh of a scan, a mask or a centreline tree
    Map(JobCommand<MapOptions>),
    /// Plan a catheter's route on the results of `map`
    Route(route::Route),
    /// Make a smooth, closed mesh of the vessels in a mask or a scan
    Surface(surface::Surface),
    /// Find the rigid transform that lays one volume on another
    Register(JobCommand<RegisterOptions>),
    /// Draw the vessels inside a slab of a CT or MR
    Fuse(JobCommand<FuseOptions>),
    /// Lay the vessels over an X-ray run
    #[command(mut_arg("anatomy", |flag| flag.value_name("INPUT")))]
    #[command(mut_arg("transform", |flag| flag.requires("anatomy")))]
    Roadmap(Box<JobCommand<RoadmapOptions>>),
    /// Find the lumen in an intravascular ultrasound pullback, and build the vessel in 3D
    Ivus(JobCommand<IvusOptions>),
    /// Write a scan as NIfTI
    Convert(convert::Convert),
    /// Write a synthetic angiogram, the one that the demo maps
    Phantom(phantom::Phantom),
    /// Make an API key, and print its entry for the configuration file
    Key(key::Key),
    /// Copy a service's records and files into a new folder, even while it runs
    Backup(service::BackupArgs),
    /// Fill a new store from a backup
    Restore(service::BackupArgs),
    /// Print a script that completes commands and flags in a shell
    Completions {
        #[arg(value_enum, ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

/// Runs the `angiomap` program. The first argument is the program's name, as in [`std::env::args_os`].
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    match parse_and_run(&args.into_iter().map(Into::into).collect::<Vec<_>>())
        .map_err(|error| error.downcast::<clap::Error>())
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(Ok(usage)) => {
            usage.print().ok();
            ExitCode::from(if usage.use_stderr() { 2 } else { 0 })
        }
        Err(Err(error)) => {
            terminal::print_stderr(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn parse_and_run(arguments: &[OsString]) -> Result<(), Error> {
    let (program, config) = settings::apply(Arguments::command(), arguments)?;
    Arguments::from_arg_matches(&program.try_get_matches_from(arguments)?)?.command.run(config)
}

impl Command {
    fn run(self, config: Config) -> Result<(), Error> {
        terminal::start_logging(match &self {
            Self::Serve(serve) => Some(serve.process.log_format),
            Self::Worker(worker) => Some(worker.process.log_format),
            _ => None,
        });
        match self {
            Self::Serve(serve) => serve.run(config),
            Self::Worker(worker) => worker.run(config),
            Self::Map(command) => map::run(&command),
            Self::Route(route) => route.run(),
            Self::Surface(surface) => surface.run(),
            Self::Register(command) => command.run(TRANSFORM, &[RESAMPLED]),
            Self::Fuse(command) => fuse::run(&command),
            Self::Roadmap(command) => roadmap::run(&command),
            Self::Ivus(command) => ivus::run(&command),
            Self::Convert(convert) => convert.run(),
            Self::Phantom(phantom) => phantom.run(),
            Self::Key(key) => key.run(),
            Self::Backup(transfer) => transfer.back_up(),
            Self::Restore(transfer) => transfer.restore(),
            Self::Completions { shell } => {
                // Gathered first, because the library panics at a closed pipe.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "angiomap", &mut script);
                Ok(std::io::stdout().write_all(&script)?)
            }
        }
    }
}
