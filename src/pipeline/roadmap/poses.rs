//! The C-arm's pose in each frame, from the options and otherwise from the header.

use super::{CArm, RoadmapOptions};
use crate::formats::xray::header::HeaderGeometry;
use crate::pipeline::Failure;
use crate::pipeline::options::check_range;

pub fn poses(stated: &[HeaderGeometry], options: &RoadmapOptions) -> Result<Vec<CArm>, Failure> {
    stated.iter().enumerate().map(|(index, stated)| pose(index, stated, options)).collect()
}

fn pose(index: usize, stated: &HeaderGeometry, options: &RoadmapOptions) -> Result<CArm, Failure> {
    let mut missing = Vec::new();
    let mut need = |value: Option<f64>, what: &'static str, option: &'static str| {
        missing.extend(value.is_none().then_some((what, option)));
        value.unwrap_or_default()
    };
    let turned = |step: Option<f64>, axis: usize| step.map(|step| step * index as f64).or(stated.turned[axis]);
    let pixel_mm = options.pixel_mm.map(|side| [side; 2]).or(stated.pixel_mm);
    let pose = CArm {
        primary_angle: need(options.primary_angle.or(stated.first_angles[0]), "primary angle", "primary_angle")
            + need(turned(options.primary_step, 0), "primary angle's change in each frame", "primary_step"),
        secondary_angle: need(options.secondary_angle.or(stated.first_angles[1]), "secondary angle", "secondary_angle")
            + need(turned(options.secondary_step, 1), "secondary angle's change in each frame", "secondary_step"),
        source_to_detector: need(
            options.source_to_detector.or(stated.source_to_detector),
            "distance from source to detector",
            "source_to_detector",
        ),
        source_to_isocentre: need(
            options.source_to_isocentre.or(stated.source_to_isocentre),
            "distance from source to isocentre",
            "source_to_isocentre",
        ),
        pixel_mm: [0, 1].map(|axis| need(pixel_mm.map(|size| size[axis]), "pixel size", "pixel_mm")),
    };
    missing.dedup();
    if !missing.is_empty() {
        let (what, names): (Vec<_>, Vec<_>) = missing.into_iter().unzip();
        let (what, flags, names) = (what.join(", "), names.join(", --").replace('_', "-"), names.join("`, `"));
        let detail = format!("the X-ray lacks this geometry: {what}; give --{flags} (in the API, `{names}`)");
        return Err(Failure::refused("missing_geometry", detail));
    }
    let remedy = |detail| format!("in frame {} of the X-ray: {detail}; give the true value as an option", index + 1);
    pose.check().map_err(|failure| failure.map_detail(remedy))?;
    Ok(pose)
}

impl CArm {
    /// Refuses a pose that no C-arm can take.
    pub fn check(&self) -> Result<(), Failure> {
        let angles = [self.primary_angle, self.secondary_angle].map(Some);
        let distances = [self.source_to_detector, self.source_to_isocentre].map(Some);
        let checked = self.pixel_mm.iter().try_for_each(|&side| check_geometry(angles, distances, Some(side)));
        checked.map_err(|detail| Failure::refused("invalid_geometry", detail))
    }
}

/// The ranges are wide for real systems, and narrow enough to catch metres or micrometres.
pub(super) fn check_geometry(
    [primary, secondary]: [Option<f64>; 2],
    [to_detector, to_isocentre]: [Option<f64>; 2],
    pixel_mm: Option<f64>,
) -> Result<(), String> {
    check_range("primary_angle", primary, -720.0..=720.0)?;
    check_range("secondary_angle", secondary, -720.0..=720.0)?;
    check_range("source_to_detector", to_detector, 100.0..=10_000.0)?;
    check_range("source_to_isocentre", to_isocentre, 50.0..=10_000.0)?;
    check_range("pixel_mm", pixel_mm, 0.001..=20.0)?;
    if to_detector.zip(to_isocentre).is_some_and(|(to_detector, to_isocentre)| to_isocentre > to_detector) {
        return Err(
            "`source_to_isocentre` exceeds `source_to_detector`, which puts the patient behind the detector".into()
        );
    }
    Ok(())
}
