//! Anchor voxels, which thinning must keep. Without them it would erode a wide vessel from its narrower or dimmer end.

use glam::DVec3;

use super::lumen::Lumen;
use super::params::AnchorParams;
use super::thinning::neighbours;
use crate::space::{Mask, Point, Voxel};

/// The centres of inscribed spheres along the wide vessels, and the centres of their sections at the scan's border.
pub fn find(lumen: &Lumen, params: &AnchorParams) -> Mask {
    let (set, grid) = (&lumen.set, lumen.set.grid());
    let voxel_mm = grid.voxel_mm();
    let on_border = |voxel: Voxel| grid.is_on_border(voxel);
    let on_ridge = set.map(|index, voxel| {
        let rises = |other: Voxel| {
            let rise = set.index_of(other).map_or(0.0, |other| f64::from(lumen.heights[other] - lumen.heights[index]));
            rise * voxel_mm > params.max_ridge_slope * grid.to_patient(voxel).distance(grid.to_patient(other))
        };
        f64::from(lumen.depths[index]) > params.min_depth_voxels * voxel_mm
            && !neighbours(set.mask(), voxel).filter(|&other| !on_border(voxel) || on_border(other)).any(rises)
    });
    let mut ridge: Vec<usize> = (0..set.len()).filter(|&index| on_ridge[index]).collect();
    let rank = |index: usize| (on_border(set.voxel(index)), lumen.heights[index]);
    ridge.sort_by(|&a, &b| rank(b).0.cmp(&rank(a).0).then(rank(b).1.total_cmp(&rank(a).1)));
    let mut anchors = Mask::empty(grid.clone());
    let mut centres = rstar::RTree::new();
    for index in ridge {
        let centre: Point = grid.to_patient(set.voxel(index));
        let nearest = centres.nearest_neighbor(centre.to_array()).map(|&other| DVec3::from(other));
        if nearest.is_none_or(|other| other.distance(centre) > params.spacing_radii * f64::from(lumen.depths[index])) {
            centres.insert(centre.to_array());
            anchors.insert(set.voxel(index));
        }
    }
    anchors
}
