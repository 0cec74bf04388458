//! What a vessel looks like as it leaves a junction.

use glam::DVec3;

use super::graph::{Graph, Spot};
use crate::statistics::{greatest, median};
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
        let mut spots: Vec<usize> = chain.into_iter().take(120).collect();
        // A chain too short to have a direction is followed through the next junction, as straight as it goes.
        let (start, end) = (spots[0], spots[spots.len() - 1]);
        if graph.degree(end) > 2 && graph.length(&spots) < 4.0 * graph.voxel_mm + graph.spots[start].radius {
            let onward =
                graph.links(end).iter().filter(|next| !spots.contains(next)).map(|&next| graph.chain(end, next));
            let straightest = greatest(onward, |chain| graph.distance(start, chain[(chain.len() - 1).min(5)]));
            spots.extend(straightest.into_iter().flat_map(|chain| chain.into_iter().skip(1).take(60)));
        }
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

    /// How unlike one vessel two arms are; about 1 for a turn of 60° or a change of half in calibre or brightness.
    pub fn mismatch(&self, other: &Self) -> f64 {
        let unlike = |a: f64, b: f64| (a / b).ln().powi(2);
        (self.turn(other) / 60.0).powi(2)
            + 6.0 * (unlike(self.radius, other.radius) + unlike(self.brightness, other.brightness))
    }

    /// The degrees by which blood turns that comes in by this arm and leaves by the other.
    pub fn turn(&self, other: &Self) -> f64 {
        (-self.direction.dot(other.direction)).clamp(-1.0, 1.0).acos().to_degrees()
    }
}

/// Where a chain may be no more than the walls of two vessels that touch, its brightness over theirs.
/// Such a chain is short, and is a waist between the vessels at its ends.
pub fn contact_valley(graph: &Graph, chain: &[usize]) -> Option<f64> {
    let last = chain.len() - 1;
    let walls = graph.spots[chain[0]].radius + graph.spots[chain[last]].radius;
    if graph.length(chain) > 1.3 * walls + 2.5 * graph.voxel_mm {
        return None;
    }
    let bank = |end: usize, inner: usize| {
        let arms =
            graph.links(end).iter().filter(|&&next| next != inner).map(|&next| Arm::of(graph, graph.chain(end, next)));
        greatest(arms, |arm| arm.brightness)
    };
    let banks = [bank(chain[0], chain[1])?, bank(chain[last], chain[last - 1])?];
    let lowest = |value: fn(&Spot) -> f64| chain.iter().map(|&spot| value(&graph.spots[spot])).fold(f64::MAX, f64::min);
    let valley = lowest(|spot| spot.brightness) / banks[0].brightness.min(banks[1].brightness);
    let waist = lowest(|spot| spot.depth) / banks[0].radius.min(banks[1].radius);
    (valley < 0.9 || waist < 0.7).then_some(valley)
}
