//! Surface meshes.

pub mod glb;
pub mod ply;
pub mod stl;
pub mod surface_json;
