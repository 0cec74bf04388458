//! Option types, parsers and range checks that several job kinds share.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algorithms::surface::{self, Edge};
use crate::space::{Mask, Mesh};
use crate::util::progress::{Cancelled, Progress};

/// `mpu` is smooth and keeps thin vessels; `marching-cubes` follows the voxels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum SurfaceMethod {
    #[default]
    Mpu,
    MarchingCubes,
}

impl SurfaceMethod {
    pub fn build(self, mask: &Mask, edge: Option<Edge>, progress: &Progress) -> Result<Mesh, Cancelled> {
        match self {
            Self::Mpu => surface::mpu(mask, edge, progress),
            Self::MarchingCubes => surface::marching_cubes(mask, edge, progress),
        }
    }
}

/// Reads numbers with commas between them.
pub fn parse_numbers<const COUNT: usize>(text: &str) -> Result<[f64; COUNT], String> {
    let values: Option<Vec<f64>> = text.split(',').map(|value| value.trim().parse().ok()).collect();
    let values = values.filter(|values| values.iter().all(|value| value.is_finite()));
    values
        .and_then(|values| values.try_into().ok())
        .ok_or_else(|| format!("give {COUNT} numbers with commas between them"))
}

/// Rejects a value outside its range, including NaN. `None` passes.
pub fn check_range(name: &str, value: Option<f64>, range: RangeInclusive<f64>) -> Result<(), String> {
    match value {
        Some(value) if !range.contains(&value) => Err(format!("`{name}` is from {} to {}", range.start(), range.end())),
        _ => Ok(()),
    }
}
