//! The step of the fuse job that decides where the anatomy lies among the vessels.

use glam::DAffine3;

use super::options::Placement;
use crate::formats::reports::fusion_json::PlacedBy;
use crate::formats::reports::transform::write_given_json;
use crate::pipeline::register::{align, describe};
use crate::pipeline::{Failure, Outcome};
use crate::space::Volume;
use crate::util::progress::Progress;
use crate::util::statistics::quantile;

/// An angiogram shows only vessels if this fraction of it has one intensity. The air around a head is less.
const MIN_BACKGROUND_FRACTION: f64 = 0.85;
const ONLY_VESSELS: &str = "the angiogram shows only vessels, with no bone or tissue to register by";
const REMEDY: &str = "register the anatomy to the scan that the vessels came from, and give that transform";

pub struct Placed {
    pub moving_to_fixed: DAffine3,
    pub by: PlacedBy,
    /// The content of `transform.json`.
    pub json: Vec<u8>,
}

pub fn find(
    angiogram: &Volume,
    anatomy: &Volume,
    given: Option<DAffine3>,
    requested: Placement,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<Placed, Failure> {
    let (moving_to_fixed, by, how) = match (requested, given) {
        (Placement::Headers, Some(_)) => {
            let detail = "the anatomy is placed either by a transform or by the headers; leave one of them out";
            return Err(Failure::refused("invalid_options", detail));
        }
        (Placement::Auto, Some(given)) => (given, PlacedBy::Given, "the given transform"),
        (Placement::Headers, None) => (DAffine3::IDENTITY, PlacedBy::Headers, "the headers"),
        (Placement::Auto, None) if shows_only_vessels(angiogram) && contains_centre(anatomy, angiogram) => {
            outcome.warnings.push(format!(
                "{ONLY_VESSELS}, so the anatomy lies where the headers put it, which is right only if the patient \
                 did not move between the scans; otherwise {REMEDY}"
            ));
            (DAffine3::IDENTITY, PlacedBy::Headers, "the headers")
        }
        (Placement::Auto | Placement::Register, start) => {
            return register(angiogram, anatomy, start, progress, outcome);
        }
    };
    outcome.summary.push(format!("the anatomy was placed by {how}, without registration"));
    Ok(Placed { moving_to_fixed, by, json: write_given_json(moving_to_fixed) })
}

fn register(
    angiogram: &Volume,
    anatomy: &Volume,
    start: Option<DAffine3>,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<Placed, Failure> {
    progress.enter("registering", 0.05)?;
    if shows_only_vessels(angiogram) {
        let caveat = "so the registration holds only if the anatomy shows these vessels too";
        outcome.warnings.push(format!("{ONLY_VESSELS}, {caveat}; if it does not, {REMEDY}"));
    }
    let alignment = align(angiogram, anatomy, start, progress, &mut outcome.warnings)?;
    outcome.summary.extend(describe(&alignment, anatomy, "anatomy"));
    Ok(Placed { moving_to_fixed: alignment.moving_to_fixed, by: PlacedBy::Registration, json: alignment.to_json() })
}

/// Whether it is a mask, or has had its background removed.
fn shows_only_vessels(angiogram: &Volume) -> bool {
    let intensities = angiogram.probe();
    let background = quantile(intensities.iter().copied(), 0.5);
    intensities.iter().filter(|&&intensity| Some(intensity) == background).count() as f64
        > MIN_BACKGROUND_FRACTION * intensities.len() as f64
}

fn contains_centre(outer: &Volume, inner: &Volume) -> bool {
    outer.grid().voxel_at(inner.grid().centre()).is_some()
}
