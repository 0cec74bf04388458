//! The two volumes at one resolution, and the refinement of a pose on them.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::mutual_information::{MutualInformation, Sample, Samples};
use super::padding::FieldOfView;
use super::powell;
use super::pyramid::Image;
use crate::space::{GridPoint, Point};

/// A pose maps the source's patient coordinates to the target's.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub pose: DAffine3,
    pub score: f64,
}

pub struct Level {
    pub mm: f64,
    pub bins: usize,
    pub target: Image,
    /// Spread evenly over the source, in the order of its voxels.
    pub samples: Vec<Sample>,
    /// The source's centre.
    pub centre: Point,
    pub source_axes: DMat3,
    /// How far a turn by one radian moves a typical sample.
    radius: f64,
    packed: Samples,
}

impl Level {
    /// Takes about `count` samples, one at a random place in each cell of a lattice. Samples on the voxels themselves
    /// would favour the poses at which the two grids coincide.
    pub fn new(source: &Image, field: &FieldOfView, target: Image, mm: f64, count: usize, bins: usize) -> Self {
        let (centre, extent) = (source.grid.centre(), source.last() * source.grid.spacing());
        let cells = (extent / (extent.element_product() / count as f64).cbrt()).round().max(DVec3::ONE);
        let ([columns, rows, slices], mut random) = (cells.as_uvec3().to_array(), fastrand::Rng::with_seed(0));
        let places = (0..columns * rows * slices).filter_map(|cell| {
            let cell = DVec3::from([cell % columns, cell / columns % rows, cell / columns / rows].map(f64::from));
            let at = GridPoint((cell + DVec3::new(random.f64(), random.f64(), random.f64())) / cells * source.last());
            let point = source.grid.to_patient(at);
            field.contains(point, 1.5 * mm).then(|| ((point - centre).as_vec3(), source.shade(at)))
        });
        let places: Vec<_> = places.collect();
        // Smoothing narrows the range of values.
        let (low, high) =
            places.iter().fold((255.0, 0.0), |(low, high), &(_, shade)| (shade.min(low), shade.max(high)));
        let bin = |shade: f64| (((shade - low) / (high - low) * bins as f64) as u8).min(bins as u8 - 1);
        let samples: Vec<_> = places.iter().map(|&(offset, shade)| Sample { offset, bin: bin(shade) }).collect();
        let packed = Samples::new(&samples, bins);
        Self {
            mm,
            bins,
            target,
            samples,
            centre,
            source_axes: source.grid.axes(),
            radius: extent.length() / 18_f64.sqrt(),
            packed,
        }
    }

    pub fn information(&self, samples: &Samples, pose: DAffine3) -> MutualInformation {
        samples.information(&self.target, self.to_voxels(pose))
    }

    /// Mutual information weighted by overlap, since a small overlap can match well by chance.
    pub fn score(&self, samples: &Samples, pose: DAffine3) -> f64 {
        let MutualInformation { mutual, overlap } = self.information(samples, pose);
        mutual * overlap
    }

    /// The samples that lie at least `margin` millimetres inside the target.
    pub fn inside(&self, pose: DAffine3, margin: f64) -> Vec<Sample> {
        let (to_voxels, last) = (self.to_voxels(pose), self.target.last());
        let margin = (margin / self.target.grid.spacing()).min(last / 4.0);
        let is_inside = |sample: &Sample| {
            let at = to_voxels.transform_point3(sample.offset.as_dvec3());
            at.cmpge(margin).all() && at.cmple(last - margin).all()
        };
        self.samples.iter().copied().filter(is_inside).collect()
    }

    /// Finds the nearest optimum. A `rough` search maximises `score`, whose overlap term keeps the source within the
    /// target but biases the pose. A fine one uses only samples that stay inside, and has no such bias.
    pub fn refine(&self, pose: DAffine3, rough: bool) -> Candidate {
        let moved = |[x, y, z, a, b, c]: [f64; 6]| {
            let turn = DQuat::from_scaled_axis(DVec3::new(a, b, c) / self.radius);
            pose * DAffine3::from_rotation_translation(turn, self.centre + DVec3::new(x, y, z) - turn * self.centre)
        };
        let best = if rough {
            powell::maximise(|change| self.score(&self.packed, moved(change)), self.mm / 2.0, self.mm / 5.0)
        } else {
            let kept = Samples::new(&self.inside(pose, self.mm), self.bins);
            powell::maximise(|change| self.information(&kept, moved(change)).mutual, self.mm / 2.0, self.mm / 10.0)
        };
        Candidate { pose: moved(best), score: self.score(&self.packed, moved(best)) }
    }

    /// The best `count` poses that lie at least `apart` millimetres from each other, best first.
    pub fn distinct(&self, mut candidates: Vec<Candidate>, apart: f64, count: usize) -> Vec<DAffine3> {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let distance = |a: DAffine3, b: DAffine3| {
            let angle = DQuat::from_mat3(&a.matrix3).angle_between(DQuat::from_mat3(&b.matrix3));
            a.transform_point3(self.centre).distance(b.transform_point3(self.centre)).hypot(angle * self.radius)
        };
        let mut kept = Vec::new();
        for Candidate { pose, .. } in candidates {
            if kept.len() < count && kept.iter().all(|&other| distance(pose, other) >= apart) {
                kept.push(pose);
            }
        }
        kept
    }

    fn to_voxels(&self, pose: DAffine3) -> DAffine3 {
        let grid = &self.target.grid;
        let centre = grid.to_grid(pose.transform_point3(self.centre)).0;
        DAffine3::from_mat3_translation(grid.axes().inverse() * pose.matrix3, centre)
    }
}
