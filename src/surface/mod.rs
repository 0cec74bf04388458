//! Closed triangle surfaces of the vessels.

mod cases;
#[cfg(test)]
mod checks;
mod edge;
mod marching_cubes;
mod normals;
mod tubes;

pub use edge::Edge;
pub use marching_cubes::marching_cubes;
pub use tubes::tubes;
