//! Simulates a cone-beam scan of a tree: partial volume, blur, fading contrast and noise.

use fastrand::Rng;
use glam::DVec3;
use ndarray::Array3;
use rayon::prelude::*;

use crate::algorithms::tree::{Node, Tree};
use crate::space::{Grid, Point, Volume, Voxels};

/// The scanner and the injection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScanParams {
    /// The voxel's size in millimetres.
    pub spacing: DVec3,
    /// Millimetres of tissue around the vessels.
    pub margin: f64,
    /// The standard deviation of the scanner's blur, in voxels.
    pub blur: f32,
    /// The standard deviation of the noise, in intensities.
    pub noise: f32,
    /// The intensity of tissue.
    pub background: f32,
    /// How much brighter than tissue a wide vessel is at the root.
    pub contrast: f32,
    /// The fraction of the contrast that is lost by the farthest tip.
    pub fade: f32,
    /// The seed of the noise.
    pub seed: u64,
}

impl Default for ScanParams {
    fn default() -> Self {
        let spacing = DVec3::splat(0.4);
        Self { spacing, margin: 4.0, blur: 0.6, noise: 45.0, background: 30.0, contrast: 2200.0, fade: 0.4, seed: 1 }
    }
}

/// Scans the box around a tree. Vessels end in half a ball.
pub fn scan(tree: &Tree, params: &ScanParams) -> Volume {
    let (low, high) = tree.nodes().iter().fold((Point::INFINITY, Point::NEG_INFINITY), |(low, high), node| {
        let reach = node.radius + params.margin;
        (low.min(node.position - reach), high.max(node.position + reach))
    });
    let size = ((high - low) / params.spacing).to_array().map(|steps| steps.ceil() as usize + 1);
    scan_on(Grid::aligned(size, low, params.spacing).expect("the spacing is positive"), tree, params)
}

/// Scans on a given grid, which may be oblique or cut the vessels, in place of `spacing` and `margin`.
pub fn scan_on(grid: Grid, tree: &Tree, params: &ScanParams) -> Volume {
    let [columns, rows, slices] = grid.size();
    let segments = segments(tree, &grid, params);
    let kernel = gaussian(params.blur);
    let drawn: Vec<Vec<f32>> = (0..slices)
        .into_par_iter()
        .map(|z| {
            let mut plane = vec![0.0; columns * rows];
            segments.iter().for_each(|segment| segment.draw(&grid, z, &mut plane));
            blur_plane(&plane, columns, &kernel)
        })
        .collect();
    let mut stored = vec![0; grid.voxel_count()];
    stored.par_chunks_mut(columns * rows).enumerate().for_each(|(z, stored)| {
        let mut plane = vec![params.background; stored.len()];
        taps(&kernel, z, slices).for_each(|(from, weight)| add_scaled(&mut plane, &drawn[from], weight));
        let mut rng = Rng::with_seed(Rng::with_seed(params.seed).u64(..) ^ Rng::with_seed(!(z as u64)).u64(..));
        for (stored, intensity) in stored.iter_mut().zip(plane) {
            let noisy = intensity + params.noise * gaussian_noise(&mut rng);
            *stored = (noisy + 0.5_f32.copysign(noisy)) as i16;
        }
    });
    let array = Array3::from_shape_vec((slices, rows, columns), stored).expect("one value for each voxel");
    Volume::new(grid, Voxels::I16(array))
}

/// An edge of the tree, with the voxels that it can reach.
struct Segment {
    ends: [Node; 2],
    contrast: f32,
    reach: [std::ops::Range<usize>; 3],
}

fn segments(tree: &Tree, grid: &Grid, params: &ScanParams) -> Vec<Segment> {
    let nodes = tree.nodes();
    let mut walked = vec![0.0; nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        walked[id] = node.parent.map_or(0.0, |parent| walked[parent] + tree.edge_length(id));
    }
    let farthest = walked.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let to_voxels = grid.axes().inverse().transpose();
    let voxels_per_mm = DVec3::from_array([0, 1, 2].map(|axis| to_voxels.col(axis).length()));
    let segment = |(node, walked): (&Node, f64)| {
        let ends = [node.parent.map_or(*node, |parent| nodes[parent]), *node];
        let [a, b] = ends.map(|end| grid.to_grid(end.position).0);
        let pad = voxels_per_mm * (ends[0].radius.max(ends[1].radius) + grid.spacing().max_element() / 2.0);
        let (low, high) = ((a.min(b) - pad).ceil(), a.max(b) + pad + 1.0);
        let reach = [0, 1, 2].map(|axis| low[axis] as usize..(high[axis] as usize).min(grid.size()[axis]));
        Segment { ends, contrast: params.contrast * (1.0 - params.fade * (walked / farthest) as f32), reach }
    };
    nodes.iter().zip(walked).map(segment).collect()
}

impl Segment {
    fn draw(&self, grid: &Grid, z: usize, plane: &mut [f32]) {
        if !self.reach[2].contains(&z) {
            return;
        }
        let [from, to] = self.ends;
        let axis = to.position - from.position;
        let to_voxel_axes = grid.axes().transpose();
        for y in self.reach[1].clone() {
            for x in self.reach[0].clone() {
                let offset = grid.to_patient([x, y, z]) - from.position;
                let fraction = (offset.dot(axis) / axis.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
                let outward = offset - axis * fraction;
                let radius = from.radius + (to.radius - from.radius) * fraction;
                // The wall fades over one voxel. That ramp alone would add width² / 12 to the squared radius.
                let width = (to_voxel_axes * outward.normalize_or(DVec3::X)).length();
                let wall = (radius * radius - width * width / 12.0).max(0.0).sqrt();
                let filled = (0.5 + (wall - outward.length()) / width).clamp(0.0, (2.0 * radius / width).min(1.0));
                let intensity = &mut plane[y * grid.size()[0] + x];
                *intensity = intensity.max(filled as f32 * self.contrast);
            }
        }
    }
}

fn gaussian(sigma: f32) -> Vec<f32> {
    let reach = (3.0 * sigma).ceil() as i32;
    let weights = (-reach..=reach).map(|step| (-0.5 * (step as f32 / sigma.max(1e-3)).powi(2)).exp());
    let total: f32 = weights.clone().sum();
    weights.map(|weight| weight / total).collect()
}

/// The places that a kernel centred on `at` reads, with their weights. The border is replicated.
fn taps(kernel: &[f32], at: usize, count: usize) -> impl Iterator<Item = (usize, f32)> {
    let place = move |tap: usize| (at + tap).saturating_sub(kernel.len() / 2).min(count - 1);
    kernel.iter().enumerate().map(move |(tap, &weight)| (place(tap), weight))
}

fn blur_plane(plane: &[f32], columns: usize, kernel: &[f32]) -> Vec<f32> {
    let (rows, reach) = (plane.len() / columns, kernel.len() / 2);
    let mut blurred = vec![0.0; plane.len()];
    let mut padded = vec![0.0; columns + 2 * reach];
    for (y, out) in blurred.chunks_mut(columns).enumerate() {
        padded.fill(0.0);
        for (from, weight) in taps(kernel, y, rows) {
            add_scaled(&mut padded[reach..reach + columns], &plane[from * columns..], weight);
        }
        let (first, last) = (padded[reach], padded[reach + columns - 1]);
        padded[..reach].fill(first);
        padded[reach + columns..].fill(last);
        kernel.iter().enumerate().for_each(|(tap, &weight)| add_scaled(out, &padded[tap..], weight));
    }
    blurred
}

fn add_scaled(sums: &mut [f32], values: &[f32], weight: f32) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * weight);
}

/// Nearly normal with unit variance: the sum of eight random bytes.
pub(super) fn gaussian_noise(rng: &mut Rng) -> f32 {
    let sum: u16 = rng.u64(..).to_le_bytes().into_iter().map(u16::from).sum();
    (f32::from(sum) - 1020.0) / 209.02
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::DMat3;

    use super::*;
    use crate::algorithms::phantom::shapes::chain;

    fn intensities(volume: &Volume) -> Vec<f64> {
        let Voxels::I16(array) = volume.voxels() else { panic!("scans hold 16-bit values") };
        array.iter().map(|&intensity| f64::from(intensity)).collect()
    }

    #[test]
    fn a_tube_holds_as_much_contrast_as_its_volume_on_any_grid() {
        let params = ScanParams { noise: 0.0, fade: 0.0, background: 0.0, ..ScanParams::default() };
        let axes = DMat3::from_rotation_x(0.1) * DMat3::from_diagonal(DVec3::new(0.3, 0.4, -0.6));
        let oblique = Grid::new([80, 60, 50], Point::new(-6.0, -8.0, 18.0), axes).unwrap();
        for radius in [0.4, 1.0, 2.5] {
            let end = Point::new(11.0, 7.0, 9.0);
            let tube = chain([(Point::ZERO, radius), (end, radius)]);
            let expected = PI * radius * radius * (end.length() + 4.0 / 3.0 * radius);
            for volume in [scan(&tube, &params), scan_on(oblique.clone(), &tube, &params)] {
                let filled = intensities(&volume).iter().sum::<f64>() / f64::from(params.contrast);
                let ratio = filled * volume.grid().axes().determinant().abs() / expected;
                assert!((ratio - 1.0).abs() < 0.03, "radius {radius}: {ratio}");
            }
        }
    }

    #[test]
    fn contrast_fades_along_the_vessel() {
        let tube = chain((0..=40).map(|x| (Point::X * f64::from(x), 2.0)));
        let volume = scan(&tube, &ScanParams { noise: 0.0, ..ScanParams::default() });
        assert!((volume.sample(Point::ZERO) - 2230.0).abs() < 30.0);
        assert!((volume.sample(Point::X * 40.0) - 1350.0).abs() < 60.0);
    }

    #[test]
    fn noise_has_the_given_mean_and_spread() {
        let params = ScanParams { contrast: 0.0, margin: 10.0, ..ScanParams::default() };
        let intensities = intensities(&scan(&chain([(Point::ZERO, 1.0)]), &params));
        let mean = intensities.iter().sum::<f64>() / intensities.len() as f64;
        let variance =
            intensities.iter().map(|intensity| (intensity - mean).powi(2)).sum::<f64>() / intensities.len() as f64;
        assert!((mean - 30.0).abs() < 0.5 && (variance.sqrt() - 45.0).abs() < 0.5, "{mean} {variance}");
    }
}
