//! Points, grids, volumes, masks and meshes. Positions are DICOM patient coordinates (LPS) in millimetres.

mod c_arm;
mod geometry;
mod grid;
mod mask;
mod mesh;
pub mod neighbourhood;
mod projection;
mod stack;
mod volume;

pub use c_arm::{Calibration, Deviation, Pose};
pub use geometry::{Bounds, fibonacci_directions, symmetric_eigenvalues};
pub use grid::{Grid, GridError, GridPoint, Voxel};
pub use mask::Mask;
pub use mesh::Mesh;
pub use projection::{CArmAxes, Projection};
pub use stack::Stack;
pub(crate) use volume::with_voxels;
pub use volume::{Volume, Voxels};

/// A position in the patient.
pub type Point = glam::DVec3;
