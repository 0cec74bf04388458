//! The branches that run into a lesion.

use rstar::RTree;

use super::arms::branch_of_nodes;
use super::measures::distances_from_roots;
use super::overlap::{Ball, balls_of_edge};
use crate::algorithms::tree::Tree;
use crate::space::{Mask, Point};

#[derive(Clone, Copy, Debug)]
pub enum Lesion<'a> {
    Sphere { centre: Point, radius: f64 },
    Mask(&'a Mask),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Feeders {
    /// Widest first.
    pub feeders: Vec<Feeder>,
    /// The last node that the routes to all feeders share; none if they lie on separate trees.
    pub common_node: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Feeder {
    pub branch: usize,
    /// Where the branch first reaches the lesion.
    pub node: usize,
    pub diameter: f64,
    /// From its root.
    pub distance: f64,
    /// The length of vessel downstream of the node that reaches the lesion.
    pub length_inside: f64,
    /// The rest of the length downstream: what an embolisation from here would also close.
    pub length_outside: f64,
}

/// A vessel reaches the lesion where its wall comes within `margin` millimetres. It feeds where it comes from outside.
pub fn feeders(tree: &Tree, lesion: Lesion, margin: f64) -> Feeders {
    let (nodes, gap) = (tree.nodes(), lesion.gap());
    let share_inside = |node: usize| {
        let balls: Vec<Ball> = balls_of_edge(tree, node).collect();
        balls.iter().filter(|ball| gap(ball.centre) <= ball.radius + margin).count() as f64 / balls.len() as f64
    };
    let fractions: Vec<f64> = (0..nodes.len()).map(share_inside).collect();
    let mut downstream = vec![[0.0; 2]; nodes.len()];
    for (id, node) in nodes.iter().enumerate().rev() {
        let Some(parent) = node.parent else { continue };
        downstream[parent][0] += downstream[id][0] + tree.edge_length(id) * fractions[id];
        downstream[parent][1] += downstream[id][1] + tree.edge_length(id) * (1.0 - fractions[id]);
    }
    let (branch_of, distances) = (branch_of_nodes(tree), distances_from_roots(tree));
    let is_inside = |node: usize| gap(nodes[node].position) <= nodes[node].radius + margin;
    let entry = |node: usize| {
        if fractions[node] == 0.0 || nodes[node].parent.is_some_and(is_inside) {
            return None;
        }
        let branch = branch_of[node].or_else(|| branch_of[*tree.children(node).first()?])?;
        let [length_inside, length_outside] = downstream[node];
        let (diameter, distance) = (nodes[node].min_diameter(), distances[node]);
        Some(Feeder { branch, node, diameter, distance, length_inside, length_outside })
    };
    let mut feeders: Vec<Feeder> = (0..nodes.len()).filter_map(entry).collect();
    feeders.sort_by_key(|feeder| feeder.branch);
    feeders.dedup_by_key(|feeder| feeder.branch);
    feeders.sort_by(|a, b| b.diameter.total_cmp(&a.diameter));
    Feeders { common_node: common_node(tree, &feeders), feeders }
}

fn common_node(tree: &Tree, feeders: &[Feeder]) -> Option<usize> {
    let mut below = vec![0; tree.nodes().len()];
    feeders.iter().for_each(|feeder| below[feeder.node] += 1);
    (0..below.len()).rev().filter(|_| !feeders.is_empty()).find(|&id| {
        if let Some(parent) = tree.nodes()[id].parent {
            below[parent] += below[id];
        }
        below[id] == feeders.len()
    })
}

impl<'a> Lesion<'a> {
    /// Gives the distance from a point to the lesion, which is 0 or less inside.
    fn gap(self) -> Box<dyn Fn(Point) -> f64 + 'a> {
        match self {
            Self::Sphere { centre, radius } => Box::new(move |point| point.distance(centre) - radius),
            Self::Mask(mask) => {
                let (grid, faces) = (mask.grid(), RTree::bulk_load(outer_faces(mask)));
                Box::new(move |point| {
                    if grid.voxel_at(point).is_some_and(|voxel| mask.contains(voxel)) {
                        return 0.0;
                    }
                    faces.nearest_neighbor(point.to_array()).map_or(f64::INFINITY, |&face| point.distance(face.into()))
                })
            }
        }
    }
}

/// The middle of each voxel face between the mask and the rest.
fn outer_faces(mask: &Mask) -> Vec<[f64; 3]> {
    const STEPS: [[isize; 3]; 6] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
    let grid = mask.grid();
    let faces = mask.voxels().flat_map(|voxel| STEPS.map(|step| (voxel, step)));
    faces
        .filter(|&(voxel, step)| !grid.step(voxel, step).is_some_and(|next| mask.contains(next)))
        .map(|(voxel, step)| grid.to_patient(voxel) + grid.axes() * Point::from(step.map(|step| step as f64 / 2.0)))
        .map(Into::into)
        .collect()
}
