//! angiomap turns a 3D angiogram into a vessel tree, a flat map with true lengths and bends, and a surface mesh.

mod cli;
mod formats;
mod layout;
mod phantom;
mod pipeline;
mod progress;
mod space;
mod surface;
mod tree;

pub use cli::run;
