//! Measures a vessel's cross-section by casting rays from its centre to the wall at half maximum.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::DVec3;

use super::blur;
use super::params::SectionParams;
use crate::space::{Point, Volume, fibonacci_directions};

const RAYS: usize = 16;

/// Samples intensities and measures cross-sections in a scan.
#[derive(Clone, Copy)]
pub struct SectionSampler<'a> {
    pub volume: &'a Volume,
    pub background: f64,
    pub noise: f64,
    /// The standard deviation of the scanner's blur and of interpolation together, in voxels.
    pub blur_voxels: f64,
    /// The intensity above which a voxel is bone, calcium or metal, and counts as wall. `f64::MAX` unless the scan is a
    /// CT.
    pub hyperdense: f64,
    pub params: &'a SectionParams,
}

/// A cross-section as measured, before its width is corrected for blur.
#[derive(Clone, Copy, Debug)]
pub struct CrossSection {
    pub centre: Point,
    /// The radius of a circle with the area inside half the peak.
    pub half_width: f64,
    /// The blur's standard deviation in this plane, in millimetres.
    pub blur_mm: f64,
    /// The peak intensity above the local surroundings.
    pub peak: f64,
    /// The intensity at the wall.
    pub wall: f64,
    /// The shortest and longest diameter, over that of the circle with the same area.
    pub diameters: [f64; 2],
    /// Whether all of it lies in the scan.
    pub is_inside_scan: bool,
    /// The blur that the wall's slope suggests, in voxels.
    pub wall_blur_voxels: f64,
}

impl CrossSection {
    pub fn elongation(&self) -> f64 {
        self.diameters[1] / self.diameters[0]
    }
}

/// Where a ray met the wall, and how fast the intensity fell there, per millimetre.
struct Wall {
    distance: f64,
    slope: f64,
}

impl SectionSampler<'_> {
    /// The section across `tangent` at a point in a vessel of about the given radius; none if no wall closes it.
    pub fn measure(&self, at: Point, tangent: DVec3, radius: f64) -> Option<CrossSection> {
        static ANGLES: std::sync::LazyLock<[(f64, f64); RAYS]> =
            std::sync::LazyLock::new(|| std::array::from_fn(|ray| (ray as f64 * TAU / RAYS as f64).sin_cos()));
        let (grid, params) = (self.volume.grid(), self.params);
        let (u, v) = tangent.any_orthonormal_pair();
        let directions = ANGLES.map(|(sin, cos)| u * cos + v * sin);
        let voxels = directions.map(|direction| self.voxel_along(direction));
        let around = |ray: usize| {
            self.intensity(
                at + directions[ray] * (params.surroundings_radii * radius + params.clear_voxels * voxels[ray]),
            )
        };
        let top = match radius > params.min_averaged_voxels * grid.voxel_mm() {
            true => median_of::<8>(|ray| self.intensity(at + directions[2 * ray] * radius * [0.2, 0.45][ray % 2])),
            false => self.intensity(at),
        };
        let floor = median_of::<8>(|ray| around(2 * ray))
            .min(self.background + params.max_floor_fraction * (top - self.background));
        let peak = top - floor;
        if peak <= self.noise || self.intensity(at) <= floor + 0.5 * peak {
            return None;
        }
        // Noise and streaks in a wide lumen on CT would pass for walls.
        let is_wide_on_ct = self.hyperdense < f64::MAX && radius > params.min_averaged_voxels * grid.voxel_mm();
        let clear = if is_wide_on_ct { params.open_radii * radius } else { 0.0 };
        let (mut distances, mut wall_blur) = ([0.0; RAYS], [0.0; RAYS]);
        for ray in 0..RAYS {
            let reach = params.reach_radii * radius + params.clear_voxels * voxels[ray];
            let wall = self.cast(at, directions[ray], 0.5 * voxels[ray], clear..reach, floor, peak)?;
            (distances[ray], wall_blur[ray]) = (wall.distance, peak / (wall.slope * TAU.sqrt() * voxels[ray]));
        }

        let mean = |value: &dyn Fn(usize) -> f64| (0..RAYS).map(value).sum::<f64>() / RAYS as f64;
        let square = mean(&|ray| distances[ray].powi(2));
        let moment: DVec3 = (0..RAYS).map(|ray| directions[ray] * distances[ray].powi(3)).sum();
        let (half_width, blur_mm) = (square.sqrt(), self.blur_voxels * mean(&|ray| voxels[ray].powi(2)).sqrt());
        // Thick slices stretch a round vessel, so each ray is taken relative to what a round one would show.
        let round = blur::radius(half_width / blur_mm) * blur_mm;
        let shape: [f64; RAYS] = std::array::from_fn(|ray| {
            let blur_mm = self.blur_voxels * voxels[ray];
            distances[ray] / (blur::half_width(round / blur_mm) * blur_mm)
        });
        let scale = 2.0 * mean(&|ray| shape[ray].powi(2)).sqrt();
        let diameters = (0..RAYS / 2).map(|ray| (shape[ray] + shape[ray + RAYS / 2]) / scale);
        Some(CrossSection {
            centre: at + moment * (2.0 / 3.0 / RAYS as f64 / square),
            half_width,
            blur_mm,
            peak,
            wall: floor + 0.5 * peak,
            diameters: diameters.fold([f64::INFINITY, 0.0], |[low, high], next| [low.min(next), high.max(next)]),
            is_inside_scan: (0..RAYS)
                .step_by(2)
                .all(|ray| grid.voxel_at(at + directions[ray] * distances[ray]).is_some()),
            wall_blur_voxels: median_of::<RAYS>(|ray| wall_blur[ray]),
        })
    }

    pub fn intensity(&self, at: Point) -> f64 {
        f64::from(self.volume.sample(at))
    }

    /// Whether anything hyperdense lies within about `reach` of a point.
    pub fn is_near_hyperdense(&self, at: Point, reach: f64) -> bool {
        let mut around = fibonacci_directions(60).zip([0.6, 1.0, 1.4].into_iter().cycle());
        self.hyperdense < f64::MAX
            && around.any(|(direction, fraction)| self.intensity(at + direction * reach * fraction) > self.hyperdense)
    }

    /// A voxel's extent in a direction.
    pub fn voxel_along(&self, direction: DVec3) -> f64 {
        (self.volume.grid().axes().transpose() * direction).length()
    }

    /// Corrects for blooming: the wall of a hyperdense object lies beyond the distance `met`, halfway up to its peak.
    fn hyperdense_wall(&self, from: Point, direction: DVec3, met: f64, step: f64, blood: f64) -> f64 {
        let distances =
            (0..=(2.0 * self.params.clear_voxels) as u32).map(|count| met + (f64::from(count) - 1.0) * step);
        let intensities: Vec<(f64, f64)> =
            distances.map(|distance| (distance, self.intensity(from + direction * distance))).collect();
        let level = 0.5 * (blood + intensities.iter().map(|&(_, intensity)| intensity).fold(blood, f64::max));
        let rise = intensities.windows(2).find(|pair| pair[0].1 < level && pair[1].1 >= level);
        rise.map_or(met - 0.5 * step, |pair| pair[0].0 + step * (level - pair[0].1) / (pair[1].1 - pair[0].1))
    }

    /// The wall is at half the peak, or at the bottom of a valley beyond which another vessel rises, or at
    /// something hyperdense.
    fn cast(&self, from: Point, direction: DVec3, step: f64, range: Range<f64>, floor: f64, peak: f64) -> Option<Wall> {
        let level = floor + 0.5 * peak;
        let mut before = self.intensity(from);
        let mut valley = (0.0, f64::INFINITY);
        let distances = (1..).map(|count| f64::from(count) * step).take_while(|&distance| distance <= range.end);
        let valley_fraction =
            if range.start > 0.0 { self.params.wide_valley_fraction } else { self.params.valley_fraction };
        for distance in distances.filter(|&distance| distance >= range.start) {
            let intensity = self.intensity(from + direction * distance);
            if intensity <= level {
                let slope = (before - intensity) / step;
                return Some(Wall { distance: distance - (level - intensity) / slope, slope });
            }
            if intensity > self.hyperdense {
                let is_valley = valley.1 < floor + valley_fraction * peak;
                return Some(Wall {
                    distance: if is_valley {
                        valley.0
                    } else {
                        self.hyperdense_wall(from, direction, distance, step, floor + peak)
                    },
                    slope: 0.0,
                });
            }
            if intensity < valley.1 {
                valley = (distance, intensity);
            } else if valley.1 < floor + valley_fraction * peak - self.noise
                && intensity > valley.1 + self.params.rise_fraction * peak + self.noise
            {
                return Some(Wall { distance: valley.0, slope: 0.0 });
            }
            before = intensity;
        }
        None
    }
}

/// The median of an even number of values.
fn median_of<const COUNT: usize>(value: impl Fn(usize) -> f64) -> f64 {
    let mut values: [f64; COUNT] = std::array::from_fn(value);
    values.sort_unstable_by(f64::total_cmp);
    0.5 * (values[COUNT / 2 - 1] + values[COUNT / 2])
}
