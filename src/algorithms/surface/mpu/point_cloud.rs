//! The point cloud: oriented points on the wall (section 4 of the paper).

use glam::{IVec3, Mat3, Vec3};

use super::blocks::{SIDE, span};
use super::lattice::{FACES, Lattice};
use crate::algorithms::surface::Edge;
use crate::space::{Mask, Volume, Voxel};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    /// In voxels.
    pub at: Vec3,
    /// Outward in the patient.
    pub normal: Vec3,
    /// The wall area that it represents, in voxel faces.
    pub area: f32,
}

/// The top-hat uses up two layers, finding the voxels beside thin ones another, and the sub-voxels' rules the last.
const MARGIN: i32 = 4;

/// The points in the voxels just outside the mask, for the block at `corner`.
pub fn in_block(mask: &Mask, edge: Option<Edge>, corner: IVec3) -> Vec<Sample> {
    let object = Lattice::cut(mask, corner - MARGIN, SIDE + 2 * MARGIN);
    let mut cloud = PointCloud { samples: Vec::new(), to_normal: mask.grid().axes().inverse().transpose().as_mat3() };
    if let Some(edge) = edge {
        outer_boundary(&object)
            .for_each(MARGIN, |at| cloud.place_on_edge(edge, corner - MARGIN + at, object.neighbourhood(at)));
        return cloud.samples;
    }
    // The top-hat transform: whatever an opening with a 3×3×3 cube removes is thin.
    let opened = object.spread(|a, b| a & b).spread(|a, b| a | b);
    let beside_thin = object.map(|y, z| object.row(y, z) & !opened.row(y, z)).spread(|a, b| a | b);

    let boundary = outer_boundary(&object);
    let coarse = object.map(|y, z| boundary.row(y, z) & !beside_thin.row(y, z));
    coarse.for_each(MARGIN, |at| cloud.place((corner - MARGIN + at).as_vec3(), 1.0, object.neighbourhood(at)));

    let fillable = object.map(|y, z| beside_thin.row(y, z) & !between(&object, y, z)).subdivided(MARGIN - 1);
    let (fine, beside_thin) = (object.subdivided(MARGIN - 1), beside_thin.subdivided(MARGIN - 1));
    let fine = fine.map(|y, z| match fillable.row(y, z) {
        0 => fine.row(y, z),
        fillable => fine.row(y, z) | fillable & in_a_step(&fine, y, z),
    });
    let boundary = outer_boundary(&fine);
    fine.map(|y, z| boundary.row(y, z) & beside_thin.row(y, z)).for_each(2, |at| {
        cloud.place(corner.as_vec3() + 0.5 * at.as_vec3() - 1.25, 0.5, fine.neighbourhood(at));
    });
    cloud.samples
}

/// The background that shares a face with the object.
fn outer_boundary(object: &Lattice) -> Lattice {
    object.map(|y, z| FACES.iter().fold(0, |any, &face| any | object.beside(y, z, face)) & !object.row(y, z))
}

/// The voxels with the object on two opposite sides: gaps and pits, which added sub-voxels would close.
fn between(object: &Lattice, y: i32, z: i32) -> u64 {
    IVec3::AXES.iter().fold(0, |any, &axis| any | object.beside(y, z, axis) & object.beside(y, z, -axis))
}

/// The sub-voxels that have the object at a face, and also at a face or an edge that does not adjoin the first.
fn in_a_step(object: &Lattice, y: i32, z: i32) -> u64 {
    let mut others = [0; 6];
    for step in span(IVec3::NEG_ONE, IVec3::ONE).filter(|step| matches!(step.length_squared(), 1 | 2)) {
        let there = object.beside(y, z, step);
        for (others, face) in others.iter_mut().zip(FACES) {
            *others |= if step.dot(face) <= 0 { there } else { 0 };
        }
    }
    others.iter().zip(FACES).fold(0, |any, (others, face)| any | others & object.beside(y, z, face))
}

struct PointCloud {
    samples: Vec<Sample>,
    /// Converts a gradient from voxel to patient coordinates.
    to_normal: Mat3,
}

impl PointCloud {
    /// The paper's six cases, for a background voxel of this `side` at `centre`.
    fn place(&mut self, centre: Vec3, side: f32, neighbourhood: u32) {
        let faces = || object_faces(neighbourhood).map(|face| face.as_vec3());
        let (count, lean) = (faces().count(), faces().sum::<Vec3>());
        let mut add = |offset: Vec3, outward: Vec3, area: f32| {
            self.add(centre + 0.5 * side * offset, outward, area * side * side);
        };
        let outward = || Some(-gradient(neighbourhood)).filter(|outward| outward.dot(lean) < 0.0).unwrap_or(-lean);
        match (count, lean == Vec3::ZERO) {
            // A hole.
            (6, _) => {}
            // A gap between two walls, or a shaft between four.
            (_, true) => faces().for_each(|face| add(face, -face, 1.0)),
            // A flat wall, or the ground of a pit.
            (1 | 5, _) => add(lean, outward(), 1.0),
            // A staircase. The paper takes the voxel's centre, which lies a third of a voxel outside the wall.
            _ => add(lean / count as f32, outward(), (count as f32).sqrt()),
        }
    }

    /// One point for each face of the object, where the intensities cross the level of the wall.
    fn place_on_edge(&mut self, edge: Edge, outside: IVec3, neighbourhood: u32) {
        let voxel = |at: IVec3| at.to_array().map(|index| index as usize);
        for face in object_faces(neighbourhood) {
            let (inside, axis, outward) = (voxel(outside + face), face.abs().max_position(), -face.as_vec3());
            let fraction = edge.fraction(inside, axis, -face[axis] as isize, (edge.level)(inside));
            let normal = fraction.map_or(outward, |fraction| {
                let mut fall = -slope(edge.volume, inside).lerp(slope(edge.volume, voxel(outside)), fraction);
                fall[axis] = outward[axis] * (edge.volume.intensity(inside) - edge.volume.intensity(voxel(outside)));
                fall
            });
            self.add((outside + face).as_vec3() + outward * fraction.unwrap_or(0.5), normal, 1.0);
        }
    }

    fn add(&mut self, at: Vec3, outward: Vec3, area: f32) {
        self.samples.push(Sample { at, normal: (self.to_normal * outward).normalize_or_zero(), area });
    }
}

fn object_faces(neighbourhood: u32) -> impl Iterator<Item = IVec3> {
    FACES.into_iter().filter(move |face| neighbourhood >> (13 + face.dot(IVec3::new(1, 3, 9))) & 1 == 1)
}

/// Sobel's gradient of a neighbourhood.
fn gradient(neighbourhood: u32) -> Vec3 {
    let (mut rest, mut sum) = (neighbourhood, IVec3::ZERO);
    while rest != 0 {
        let bit = rest.trailing_zeros() as i32;
        let step = IVec3::new(bit % 3, bit / 3 % 3, bit / 9) - 1;
        sum += step * (8 >> step.length_squared());
        rest &= rest - 1;
    }
    sum.as_vec3()
}

/// The intensity gradient by central differences, per voxel.
fn slope(volume: &Volume, voxel: Voxel) -> Vec3 {
    let intensity = |step: IVec3| {
        volume.intensity(volume.grid().step(voxel, step.to_array().map(|by| by as isize)).unwrap_or(voxel))
    };
    Vec3::from_array(IVec3::AXES.map(|axis| 0.5 * (intensity(axis) - intensity(-axis))))
}
