//! Writes maps, plans and charts as SVG and PNG, and decodes frames that come as picture files.

pub mod checkerboard;
pub mod echo_intensity;
pub mod png;
pub mod slice;
pub mod svg;
pub mod ultrasound_frame;
