//! Gives each place on a vessel a value, and each value a colour.

use super::Colouring;
use super::colours::{CALIBRE, DISTINCT, PLAIN, Rgb, WARNING};
use super::territories::{self, Territory};
use crate::algorithms::layout::{ARM_MM, FlatMap, KEPT_DEGREES};
use crate::algorithms::plan::measure;
use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::arc_lengths;

/// Enough steps for a ramp to look continuous, and few enough that neighbouring nodes share a path.
const LEVELS: usize = 96;
/// Round radii, per decade, for the ends of the scale and its ticks.
const ROUND_RADII: [f64; 7] = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0];

pub enum ColourMap {
    Scale { scale: Scale, of_nodes: Vec<f64> },
    Territories { territories: Vec<Territory>, of_branches: Vec<Option<usize>> },
}

/// A ramp of colours from the first tick to the last.
pub struct Scale {
    pub title: &'static str,
    pub ticks: Vec<f64>,
    logarithmic: bool,
    ramp: &'static [Rgb],
    /// Values up to this one are left plain.
    plain_up_to: f64,
}

impl ColourMap {
    pub fn new(tree: &Tree, map: &FlatMap, colouring: Colouring) -> Self {
        let warning = |title, ticks: &[f64], plain_up_to| Scale {
            title,
            ticks: ticks.to_vec(),
            logarithmic: false,
            ramp: WARNING,
            plain_up_to,
        };
        match colouring {
            Colouring::Radius => {
                let of_nodes: Vec<f64> = tree.nodes().iter().map(|node| node.radius).collect();
                let ticks = radius_ticks(&of_nodes);
                let scale = Scale { title: "Radius (mm)", ticks, logarithmic: true, ramp: CALIBRE, plain_up_to: 0.0 };
                Self::Scale { scale, of_nodes }
            }
            Colouring::Curvature => Self::Scale {
                scale: warning("Curvature in the patient (1/mm)", &[0.0, 0.1, 0.2, 0.3, 0.4, 0.5], -1.0),
                of_nodes: measure(tree).bends.iter().map(|bend| bend.curvature).collect(),
            },
            Colouring::Distortion => Self::Scale {
                scale: warning("Angle changed by the map (°)", &[0.0, 10.0, 20.0, 30.0, 40.0, 50.0], KEPT_DEGREES),
                of_nodes: spread_from_junctions(tree, &map.angle_change),
            },
            Colouring::Territory => {
                let territories = territories::divide(tree, DISTINCT.len());
                Self::Territories { of_branches: territories::of_branches(tree, &territories), territories }
            }
        }
    }

    /// The value at a node. Values may be interpolated along a branch.
    pub fn value(&self, branch: Option<usize>, node: usize) -> f64 {
        match self {
            Self::Scale { of_nodes, .. } => of_nodes[node],
            Self::Territories { of_branches, .. } => {
                branch.and_then(|branch| of_branches[branch]).map_or(0.0, |place| place as f64 + 1.0)
            }
        }
    }

    /// Whether the value steps at each junction by nature, as the radius does.
    pub fn steps_at_junctions(&self) -> bool {
        matches!(self, Self::Scale { scale, .. } if scale.ramp == CALIBRE)
    }

    /// Level 0 is plain, and the others rise with the value.
    pub fn level(&self, value: f64) -> usize {
        match self {
            Self::Scale { scale, .. } => scale.level(value),
            Self::Territories { .. } => value.round() as usize,
        }
    }

    pub fn colour(&self, level: usize) -> Rgb {
        match self {
            _ if level == 0 => PLAIN,
            Self::Scale { scale, .. } => Rgb::along(scale.ramp, (level - 1) as f64 / (LEVELS - 1) as f64),
            Self::Territories { .. } => DISTINCT[level - 1],
        }
    }
}

impl Scale {
    /// How far along the ramp a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        let (low, high) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        let value = value.clamp(low, high);
        if self.logarithmic { (value / low).ln() / (high / low).ln() } else { (value - low) / (high - low) }
    }

    /// Whether values may lie beyond the last tick. A logarithmic scale is fitted to its values.
    pub fn is_open_ended(&self) -> bool {
        !self.logarithmic
    }

    /// The level of each equal part of the ramp.
    pub fn levels(&self) -> impl Iterator<Item = usize> + '_ {
        let plain = self.fraction(self.plain_up_to) * LEVELS as f64;
        (1..=LEVELS).map(move |level| if level as f64 - 0.5 < plain { 0 } else { level })
    }

    fn level(&self, value: f64) -> usize {
        if value <= self.plain_up_to { 0 } else { LEVELS.min(1 + (self.fraction(value) * LEVELS as f64) as usize) }
    }
}

/// Round radii that cover all but the thinnest few nodes, and span at least a factor of two.
fn radius_ticks(radii: &[f64]) -> Vec<f64> {
    let mut known: Vec<f64> = radii.iter().copied().filter(|&radius| radius > 0.0).collect();
    if known.is_empty() {
        known.push(1.0);
    }
    let widest = known.iter().copied().fold(0.0, f64::max).clamp(0.02, 1e5);
    let few = known.len() / 50;
    let thinnest = known.select_nth_unstable_by(few, f64::total_cmp).1.clamp(widest / 100.0, widest / 2.0);
    let round: Vec<f64> =
        (0..10).flat_map(|decade| ROUND_RADII.map(|radius| radius * 10_f64.powi(decade) / 1e4)).collect();
    let first = round.partition_point(|&radius| radius <= thinnest) - 1;
    let last = round.partition_point(|&radius| radius < widest);
    let is_major = |index: usize| [1.0, 2.0, 5.0].contains(&ROUND_RADII[index % ROUND_RADII.len()]);
    let shown = |&index: &usize| last - first < 8 || index == first || index == last || is_major(index);
    (first..=last).filter(shown).map(|index| round[index]).collect()
}

/// A junction's angles are taken between chords, so its change is shown along them and not at one node.
fn spread_from_junctions(tree: &Tree, change: &[f64]) -> Vec<f64> {
    let mut shown = change.to_vec();
    for branch in tree.branches() {
        let arc = arc_lengths(&tree.positions(&branch.nodes));
        let ends = [0, arc.len() - 1].map(|end| (branch.nodes[end], arc[end]));
        for (&node, at) in branch.nodes.iter().zip(&arc) {
            let near = ends.iter().filter(|(_, end)| (at - end).abs() <= ARM_MM);
            shown[node] = near.fold(shown[node], |worst, &(junction, _)| worst.max(change[junction]));
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_radius_scale_has_round_ends_around_the_radii() {
        assert_eq!(radius_ticks(&[0.4, 1.0, 2.3]), [0.4, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0]);
        assert_eq!(radius_ticks(&[0.3, 14.0]), [0.3, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0]);
        assert_eq!(radius_ticks(&[2.0]), [1.0, 1.5, 2.0]);
        assert_eq!(radius_ticks(&[0.0]), [0.5, 0.7, 1.0]);
    }
}
