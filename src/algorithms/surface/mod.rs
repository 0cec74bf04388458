//! Closed triangle surfaces of the vessels: marching cubes, MPU implicits, tubes and decimation.
//!
//! `mpu` implements Schumann and others, "Model-free surface visualization of vascular trees" (2007).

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
mod triangle_bvh;
mod tubes;

pub use deviation::{Deviation, deviation};
pub use edge::Edge;
pub use marching_cubes::marching_cubes;
pub use mpu::mpu;
pub use normals::smooth_normals;
pub use places::{Place, Places, places};
pub use reduce::{Limit, reduce};
pub use tubes::tubes;
