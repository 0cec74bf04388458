//! Options for a roadmap. One struct defines both the CLI flags and the API options.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::poses::check_geometry;
use crate::algorithms::plan::Place;
use crate::pipeline::Failure;
use crate::pipeline::fuse::{Placement, SlabOptions};
use crate::pipeline::options::{check_range, parse_numbers};

/// Geometry that is given replaces that in the X-ray's header. Positions are in the vessels' patient coordinates (LPS).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct RoadmapOptions {
    /// The point around which the C-arm turns; without one, the centre of a volume, or the origin for a tree
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub isocentre: Option<[f64; 3]>,
    /// Refine the projection from the vessels that the X-ray shows
    #[arg(long)]
    pub correct_motion: bool,
    /// The first frame's primary angle in degrees; LAO is positive
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub primary_angle: Option<f64>,
    /// The first frame's secondary angle in degrees; cranial is positive
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub secondary_angle: Option<f64>,
    /// The degrees by which the primary angle changes from frame to frame
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub primary_step: Option<f64>,
    /// The degrees by which the secondary angle changes from frame to frame
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub secondary_step: Option<f64>,
    /// The millimetres from the source to the detector
    #[arg(long, value_name = "MM")]
    pub source_to_detector: Option<f64>,
    /// The millimetres from the source to the isocentre
    #[arg(long, value_name = "MM")]
    pub source_to_isocentre: Option<f64>,
    /// The size of a pixel at the detector, in millimetres
    #[arg(long, value_name = "MM")]
    pub pixel_mm: Option<f64>,
    /// Show the route to this target: a node's id, or X,Y,Z for the nearest centreline node
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    #[schema(value_type = Option<String>)]
    pub to: Option<Place>,
    /// The route's start, given like its target; without it, the main root
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    #[schema(value_type = Option<String>)]
    pub from: Option<Place>,
    /// The series of the vessels' DICOM study to use, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub series: Option<String>,
    /// The anatomy's series in a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub anatomy_series: Option<String>,
    /// How the anatomy finds its place
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub placement: Placement,
    #[command(flatten)]
    #[serde(flatten)]
    pub slab: SlabOptions,
}

impl RoadmapOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        self.check_ranges().map_err(|detail| Failure::refused("invalid_options", detail))?;
        self.slab.check()
    }

    fn check_ranges(&self) -> Result<(), String> {
        if self.from.is_some() && self.to.is_none() {
            return Err("the route has a start and no target; give `to` as well".into());
        }
        self.isocentre
            .iter()
            .flatten()
            .try_for_each(|&mm| check_range("isocentre", Some(mm), -100_000.0..=100_000.0))?;
        check_range("primary_step", self.primary_step, -360.0..=360.0)?;
        check_range("secondary_step", self.secondary_step, -360.0..=360.0)?;
        let distances = [self.source_to_detector, self.source_to_isocentre];
        check_geometry([self.primary_angle, self.secondary_angle], distances, self.pixel_mm)
    }
}
