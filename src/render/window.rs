//! Which grey values become black and white.

use std::f64::consts::TAU;

use super::course::Frame;
use crate::space::Volume;
use crate::statistics::quantile;

const RING_SAMPLES: u32 = 16;
/// The surroundings are sampled this many radii and voxels from the centreline, clear of the wall's blur.
const RING: (f64, f64) = (1.5, 2.0);
/// Shares of the lumen's contrast that are left below the surroundings and above the lumen, so that neither clips.
const HEADROOM: (f64, f64) = (0.15, 0.15);

/// In the scan's own grey values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// Shown as middle grey.
    pub level: f64,
    /// From black to white; positive.
    pub width: f64,
}

impl Window {
    /// Spans from the tissue around a vessel to its lumen.
    pub(super) fn suiting(volume: &Volume, frames: &[Frame]) -> Self {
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

    pub(super) fn shade(&self, grey: f32) -> u8 {
        (((f64::from(grey) - self.level) / self.width + 0.5) * 255.0).round() as u8
    }
}
