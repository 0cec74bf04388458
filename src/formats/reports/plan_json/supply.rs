//! What a node supplies, and what supplies a lesion.

use serde::Serialize;
use utoipa::ToSchema;

use crate::algorithms::plan::{Feeder, Feeders, Territory};
use crate::formats::decimal::rounded;

/// What lies downstream of a node.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Territory)]
pub struct TerritoryJson {
    /// The node that it starts at.
    node: usize,
    /// The ids of the branches that lie downstream, wholly or in part.
    branches: Vec<usize>,
    /// How many vessel ends it has.
    tips: usize,
    /// Of its centrelines, in millimetres.
    length: f64,
    /// Of its lumen, in cubic millimetres.
    volume: f64,
    /// True if a person edited the map that this is planned on; otherwise absent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    edited: bool,
}

/// The branches that run into a lesion.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Feeders)]
pub struct FeedersJson {
    /// Widest first.
    feeders: Vec<FeederJson>,
    /// The last node that the routes to all feeders share; null if there is no feeder, or they lie on separate trees.
    #[schema(required)]
    common_node: Option<usize>,
    /// True if a person edited the map that this is planned on; otherwise absent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    edited: bool,
}

/// A branch that comes from outside and reaches the lesion. Lengths are millimetres.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Feeder)]
struct FeederJson {
    /// The branch's id.
    branch: usize,
    /// Where it first reaches the lesion.
    node: usize,
    /// The lumen's shortest diameter there.
    diameter: f64,
    /// From its root, along the centreline.
    distance: f64,
    /// The length of vessel downstream of the node that lies in the lesion or its margin.
    length_inside: f64,
    /// The rest of the length downstream, which an embolisation from the node would also close.
    length_outside: f64,
}

impl TerritoryJson {
    pub fn new(&Territory { node, ref branches, tips, length, volume }: &Territory, edited: bool) -> Self {
        Self { node, branches: branches.clone(), tips, length: rounded(length), volume: rounded(volume), edited }
    }
}

impl FeedersJson {
    pub fn new(found: &Feeders, edited: bool) -> Self {
        let feeder = |feeder: &Feeder| FeederJson {
            branch: feeder.branch,
            node: feeder.node,
            diameter: rounded(feeder.diameter),
            distance: rounded(feeder.distance),
            length_inside: rounded(feeder.length_inside),
            length_outside: rounded(feeder.length_outside),
        };
        Self { feeders: found.feeders.iter().map(feeder).collect(), common_node: found.common_node, edited }
    }
}
