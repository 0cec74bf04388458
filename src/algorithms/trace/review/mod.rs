//! The tracer's uncertain decisions, as places that a person should check.

mod params;
mod places;
mod plausibility;
#[cfg(test)]
mod tests;

pub use params::ReviewParams;
pub use plausibility::find as alerts;

use super::Decisions;
use super::graph::Graph;
use super::section::SectionSampler;
use crate::algorithms::tree::Edit;
use crate::space::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceKind {
    /// A vessel-like component that is not in the tree.
    LeftOut,
    /// A stretch that was bridged, or where a vessel could not be followed.
    Gap,
    /// An ambiguous connection that was kept.
    Join,
    /// An ambiguous connection that was cut.
    Cut,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub kind: PlaceKind,
    pub position: Point,
    /// A sentence for the reader.
    pub reason: String,
    /// The centreline of a component that was left out, or of a bridged gap.
    pub points: Vec<Point>,
    /// The volume of vessel, in mm³, that is missing or wrongly fed if the tracer erred here, times how likely that is.
    pub importance: f64,
    /// The edits that decide it the other way, if any can.
    pub fix: Vec<Edit>,
}

/// What the tracer is unsure of.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Review {
    /// Most important first.
    pub places: Vec<Place>,
    /// The longer pieces that touch the tree and were left out, whether or not they are among the places.
    touching: Vec<Place>,
    /// Warnings that the whole result may be wrong. They are printed on the map, and go into the DICOM report.
    pub alerts: Vec<String>,
}

impl Review {
    /// The places at which the tracer decided something that a person might decide otherwise.
    pub(super) fn of(sampler: &SectionSampler, graph: &Graph, decisions: &Decisions, params: &ReviewParams) -> Self {
        let mut touching = Vec::new();
        let mut places = decisions.ambiguities.clone();
        for component in &decisions.left_out {
            if let Some((place, touches)) = places::left_out(graph, component, params) {
                touching.extend((touches && component.length >= params.warned_component_mm).then(|| place.clone()));
                places.push(place);
            }
        }
        places.extend(decisions.bridges.iter().filter_map(|bridge| places::bridged(graph, bridge, params)));
        places.extend(places::contact(graph, &decisions.contacts, params));
        places.extend(places::separate_trees(graph, &decisions.roots, params));
        places.extend(places::blocked_ends(sampler, graph, params));
        places.extend(places::wide_ends(sampler, graph, &decisions.roots, params));
        let mut review = Self { touching, ..Self::default() };
        review.add(places, params);
        review
    }

    /// Keeps the list short, and in order.
    pub(super) fn add(&mut self, places: Vec<Place>, params: &ReviewParams) {
        self.places.extend(places.into_iter().filter(|place| place.importance >= params.min_importance));
        self.places.sort_by(|a, b| b.importance.total_cmp(&a.importance));
        self.places.truncate(params.max_places);
    }

    pub fn retain(&mut self, keep: impl Fn(&Place) -> bool) {
        self.places.retain(&keep);
        self.touching.retain(&keep);
    }

    /// About the pieces that touch the tree and were left out.
    pub fn warning(&self, params: &ReviewParams) -> Option<String> {
        let touching = &self.touching;
        let Point { x, y, z } = crate::util::statistics::greatest(touching, |place| place.importance)?.position;
        let (at, length) = (format!("{x:.1},{y:.1},{z:.1}"), params.warned_component_mm);
        let what = match touching.len() {
            1 => format!("a piece of {length} mm or more that touches the tree at {at} was left out"),
            count => {
                format!(
                    "{count} pieces of {length} mm or more that touch the tree were left out, above all one at {at}"
                )
            }
        };
        Some(format!("{what}; see review.json, and if it is an artery, add it with an edit or a seed point"))
    }
}
