//! What a vessel looks like as it leaves a junction.

use glam::DVec3;

use super::graph::Graph;
use crate::statistics::median;
use crate::tree::polyline::along;

/// Measured beyond the junction's own lumen, where the branch is itself.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    /// Away from the junction.
    pub direction: DVec3,
    pub radius: f64,
    pub brightness: f64,
}

impl Arm {
    /// The arm at the start of a chain.
    pub fn of(graph: &Graph, chain: impl IntoIterator<Item = usize>) -> Self {
        let spots: Vec<usize> = chain.into_iter().take(120).collect();
        let (positions, arc) = (graph.positions(&spots), graph.arc(&spots));
        let junction = graph.spots[spots[0]].radius;
        let near = junction.min(arc[arc.len() - 1] / 3.0);
        let reach = (2.0 * junction).max(5.0 * graph.voxel_mm);
        let clear = (1..spots.len()).filter(|&at| arc[at] >= near && arc[at - 1] <= near + 2.0 * reach);
        let clear: Vec<_> = clear.map(|at| graph.spots[spots[at]]).collect();
        Self {
            direction: (along(&positions, &arc, near + reach) - along(&positions, &arc, 0.5 * near))
                .normalize_or_zero(),
            radius: median(clear.iter().map(|spot| spot.radius)).unwrap_or(junction),
            brightness: median(clear.iter().map(|spot| spot.brightness)).unwrap_or(1.0),
        }
    }

    /// The degrees by which blood turns that comes in by this arm and leaves by the other.
    pub fn turn(&self, other: &Self) -> f64 {
        (-self.direction.dot(other.direction)).clamp(-1.0, 1.0).acos().to_degrees()
    }
}
