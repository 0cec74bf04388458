//! The command line. Only `serve` starts an async runtime; the other commands call their pipeline directly.

mod convert;
mod demo;
mod fuse;
mod ivus;
mod listener;
mod map;
mod output;
mod phantom;
mod register;
mod roadmap;
mod route;
mod serve;
mod surface;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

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
    Serve(serve::Serve),
    /// Make the tree, the flat map and the mesh of a scan, a mask or a centreline tree
    Map(map::Map),
    /// Plan a catheter's route on the results of `map`
    Route(route::Route),
    /// Make a smooth, closed mesh of the vessels in a mask or a scan
    Surface(surface::Surface),
    /// Find the rigid transform that lays one volume on another
    Register(register::Register),
    /// Draw the vessels inside a slab of a CT or MR
    Fuse(fuse::Fuse),
    /// Lay the vessels over an X-ray run
    Roadmap(Box<roadmap::Roadmap>),
    /// Find the lumen in an intravascular ultrasound pullback, and build the vessel in 3D
    Ivus(ivus::Ivus),
    /// Write a scan as NIfTI
    Convert(convert::Convert),
    /// Write a synthetic angiogram, the one that the demo maps
    Phantom(phantom::Phantom),
}

/// Runs the `angiomap` program. The first argument is the program's name, as in [`std::env::args_os`].
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let command = match Arguments::try_parse_from(args) {
        Ok(arguments) => arguments.command,
        Err(usage) => {
            usage.print().ok();
            return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
        }
    };
    terminal::start_logging(if matches!(command, Command::Serve(_)) { "warn,angiomap=info" } else { "off" });
    let ended = match command {
        Command::Serve(serve) => serve.run(),
        Command::Map(map) => map.run(),
        Command::Route(route) => route.run(),
        Command::Surface(surface) => surface.run(),
        Command::Register(register) => register.run(),
        Command::Fuse(fuse) => fuse.run(),
        Command::Roadmap(roadmap) => roadmap.run(),
        Command::Ivus(ivus) => ivus.run(),
        Command::Convert(convert) => convert.run(),
        Command::Phantom(phantom) => phantom.run(),
    };
    match ended {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
