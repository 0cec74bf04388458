//! An ultrasound pullback through a bent vessel with a side branch and a stenosis, all of known sizes.

use std::f64::consts::PI;

use fastrand::Rng;
use glam::DVec2;
use rayon::prelude::*;

use crate::algorithms::ivus::Pullback;
use crate::space::Point;

/// Between frames. The pullback is 30 mm long.
pub const FRAME_MM: f64 = 0.25;
const FRAMES: usize = 121;
const SIDE: usize = 144;
const PIXEL_MM: f64 = 0.06;
const BEND_RADIUS_MM: f64 = 25.0;
const CATHETER_RADIUS_MM: f64 = 0.45;
/// From the transducer, to the right and down.
const LUMEN_CENTRE_MM: DVec2 = DVec2::new(0.2, 0.0);
const HEALTHY_DIAMETER_MM: f64 = 4.0;
const STENOSIS: Feature = Feature { at: 20.0, diameter: 2.0 };
/// From where the lumen starts to narrow to where it is healthy again.
const STENOSIS_LENGTH_MM: f64 = 10.0;
/// It leaves at a right angle, towards the frames' left.
const BRANCH: Feature = Feature { at: 9.0, diameter: 1.6 };
/// The dark layer outside the plaque starts this far from the lumen's centre.
const MEDIA_RADIUS_MM: f64 = 2.45;
const MEDIA_THICKNESS_MM: f64 = 0.15;

/// In millimetres.
struct Feature {
    at: f64,
    diameter: f64,
}

/// The frames, and the transducer's position at every tenth.
pub fn pull_back() -> (Pullback, Vec<(usize, Point)>) {
    let frames = (0..FRAMES).into_par_iter().map(frame).collect();
    let path = (0..FRAMES).step_by(10).map(|frame| (frame, position(frame))).collect();
    (Pullback { size: [SIDE; 2], pixel_mm: DVec2::splat(PIXEL_MM), frames }, path)
}

/// An arch in the coronal plane, with its top at the origin.
fn position(frame: usize) -> Point {
    let angle = (frame as f64 - (FRAMES - 1) as f64 / 2.0) * FRAME_MM / BEND_RADIUS_MM;
    BEND_RADIUS_MM * Point::new(angle.sin(), 0.0, angle.cos() - 1.0)
}

fn frame(index: usize) -> Vec<u8> {
    let along = index as f64 * FRAME_MM;
    let lumen_radius = diameter(along) / 2.0;
    let branch_half_width = ((BRANCH.diameter / 2.0).powi(2) - (along - BRANCH.at).powi(2)).max(0.0).sqrt();
    let mut rng = Rng::with_seed(index as u64);
    let millimetres = |pixel: usize| (pixel as f64 - (SIDE - 1) as f64 / 2.0) * PIXEL_MM;
    let intensity = |at: usize| {
        let offset = DVec2::new(millimetres(at % SIDE), millimetres(at / SIDE));
        // Speckle has Rayleigh's distribution, which a scanner compresses for display.
        let speckle = (-(1.0 - rng.f64()).ln()).powf(0.25) * 1.1;
        (echo(offset, lumen_radius, branch_half_width) * speckle) as u8
    };
    (0..SIDE * SIDE).map(intensity).collect()
}

fn diameter(along: f64) -> f64 {
    let phase = (2.0 * (along - STENOSIS.at) / STENOSIS_LENGTH_MM).clamp(-1.0, 1.0);
    HEALTHY_DIAMETER_MM - (HEALTHY_DIAMETER_MM - STENOSIS.diameter) * (1.0 + (PI * phase).cos()) / 2.0
}

/// The mean intensity at an offset from the transducer.
fn echo(offset: DVec2, lumen_radius: f64, branch_half_width: f64) -> f64 {
    let (depth, from_centre) = (offset.length(), offset.distance(LUMEN_CENTRE_MM));
    if depth < 0.7 * CATHETER_RADIUS_MM || depth > SIDE as f64 / 2.0 * PIXEL_MM {
        0.0
    } else if depth < CATHETER_RADIUS_MM {
        200.0
    } else if from_centre < lumen_radius || (offset.x < 0.0 && offset.y.abs() < branch_half_width) {
        28.0
    } else if from_centre < MEDIA_RADIUS_MM {
        140.0
    } else if from_centre < MEDIA_RADIUS_MM + MEDIA_THICKNESS_MM {
        95.0
    } else {
        175.0 * (-0.2 * (from_centre - MEDIA_RADIUS_MM)).exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blood_and_the_path_have_the_stated_sizes() {
        let blood_area = |index: usize| {
            let radius = diameter(index as f64 * FRAME_MM) / 2.0;
            let tissue = frame(index).into_iter().filter(|&intensity| intensity > 55).count() as f64 * PIXEL_MM.powi(2);
            (PI * (SIDE as f64 / 2.0 * PIXEL_MM).powi(2) - tissue, PI * radius * radius)
        };
        let [(healthy, stated), (narrow, stated_narrow), (branching, _)] = [0, 80, 36].map(blood_area);
        assert!((stated - 4.0 * PI).abs() < 1e-9 && (stated_narrow - PI).abs() < 1e-9);
        assert!((healthy - narrow - 3.0 * PI).abs() < 0.4, "{healthy} and {narrow}");
        assert!(branching > healthy + 3.0, "{branching}");
        assert!((position(0).distance(position(1)) - FRAME_MM).abs() < 1e-4);
    }
}
