//! Options for a slab of anatomy, in any job that draws one.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algorithms::render::Window;
use crate::algorithms::render::scene::Slab;
use crate::pipeline::Failure;
use crate::pipeline::options::parse_numbers;
use crate::space::{Mesh, Point, Volume};

const THICKNESS_MM: f64 = 10.0;
const OPACITY: f64 = 0.9;
/// No patient is as large, or lies as far from the origin.
pub(super) const MAX_DISTANCE_MM: f64 = 100_000.0;

/// Positions and directions are in the vessels' patient coordinates (LPS).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default)]
pub struct SlabOptions {
    /// A point in the middle of the slab; without one, the middle of the vessels
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub slab_centre: Option<[f64; 3]>,
    /// The direction across the slab, such as 0,0,1 for an axial one; without one, it faces the viewer
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub slab_normal: Option<[f64; 3]>,
    /// The slab's thickness in millimetres; 10 by default
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub slab_thickness: Option<f64>,
    /// How much the slab's tissue hides of what lies behind it, from 0 to 1; 0.9 by default
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    pub slab_opacity: Option<f64>,
    /// The anatomy's middle grey, and the range from black to white; without them, those that suit its tissue
    #[arg(long, value_name = "LEVEL,WIDTH", allow_hyphen_values = true, value_parser = parse_numbers::<2>)]
    pub window: Option<[f64; 2]>,
}

impl SlabOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        let refuse = |detail: &str| Err(Failure::refused("invalid_options", detail));
        if !self.slab_centre.iter().flatten().all(|mm| mm.abs() <= MAX_DISTANCE_MM) {
            return refuse("the slab's centre must be a position in the patient, in millimetres");
        }
        if self.slab_normal.is_some() && self.normal().is_none() {
            return refuse("the slab's normal has no direction; give one such as 0,0,1");
        }
        if self.slab_thickness.is_some_and(|mm| !(0.01..=MAX_DISTANCE_MM).contains(&mm)) {
            return refuse(&format!("the slab's thickness must be from 0.01 to {MAX_DISTANCE_MM} mm"));
        }
        if self.slab_opacity.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            return refuse("the slab's opacity must be from 0 to 1");
        }
        let is_usable =
            |[level, width]: [f64; 2]| (level as f32).is_finite() && width > 0.0 && (width as f32).is_normal();
        if !self.window.is_none_or(is_usable) {
            return refuse("the window is a level and a width above 0, such as 40,400");
        }
        Ok(())
    }

    /// Fills in what was left out. That reads the whole mesh and samples the anatomy, so call it once for a run.
    pub fn slab<'a>(
        &self,
        anatomy: &'a Volume,
        moving_to_fixed: DAffine3,
        mesh: &Mesh,
        towards_viewer: DVec3,
    ) -> Slab<'a> {
        Slab {
            volume: anatomy,
            to_anatomy: moving_to_fixed.inverse(),
            centre: self.slab_centre.map_or_else(|| bounds_centre(mesh), Point::from),
            normal: self.normal().unwrap_or(towards_viewer),
            thickness: self.slab_thickness.unwrap_or(THICKNESS_MM),
            window: self.window.map_or_else(|| Window::of_tissue(anatomy), |[level, width]| Window { level, width }),
            opacity: self.slab_opacity.unwrap_or(OPACITY),
        }
    }

    pub(super) fn normal(&self) -> Option<DVec3> {
        DVec3::from(self.slab_normal?).try_normalize()
    }
}

/// The centre of the box around the vessels.
pub(super) fn bounds_centre(mesh: &Mesh) -> Point {
    let corners = mesh.positions.iter().map(|&at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    corners.map_or(Point::ZERO, |(low, high)| low.midpoint(high).as_dvec3())
}
