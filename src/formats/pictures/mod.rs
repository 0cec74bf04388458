//! Maps, plans and charts as SVG, and pictures as PNG.

pub mod checkerboard;
pub mod png;
pub mod svg;
