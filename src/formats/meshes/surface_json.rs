//! `surface.json`: the size of a surface, and how far it lies from its mask.

use serde_json::json;

use crate::algorithms::surface::Deviation;
use crate::formats::decimal::rounded;

const FORMAT_VERSION: u32 = 1;

/// Lengths are millimetres.
pub struct Figures {
    pub vertices: usize,
    pub triangles: usize,
    pub area: f64,
    pub volume: f64,
    pub mask_volume: f64,
    pub voxel_diagonal: f64,
    pub deviation: Deviation,
}

pub fn write(figures: &Figures) -> Vec<u8> {
    let Deviation { median, mean, max } = figures.deviation;
    let document = json!({
        "format_version": FORMAT_VERSION,
        "vertices": figures.vertices,
        "triangles": figures.triangles,
        "area": rounded(figures.area),
        "volume": rounded(figures.volume),
        "mask_volume": rounded(figures.mask_volume),
        "voxel_diagonal": rounded(figures.voxel_diagonal),
        "deviation": {"median": rounded(median), "mean": rounded(mean), "max": rounded(max)},
    });
    format!("{document}\n").into_bytes()
}
