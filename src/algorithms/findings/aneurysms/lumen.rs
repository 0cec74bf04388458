//! The lumen in which sacs are sought: a scan's mask, or the tubes of a tree that has no scan.

use glam::DVec3;

use super::tube::{Tube, Tubes};
use crate::algorithms::tree::Tree;
use crate::space::{Grid, Mask, Point, fibonacci_directions};

/// The smallest sac holds several samples that lie this far apart.
const SAMPLE_MM: f64 = 0.9;
const BALL_DIRECTIONS: usize = 40;

pub enum Lumen<'a> {
    Mask(&'a Mask),
    Tree(&'a Tree, Tubes),
}

impl<'a> Lumen<'a> {
    pub fn new(tree: &'a Tree, mask: Option<&'a Mask>) -> Self {
        let nodes = tree.nodes();
        let ball = |id: usize| Tube::ball(nodes[id].position, nodes[id].radius);
        let edge = |id: usize| {
            let ends = [id, nodes[id].parent?];
            let radius = nodes[id].radius.min(nodes[ends[1]].radius);
            Some(Tube { ends: ends.map(|end| nodes[end].position), radius })
        };
        let tubes = (0..nodes.len()).map(ball).chain((0..nodes.len()).filter_map(edge));
        mask.map_or_else(|| Self::Tree(tree, Tubes::new(tubes)), Self::Mask)
    }

    pub fn grid(&self) -> Option<&Grid> {
        match self {
            Self::Mask(mask) => Some(mask.grid()),
            Self::Tree(..) => None,
        }
    }

    /// Zero without a scan.
    pub fn voxel_mm(&self) -> f64 {
        self.grid().map_or(0.0, Grid::voxel_mm)
    }

    pub fn contains(&self, point: Point) -> bool {
        match self {
            Self::Mask(mask) => interpolate(mask, point) > 0.5,
            Self::Tree(_, tubes) => tubes.near(point, 0.0).next().is_some(),
        }
    }

    /// The radius of the largest ball about `centre`, up to `limit`, whose surface is nearly all in the lumen.
    pub fn inscribed_radius(&self, centre: Point, limit: f64) -> f64 {
        let outside = |radius: f64| {
            fibonacci_directions(BALL_DIRECTIONS).filter(|&to| !self.contains(centre + to * radius)).count()
        };
        let mut radii = (0..20).map(|step| limit * (1.0 - 0.05 * f64::from(step)));
        radii.find(|&radius| outside(radius) <= BALL_DIRECTIONS / 5).unwrap_or(0.0)
    }

    /// Neighbouring samples are no further apart than this.
    pub fn sample_spacing(&self) -> f64 {
        match self {
            Self::Mask(mask) => mask.grid().spacing().max_element().max(SAMPLE_MM),
            Self::Tree(tree, _) => tree.nodes().iter().map(|node| node.radius).fold(SAMPLE_MM, f64::max),
        }
    }

    /// Points spread through the lumen, each near to the one before.
    pub fn samples(&self, is_normal: &[bool]) -> Vec<Point> {
        match self {
            Self::Mask(mask) => {
                let strides = (SAMPLE_MM / mask.grid().spacing()).as_usizevec3().to_array().map(|stride| stride.max(1));
                let voxels = mask.voxels().filter(|voxel| (0..3).all(|axis| voxel[axis] % strides[axis] == 0));
                voxels.map(|voxel| mask.grid().to_patient(voxel)).collect()
            }
            Self::Tree(tree, _) => {
                let nodes = tree.nodes().iter().zip(is_normal).filter(|(_, is_normal)| !**is_normal);
                let shell =
                    |centre: Point, radius: f64| fibonacci_directions(14).map(move |to| centre + to * 0.8 * radius);
                nodes.flat_map(|(node, _)| shell(node.position, node.radius)).collect()
            }
        }
    }
}

/// The mask, interpolated between its voxels.
fn interpolate(mask: &Mask, point: Point) -> f64 {
    let (at, size) = (mask.grid().to_grid(point).0, mask.grid().size());
    let (low, last) = (at.floor(), DVec3::from(size.map(|count| count as f64)) - 1.0);
    if low.min_element() < 0.0 || low.cmpge(last).any() {
        return 0.0;
    }
    let ([x, y, z], weights) = (low.as_usizevec3().to_array(), [1.0 - (at - low), at - low]);
    let corners = (0..8).map(|corner| [corner & 1, corner >> 1 & 1, corner >> 2]);
    let set = corners.filter(|&[i, j, k]| mask.contains([x + i, y + j, z + k]));
    set.map(|[i, j, k]| weights[i].x * weights[j].y * weights[k].z).sum()
}
