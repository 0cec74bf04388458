//! Exact Euclidean distances in millimetres, on the voxels of a set only.
//!
//! Felzenszwalb and Huttenlocher, "Distance Transforms of Sampled Functions", 2012.

use super::voxel_set::VoxelSet;

/// The distance from each voxel for which `inside` holds to the nearest centre of one for which it does not.
/// The scan's border is not a wall, so a vessel that leaves the scan keeps its depth up to there.
pub fn depth(set: &VoxelSet, inside: impl Fn(usize) -> bool + Sync) -> Vec<f32> {
    transform(set, set.map(|index, _| if inside(index) { f32::INFINITY } else { 0.0 }), true)
}

/// Positive inside and negative outside. Outside values are exact as far as the set surrounds the inside.
pub fn signed_distance(set: &VoxelSet, inside: impl Fn(usize) -> bool + Sync) -> Vec<f32> {
    let outside = transform(set, set.map(|index, _| if inside(index) { 0.0 } else { f32::INFINITY }), false);
    depth(set, inside).iter().zip(outside).map(|(depth, outside)| depth - outside).collect()
}

fn transform(set: &VoxelSet, squares: Vec<f32>, measure_to_ends: bool) -> Vec<f32> {
    let spacing = set.grid().spacing().as_vec3();
    let mut squares = set.filter_lines(squares, |instance_info: &mut LowerEnvelope, axis, line, bounded, out| {
        let step = spacing[axis];
        instance_info.0.clear();
        if measure_to_ends && bounded[0] {
            instance_info.add(-step, 0.0);
        }
        for (at, &height) in line.iter().enumerate().filter(|(_, height)| height.is_finite()) {
            instance_info.add(at as f32 * step, height);
        }
        if measure_to_ends && bounded[1] {
            instance_info.add(line.len() as f32 * step, 0.0);
        }
        instance_info.read(line.len(), step, out);
    });
    let farthest = (set.grid().spacing() * glam::USizeVec3::from(set.grid().size()).as_dvec3()).length() as f32;
    squares.iter_mut().for_each(|square| *square = square.sqrt().min(farthest));
    squares
}

/// The lower envelope of a row of parabolas.
#[derive(Default)]
struct LowerEnvelope(Vec<Parabola>);

struct Parabola {
    apex: f32,
    height: f32,
    lowest_from: f32,
}

impl LowerEnvelope {
    fn add(&mut self, apex: f32, height: f32) {
        let mut lowest_from = f32::NEG_INFINITY;
        while let Some(last) = self.0.last() {
            lowest_from = 0.5 * (apex + last.apex + (height - last.height) / (apex - last.apex));
            if lowest_from > last.lowest_from {
                break;
            }
            self.0.pop();
        }
        self.0.push(Parabola { apex, height, lowest_from });
    }

    fn read(&self, count: usize, step: f32, out: &mut Vec<f32>) {
        let mut current = 0;
        out.extend((0..count).map(|at| {
            let at = at as f32 * step;
            while self.0.get(current + 1).is_some_and(|next| next.lowest_from < at) {
                current += 1;
            }
            self.0.get(current).map_or(f32::INFINITY, |lowest| (at - lowest.apex).powi(2) + lowest.height)
        }));
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::space::{Grid, Mask};

    #[test]
    fn distances_match_brute_force_on_uneven_voxels() {
        let grid = Grid::aligned([11, 9, 7], DVec3::ZERO, DVec3::new(0.4, 0.55, 1.1)).unwrap();
        let all: Vec<_> = (0..grid.voxel_count()).map(|at| [at % 11, at / 11 % 9, at / 99]).collect();
        let mut random = fastrand::Rng::with_seed(3);
        for fraction in [0.1, 0.6, 0.97] {
            let (mut full, mut inside) = (Mask::empty(grid.clone()), Mask::empty(grid.clone()));
            all.iter().for_each(|&voxel| full.insert(voxel));
            all.iter().filter(|_| random.f64() < fraction).for_each(|&voxel| inside.insert(voxel));
            let (full, sparse) = (VoxelSet::new(full), VoxelSet::new(inside.clone()));
            let signed = signed_distance(&full, |index| inside.contains(full.voxel(index)));
            let depths = depth(&sparse, |_| true);
            for (&voxel, signed) in all.iter().zip(signed) {
                let others = all.iter().filter(|&&other| inside.contains(other) != inside.contains(voxel));
                let gaps = others.map(|&other| grid.to_patient(other).distance(grid.to_patient(voxel)) as f32);
                let nearest = gaps.fold(f32::INFINITY, f32::min);
                match sparse.index_of(voxel) {
                    Some(index) => assert!((signed - nearest).abs() < 1e-4 && (depths[index] - nearest).abs() < 1e-4),
                    None => assert!((signed + nearest).abs() < 1e-4),
                }
            }
        }
    }
}
