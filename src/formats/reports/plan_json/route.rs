//! A route, and a device's passage along it.

use serde::Serialize;
use utoipa::ToSchema;

use crate::algorithms::plan::{Choice, Junction, Passage, Route, Stop, StopReason};
use crate::formats::decimal::rounded;

/// The way between two nodes. Lengths are millimetres, and angles degrees.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Route)]
pub struct RouteJson {
    /// The ids of `tree.json`, from the start to the target.
    nodes: Vec<usize>,
    /// Along the centreline.
    length: f64,
    /// The lumen's shortest diameter anywhere on the route.
    min_diameter: f64,
    /// Where the route is narrowest.
    min_diameter_node: usize,
    /// The radius of the centreline's tightest bend; null if the route is straight.
    #[schema(required)]
    min_bend_radius: Option<f64>,
    /// Where the tightest bend is.
    #[schema(required)]
    min_bend_radius_node: Option<usize>,
    /// The sum of all changes of direction.
    total_turning: f64,
    /// The length over the distance between the ends, so 1 when straight.
    tortuosity: f64,
    /// The junctions that are passed, in order.
    junctions: Vec<RouteJunction>,
    profile: RouteProfile,
    /// Null unless a device was described.
    #[schema(required)]
    device: Option<DeviceCheck>,
    /// True if a person edited the map that this is planned on; otherwise absent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    edited: bool,
}

/// A place with more than one way on.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct RouteJunction {
    /// The junction's node.
    node: usize,
    /// From the start of the route.
    distance: f64,
    /// Into the branch that is taken; 0 is straight on.
    turn: f64,
    /// The branch that is taken.
    branch: usize,
    /// Every way on, the one that is taken included.
    choices: Vec<RouteChoice>,
}

/// One way on from a junction.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct RouteChoice {
    /// The branch's id.
    branch: usize,
    /// The change of direction into it.
    turn: f64,
    /// Its shortest diameter just outside the junction.
    diameter: f64,
    /// Whether the route goes this way.
    taken: bool,
}

/// One entry for each of the route's nodes.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct RouteProfile {
    /// From the start of the route.
    distance: Vec<f64>,
    /// The lumen's shortest diameter.
    diameter: Vec<f64>,
    /// One over the bend's radius, in 1/mm.
    curvature: Vec<f64>,
}

/// The device as it was described, and how far it gets. A limit that is null was not checked.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct DeviceCheck {
    /// The outer diameter in millimetres, also when it was given in French.
    #[schema(required)]
    diameter: Option<f64>,
    /// The length that can go in beyond the route's start.
    #[schema(required)]
    working_length: Option<f64>,
    /// The tightest bend that it can follow.
    #[schema(required)]
    bend_radius: Option<f64>,
    /// Whether it gets to the target.
    reaches: bool,
    /// Null if it gets to the target.
    #[schema(required)]
    stop: Option<DeviceStop>,
}

/// Where a device stops.
#[derive(Clone, Debug, Serialize, ToSchema)]
struct DeviceStop {
    /// The first node that is too narrow or too tight, or the last that the working length reaches.
    node: usize,
    /// That node's distance from the start of the route.
    distance: f64,
    reason: DeviceStopReason,
}

/// The vessel is too narrow, the device too short, or the bend too tight.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
enum DeviceStopReason {
    #[serde(rename = "too_narrow")]
    Narrow,
    #[serde(rename = "too_short")]
    Short,
    #[serde(rename = "too_tight")]
    Tight,
}

impl RouteJson {
    pub fn new(route: &Route, passage: Option<&Passage>, edited: bool) -> Self {
        let all = |values: &[f64]| values.iter().copied().map(rounded).collect();
        Self {
            nodes: route.nodes.clone(),
            length: rounded(route.length),
            min_diameter: rounded(route.min_diameter),
            min_diameter_node: route.min_diameter_node,
            min_bend_radius: route.min_bend_radius.map(rounded),
            min_bend_radius_node: route.min_bend_radius_node,
            total_turning: rounded(route.total_turning),
            tortuosity: rounded(route.tortuosity),
            junctions: route.junctions.iter().map(Into::into).collect(),
            profile: RouteProfile {
                distance: all(&route.distances),
                diameter: all(&route.diameters),
                curvature: all(&route.curvatures),
            },
            device: passage.map(Into::into),
            edited,
        }
    }
}

impl From<&Junction> for RouteJunction {
    fn from(&Junction { node, distance, turn, branch, ref choices }: &Junction) -> Self {
        let choices = choices.iter().map(Into::into).collect();
        Self { node, distance: rounded(distance), turn: rounded(turn), branch, choices }
    }
}

impl From<&Choice> for RouteChoice {
    fn from(&Choice { branch, turn, diameter, taken }: &Choice) -> Self {
        Self { branch, turn: rounded(turn), diameter: rounded(diameter), taken }
    }
}

impl From<&Passage> for DeviceCheck {
    fn from(Passage { device, stop }: &Passage) -> Self {
        Self {
            diameter: device.diameter.map(rounded),
            working_length: device.working_length.map(rounded),
            bend_radius: device.bend_radius.map(rounded),
            reaches: stop.is_none(),
            stop: stop.map(Into::into),
        }
    }
}

impl From<Stop> for DeviceStop {
    fn from(Stop { node, distance, reason }: Stop) -> Self {
        let reason = match reason {
            StopReason::Narrow => DeviceStopReason::Narrow,
            StopReason::Short => DeviceStopReason::Short,
            StopReason::Tight => DeviceStopReason::Tight,
        };
        Self { node, distance: rounded(distance), reason }
    }
}
