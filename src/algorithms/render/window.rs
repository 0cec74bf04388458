//! Window level and width.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::course::Frame;
use crate::space::{Mask, Volume};
use crate::util::statistics::quantile;

const RING_SAMPLES: u32 = 16;
/// The surroundings are sampled this many radii and voxels from the centreline, clear of the wall's blur.
const RING: (f64, f64) = (1.5, 2.0);
/// Fractions of the lumen's contrast that are left below the surroundings and above the lumen, so that neither clips.
const HEADROOM: (f64, f64) = (0.15, 0.15);
/// The same for whole slices, which also show what is darker than the surroundings.
const SLICE_HEADROOM: f64 = 0.25;
const LUMEN_SAMPLES: usize = 20_000;
/// The surroundings of a mask are sampled this many voxels beyond it.
const CLEARANCE: isize = 3;
/// In Hounsfield units. Only a CT has many voxels below this.
const AIR: f64 = -500.0;
const SOFT_TISSUE: RangeInclusive<f64> = -200.0..=200.0;
/// From a window for the brain to one for the body.
const CT_WIDTHS: (f64, f64) = (100.0, 400.0);

/// In the scan's intensity units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// Shown as middle grey.
    pub level: f64,
    /// From black to white; positive.
    pub width: f64,
}

impl Window {
    /// Spans from the tissue around a vessel to its lumen.
    pub(super) fn for_vessel(volume: &Volume, frames: &[Frame]) -> Self {
        let ring = |&Frame { centre, up, right, radius }: &Frame| {
            let reach = RING.0 * radius + RING.1 * volume.grid().voxel_mm();
            (0..RING_SAMPLES).map(move |step| {
                let (sin, cos) = (TAU * f64::from(step) / f64::from(RING_SAMPLES)).sin_cos();
                volume.sample(centre + (up * cos + right * sin) * reach)
            })
        };
        let lumen = f64::from(quantile(frames.iter().map(|frame| volume.sample(frame.centre)), 0.9).unwrap_or(1.0));
        let around = f64::from(quantile(frames.iter().flat_map(ring), 0.3).unwrap_or(0.0));
        let contrast = if lumen == around { 1.0 } else { (lumen - around).abs() };
        let (black, white) = (lumen.min(around) - HEADROOM.0 * contrast, lumen.max(around) + HEADROOM.1 * contrast);
        Self { level: (black + white) / 2.0, width: white - black }
    }

    /// Spans from the tissue around all vessels to their lumen, whatever bone or air the scan holds.
    pub fn for_lumen(volume: &Volume, lumen: &Mask) -> Self {
        let grid = lumen.grid();
        let voxels: Vec<_> = lumen.voxels().step_by(lumen.count() / LUMEN_SAMPLES + 1).collect();
        let beside = voxels.iter().filter_map(|&voxel| {
            let mut row = std::iter::successors(Some(voxel), |&voxel| grid.step(voxel, [1, 0, 0]));
            grid.step(row.find(|&voxel| !lumen.contains(voxel))?, [CLEARANCE, 0, 0])
        });
        let intensity = |voxel| f64::from(volume.sample(grid.to_patient(voxel)));
        match (quantile(beside.map(intensity), 0.3), quantile(voxels.iter().copied().map(intensity), 0.95)) {
            (Some(around), Some(inside)) if inside > around => {
                let headroom = SLICE_HEADROOM * (inside - around);
                let darkest = quantile(volume.probe(), 0.01).map_or(around, f64::from).min(around);
                let (black, white) = (darkest.max(around - headroom), inside + headroom);
                Self { level: (black + white) / 2.0, width: white - black }
            }
            _ => Self::of_tissue(volume),
        }
    }

    /// Shows the soft tissue of a CT, and of any other scan all but its brightest specks.
    pub fn of_tissue(volume: &Volume) -> Self {
        let intensities: Vec<f64> = volume.probe().into_iter().map(f64::from).collect();
        let at = |intensities: &[f64], fraction| quantile(intensities.iter().copied(), fraction).unwrap_or_default();
        let black = at(&intensities, 0.01);
        let soft: Vec<f64> = intensities.iter().copied().filter(|intensity| SOFT_TISSUE.contains(intensity)).collect();
        if black < AIR && soft.len() > intensities.len() / 50 {
            let width = 6.0 * (at(&soft, 0.75) - at(&soft, 0.25));
            return Self { level: at(&soft, 0.5), width: width.clamp(CT_WIDTHS.0, CT_WIDTHS.1) };
        }
        let lit: Vec<f64> = intensities.into_iter().filter(|&intensity| intensity > black).collect();
        let width = if lit.is_empty() { black.abs().max(1.0) } else { at(&lit, 0.995) - black };
        Self { level: black + width / 2.0, width }
    }

    pub(super) fn shade(&self, intensity: f32) -> u8 {
        (((f64::from(intensity) - self.level) / self.width + 0.5) * 255.0).round() as u8
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::space::{Grid, Point};

    /// The window for a ball in a shell in air, on a grid of which every voxel is probed.
    fn window_for(inside: impl Fn(Point) -> f64, shell: f64, air: f64) -> Window {
        let grid = Grid::aligned([32; 3], Point::splat(-16.0), DVec3::ONE).unwrap();
        Window::of_tissue(&Volume::from_fn(grid, |point| match point.length() {
            ..15.0 => inside(point) as f32,
            15.0..17.0 => shell as f32,
            _ => air as f32,
        }))
    }

    #[test]
    fn a_ct_gets_a_window_for_its_soft_tissue_and_an_mr_one_for_all_of_it() {
        assert_eq!(window_for(|point| 35.0 + point.x.round(), 1200.0, -1000.0), Window { level: 35.0, width: 100.0 });
        assert_eq!(window_for(|point| if point.x < -3.0 { -100.0 } else { 50.0 }, 1200.0, -1000.0).width, 400.0);
        assert_eq!(window_for(|_| 300.0, 800.0, 0.0), Window { level: 400.0, width: 800.0 });
        assert!(window_for(|_| 0.0, 0.0, 0.0).width > 0.0);
    }
}
