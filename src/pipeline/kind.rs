//! The kinds of job that the service runs. A new kind is a pipeline file and a variant here.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::fuse::{self, FuseInputs, FuseOptions};
use super::ivus::{self, IvusInputs, IvusOptions};
use super::map::{self, MapInputs, MapOptions};
use super::register::{self, RegisterInputs, RegisterOptions};
use super::roadmap::{self, RoadmapInputs, RoadmapOptions};
use super::surface::{self, MeshFormat, SurfaceInputs, SurfaceOptions};
use super::{Failure, Outcome};
use crate::formats::{self, Subject};
use crate::util::progress::Progress;

/// What a job does, and with which options.
#[derive(Clone, Debug, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Kind {
    /// A tree, a flat map and a mesh. Inputs: `input`, and optionally `mask`.
    Map {
        #[serde(default)]
        options: MapOptions,
    },
    /// A closed mesh and its figures. Inputs: `input`, and optionally `mask` and `tree`.
    Surface {
        #[serde(default)]
        options: SurfaceOptions,
    },
    /// The rigid transform between two volumes. Inputs: `fixed`, `moving`, and optionally `start`.
    Register {
        #[serde(default)]
        options: RegisterOptions,
    },
    /// The vessels inside a slab of a CT or MR. Inputs: `angiogram`, `anatomy`, and optionally `mask` and `transform`.
    Fuse {
        #[serde(default)]
        options: FuseOptions,
    },
    /// An X-ray run with the vessels laid over it. Inputs: `vessels` and `xray`, and optionally `anatomy`, `transform`
    /// and `calibration`.
    Roadmap {
        #[serde(default)]
        options: RoadmapOptions,
    },
    /// The lumen and the vessel in 3D from an intravascular ultrasound pullback. Inputs: `input`, and optionally `path`
    /// and `contours`.
    Ivus {
        #[serde(default)]
        options: IvusOptions,
    },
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
        match &kind {
            Self::Map { options } => options.check()?,
            Self::Surface { options } => options.check()?,
            Self::Register { .. } => {}
            Self::Fuse { options } => options.check()?,
            Self::Roadmap { options } => options.check()?,
            Self::Ivus { options } => options.check()?,
        }
        Ok(kind)
    }

    /// The name and options from which [`Kind::new`] makes this again.
    pub fn parts(&self) -> (String, Value) {
        let whole = json!(self);
        (whole["kind"].as_str().unwrap_or_default().to_owned(), whole["options"].clone())
    }

    /// Checks that a job is given the inputs that it needs, and no others.
    pub fn check_inputs<T>(&self, given: &BTreeMap<String, T>) -> Result<(), Failure> {
        let (required, optional): (&[&str], &[&str]) = match self {
            Self::Map { .. } => (&["input"], &["mask"]),
            Self::Surface { .. } => (&["input"], &["mask", "tree"]),
            Self::Register { .. } => (&["fixed", "moving"], &["start"]),
            Self::Fuse { .. } => (&["angiogram", "anatomy"], &["mask", "transform"]),
            Self::Roadmap { .. } => (&["vessels", "xray"], &["anatomy", "transform", "calibration"]),
            Self::Ivus { .. } => (&["input"], &["path", "contours"]),
        };
        let known = [required, optional].concat();
        if let Some(name) = given.keys().find(|name| !known.contains(&name.as_str())) {
            let detail = format!("this kind of job has no input `{name}`; its inputs are `{}`", known.join("`, `"));
            return Err(Failure::refused("unknown_input", detail));
        }
        match required.iter().find(|&&name| !given.contains_key(name)) {
            Some(name) => Err(Failure::refused("missing_input", format!("give a dataset's id as the input `{name}`"))),
            None => Ok(()),
        }
    }

    /// The DICOM series that the job works on.
    pub fn subjects(&self, inputs: &BTreeMap<String, PathBuf>) -> Vec<Subject> {
        let found = inputs.iter().flat_map(|(name, path)| formats::subjects(path, self.series(name)));
        found.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The series that the options choose within an input.
    pub(super) fn series(&self, input: &str) -> Option<&str> {
        match self {
            Self::Map { options } => options.series.as_deref().filter(|_| input == "input"),
            Self::Surface { options } => options.series.as_deref().filter(|_| input == "input"),
            Self::Register { options } if input == "fixed" => options.fixed_series.as_deref(),
            Self::Register { options } => options.moving_series.as_deref(),
            Self::Fuse { options } if input == "angiogram" => options.angiogram_series.as_deref(),
            Self::Fuse { options } => options.anatomy_series.as_deref().filter(|_| input == "anatomy"),
            Self::Roadmap { options } => match input {
                "vessels" => options.series.as_deref(),
                "anatomy" => options.anatomy_series.as_deref(),
                _ => None,
            },
            Self::Ivus { options } => options.series.as_deref().filter(|_| input == "input"),
        }
    }

    /// Runs the pipeline on a file or folder for each input. Blocks until it ends.
    pub fn run(&self, inputs: &BTreeMap<String, PathBuf>, progress: &Progress) -> Result<Outcome, Failure> {
        self.check_inputs(inputs)?;
        match self {
            Self::Map { options } => {
                let inputs = MapInputs { input: inputs["input"].clone(), mask: inputs.get("mask").cloned() };
                map::run(&inputs, options, progress)
            }
            Self::Surface { options } => {
                let [mask, tree] = ["mask", "tree"].map(|name| inputs.get(name).cloned());
                let mut formats = vec![MeshFormat::Glb, options.format];
                formats.dedup();
                surface::run(&SurfaceInputs { input: inputs["input"].clone(), mask, tree }, options, &formats, progress)
            }
            Self::Register { options } => {
                let [fixed, moving] = ["fixed", "moving"].map(|name| inputs[name].clone());
                register::run(&RegisterInputs { fixed, moving, start: inputs.get("start").cloned() }, options, progress)
            }
            Self::Fuse { options } => {
                let [angiogram, anatomy] = ["angiogram", "anatomy"].map(|name| inputs[name].clone());
                let [mask, transform] = ["mask", "transform"].map(|name| inputs.get(name).cloned());
                fuse::run(&FuseInputs { angiogram, anatomy, mask, transform }, options, progress)
            }
            Self::Roadmap { options } => roadmap::run(&RoadmapInputs::named(inputs), options, progress),
            Self::Ivus { options } => {
                let [path, contours] = ["path", "contours"].map(|name| inputs.get(name).cloned());
                ivus::run(&IvusInputs { input: inputs["input"].clone(), path, contours }, options, progress)
            }
        }
    }
}

fn invalid_options(cause: impl ToString) -> Failure {
    Failure::refused("invalid_options", cause)
}
