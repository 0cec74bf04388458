//! Marching cubes (Lorensen and Cline, 1987) on a bit mask, with vertices placed by the intensities.
//!
//! There is one vertex for each side of an inside voxel that faces an outside one. Counting the bits before it gives
//! its number, so that slices can be processed independently and no vertex is looked up by position.

use glam::Vec3;
use rayon::prelude::*;

use super::cases::{CASES, Cut};
use super::edge::Edge;
use super::normals::smooth_normals;
use crate::space::{Grid, Mask, Mesh, Voxel};
use crate::util::progress::{Cancelled, Progress};

/// The closed surface around exactly the voxels of `mask`.
///
/// Each vertex lies on the `edge`, or else half way between two voxels. Voxels that touch at an edge or a
/// corner are joined, and a vessel that leaves the scan is capped at its border.
pub fn marching_cubes(mask: &Mask, edge: Option<Edge>, progress: &Progress) -> Result<Mesh, Cancelled> {
    let rows = Rows { mask, outside: vec![0; mask.words_per_row()] };
    let slice_count = mask.grid().size()[2];
    let mut slices: Vec<Slice> = (0..slice_count)
        .into_par_iter()
        .map(|z| progress.check().map(|()| place_vertices(&rows, z, edge)))
        .collect::<Result<_, _>>()?;
    let mut positions = Vec::with_capacity(slices.iter().map(|slice| slice.positions.len()).sum());
    for slice in &mut slices {
        slice.first_vertex = positions.len() as u32;
        positions.extend(std::mem::take(&mut slice.positions));
    }
    let layers: Vec<Vec<[u32; 3]>> = (0..slice_count + 1)
        .into_par_iter()
        .map(|z| progress.check().map(|()| join_vertices(&rows, &slices, z)))
        .collect::<Result<_, _>>()?;
    let triangles = layers.concat();
    drop((layers, slices));
    Ok(Mesh { normals: smooth_normals(&positions, &triangles), positions, triangles })
}

/// The mask's rows, with empty ones all round. An index of −1 wraps, and is outside too.
struct Rows<'a> {
    mask: &'a Mask,
    outside: Vec<u64>,
}

impl Rows<'_> {
    #[inline]
    fn get(&self, y: usize, z: usize) -> &[u64] {
        let [_, rows, slices] = self.mask.grid().size();
        if y < rows && z < slices { self.mask.row(y, z) } else { &self.outside }
    }
}

#[inline]
fn word(row: &[u64], index: usize) -> u64 {
    row.get(index).copied().unwrap_or(0)
}

/// For each bit of a word, the voxel in the column before it.
#[inline]
fn word_before(row: &[u64], index: usize) -> u64 {
    word(row, index) << 1 | word(row, index.wrapping_sub(1)) >> 63
}

fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The vertices that belong to the voxels of one slice.
#[derive(Default)]
struct Slice {
    positions: Vec<Vec3>,
    first_vertex: u32,
    /// The row and the index of each word that holds a voxel.
    filled: Vec<[usize; 2]>,
    /// For each word of the slice that holds a voxel, its place in `sides`.
    places: Vec<u32>,
    /// For +x, −x, +y, −y, +z and −z: the word's voxels that are exposed on that side, and their first vertex.
    sides: Vec<[(u64, u32); 6]>,
}

fn place_vertices(rows: &Rows, z: usize, edge: Option<Edge>) -> Slice {
    let (per_row, row_count) = (rows.mask.words_per_row(), rows.mask.grid().size()[1]);
    let grid = rows.mask.grid();
    let words = &rows.mask.words()[z * per_row * row_count..][..per_row * row_count];
    let mut slice = Slice::default();
    for (place, &inside) in words.iter().enumerate().filter(|(_, inside)| **inside != 0) {
        let (y, index) = (place / per_row, place % per_row);
        let neighbours = [
            inside >> 1 | word(rows.get(y, z), index + 1) << 63,
            word_before(rows.get(y, z), index),
            rows.get(y + 1, z)[index],
            rows.get(y.wrapping_sub(1), z)[index],
            rows.get(y, z + 1)[index],
            rows.get(y, z.wrapping_sub(1))[index],
        ];
        let mut levels = [0.0; 64];
        for bit in bits(inside & !neighbours.iter().fold(u64::MAX, |all, side| all & side)) {
            levels[bit] = edge.map_or(0.0, |edge| (edge.level)([index * 64 + bit, y, z]));
        }
        slice.filled.push([y, index]);
        slice.places.resize(place, 0);
        slice.places.push(slice.sides.len() as u32);
        slice.sides.push(std::array::from_fn(|side| {
            let (bare, first) = (inside & !neighbours[side], slice.positions.len() as u32);
            slice.positions.extend(bits(bare).map(|bit| wall(grid, edge, [index * 64 + bit, y, z], side, levels[bit])));
            (bare, first)
        }));
    }
    slice
}

/// Where the wall lies on one side of an inside voxel.
#[inline]
fn wall(grid: &Grid, edge: Option<Edge>, inside: Voxel, side: usize, level: f32) -> Vec3 {
    let (axis, step) = (side / 2, if side.is_multiple_of(2) { 1 } else { -1 });
    let fraction = edge.and_then(|edge| edge.fraction(inside, axis, step, level)).unwrap_or(0.5);
    (grid.to_patient(inside) + grid.axes().col(axis) * f64::from(fraction * step as f32)).as_vec3()
}

/// The triangles between slice `z` and the one before. A cube is named after its highest corner.
fn join_vertices(rows: &Rows, slices: &[Slice], z: usize) -> Vec<[u32; 3]> {
    let (grid, per_row, cases) = (rows.mask.grid(), rows.mask.words_per_row(), &*CASES);
    let mirrored = grid.axes().determinant() < 0.0;
    let vertex = |cube: Voxel, Cut { corner, axis }: Cut| {
        let [x, y, z] = [cube[0] + (corner & 1) - 1, cube[1] + (corner >> 1 & 1) - 1, cube[2] + (corner >> 2) - 1];
        let slice = &slices[z];
        let (bare, first) = slice.sides[slice.places[y * per_row + x / 64] as usize][2 * axis + (corner >> axis & 1)];
        slice.first_vertex + first + (bare & ((1 << (x % 64)) - 1)).count_ones()
    };
    let mut triangles = Vec::new();
    for (y, index) in words_near_voxels(rows, slices, z) {
        let (above, below) = (y.wrapping_sub(1), z.wrapping_sub(1));
        let around = [rows.get(above, below), rows.get(y, below), rows.get(above, z), rows.get(y, z)];
        let corners = around.map(|row| [word_before(row, index), word(row, index)]);
        let corners = corners.as_flattened();
        let mixed = corners.iter().fold(0, |mixed, corner| mixed | (corner ^ corners[0]));
        for bit in bits(mixed) {
            let case = &cases[corners.iter().rev().fold(0, |case, corner| case << 1 | corner >> bit & 1) as usize];
            let mut vertices = [0; 12];
            for (number, &cut) in vertices.iter_mut().zip(&case.cuts) {
                *number = vertex([index * 64 + bit, y, z], cut);
            }
            triangles.extend(case.triangles.iter().map(|&[a, b, c]| {
                let (b, c) = if mirrored { (c, b) } else { (b, c) };
                [vertices[a], vertices[b], vertices[c]]
            }));
        }
    }
    triangles
}

/// The row and the index of each word of cubes below slice `z` that has an inside corner.
fn words_near_voxels(rows: &Rows, slices: &[Slice], z: usize) -> impl Iterator<Item = (usize, usize)> {
    // Cubes have one row more than voxels, and may have one word more in a row.
    let stride = rows.mask.words_per_row() + 1;
    let mut near = vec![0_u64; (stride * (rows.mask.grid().size()[1] + 1)).div_ceil(64)];
    for (z, slice) in slices.iter().enumerate().take(z + 1).skip(z.saturating_sub(1)) {
        for &[y, index] in &slice.filled {
            let spill = (rows.get(y, z)[index] >> 63) as usize;
            for place in [0, spill, stride, stride + spill].map(|offset| y * stride + index + offset) {
                near[place / 64] |= 1 << (place % 64);
            }
        }
    }
    let places = near.into_iter().enumerate().flat_map(|(index, word)| bits(word).map(move |bit| index * 64 + bit));
    places.map(move |place| (place / stride, place % stride))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::{DMat3, DVec3};

    use super::*;
    use crate::algorithms::surface::checks::{assert_valid, euler_characteristic, mask_of};
    use crate::space::{Point, Volume};

    /// The checked surface of a mask over intensities that have nothing to do with it.
    fn surface(size: [usize; 3], inside: impl FnMut(Voxel) -> bool) -> Mesh {
        let grid = Grid::aligned(size, Point::ZERO, DVec3::ONE).unwrap();
        let volume = Volume::from_fn(grid.clone(), |at| at.dot(DVec3::new(12.3, 45.6, 78.9)).sin() as f32);
        let mesh = marching_cubes(
            &mask_of(&grid, inside),
            Some(Edge { volume: &volume, level: &|_| 0.0 }),
            &Progress::default(),
        )
        .unwrap();
        assert_valid(&mesh);
        mesh
    }

    #[test]
    fn every_case_gives_one_outward_piece() {
        for case in 1..256 {
            let mesh = surface([2; 3], |[x, y, z]| case >> (x + 2 * y + 4 * z) & 1 == 1);
            assert!(mesh.volume() > 0.0, "case {case}");
            // The six corners around a diagonal make a ring.
            let ring = (0..4).any(|corner| case == 255 ^ (1 << corner | 1 << (7 - corner)));
            assert!(ring || euler_characteristic(&mesh) == 2, "case {case}");
        }
    }

    #[test]
    fn random_masks_give_closed_surfaces_across_words_and_borders() {
        let mut rng = fastrand::Rng::with_seed(5);
        for (columns, density) in [(1, 0.5), (63, 0.2), (64, 0.5), (65, 0.8), (128, 0.35), (130, 0.65)] {
            assert!(surface([columns, 7, 6], |_| rng.f32() < density).volume() > 0.0);
        }
    }

    #[test]
    fn a_diagonal_vessel_is_one_tube_and_a_gap_of_one_voxel_stays_open() {
        assert_eq!(euler_characteristic(&surface([6; 3], |[x, y, z]| x == y && y == z)), 2);
        assert_eq!(euler_characteristic(&surface([6; 3], |[x, y, z]| x == y && z == 2)), 2);
        assert_eq!(euler_characteristic(&surface([6; 3], |[_, y, z]| (y == 1 || y == 3) && z == 2)), 4);
    }

    #[test]
    fn a_full_mask_is_capped_at_the_border_and_an_empty_one_has_no_surface() {
        let mesh = surface([64, 3, 2], |_| true);
        assert_eq!(mesh.positions.iter().copied().reduce(Vec3::min), Some(Vec3::splat(-0.5)));
        assert_eq!(mesh.positions.iter().copied().reduce(Vec3::max), Some(Vec3::new(63.5, 2.5, 1.5)));
        assert_eq!(surface([3; 3], |_| false), Mesh::default());
    }

    #[test]
    fn a_ball_is_found_between_the_voxels_on_grids_of_either_hand() {
        for hand in [1.0, -1.0] {
            let axes = DMat3::from_rotation_y(0.5) * DMat3::from_diagonal(DVec3::new(0.4, 0.5, 0.7 * hand));
            let grid = Grid::new([40, 30, 24], axes * DVec3::new(-19.3, -14.6, -11.2), axes).unwrap();
            let volume = Volume::from_fn(grid.clone(), |at| 100.0 - at.length() as f32);
            let mask = mask_of(&grid, |voxel| volume.intensity(voxel) > 95.0);
            let mesh =
                marching_cubes(&mask, Some(Edge { volume: &volume, level: &|_| 95.0 }), &Progress::default()).unwrap();
            assert_valid(&mesh);
            assert!((mesh.volume() / (4.0 / 3.0 * PI * 125.0) - 1.0).abs() < 0.015);
            for (position, normal) in mesh.positions.iter().zip(&mesh.normals) {
                assert!((position.length() - 5.0).abs() < 0.04);
                assert!(normal.angle_between(*position) < 0.7 / 5.0, "off by more than a voxel subtends");
            }
        }
    }

    #[test]
    fn a_cancelled_job_stops() {
        let grid = Grid::aligned([2; 3], Point::ZERO, DVec3::ONE).unwrap();
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(marching_cubes(&Mask::empty(grid), None, &progress), Err(Cancelled));
    }
}
