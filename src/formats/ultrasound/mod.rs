//! Reads intravascular ultrasound (IVUS): pullbacks and catheter paths.

pub mod catheter_path;
pub mod pullback;
