//! Intravascular ultrasound: pullbacks and catheter paths in, lumen contours out.

pub mod catheter_path;
pub mod echoes;
pub mod lumen_csv;
pub mod lumen_json;
pub mod picture;
pub mod pullback;
