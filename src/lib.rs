//! angiomap turns a 3D angiogram into a vessel tree, a flat map with true lengths and bends, and a surface mesh.

mod algorithms;
mod formats;
mod interfaces;
mod pipeline;
mod service;
mod space;
mod util;

pub use interfaces::cli::run;
