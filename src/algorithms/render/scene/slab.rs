//! Volume rendering of a slab of anatomy. Samples are taken from its own voxels, through the registration.
//!
//! Samples are windowed, and composited from front to back. Tissue across the whole thickness has the slab's opacity.
//! Below a fifth of the window it fades to nothing, so that air hides no vessel.

use glam::{DAffine3, DVec3, Vec3};
use multiversion::multiversion;
use rayon::prelude::*;

use super::Camera;
use crate::algorithms::render::Window;
use crate::space::{GridPoint, Point, Volume, with_voxels};

/// Rays lie at most a voxel apart, and this many pixels. The pixels between them are interpolated.
const MAX_STRIDE: usize = 4;
/// The fraction of the window from which tissue has its full opacity.
const OPAQUE_FROM: f32 = 0.2;
/// Early ray termination: a ray ends below this transmittance.
const MIN_TRANSMITTANCE: f32 = 0.002;
const LANES: usize = 8;

#[derive(Clone, Copy)]
pub struct Slab<'a> {
    pub volume: &'a Volume,
    /// From the vessels' coordinates, in which the rest is given, to the volume's.
    pub to_anatomy: DAffine3,
    pub centre: Point,
    /// Of unit length.
    pub normal: DVec3,
    pub thickness: f64,
    pub window: Window,
    /// From 0 to 1.
    pub opacity: f64,
}

pub struct RayCaster<'a> {
    slab: Slab<'a>,
    camera: Camera,
    to_voxels: DAffine3,
    step_mm: f64,
    transfer: TransferFunction,
    /// Grey and opacity of whole rays, at every `stride`th column and row.
    lattice: Vec<Vec<[f32; 2]>>,
    stride: usize,
}

#[derive(Clone, Copy)]
struct TransferFunction {
    /// From a stored value to the window's 0 to 1.
    scale: f32,
    offset: f32,
    /// The opacity of one step through tissue.
    opacity: f32,
}

impl<'a> RayCaster<'a> {
    pub fn new(slab: Slab<'a>, camera: &Camera, samples_per_voxel: usize) -> Self {
        let (grid, (slope, intercept), Window { level, width }) =
            (slab.volume.grid(), slab.volume.rescale(), slab.window);
        let step_mm = (grid.voxel_mm() / samples_per_voxel as f64).min(slab.thickness);
        let stride = (grid.spacing().min_element() / camera.pixel_mm(slab.centre)) as usize;
        let mut ray_caster = Self {
            slab,
            camera: *camera,
            to_voxels: DAffine3::from_mat3_translation(grid.axes(), grid.origin()).inverse() * slab.to_anatomy,
            step_mm,
            transfer: TransferFunction {
                scale: slope / width as f32,
                offset: ((f64::from(intercept) - level) / width + 0.5) as f32,
                opacity: 1.0 - (1.0 - slab.opacity).powf(step_mm / slab.thickness) as f32,
            },
            lattice: Vec::new(),
            stride: stride.clamp(1, MAX_STRIDE),
        };
        let [columns, rows] = camera.size.map(|count| (count - 1) / ray_caster.stride + 2);
        let whole = |column: usize, row: usize| {
            let ray = camera.ray(column * ray_caster.stride, row * ray_caster.stride);
            ray_caster.cast(ray, ray_caster.span(ray))
        };
        let lattice = (0..rows).into_par_iter().map(|row| (0..columns).map(|column| whole(column, row)).collect());
        ray_caster.lattice = lattice.collect();
        ray_caster
    }

    /// The grey over black and the opacity of what lies above the height `floor`.
    #[inline]
    pub fn at(&self, column: usize, row: usize, floor: Option<f32>) -> [f32; 2] {
        if let Some(floor) = floor.map(f64::from) {
            let ray = self.camera.ray(column, row);
            let [bottom, top] = self.span(ray);
            if floor > bottom {
                return self.cast(ray, [floor, top]);
            }
        }
        let split = |at: usize| {
            let (at, stride) = (at as u32, self.stride as u32);
            ((at / stride) as usize, (at % stride) as f32 / stride as f32)
        };
        let ((column, across), (row, down)) = (split(column), split(row));
        let along =
            |row: usize, part: usize| mix(self.lattice[row][column][part], self.lattice[row][column + 1][part], across);
        [0, 1].map(|part| mix(along(row, part), along(row + 1, part), down))
    }

    /// The heights between which a ray is in both the slab and the volume.
    fn span(&self, (origin, step): (Point, DVec3)) -> [f64; 2] {
        let Slab { centre, normal, thickness, volume, .. } = self.slab;
        let half = GridPoint::from(volume.grid().size()).0 / 2.0;
        let starts = (self.to_voxels.transform_point3(origin) + 0.5 - half).extend(normal.dot(origin - centre));
        let rates = self.to_voxels.transform_vector3(step).extend(normal.dot(step));
        // A ray along a face gets infinite heights of the right signs.
        let [one, other] = [-1.0, 1.0].map(|side| (side * half.extend(thickness / 2.0) - starts) / rates);
        [one.min(other).max_element().max(self.camera.lowest_height()), one.max(other).min_element()]
    }

    fn cast(&self, (origin, step): (Point, DVec3), [bottom, top]: [f64; 2]) -> [f32; 2] {
        let fall = self.step_mm / step.length();
        let steps = (top - bottom) / fall;
        if !(steps > 0.0 && steps.is_finite()) {
            return [0.0; 2];
        }
        let first = self.to_voxels.transform_point3(origin + step * (top - 0.5 * fall)).as_vec3();
        let (step, size) = (self.to_voxels.transform_vector3(-fall * step).as_vec3(), self.slab.volume.grid().size());
        with_voxels!(self.slab.volume.voxels(), values => march(values, size, first, step, steps as f32, self.transfer))
    }
}

/// Composites a ray from front to back, in voxel coordinates. A partial last step counts in proportion.
#[multiversion(targets("x86_64+avx2"))]
fn march<T: Copy + Into<f32>>(
    values: &[T],
    size: [usize; 3],
    first: Vec3,
    step: Vec3,
    steps: f32,
    transfer: TransferFunction,
) -> [f32; 2] {
    type Lanes = [f32; LANES];
    // A volume of one slice has no next one.
    let strides = [1, size[0], size[0] * size[1]];
    let [right, down, deeper] = [0, 1, 2].map(|axis| if size[axis] > 1 { strides[axis] } else { 0 });
    let (mut grey, mut transmittance, mut done) = (0.0, 1.0, 0.0);
    while done < steps && transmittance > MIN_TRANSMITTANCE {
        let numbers: Lanes = std::array::from_fn(|lane| done + lane as f32);
        let (mut starts, mut fractions) = ([0; LANES], [[0.0; LANES]; 3]);
        for axis in 0..3 {
            for lane in 0..LANES {
                let at = clamp(first[axis] + numbers[lane] * step[axis], (size[axis] - 1) as f32);
                let cell = clamp(at.floor(), size[axis].saturating_sub(2) as f32);
                fractions[axis][lane] = at - cell;
                starts[lane] += whole(cell) * strides[axis];
            }
        }
        let mut corners = [[0.0; LANES]; 8];
        for (lane, start) in starts.into_iter().enumerate() {
            let cube = &values[start..=start + right + down + deeper];
            for (pair, offset) in [0, down, deeper, down + deeper].into_iter().enumerate() {
                (corners[2 * pair][lane], corners[2 * pair + 1][lane]) =
                    (cube[offset].into(), cube[offset + right].into());
            }
        }
        let (mut shown, mut opacities) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let ([x, y, z], at) = ([fractions[0][lane], fractions[1][lane], fractions[2][lane]], &corners);
            let near = mix(mix(at[0][lane], at[1][lane], x), mix(at[2][lane], at[3][lane], x), y);
            let far = mix(mix(at[4][lane], at[5][lane], x), mix(at[6][lane], at[7][lane], x), y);
            shown[lane] = clamp(mix(near, far, z) * transfer.scale + transfer.offset, 1.0);
            opacities[lane] =
                transfer.opacity * clamp(shown[lane] / OPAQUE_FROM, 1.0) * clamp(steps - numbers[lane], 1.0);
        }
        for (shown, opacity) in shown.into_iter().zip(opacities) {
            grey += transmittance * opacity * shown;
            transmittance *= 1.0 - opacity;
        }
        done += LANES as f32;
    }
    [grey, 1.0 - transmittance]
}

#[inline(always)]
fn mix(a: f32, b: f32, fraction: f32) -> f32 {
    a + (b - a) * fraction
}

/// Between zero and `most`, in the form that becomes two vector instructions.
#[inline(always)]
fn clamp(value: f32, most: f32) -> f32 {
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < most { positive } else { most }
}

/// A whole number below 2²³. Unlike a cast, which has to saturate, this is vectorised.
#[inline(always)]
fn whole(value: f32) -> usize {
    ((value + 8_388_608.0).to_bits() & 0x7f_ffff) as usize
}
