//! A vessel in 3D from intravascular ultrasound (Subramanian and others, "Accurate 3D reconstruction of complex blood
//! vessel geometries from intravascular ultrasound images: in vitro study").

mod catheter;
mod lumen;
mod overlay;
mod polar;
mod pullback;

pub use catheter::find_catheter;
pub use lumen::{Found, find_lumen};
pub use overlay::erase_overlay;
pub use pullback::{Catheter, Contour, Plane, Pullback};
