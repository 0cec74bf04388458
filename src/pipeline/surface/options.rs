//! Options for a surface. One struct defines both the CLI flags and the API options.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::pipeline::Failure;
use crate::pipeline::options::SurfaceMethod;

/// Without `max_error` or `max_triangles`, the mesh is not reduced.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct SurfaceOptions {
    /// The series of a DICOM study to use, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub series: Option<String>,
    /// The values of a label map that are vessel; without any, all but 0
    #[arg(long, value_name = "VALUE", value_delimiter = ',')]
    pub label: Vec<u32>,
    /// How the surface is made
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub method: SurfaceMethod,
    /// Use fewer triangles, moving the surface by at most this many millimetres
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub max_error: Option<f64>,
    /// Use at most this many triangles, as far as `max_error` allows
    #[arg(long, value_name = "COUNT")]
    pub max_triangles: Option<u32>,
    /// A format to give beside `mesh.glb`
    #[arg(skip)]
    pub format: MeshFormat,
}

/// Binary glTF is in metres. Binary STL and PLY are in LPS millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum MeshFormat {
    #[default]
    Glb,
    Stl,
    Ply,
}

const MAX_LABELS: usize = 1_000;
/// A tetrahedron.
const MIN_TRIANGLES: u32 = 4;

impl SurfaceOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        let refuse = |detail: &str| Err(Failure::refused("invalid_options", detail));
        if self.max_error.is_some_and(|error| !(error > 0.0 && (error as f32).is_finite())) {
            return refuse("the largest error must be a number of millimetres above 0");
        }
        if self.max_triangles.is_some_and(|count| count < MIN_TRIANGLES) {
            return refuse(&format!("a closed surface needs at least {MIN_TRIANGLES} triangles; allow more"));
        }
        if self.label.len() > MAX_LABELS {
            return refuse(&format!("give at most {MAX_LABELS} labels"));
        }
        Ok(())
    }
}
