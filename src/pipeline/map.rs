//! The map job: an angiogram, a mask or a centreline tree in; a tree, a flat map and a mesh out.

use serde::{Deserialize, Serialize};

/// What a caller may decide about a map. Whatever is left out is found from the input.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct MapOptions {
    /// The tree starts at the centreline point nearest to this position (LPS, mm).
    pub root: Option<[f64; 3]>,
}
