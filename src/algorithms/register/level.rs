//! The two volumes at one resolution, and the refinement of a pose on them.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::image::Image;
use super::information::{Information, Sample, Samples};
use super::padding::Field;
use super::powell;
use crate::space::{GridPoint, Point};

/// A pose leads from the probe's patient space to the target's.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub pose: DAffine3,
    pub merit: f64,
}

pub struct Level {
    pub mm: f64,
    pub bins: usize,
    pub target: Image,
    /// Spread evenly over the probe, in the order of its voxels.
    pub samples: Vec<Sample>,
    /// The probe's.
    pub centre: Point,
    pub probe_axes: DMat3,
    /// How far a turn by one radian moves a typical sample.
    radius: f64,
    packed: Samples,
}

impl Level {
    /// Takes about `count` samples, one at a random place in each cell of a lattice. Samples on the voxels themselves
    /// would favour the poses at which the two grids coincide.
    pub fn new(probe: &Image, field: &Field, target: Image, mm: f64, count: usize, bins: usize) -> Self {
        let (centre, extent) = (probe.grid.centre(), probe.last() * probe.grid.spacing());
        let cells = (extent / (extent.element_product() / count as f64).cbrt()).round().max(DVec3::ONE);
        let ([columns, rows, slices], mut random) = (cells.as_uvec3().to_array(), fastrand::Rng::with_seed(0));
        let places = (0..columns * rows * slices).filter_map(|cell| {
            let cell = DVec3::from([cell % columns, cell / columns % rows, cell / columns / rows].map(f64::from));
            let at = GridPoint((cell + DVec3::new(random.f64(), random.f64(), random.f64())) / cells * probe.last());
            let point = probe.grid.to_patient(at);
            field.holds(point, 1.5 * mm).then(|| ((point - centre).as_vec3(), probe.shade(at)))
        });
        let places: Vec<_> = places.collect();
        // Smoothing narrows the range of shades.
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
            probe_axes: probe.grid.axes(),
            radius: extent.length() / 18_f64.sqrt(),
            packed,
        }
    }

    pub fn information(&self, samples: &Samples, pose: DAffine3) -> Information {
        samples.information(&self.target, self.to_voxels(pose))
    }

    /// What ranks poses whose overlaps differ: a small overlap can match well by chance.
    pub fn merit(&self, samples: &Samples, pose: DAffine3) -> f64 {
        let Information { mutual, overlap } = self.information(samples, pose);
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

    /// Climbs to the nearest peak. A `rough` climb is rewarded for overlap, which keeps it from sliding off the target
    /// but pulls it aside. A fine one uses only samples that stay inside, so that overlap has no say.
    pub fn refine(&self, pose: DAffine3, rough: bool) -> Candidate {
        let moved = |[x, y, z, a, b, c]: [f64; 6]| {
            let turn = DQuat::from_scaled_axis(DVec3::new(a, b, c) / self.radius);
            pose * DAffine3::from_rotation_translation(turn, self.centre + DVec3::new(x, y, z) - turn * self.centre)
        };
        let best = if rough {
            powell::maximise(|change| self.merit(&self.packed, moved(change)), self.mm / 2.0, self.mm / 5.0)
        } else {
            let kept = Samples::new(&self.inside(pose, self.mm), self.bins);
            powell::maximise(|change| self.information(&kept, moved(change)).mutual, self.mm / 2.0, self.mm / 10.0)
        };
        Candidate { pose: moved(best), merit: self.merit(&self.packed, moved(best)) }
    }

    /// The best `count` poses that lie at least `apart` millimetres from each other, best first.
    pub fn distinct(&self, mut candidates: Vec<Candidate>, apart: f64, count: usize) -> Vec<DAffine3> {
        candidates.sort_by(|a, b| b.merit.total_cmp(&a.merit));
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
