//! How far a catheter gets along a route.

use super::Route;

/// In millimetres. A limit that is not given is not checked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Device {
    /// The outer diameter.
    pub diameter: Option<f64>,
    pub working_length: Option<f64>,
    /// The tightest bend that it can follow.
    pub bend_radius: Option<f64>,
}

/// A device tried on a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Passage {
    pub device: Device,
    /// `None` if the device reaches the target.
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    /// The first node that is too narrow or too tight, or the last that the device's length reaches.
    pub node: usize,
    /// That node's distance along the route.
    pub distance: f64,
    pub reason: StopReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    Narrow,
    Short,
    Tight,
}

impl Device {
    pub fn french_to_mm(french: f64) -> f64 {
        french / 3.0
    }

    pub fn check(self, route: &Route) -> Passage {
        let stop_at = |at: usize| {
            let next = route.distances.get(at + 1);
            let reason = if self.diameter.is_some_and(|diameter| diameter > route.diameters[at]) {
                StopReason::Narrow
            } else if self.bend_radius.is_some_and(|radius| radius * route.curvatures[at] > 1.0) {
                StopReason::Tight
            } else if self.working_length.zip(next).is_some_and(|(length, &next)| length < next) {
                StopReason::Short
            } else {
                return None;
            };
            Some(Stop { node: route.nodes[at], distance: route.distances[at], reason })
        };
        Passage { device: self, stop: (0..route.nodes.len()).find_map(stop_at) }
    }
}
