//! A head around the grown vessels, as a T1-weighted MR and a cone-beam scanner would see it.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DAffine3, DVec3, Vec2};
use ndarray::Array3;
use rayon::prelude::*;

use super::scan::gaussian_noise;
use crate::space::{Grid, Point, Volume, Voxels, fibonacci_directions};

/// Each tissue's intensity in the MR, and what it adds to the angiogram.
const AIR: Vec2 = Vec2::new(10.0, -1000.0);
const BONE: Vec2 = Vec2::new(70.0, 350.0);
const FLUID: Vec2 = Vec2::new(130.0, -30.0);
const CORTEX: Vec2 = Vec2::new(430.0, 10.0);
const WHITE_MATTER: Vec2 = Vec2::new(640.0, 0.0);
const MUSCLE: Vec2 = Vec2::new(350.0, 20.0);
const FAT: Vec2 = Vec2::new(880.0, -130.0);

const MR_SIZE: [usize; 3] = [140, 176, 150];
const MR_VOXEL_MM: f64 = 1.25;
const MR_NOISE: f32 = 14.0;
/// One tissue blends into the next over this many millimetres.
const BLUR_MM: f64 = 1.6;
const FOLD_MM: f64 = 24.0;

/// The head on the MR's grid.
pub struct Head {
    pub mr: Volume,
    x_ray: Volume,
    to_vessels: DAffine3,
}

impl Head {
    /// `to_vessels` leads from the MR's coordinates to those of [`super::grow`].
    pub fn new(to_vessels: DAffine3) -> Self {
        let half = DVec3::from_array(MR_SIZE.map(|count| count as f64)) * MR_VOXEL_MM / 2.0;
        let origin = to_vessels.inverse().transform_point3(Point::new(0.0, 4.0, -4.0)) - half;
        let grid = Grid::aligned(MR_SIZE, origin, DVec3::splat(MR_VOXEL_MM)).expect("the spacing is positive");
        let mut rng = Rng::with_seed(1);
        let waves: Vec<_> = fibonacci_directions(9).map(|along| (along * TAU / FOLD_MM, TAU * rng.f64())).collect();
        let intensities = filled(&grid, |point, rng| {
            let intensities = tissue(to_vessels.transform_point3(point), &waves);
            [(intensities.x + MR_NOISE * gaussian_noise(rng)).abs() as i16, intensities.y as i16]
        });
        let [mr, x_ray] = [0, 1].map(|scan| Volume::new(grid.clone(), Voxels::I16(intensities.map(|pair| pair[scan]))));
        Self { mr, x_ray, to_vessels }
    }

    /// Adds the bone, tissue and air to a scan of the vessels alone.
    pub fn around(&self, vessels: &Volume) -> Volume {
        let to_mr = self.to_vessels.inverse();
        let intensity = |point| vessels.sample(point) + self.x_ray.sample(to_mr.transform_point3(point));
        Volume::new(vessels.grid().clone(), Voxels::I16(filled(vessels.grid(), |point, _| intensity(point) as i16)))
    }
}

fn filled<T: Send>(grid: &Grid, value_at: impl Fn(Point, &mut Rng) -> T + Sync) -> Array3<T> {
    let ([columns, rows, slices], value_at) = (grid.size(), &value_at);
    let values = (0..slices).into_par_iter().flat_map_iter(|z| {
        let mut rng = Rng::with_seed(Rng::with_seed(z as u64).u64(..));
        (0..columns * rows).map(move |at| value_at(grid.to_patient([at % columns, at / columns, z]), &mut rng))
    });
    Array3::from_shape_vec((slices, rows, columns), values.collect()).expect("one value for each voxel")
}

/// Paints the organs over one another, from the skin inwards. The folds of the cortex lie where `waves` cancel.
fn tissue(point: Point, waves: &[(DVec3, f64)]) -> Vec2 {
    // Millimetres inside an ellipsoid, and inside its mirror image across the midline.
    let inside = |centre: [f64; 3], radii: [f64; 3]| {
        let scaled = (point.with_x(point.x.abs()) - Point::from(centre)) / DVec3::from(radii);
        (1.0 - scaled.length()) * scaled.length() / (scaled / DVec3::from(radii)).length()
    };
    let mut intensities = AIR;
    let mut paint = |tissue: Vec2, depth: f64| {
        intensities = intensities.lerp(tissue, (0.5 + depth / BLUR_MM).clamp(0.0, 1.0) as f32)
    };

    let cerebrum = inside([0.0, 6.0, 8.0], [74.0, 88.0, if point.z > 8.0 { 62.0 } else { 32.0 }]);
    let (cerebellum, stem) =
        (inside([14.0, 48.0, -26.0], [36.0, 33.0, 23.0]), inside([0.0, 20.0, -60.0], [11.0, 11.0, 70.0]));
    let cavity = cerebrum.max(cerebellum).max(stem);
    let skin = (cavity + 12.0)
        .max(inside([0.0, -32.0, -38.0], [64.0, 62.0, 62.0]))
        .max(inside([0.0, 24.0, -50.0], [62.0, 66.0, 110.0]));
    if skin < -BLUR_MM {
        return AIR;
    }
    paint(FAT, skin);
    paint(MUSCLE, skin - 4.5);
    paint(AIR, inside([0.0, -14.0, -72.0], [10.0, 9.0, 28.0]));
    let orbit = inside([30.0, -60.0, -27.0], [17.0, 24.0, 15.0]);
    let sinuses = inside([0.0, -28.0, -36.0], [10.0, 13.0, 8.0])
        .max(inside([24.0, -54.0, -58.0], [13.0, 17.0, 13.0]))
        .max(inside([50.0, 16.0, -36.0], [7.0, 10.0, 9.0]));
    paint(BONE, (cavity + 6.0).max(sinuses.max(orbit) + 2.0));
    paint(AIR, sinuses);
    paint(FAT, orbit);
    paint(FLUID, inside([30.0, -70.0, -27.0], [11.5; 3]).max(cavity));
    if cavity > 0.0 {
        let fold = waves.iter().map(|(wave, phase)| (wave.dot(point) + phase).sin()).sum::<f64>().abs() * 3.0;
        let fissure = point.x.abs() + (36.0 - point.z).min(48.0 - (point.y - 6.0).abs()).max(0.0);
        let below_surface = (cerebrum - 2.0).min(fold - 0.6 + (cerebrum - 15.0).max(0.0)).min(fissure - 1.0);
        paint(CORTEX, below_surface.max(cerebellum.min(-cerebrum) - 1.5));
        paint(WHITE_MATTER, (below_surface - 2.8).max(cerebellum.min(-cerebrum) - 6.0 - fold).max(stem - 2.5));
        paint(
            CORTEX.lerp(WHITE_MATTER, 0.4),
            inside([11.0, 16.0, 6.0], [9.0, 15.0, 9.0]).max(inside([27.0, -6.0, 6.0], [6.0, 17.0, 11.0])),
        );
        paint(FLUID, inside([9.0, 6.0, 22.0], [7.0, 32.0, 8.0]).max(inside([0.0, 8.0, 4.0], [2.0, 14.0, 10.0])));
    }
    intensities
}
