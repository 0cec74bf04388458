//! One module for each job kind: input files in, named results out. Every interface runs these.
//!
//! To add a kind, write a module whose options type implements [`JobKind`], and add a variant to [`Kind`] here. The
//! queue, the store and the HTTP API need no change. A subcommand is one more variant in `interfaces/cli/mod.rs`.

pub mod convert;
pub mod fuse;
pub mod ivus;
mod kind;
pub mod map;
mod memory;
pub mod options;
mod outcome;
pub mod output;
pub mod phantom;
pub mod plan;
mod read_failure;
pub mod register;
pub mod roadmap;
pub mod surface;

pub use kind::{InputPaths, InputSpec, JobKind};
pub use outcome::{Failure, Outcome, ResultFile};
use serde::{Deserialize, Serialize};

use self::fuse::FuseOptions;
use self::ivus::IvusOptions;
use self::map::MapOptions;
use self::register::RegisterOptions;
use self::roadmap::RoadmapOptions;
use self::surface::SurfaceOptions;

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
    fn options(&self) -> &dyn JobKind {
        match self {
            Self::Map { options } => options,
            Self::Surface { options } => options,
            Self::Register { options } => options,
            Self::Fuse { options } => options,
            Self::Roadmap { options } => options,
            Self::Ivus { options } => options,
        }
    }
}
