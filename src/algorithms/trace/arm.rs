//! An arm is a vessel where it leaves a junction or tip: its direction, radius and brightness there.

use glam::DVec3;

use super::graph::Graph;
use crate::algorithms::tree::polyline::along;
use crate::space::Point;
use crate::util::statistics::{greatest, median};

/// Measured outside the junction's own lumen, which would inflate the radius.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    /// Where it is clear of the junction.
    pub position: Point,
    /// Away from the junction.
    pub direction: DVec3,
    pub radius: f64,
    pub depth: f64,
    pub brightness: f64,
}

impl Arm {
    /// The arm at the start of a chain.
    pub fn of(graph: &Graph, chain: impl IntoIterator<Item = usize>) -> Self {
        let (params, voxel) = (&graph.arms, graph.voxel_mm);
        let mut nodes: Vec<usize> = chain.into_iter().take(params.max_nodes).collect();
        // A chain too short to have a direction is followed through the next junction, as straight as it goes.
        let (start, end) = (nodes[0], nodes[nodes.len() - 1]);
        if graph.degree(end) > 2 && graph.length(&nodes) < params.min_length.sum_mm(graph.nodes[start].radius, voxel) {
            let onward =
                graph.links(end).iter().filter(|next| !nodes.contains(next)).map(|&next| graph.chain(end, next));
            let straightest =
                greatest(onward, |chain| graph.distance(start, chain[(chain.len() - 1).min(params.lookahead_nodes)]));
            nodes
                .extend(straightest.into_iter().flat_map(|chain| chain.into_iter().skip(1).take(params.max_nodes / 2)));
        }
        let (positions, arc) = (graph.positions(&nodes), graph.arc(&nodes));
        let junction = graph.nodes[nodes[0]].radius;
        let near = junction.min(arc[arc.len() - 1] / params.junction_parts);
        let reach = params.chord.max_mm(junction, voxel);
        let clear =
            (1..nodes.len()).filter(|&at| arc[at] >= near && arc[at - 1] <= near + params.measured_chords * reach);
        let clear: Vec<_> = clear.map(|at| graph.nodes[nodes[at]]).collect();
        Self {
            position: along(&positions, &arc, (near + 0.5 * reach).min(0.5 * arc[arc.len() - 1])),
            direction: (along(&positions, &arc, near + reach) - along(&positions, &arc, 0.5 * near))
                .normalize_or_zero(),
            radius: median(clear.iter().map(|node| node.radius)).unwrap_or(junction),
            depth: median(clear.iter().map(|node| node.depth)).unwrap_or(junction),
            brightness: median(clear.iter().map(|node| node.brightness)).unwrap_or(1.0),
        }
    }

    pub fn strength(&self) -> f64 {
        self.radius * self.brightness
    }
}
