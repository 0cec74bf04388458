//! The subcommand of a job kind, built from the inputs and options that the kind declares.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::{Error, output};
use crate::pipeline::{InputPaths, InputSpec, JobKind};

#[derive(Args)]
pub struct JobCommand<K: JobKind + Args + Default> {
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    pub out: PathBuf,
    #[command(flatten)]
    pub inputs: InputArgs<K>,
    #[command(flatten)]
    pub options: K,
}

/// A positional argument for each required input of the kind `K`, and a flag for each optional one.
pub struct InputArgs<K> {
    pub paths: InputPaths,
    kind: PhantomData<K>,
}

impl<K: JobKind + Args + Default> JobCommand<K> {
    /// Runs the job and writes its results. Every run writes the file `always`; those in `sometimes` are removed if
    /// only an earlier run wrote them.
    pub fn run(&self, always: &str, sometimes: &[&str]) -> Result<(), Error> {
        output::run_into(&self.out, always, sometimes, &self.inputs.all(), |progress| {
            self.options.run(&self.inputs.paths, progress)
        })
    }
}

impl<K> InputArgs<K> {
    pub fn all(&self) -> Vec<&Path> {
        self.paths.values().map(PathBuf::as_path).collect()
    }
}

impl<K: JobKind + Default> Args for InputArgs<K> {
    fn augment_args(command: Command) -> Command {
        command.args(K::default().inputs().iter().map(|&InputSpec { name, required, help }| {
            let argument = Arg::new(name).help(help).required(required).value_parser(value_parser!(PathBuf));
            if required { argument.value_name(name.to_uppercase()) } else { argument.long(name).value_name("FILE") }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<K: JobKind + Default> FromArgMatches for InputArgs<K> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |input: &InputSpec| Some((input.name.to_owned(), matches.get_one::<PathBuf>(input.name)?.clone()));
        Ok(Self { paths: K::default().inputs().iter().filter_map(given).collect(), kind: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.paths.extend(Self::from_arg_matches(matches)?.paths);
        Ok(())
    }
}
