//! How much of one vessel the others cover, in a C-arm's parallel projection.

use glam::DVec3;

use crate::algorithms::tree::Tree;
use crate::space::Point;

/// Bounds the work for a supplied tree with absurdly long edges.
const MAX_BALLS_PER_EDGE: f64 = 200.0;
/// A supplied tree may have no radii.
const MIN_RADIUS_MM: f64 = 0.05;

/// A sphere that samples the lumen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

/// Balls close enough to stand for the edge that arrives at a node. The first is the node itself.
pub(super) fn balls_of_edge(tree: &Tree, node: usize) -> impl Iterator<Item = Ball> {
    let end = tree.nodes()[node];
    let start = end.parent.map_or(end, |parent| tree.nodes()[parent]);
    let count = (tree.edge_length(node) / end.radius.max(0.5)).round().clamp(1.0, MAX_BALLS_PER_EDGE);
    let start_radius = if end.parent.is_some_and(|id| tree.children(id).len() > 1) { end.radius } else { start.radius };
    (0..count as usize).map(move |step| {
        let fraction = step as f64 / count;
        Ball {
            centre: end.position.lerp(start.position, fraction),
            radius: end.radius + (start_radius - end.radius) * fraction,
        }
    })
}

/// The spheres that should be visible, and those that may occlude them.
pub(super) struct Scene {
    pub samples: Vec<Ball>,
    pub obstacles: Vec<Ball>,
    /// An obstacle nearer to a sample than this many times the sum of their radii is part of the same lumen.
    pub clearance: f64,
}

impl Scene {
    /// The mean fraction of the samples' width that is covered, for each of the views with the same `right` in the
    /// image.
    pub fn overlaps(&self, right: DVec3, ups: &[DVec3]) -> Vec<f64> {
        let columns: Vec<(f64, f64)> =
            self.obstacles.iter().map(|ball| (ball.centre.dot(right), ball.radius)).collect();
        let mut sums = vec![0.0; ups.len()];
        for sample in &self.samples {
            let (column, radius) = (sample.centre.dot(right), sample.radius.max(MIN_RADIUS_MM));
            let mut covered = vec![0.0_f64; ups.len()];
            // Tilting the arm moves nothing sideways, so most obstacles are ruled out once for all tilts.
            for (&(other, other_radius), obstacle) in columns.iter().zip(&self.obstacles) {
                let (aside, touch) = (other - column, radius + other_radius);
                if aside.abs() >= touch {
                    continue;
                }
                let offset = obstacle.centre - sample.centre;
                if offset.length() < self.clearance * touch {
                    continue;
                }
                for (covered, up) in covered.iter_mut().zip(ups) {
                    let apart = aside * aside + offset.dot(*up).powi(2);
                    if apart < touch * touch {
                        *covered = covered.max((touch - apart.sqrt()).min(2.0 * other_radius) / (2.0 * radius));
                    }
                }
            }
            sums.iter_mut().zip(covered).for_each(|(sum, covered)| *sum += covered.min(1.0));
        }
        sums.iter().map(|sum| sum / self.samples.len().max(1) as f64).collect()
    }
}
