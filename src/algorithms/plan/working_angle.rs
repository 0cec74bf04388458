//! The C-arm angles that show a subject with the least foreshortening and overlap.

use glam::DVec3;
use rayon::prelude::*;

use super::PlanError;
use super::subject::{Subject, ViewTarget};
use crate::algorithms::tree::Tree;
use crate::space::CArmAxes;
use crate::util::statistics::least;

/// The whole range is searched in steps of this many degrees, and the best places again in steps of one.
const COARSE_DEGREES: usize = 4;
const MAX_VIEWS: usize = 4;
/// Views whose beams are closer than this show the same.
const DISTINCT_DEGREES: f64 = 20.0;
/// The cost of a right angle away from the frontal view. It only decides between views that are equally good.
const ANGULATION_COST: f64 = 0.001;

/// The C-arm's largest angulation to either side, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CArmLimits {
    pub max_primary: f64,
    pub max_secondary: f64,
}

impl Default for CArmLimits {
    fn default() -> Self {
        Self { max_primary: 90.0, max_secondary: 40.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// In whole degrees; LAO is positive.
    pub primary: f64,
    /// In whole degrees; cranial is positive.
    pub secondary: f64,
    /// The fraction of the subject's length that the projection loses.
    pub foreshortening: f64,
    /// The fraction of the subject that other lumen covers.
    pub overlap: f64,
}

/// A few distinct views within the limits, the best first.
pub fn working_angles(tree: &Tree, subject: Subject, limits: CArmLimits) -> Result<Vec<View>, PlanError> {
    let view_target = subject.view_target(tree)?;
    let most = [limits.max_primary.clamp(0.0, 180.0) as i32, limits.max_secondary.clamp(0.0, 90.0) as i32];
    let coarse = most.map(|most| (-most..most).step_by(COARSE_DEGREES).chain([most]).collect());
    let mut candidates = evaluate_angles(&view_target, coarse);
    let mut views: Vec<View> = Vec::new();
    while let Some(rough) = least(candidates.iter().copied(), View::cost).filter(|_| views.len() < MAX_VIEWS) {
        let around = |angle: f64, most: i32| {
            let (angle, step) = (angle as i32, COARSE_DEGREES as i32);
            ((angle - step).max(-most)..=(angle + step).min(most)).collect()
        };
        let fine = evaluate_angles(&view_target, [around(rough.primary, most[0]), around(rough.secondary, most[1])]);
        let fresh = fine.into_iter().filter(|view| views.iter().all(|chosen| chosen.differs_from(view)));
        let best = least(fresh, View::cost).unwrap_or(rough);
        candidates.retain(|view| best.differs_from(view));
        views.push(best);
    }
    views.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    Ok(views)
}

/// Every pair of a primary and a secondary angle.
fn evaluate_angles(view_target: &ViewTarget, [primaries, secondaries]: [Vec<i32>; 2]) -> Vec<View> {
    let length: f64 = view_target.chords.iter().map(|chord| chord.length()).sum();
    let column = |&primary: &i32| {
        let primary = f64::from(primary);
        let (sin, cos) = primary.to_radians().sin_cos();
        let right = DVec3::new(cos, sin, 0.0);
        let beams: Vec<DVec3> = secondaries.iter().map(|&secondary| beam(primary, secondary.into())).collect();
        let ups: Vec<DVec3> = beams.iter().map(|beam| beam.cross(right)).collect();
        let view = |(at, overlap): (usize, f64)| {
            let seen: f64 = view_target.chords.iter().map(|chord| chord.cross(beams[at]).length()).sum();
            let foreshortening = if length > 0.0 { (1.0 - seen / length).max(0.0) } else { 0.0 };
            View { primary, secondary: secondaries[at].into(), foreshortening, overlap }
        };
        view_target.scene.overlaps(right, &ups).into_iter().enumerate().map(view).collect::<Vec<_>>()
    };
    primaries.par_iter().flat_map_iter(column).collect()
}

/// The direction from the patient to the detector.
pub(super) fn beam(primary: f64, secondary: f64) -> DVec3 {
    CArmAxes::at(primary, secondary).towards_detector
}

impl View {
    /// The conventional name, such as "RAO 30° CRA 20°".
    pub fn label(&self) -> String {
        let side = if self.primary < 0.0 { "RAO" } else { "LAO" };
        let tilt = if self.secondary < 0.0 { "CAU" } else { "CRA" };
        format!("{side} {:.0}° {tilt} {:.0}°", self.primary.abs(), self.secondary.abs())
    }

    fn cost(&self) -> f64 {
        self.foreshortening + self.overlap + ANGULATION_COST * (self.primary.hypot(self.secondary) / 90.0).powi(2)
    }

    /// Opposite beams give mirror images, so they do not differ.
    fn differs_from(&self, other: &Self) -> bool {
        let alike = beam(self.primary, self.secondary).dot(beam(other.primary, other.secondary));
        alike.abs() < DISTINCT_DEGREES.to_radians().cos()
    }
}
