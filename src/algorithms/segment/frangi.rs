//! Frangi's vesselness filter on the signed distance, cut at Otsu's threshold. It separates vessels that touch.
//!
//! This step is from Houry et al., "Untangling Vascular Trees for Surgery and Interventional Radiology". The filter is
//! from Frangi et al., "Multiscale vessel enhancement filtering", 1998.

use glam::{DMat3, DVec3};

use super::distance::signed_distance;
use super::voxel_set::VoxelSet;
use crate::space::{Mask, Voxel, symmetric_eigenvalues};

// The authors' values.
const ALPHA: f64 = 0.1;
const BETA: f64 = 0.5;
const STRUCTURENESS: f64 = 0.9;
/// The distance is known this many voxels around the vessels, which the blur and the differences need.
const MARGIN: usize = 3;

/// The part of a mask that is shaped like the inside of a tube.
pub fn tubular_part(mask: &Mask) -> Mask {
    let band = VoxelSet::new((0..MARGIN).fold(mask.clone(), |mask, _| mask.dilated()));
    let inside = |index: usize| mask.contains(band.voxel(index));
    let far = -((MARGIN + 1) as f64 * mask.grid().spacing().min_element()) as f32;
    let exact: Vec<f32> = signed_distance(&band, inside).into_iter().map(|distance| distance.max(far)).collect();
    let blurred = band.blur(band.blur(exact.clone(), far), far);
    let distance_at = |voxel: Voxel| f64::from(band.index_of(voxel).map_or(far, |index| blurred[index]));
    let vesselness = band.map(|index, voxel| {
        let finest = mask.grid().spacing().min_element();
        let scales = (0..).map(|octave| finest * f64::from(1 << octave));
        let fitting = scales.take_while(|&scale| scale <= f64::from(exact[index]) * 1.001);
        fitting.map(|scale| vesselness(hessian(mask, voxel, scale, distance_at))).fold(0.0, f64::max)
    });
    let cut = otsu((0..band.len()).filter(|&index| inside(index)).map(|index| vesselness[index]));
    // Otsu's threshold follows the thin vessels, whose response is strongest; halving it keeps junctions whole.
    band.select(|index| inside(index) && vesselness[index] > 0.5 * cut)
}

/// Second differences over `scale` millimetres, times that scale, so that tubes of every width respond alike.
fn hessian(mask: &Mask, voxel: Voxel, scale: f64, distance_at: impl Fn(Voxel) -> f64) -> DMat3 {
    let (size, spacing) = (mask.grid().size(), mask.grid().spacing());
    let reach = (scale / spacing).round().max(DVec3::ONE);
    let at = |offset: DVec3| {
        let moved = |axis: usize| (voxel[axis] as f64 + offset[axis] * reach[axis]).clamp(0.0, (size[axis] - 1) as f64);
        distance_at([0, 1, 2].map(|axis| moved(axis) as usize))
    };
    let step = reach * spacing;
    let second = |i: usize, j: usize| {
        let (a, b) = (DVec3::AXES[i], DVec3::AXES[j]);
        let difference = match i == j {
            true => at(a) - 2.0 * at(DVec3::ZERO) + at(-a),
            false => 0.25 * (at(a + b) - at(a - b) - at(b - a) + at(-a - b)),
        };
        difference * scale / (step[i] * step[j])
    };
    let (xy, xz, yz) = (second(0, 1), second(0, 2), second(1, 2));
    DMat3::from_cols_array(&[second(0, 0), xy, xz, xy, second(1, 1), yz, xz, yz, second(2, 2)])
}

fn vesselness(hessian: DMat3) -> f64 {
    let mut values = symmetric_eigenvalues(hessian);
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let [along, across, steepest] = values;
    if across >= 0.0 || steepest >= 0.0 {
        return 0.0;
    }
    let falls = |square: f64, width: f64| (-square / (2.0 * width * width)).exp();
    let not_a_plate = 1.0 - falls((across / steepest).powi(2), ALPHA);
    let not_a_blob = falls(along * along / (across * steepest), BETA);
    not_a_plate * not_a_blob * (1.0 - falls(DVec3::from(values).length_squared(), STRUCTURENESS))
}

/// Otsu's threshold for values from 0 to 1: the one with the greatest between-class variance.
fn otsu(values: impl Iterator<Item = f64>) -> f64 {
    let mut counts = [0.0; 256];
    values.for_each(|value| counts[((value * 256.0) as usize).min(255)] += 1.0);
    let moments = |bins: std::ops::Range<usize>| {
        bins.fold((0.0, 0.0), |(n, sum), bin| (n + counts[bin], sum + counts[bin] * bin as f64))
    };
    let between = |&cut: &usize| {
        let ((low, low_sum), (high, high_sum)): ((f64, f64), (f64, f64)) = (moments(0..cut), moments(cut..256));
        low * high * (low_sum / low.max(1.0) - high_sum / high.max(1.0)).powi(2)
    };
    crate::util::statistics::greatest(1..256, between).unwrap_or(0) as f64 / 256.0
}
