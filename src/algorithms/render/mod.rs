//! Pictures: the scan along a centreline and across it, and scenes of the vessels in their anatomy.

mod blend;
mod course;
pub mod scene;
mod slices;
#[cfg(test)]
mod tests;
mod window;

pub use blend::{Blender, GreyFrame};
pub use course::Course;
pub use slices::{GreyImage, Viewing, reformat, section};
pub use window::Window;
