//! The places that a person should check.

use crate::space::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceKind {
    /// A vessel-like piece that is not in the tree.
    LeftOut,
    /// A stretch that was bridged, or where a vessel could not be followed.
    Gap,
    /// A connection that was kept in a close call.
    Join,
    /// A connection that was cut in a close call.
    Cut,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub kind: PlaceKind,
    pub position: Point,
    /// A sentence for the reader.
    pub reason: String,
    /// The centreline of a piece that was left out, or of a bridged gap.
    pub points: Vec<Point>,
    /// The volume of vessel, in mm³, that is missing or wrongly fed if the tracer erred here, times how likely that is.
    pub importance: f64,
}

/// What the tracer is unsure of.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Review {
    /// Most important first.
    pub places: Vec<Place>,
    /// Sentences on single places, such as a vessel that touches the tree and was left out.
    pub warnings: Vec<String>,
    /// Sentences that doubt the whole result. The map shows them too.
    pub doubts: Vec<String>,
}
