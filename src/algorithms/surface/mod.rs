//! Closed triangle surfaces of the vessels.

mod box_tree;
mod cases;
#[cfg(test)]
pub mod checks;
mod deviation;
mod edge;
mod marching_cubes;
mod mpu;
mod normals;
mod places;
mod reduce;
mod triangle;
mod tubes;

pub use deviation::{Deviation, deviation};
pub use edge::Edge;
pub use marching_cubes::marching_cubes;
pub use mpu::mpu;
pub use normals::smooth_normals;
pub use places::{Place, Places, places};
pub use reduce::{Limit, reduce};
pub use tubes::tubes;
