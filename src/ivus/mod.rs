//! A vessel in 3D from intravascular ultrasound (Subramanian and others, "Accurate 3D reconstruction of complex blood
//! vessel geometries from intravascular ultrasound images: in vitro study").

mod pullback;

pub use pullback::{Catheter, Contour, Plane, Pullback};
