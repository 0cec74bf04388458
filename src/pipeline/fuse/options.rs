//! Options for a fusion. One struct defines both the CLI flags and the API options.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::slab::{MAX_DISTANCE_MM, SlabOptions};
use crate::pipeline::Failure;
use crate::pipeline::options::parse_numbers;

/// Whatever is left out is found from the inputs. Positions are the angiogram's patient coordinates (LPS).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct FuseOptions {
    /// The angiogram's series in a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub angiogram_series: Option<String>,
    /// The anatomy's series in a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub anatomy_series: Option<String>,
    /// The values of a label map that are vessel; without any, all but 0
    #[arg(long, value_name = "VALUE", value_delimiter = ',')]
    pub label: Vec<u32>,
    /// How the anatomy finds its place
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub placement: Placement,
    #[command(flatten)]
    #[serde(flatten)]
    pub slab: SlabOptions,
    /// The view as a C-arm's angles, LAO and cranial positive; without them, one that faces the slab or suits the vessels
    #[arg(long, value_name = "PRIMARY,SECONDARY", allow_hyphen_values = true, value_parser = parse_numbers::<2>)]
    pub angles: Option<[f64; 2]>,
    /// The point in the middle of the picture; without one, the middle of the vessels
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_numbers::<3>)]
    pub centre: Option<[f64; 3]>,
    /// Millimetres across the picture; without them, enough for the vessels and their surroundings
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    pub span: Option<f64>,
    /// Pixels across the picture, which is square; 1024 by default
    #[arg(long, value_name = "PIXELS")]
    pub size: Option<u32>,
    /// Leave out the vessels' outline
    #[arg(long)]
    pub no_silhouette: bool,
}

/// `auto` uses a given transform as it is, and otherwise registers, unless the angiogram shows only vessels.
/// `register` always does, starting from any given transform. `headers` trusts the scans' own coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Placement {
    #[default]
    Auto,
    Register,
    Headers,
}

const MAX_LABELS: usize = 1_000;
const SIZES: RangeInclusive<u32> = 128..=2048;

impl FuseOptions {
    /// Rejects options that are invalid for any input.
    pub fn check(&self) -> Result<(), Failure> {
        let refuse = |detail: &str| Err(Failure::refused("invalid_options", detail));
        if !self.angles.is_none_or(|[primary, secondary]| primary.abs() <= 180.0 && secondary.abs() <= 90.0) {
            return refuse("the primary angle must be from -180 to 180 degrees, and the secondary from -90 to 90");
        }
        if !self.centre.iter().flatten().all(|mm| mm.abs() <= MAX_DISTANCE_MM) {
            return refuse("the picture's centre must be a position in the patient, in millimetres");
        }
        if self.span.is_some_and(|mm| !(1.0..=MAX_DISTANCE_MM).contains(&mm)) {
            return refuse(&format!("the span must be from 1 to {MAX_DISTANCE_MM} mm"));
        }
        if self.size.is_some_and(|pixels| !SIZES.contains(&pixels)) {
            return refuse(&format!("the size must be from {} to {} pixels", SIZES.start(), SIZES.end()));
        }
        if self.label.len() > MAX_LABELS {
            return refuse(&format!("give at most {MAX_LABELS} labels"));
        }
        self.slab.check()
    }
}
