//! A vessel in 3D from intravascular ultrasound (Subramanian and others, "Accurate 3D reconstruction of complex blood
//! vessel geometries from intravascular ultrasound images: in vitro study").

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
mod views;
mod wall;

pub use catheter::find_catheter;
pub use longitudinal::longitudinal_cut;
pub use lumen::find_lumen;
pub use lumen_mesh::{crossing_frames, lumen_mesh};
pub use measures::{Measures, centreline};
pub use overlay::erase_overlay;
pub use path::{KeyPoint, KeyPoints, PathError, place};
pub use pullback::{Catheter, Contour, Plane, Pullback};
pub use views::{Agreement, Tip, Views};
pub use wall::{EchoVolume, Filter};
