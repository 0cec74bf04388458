//! The flat map of a tree.

use glam::DVec2;

use super::View;

/// Where each node of a tree lies on the map.
#[derive(Clone, Debug, PartialEq)]
pub struct FlatMap {
    /// Millimetres, x to the right and y up, rounded to four decimals.
    pub positions: Vec<DVec2>,
    /// The view of the patient that the map follows.
    pub view: View,
    /// For each node, by how many degrees the map changed the bend there, or the worst of its junction angles.
    pub angle_change: Vec<f64>,
    pub quality: Quality,
}

/// How well a map keeps its tree's shape. A fraction is absent where the tree has nothing to measure it on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Quality {
    /// The worst difference between an edge's length on the map and in the patient.
    pub length_error_mm: f64,
    /// Pairs of edges that meet and share no node.
    pub crossings: usize,
    /// Fraction of the length whose lumen covers a vessel that is clear of it in the patient.
    pub overlap: f64,
    /// Fraction of junction angles kept within ten degrees.
    pub junctions: Option<f64>,
    /// Mean error of the turning angle over the mean turning angle; straight lines score 1.
    pub bend_error: Option<f64>,
    /// Fraction of the map's variance that one flat view of the patient explains.
    pub orientation: f64,
}
