//! `fusion.json`: the settings with which `fusion.png` was drawn, and from which the viewer draws the same scene.

use glam::DAffine3;
use serde::Serialize;
use serde_json::json;

use super::transform::rows;
use crate::algorithms::render::scene::Slab;
use crate::space::{CArmAxes, Point};

const FORMAT_VERSION: u32 = 1;

pub struct Fusion<'a> {
    pub placement: PlacedBy,
    pub view: View,
    pub slab: Slab<'a>,
    pub silhouette: bool,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum PlacedBy {
    Registration,
    Given,
    Headers,
}

/// A parallel projection onto a square.
#[derive(Clone, Copy)]
pub struct View {
    /// Primary and secondary.
    pub angles: [f64; 2],
    pub centre: Point,
    /// Millimetres across.
    pub span: f64,
    /// Pixels across.
    pub size: usize,
}

impl View {
    pub fn axes(&self) -> CArmAxes {
        CArmAxes::at(self.angles[0], self.angles[1])
    }

    pub fn pixel_mm(&self) -> f64 {
        self.span / self.size as f64
    }
}

/// Nothing is rounded, so that the same settings give the same picture.
pub fn write(Fusion { placement, view, slab, silhouette }: &Fusion) -> Vec<u8> {
    let grid = slab.volume.grid();
    let to_voxels = DAffine3::from_mat3_translation(grid.axes(), grid.origin()).inverse() * slab.to_anatomy;
    let document = json!({
        "format_version": FORMAT_VERSION,
        "placement": placement,
        "view": {"angles": view.angles, "centre": view.centre.to_array(), "span": view.span, "size": view.size},
        "slab": {
            "centre": slab.centre.to_array(),
            "normal": slab.normal.to_array(),
            "thickness": slab.thickness,
            "opacity": slab.opacity,
            "window": {"level": slab.window.level, "width": slab.window.width},
        },
        "silhouette": silhouette,
        "anatomy": {
            "to_voxels": rows(to_voxels)[..3],
            "voxel_size": grid.voxel_mm(),
        },
    });
    format!("{document}\n").into_bytes()
}
