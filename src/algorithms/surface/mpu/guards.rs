//! The voxels that must stay on their side of the surface: those of thin vessels, and those that are not simple points.

use glam::Vec3;

use crate::space::Mask;
use crate::space::neighbourhood::{is_simple, neighbourhood};

/// A voxel on a flat wall has 9 neighbours even if it stands out alone. One with fewer is part of a thin vessel.
const MAX_THIN_VESSEL_NEIGHBOURS: u32 = 8;

/// The centres of the two voxels that a vertex of marching cubes lies between, if they must stay on their sides.
#[derive(Clone, Copy, Default)]
pub struct Guards {
    pub inside: Option<Vec3>,
    pub outside: Option<Vec3>,
}

impl Guards {
    pub fn of(vertex: Vec3, mask: &Mask) -> Self {
        let (grid, mut guards) = (mask.grid(), Self::default());
        let at = grid.to_grid(vertex.as_dvec3()).0;
        let [nearer, mut farther] = [(at + 1.5).as_ivec3() - 1; 2];
        let offset = at - nearer.as_dvec3();
        let axis = offset.abs().max_position();
        farther[axis] += if offset[axis] > 0.0 { 1 } else { -1 };
        for voxel in
            [nearer, farther].into_iter().filter_map(|at| grid.step([0; 3], at.to_array().map(|by| by as isize)))
        {
            let (around, is_inside) = (neighbourhood(mask, voxel), mask.contains(voxel));
            if (is_inside && around.count_ones() <= MAX_THIN_VESSEL_NEIGHBOURS) || !is_simple(around) {
                let guard = if is_inside { &mut guards.inside } else { &mut guards.outside };
                *guard = Some(grid.to_patient(voxel).as_vec3());
            }
        }
        guards
    }
}
