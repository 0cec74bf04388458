//! Detects large plate-like components, such as a skull, so that they can be dropped before thinning.

use glam::DVec3;
use rayon::prelude::*;

use super::components::Components;
use super::params::SheetParams;
use crate::space::{GridPoint, Mask, Volume, Voxel, fibonacci_directions};
use crate::util::statistics::quantile;

const SAMPLES: usize = 1_500;

/// For each component, whether it is large and has almost no tubular part.
pub fn find(mask: &Mask, components: &Components, params: &SheetParams) -> Vec<bool> {
    let large =
        |component: usize| components.sizes[component] as f64 * mask.grid().voxel_volume() > params.min_volume_mm3;
    let mut samples: Vec<Vec<Voxel>> = vec![Vec::new(); components.sizes.len()];
    let mut to_skip = vec![0; components.sizes.len()];
    for &run in components.runs.iter().filter(|run| large(run.component as usize)) {
        let (component, voxels) = (run.component as usize, components.voxels(run));
        let (stride, length) = (components.sizes[component].div_ceil(SAMPLES), voxels.len());
        if to_skip[component] < length {
            samples[component].extend(voxels.skip(to_skip[component]).step_by(stride));
        }
        to_skip[component] = (to_skip[component] as isize - length as isize).rem_euclid(stride as isize) as usize;
    }
    samples.iter().map(|samples| tube_fraction(mask, samples, params) < params.max_tube_fraction).collect()
}

/// Detects a skull around an intra-arterial injection, which would otherwise be taken for a blood pool: the mask is
/// mostly plates at the level `pool`, attached to far brighter tubes. Returns the intensity of those tubes.
pub fn vessels_on_dim_bone(
    volume: &Volume,
    mask: &Mask,
    background: f32,
    pool: f32,
    params: &SheetParams,
) -> Option<f32> {
    let voxels: Vec<Voxel> = mask.voxels().step_by(mask.count() / (20 * SAMPLES) + 1).collect();
    let within = |lower: f32, upper: f32| -> Vec<Voxel> {
        let is_within =
            |voxel: &Voxel| (lower..upper).contains(&((volume.intensity(*voxel) - background) / (pool - background)));
        voxels.iter().copied().filter(is_within).collect()
    };
    let (dim, bright) =
        (within(params.bone_contrast.start, params.bone_contrast.end), within(params.min_vessel_contrast, f32::MAX));
    let fraction_of = |voxels: &[Voxel]| {
        let some: Vec<Voxel> = voxels.iter().copied().step_by(voxels.len() / SAMPLES + 1).collect();
        tube_fraction(mask, &some, params)
    };
    let fills = |part: &[Voxel], fraction: f64| part.len() as f64 > fraction * voxels.len() as f64;
    let is_both = fills(&dim, params.min_bone_fraction) && fills(&bright, params.min_vessel_fraction);
    let is_skull = is_both
        && fraction_of(&dim) < params.max_bone_tube_fraction
        && fraction_of(&bright) > params.min_vessel_tube_fraction;
    quantile(bright.iter().map(|&voxel| volume.intensity(voxel)), params.bright_quantile).filter(|_| is_skull)
}

/// The fraction of a mask that is shaped like vessels.
pub fn fraction_in_tubes(mask: &Mask, params: &SheetParams) -> f64 {
    tube_fraction(mask, &mask.voxels().step_by(mask.count() / SAMPLES + 1).collect::<Vec<_>>(), params)
}

/// The fraction of the sampled voxels that lie in a tubular structure; NaN without samples.
fn tube_fraction(mask: &Mask, samples: &[Voxel], params: &SheetParams) -> f64 {
    let directions: Vec<DVec3> = fibonacci_directions(64).filter(|direction| direction.z > 0.0).collect();
    samples.par_iter().filter(|&&voxel| is_compact(mask, voxel, &directions, params)).count() as f64
        / samples.len() as f64
}

/// Whether most chords through the centre of the structure around a voxel are short, as in a tube and unlike a plate.
fn is_compact(mask: &Mask, voxel: Voxel, directions: &[DVec3], params: &SheetParams) -> bool {
    let spacing = mask.grid().spacing();
    let size = glam::USizeVec3::from(mask.grid().size()).as_dvec3();
    let inside = |at: DVec3| {
        let at = at + 0.5;
        at.cmpge(DVec3::ZERO).all() && at.cmplt(size).all() && mask.contains(at.as_usizevec3().to_array())
    };
    let step_along = |direction: DVec3| direction * spacing.min_element() / spacing;
    let run =
        |from: DVec3, step: DVec3| (1..).take_while(|&count| inside(from + step * f64::from(count))).count() as f64;
    let mut middle = GridPoint::from(voxel).0;
    for step in DVec3::AXES.into_iter().chain(DVec3::AXES).map(step_along) {
        middle += step * (0.5 * (run(middle, step) - run(middle, -step))).trunc();
    }
    let chord = |&direction: &DVec3| 1.0 + run(middle, step_along(direction)) + run(middle, -step_along(direction));
    let chords: Vec<f64> = directions.iter().map(chord).collect();
    let shortest = chords.iter().copied().fold(f64::INFINITY, f64::min);
    let short = chords.iter().filter(|&&chord| chord <= params.short_chord_ratio * shortest).count();
    short as f64 >= params.min_short_fraction * chords.len() as f64
}
