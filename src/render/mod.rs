//! Pictures of the grey volume along a centreline and across it.

mod course;
mod slices;
#[cfg(test)]
mod tests;
mod window;

pub use course::Course;
pub use slices::{GreyImage, Viewing, reformat, section};
pub use window::Window;
