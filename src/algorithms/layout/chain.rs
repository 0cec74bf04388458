//! A decimated copy of a tree for the layout, and the interpolation back to all its nodes.

use glam::DVec2;

use super::quality::ARM_MM;
use crate::algorithms::tree::polyline::arc_lengths;
use crate::algorithms::tree::{Node, Tree};

/// The largest ratio of arc length to chord length that one link may replace.
const MAX_SLACK: f64 = 1.04;
/// The largest factor by which a link's curvature may be scaled to reach its true arc length.
const MAX_DEEPENING: f64 = 2.5;
/// The curvature, in 1/mm, for a branch of one link, which has no joint to estimate it from. It is scaled to fit.
pub const SINGLE_LINK_CURVATURE: f64 = 0.1;

/// A connected tree decimated to about one node per `ARM_MM`. Junctions and tips stay.
pub struct Chain {
    pub tree: Tree,
    /// Each node's id in the full tree.
    pub source: Vec<usize>,
}

impl Chain {
    /// `full` is in depth-first order, and so is the chain.
    pub fn new(full: &Tree) -> Self {
        Self::keeping(full, |_| false)
    }

    /// A chain in which some more nodes stay.
    pub fn keeping(full: &Tree, stays: impl Fn(usize) -> bool) -> Self {
        let mut kept = vec![false; full.nodes().len()];
        kept[0] = true;
        for branch in full.branches() {
            let points = full.positions(&branch.nodes);
            let (arc, last) = (arc_lengths(&points), points.len() - 1);
            let mut from = 0;
            while from < last {
                let left = arc[last] - arc[from];
                let target = arc[from] + left / (left / ARM_MM).round().max(1.0);
                let mut to = from + 1;
                while to < last
                    && !stays(branch.nodes[to])
                    && arc[to].midpoint(arc[to + 1]) < target
                    && arc[to + 1] - arc[from] <= MAX_SLACK * points[from].distance(points[to + 1])
                {
                    to += 1;
                }
                kept[branch.nodes[to]] = true;
                from = to;
            }
        }
        let (mut nodes, mut source) = (Vec::new(), Vec::new());
        let mut nearest_kept = vec![0; kept.len()];
        for (id, node) in full.nodes().iter().enumerate() {
            let parent = node.parent.map(|parent| nearest_kept[parent]);
            nearest_kept[id] = parent.unwrap_or(0);
            if kept[id] {
                nearest_kept[id] = nodes.len();
                nodes.push(Node { parent, ..*node });
                source.push(id);
            }
        }
        Self { tree: Tree::new(nodes, Vec::new()), source }
    }

    /// The nodes of the full tree whose incoming edges `link` replaces.
    pub fn span(&self, link: usize) -> std::ops::RangeInclusive<usize> {
        self.source[link - 1] + 1..=self.source[link]
    }

    /// The link that replaces the incoming edge of a node of the full tree.
    pub fn link_of(&self, node: usize) -> usize {
        self.source.partition_point(|&kept| kept < node)
    }

    /// Headings for all edges of the full tree: each link becomes a smooth curve of the true length with the same
    /// ends. Links marked `straight` become straight instead, and so a little longer.
    pub fn restore(&self, full: &Tree, headings: &[f64], straight: &[bool]) -> Vec<f64> {
        let mut restored = vec![0.0; full.nodes().len()];
        for branch in self.tree.branches() {
            let links = &branch.nodes[1..];
            let curvature = |joint: usize| {
                let (before, after) = (links[joint - 1], links[joint]);
                2.0 * (headings[after] - headings[before])
                    / (self.tree.edge_length(before) + self.tree.edge_length(after))
            };
            for (index, &link) in links.iter().enumerate() {
                let ends = [index, index + 1].map(|joint| match links.len() {
                    1 => SINGLE_LINK_CURVATURE,
                    count => curvature(joint.clamp(1, count - 1)),
                });
                let lengths: Vec<_> = self.span(link).map(|node| full.edge_length(node)).collect();
                let bulge = if straight[link] {
                    vec![0.0; lengths.len()]
                } else {
                    curve(&lengths, self.tree.edge_length(link), ends)
                };
                for (node, offset) in self.span(link).zip(bulge) {
                    restored[node] = headings[link] + offset;
                }
            }
        }
        restored
    }
}

/// The angles to their chord of edges that span it, with a curvature that runs between the two in `ends`.
pub fn curve(lengths: &[f64], chord: f64, [start, end]: [f64; 2]) -> Vec<f64> {
    let total: f64 = lengths.iter().sum();
    let mut walked = 0.0;
    let turned = lengths.iter().map(|length| {
        let middle = walked + length / 2.0;
        walked += length;
        middle * (start + (end - start) * middle / (2.0 * total))
    });
    let mut angles: Vec<_> = turned.collect();
    let reach = |angles: &[f64]| -> DVec2 {
        angles.iter().zip(lengths).map(|(&angle, &length)| DVec2::from_angle(angle) * length).sum()
    };
    // Slack grows with the square of the curve's depth.
    let slack = total - reach(&angles).length();
    let deepening = if slack > 1e-12 { ((total - chord).max(0.0) / slack).sqrt().min(MAX_DEEPENING) } else { 0.0 };
    angles.iter_mut().for_each(|angle| *angle *= deepening);
    let tilt = reach(&angles).to_angle();
    angles.iter_mut().for_each(|angle| *angle -= tilt);
    angles
}
