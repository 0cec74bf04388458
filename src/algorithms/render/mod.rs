//! Renders images on the CPU: slices, curved planar reformats, cross-sections, fusions and roadmaps.
//!
//! - [`scene`] implements Ruijters and others, "Silhouette fusion of vascular and anatomical data" (2006).
//! - `blend` implements the overlay of Ruijters and others, "3D Multimodality Roadmapping in Neuroangiography".

mod blend;
mod course;
mod orthogonal;
pub mod scene;
mod slices;
#[cfg(test)]
mod tests;
mod window;

pub use blend::{Blender, GreyFrame};
pub use course::Course;
pub use orthogonal::{Plane, Slice, SliceGrid};
pub use slices::{DisplayParams, GreyImage, reformat, section};
pub use window::Window;
