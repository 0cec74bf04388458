//! The [`JobKind`] trait, through which the service and the command line validate, size and run a job of any kind.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Failure, Kind, Outcome};
use crate::formats::{self, Extent, ScanIdentity, SeriesIds};
use crate::util::progress::Progress;

pub const MIB: u64 = 1 << 20;

/// A file, a folder or a zip for each input of a job, by the input's name.
pub type InputPaths = BTreeMap<String, PathBuf>;

/// One input of a job kind. On the command line, a required input is an argument and an optional one is a flag.
pub struct InputSpec {
    pub name: &'static str,
    pub required: bool,
    pub help: &'static str,
}

/// Implemented by the options type of each job kind.
pub trait JobKind {
    /// The main input comes first.
    fn inputs(&self) -> &'static [InputSpec];

    /// Rejects options that are invalid for any input.
    fn validate(&self) -> Result<(), Failure> {
        Ok(())
    }

    /// The DICOM series that the options select within this input.
    fn series(&self, input: &str) -> Option<&str>;

    /// The bytes that do not depend on the inputs' headers: the program, and whatever grows with the vessels.
    fn base_memory(&self) -> u64 {
        128 * MIB
    }

    /// The bytes needed for this input in addition to its voxels.
    fn working_memory(&self, input: &str, extent: &Extent) -> u64 {
        segmentation_memory(input, extent)
    }

    /// Runs the pipeline and blocks until it ends. `inputs` must hold every required input.
    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure>;
}

/// Working memory for bit masks, and for the part of a scan that is vessel.
pub fn segmentation_memory(input: &str, extent: &Extent) -> u64 {
    if input == "mask" { extent.voxels / 2 } else { extent.voxels }
}

impl InputSpec {
    pub const fn required(name: &'static str, help: &'static str) -> Self {
        Self { name, required: true, help }
    }

    pub const fn optional(name: &'static str, help: &'static str) -> Self {
        Self { name, required: false, help }
    }
}

impl Kind {
    /// Reads and checks the options of the kind with this name.
    pub fn new(name: &str, options: &Value) -> Result<Self, Failure> {
        let parse = |options: &Value| serde_json::from_value::<Self>(json!({ "kind": name, "options": options }));
        let defaults = parse(&json!({})).map_err(|error| Failure::refused("unknown_kind", format!("kind: {error}")))?;
        let given = match options {
            Value::Null => return Ok(defaults),
            Value::Object(given) => given,
            _ => return Err(invalid_options("the options must be a JSON object")),
        };
        // Each is tried alone because serde does not say which field of a tagged enum was wrong.
        for (option, value) in given {
            parse(&json!({ option: value })).map_err(|error| invalid_options(format!("option `{option}`: {error}")))?;
        }
        let kind = parse(options).map_err(invalid_options)?;
        kind.options().validate()?;
        Ok(kind)
    }

    /// The name and options from which [`Kind::new`] makes this again.
    pub fn parts(&self) -> (String, Value) {
        let whole = json!(self);
        (whole["kind"].as_str().unwrap_or_default().to_owned(), whole["options"].clone())
    }

    /// Checks that a job is given the inputs that it needs, and no others.
    pub fn check_inputs<T>(&self, given: &BTreeMap<String, T>) -> Result<(), Failure> {
        let inputs = self.options().inputs();
        let known: Vec<&str> = inputs.iter().map(|input| input.name).collect();
        if let Some(name) = given.keys().find(|name| !known.contains(&name.as_str())) {
            let detail = format!("this kind of job has no input `{name}`; its inputs are `{}`", known.join("`, `"));
            return Err(Failure::refused("unknown_input", detail));
        }
        match inputs.iter().find(|input| input.required && !given.contains_key(input.name)) {
            Some(InputSpec { name, .. }) => {
                Err(Failure::refused("missing_input", format!("give a dataset's id as the input `{name}`")))
            }
            None => Ok(()),
        }
    }

    /// The name of the input that a job is known by.
    pub fn main_input(&self) -> &'static str {
        self.options().inputs()[0].name
    }

    /// Whose scan the main input is, and the DICOM series that the job works on in all its inputs.
    pub fn identify(&self, inputs: &InputPaths) -> (ScanIdentity, Vec<SeriesIds>) {
        let (main, series) = (self.main_input(), |name: &str| self.options().series(name));
        let (identity, main_ids) =
            inputs.get(main).map(|path| ScanIdentity::with_series_ids(path, series(main))).unwrap_or_default();
        let others = inputs.iter().filter(|(name, _)| *name != main);
        let ids = others.flat_map(|(name, path)| formats::series_ids(path, series(name))).chain(main_ids);
        (identity, ids.collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// Runs the pipeline on a file or folder for each input. Blocks until it ends.
    pub fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        self.check_inputs(inputs)?;
        self.options().run(inputs, progress)
    }
}

fn invalid_options(cause: impl ToString) -> Failure {
    Failure::refused("invalid_options", cause)
}
