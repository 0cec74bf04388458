//! Seeded random trees of any size, for tests and benchmarks.

use fastrand::Rng;

use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;

/// The parameters of a random tree.
#[derive(Clone, Debug)]
pub struct RandomTreeParams {
    /// Edge lengths are spread evenly over the logarithm of this range, in millimetres.
    pub edge_mm: [f64; 2],
    /// The mean number of edges in a branch.
    pub branch_edges: usize,
    pub max_children: usize,
    /// The typical turn from one edge to the next, in radians.
    pub turn: f64,
    /// The correlation between the turns of successive edges: 0 jitters, and 1 coils.
    pub persistence: f64,
    /// The radius of the tips. The other radii follow Murray's law.
    pub tip_radius: f64,
}

impl RandomTreeParams {
    /// Like the arteries of a brain.
    pub const ARTERIES: Self = Self {
        edge_mm: [0.5, 0.5],
        branch_edges: 70,
        max_children: 2,
        turn: 0.09,
        persistence: 0.85,
        tip_radius: 0.35,
    };

    /// A connected tree of exactly `count` nodes, at least one.
    pub fn grow(&self, count: usize, seed: u64) -> Tree {
        let mut random = Rng::with_seed(seed);
        let mut nodes = vec![Node::new(None, Point::ZERO, 0.0)];
        // A branch to grow: where from, which way, and the number of nodes in it and below it.
        let mut pending = vec![(0, Point::Z, count - 1)];
        while let Some((mut node, mut direction, budget)) = pending.pop() {
            let drawn = random.usize(self.branch_edges.div_ceil(3)..=self.branch_edges * 5 / 3);
            let edges = if budget < drawn + self.branch_edges { budget } else { drawn };
            let mut bend = unit(&mut random);
            for _ in 0..edges {
                bend = bend * self.persistence + unit(&mut random) * (1.0 - self.persistence.powi(2)).sqrt();
                direction = glam::DQuat::from_scaled_axis(bend * self.turn) * direction;
                let length = self.edge_mm[0] * (self.edge_mm[1] / self.edge_mm[0]).powf(random.f64());
                nodes.push(Node::new(Some(node), nodes[node].position + direction * length, 0.0));
                node = nodes.len() - 1;
            }
            let mut left = budget - edges;
            for remaining in (1..=random.usize(2..=self.max_children)).rev() {
                let fraction = if remaining == 1 { left } else { random.usize(0..=2 * left / remaining) };
                left -= fraction;
                if fraction > 0 {
                    pending.push((node, (direction + unit(&mut random) * 0.9).normalize(), fraction));
                }
            }
        }
        let mut tips = vec![0.0_f64; count];
        for id in (0..count).rev() {
            tips[id] = tips[id].max(1.0);
            nodes[id].radius = self.tip_radius * tips[id].cbrt();
            if let Some(parent) = nodes[id].parent {
                tips[parent] += tips[id];
            }
        }
        Tree::new(nodes, Vec::new())
    }
}

fn unit(random: &mut Rng) -> Point {
    let height = 2.0 * random.f64() - 1.0;
    (glam::DVec2::from_angle(std::f64::consts::TAU * random.f64()) * (1.0 - height * height).sqrt()).extend(height)
}
