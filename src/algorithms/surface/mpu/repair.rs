//! Moves vertices back towards the marching-cubes mesh, which is always valid, wherever the projected mesh is not.
//!
//! That happens where the mask has detail too fine for any quadric, such as a tunnel one voxel wide.

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::adjacency::Adjacency;
use super::guards::Guards;
use crate::algorithms::surface::triangle::{self, bounds, corners};
use crate::algorithms::surface::triangle_bvh::TriangleBvh;

/// A vertex moves back in this many steps.
const STEPS: u8 = 6;
/// Enough for a vertex to move all the way back, and for the vertices that it disturbs to follow.
const MAX_ROUNDS: u8 = 3 * STEPS;
/// The fraction of its distance from marching cubes that a guarded voxel keeps from the surface.
const CLEARANCE: f32 = 0.08;

/// `wall` has the vertices of marching cubes. Returns which vertices went back by more than a step.
pub fn repair(
    positions: &mut [Vec3],
    triangles: &[[u32; 3]],
    wall: &[Vec3],
    guards: &[Guards],
    adjacency: &Adjacency,
    diagonal: f32,
) -> Vec<bool> {
    let projected = positions.to_vec();
    let at_risk = adjacency.map(|vertex| {
        guards[vertex].inside.or(guards[vertex].outside).is_some() || is_creased(vertex, &projected, adjacency)
    });
    let near_risk = adjacency.map(|vertex| at_risk[vertex] || adjacency.neighbours(vertex).any(|other| at_risk[other]));
    let suspects: Vec<[u32; 3]> = triangles
        .par_iter()
        .copied()
        .filter(|triangle| triangle.iter().all(|&vertex| near_risk[vertex as usize]))
        .collect();
    let all = TriangleBvh::new(&projected, &suspects);
    let (mut steps, mut watched) = (vec![0; positions.len()], suspects.clone());
    for _ in 0..MAX_ROUNDS {
        let mut faulty = faults(positions, &watched, wall, guards);
        faulty.retain(|&vertex| steps[vertex] < STEPS);
        if faulty.is_empty() {
            break;
        }
        let mut near = vec![false; suspects.len()];
        for &vertex in &faulty {
            steps[vertex] += 1;
            let [low, high] = [-1.5, 1.5].map(|reach| Vec3A::from(wall[vertex] + reach * diagonal));
            all.overlapping((low, high), &mut |triangle| near[triangle] = true);
        }
        for &vertex in &faulty {
            for other in adjacency.neighbours(vertex).chain([vertex]) {
                steps[other] = steps[other].max(steps[vertex].saturating_sub(2));
                positions[other] = projected[other].lerp(wall[other], f32::from(steps[other]) / f32::from(STEPS));
            }
        }
        watched = suspects.iter().zip(near).filter_map(|(&triangle, near)| near.then_some(triangle)).collect();
    }
    steps.into_iter().map(|steps| steps > 1).collect()
}

/// Whether the triangles around a vertex face very different ways.
fn is_creased(vertex: usize, positions: &[Vec3], adjacency: &Adjacency) -> bool {
    let faces = || adjacency.faces(vertex, positions);
    let normal = faces().sum::<Vec3>().normalize_or_zero();
    faces().any(|face| face.dot(normal) <= 0.5 * face.length())
}

/// The corners of the triangles that cross another, or that have skipped a guarded voxel.
fn faults(positions: &[Vec3], triangles: &[[u32; 3]], wall: &[Vec3], guards: &[Guards]) -> Vec<usize> {
    let tree = TriangleBvh::new(positions, triangles);
    let crossing = triangles.par_iter().enumerate().flat_map_iter(|(index, &own)| {
        let mut found = Vec::new();
        tree.overlapping(bounds(&corners(positions, own)), &mut |other| {
            let shared = || triangles[other].iter().filter(|vertex| own.contains(vertex)).count();
            if other > index && shared() < 2 && triangle::cross(positions, own, triangles[other]) {
                found.extend(own.into_iter().chain(triangles[other]));
            }
        });
        found
    });
    let mut seen = vec![false; positions.len()];
    let vertices =
        triangles.iter().enumerate().flat_map(|(index, triangle)| triangle.map(|vertex| (vertex as usize, index)));
    let guarded: Vec<(usize, usize)> =
        vertices.filter(|&(vertex, _)| !std::mem::replace(&mut seen[vertex], true)).collect();
    let passed = guarded.into_par_iter().flat_map_iter(|(vertex, hint)| {
        let tree = &tree;
        [(guards[vertex].inside, -1.0), (guards[vertex].outside, 1.0)].into_iter().filter_map(move |(centre, side)| {
            let (nearest, height) = height_above(tree, positions, triangles, centre?, hint);
            (side * height < CLEARANCE * wall[vertex].distance(centre?)).then_some(triangles[nearest])
        })
    });
    let mut faulty: Vec<usize> = crossing.chain(passed.flatten_iter()).map(|vertex| vertex as usize).collect();
    faulty.sort_unstable();
    faulty.dedup();
    faulty
}

/// The nearest triangle, and the distance to it, which is negative inside.
fn height_above(
    tree: &TriangleBvh,
    positions: &[Vec3],
    triangles: &[[u32; 3]],
    point: Vec3,
    hint: usize,
) -> (usize, f32) {
    let nearest = tree.nearest(point, hint, 0.0);
    let over_plane = |triangle: usize| {
        let [a, b, c] = corners(positions, triangles[triangle]);
        (b - a).cross(c - a).normalize_or_zero().dot(point - a)
    };
    let (distance, mut height) = (nearest.distance_squared.sqrt(), over_plane(nearest.triangle));
    // Of the triangles that meet in the nearest point, the one that faces it most squarely tells the side.
    if height.abs() < 0.9 * distance {
        tree.overlapping(bounds(&[point - 1.01 * distance, point + 1.01 * distance]), &mut |other| {
            let is_as_near = || {
                triangle::distance_squared(point, corners(positions, triangles[other]))
                    < 1.001 * nearest.distance_squared
            };
            if over_plane(other).abs() > height.abs() && is_as_near() {
                height = over_plane(other);
            }
        });
    }
    (nearest.triangle, distance.copysign(height))
}
