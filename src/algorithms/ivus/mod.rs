//! 3D reconstruction of a vessel from intravascular ultrasound (IVUS). Implements Subramanian and others, "Accurate 3D
//! Reconstruction of Complex Blood Vessel Geometries from Intravascular Ultrasound Images: In Vitro Study".
//!
//! The paper's steps are `biplane` (the catheter tip from two X-ray views), `spline` and `path` (the pose of each
//! frame), and `wall` (the echo volume and its iso-surface). `lumen` and `measures` add segmentation and measurements.

mod biplane;
mod catheter;
mod longitudinal;
mod lumen;
mod lumen_mesh;
mod measures;
mod overlay;
mod path;
mod polar;
mod pullback;
mod spline;
mod wall;

pub use biplane::{Agreement, Tip, Views};
pub use catheter::find_catheter;
pub use longitudinal::longitudinal_cut;
pub use lumen::find_lumen;
pub use lumen_mesh::{crossing_frames, lumen_mesh};
pub use measures::{Measures, centreline};
pub use overlay::erase_overlay;
pub use path::{KeyPoint, KeyPoints, PathError, place};
pub use pullback::{Catheter, Contour, Plane, Pullback};
pub use wall::{EchoVolume, Filter};
