//! Finds wide vessels that end abruptly inside the scan.

use super::walk::Walks;
use super::{Aneurysm, Source};
use crate::space::Point;

#[derive(Clone, Debug, PartialEq)]
pub struct Occlusion {
    pub position: Point,
    /// Of the vessel just before its end.
    pub diameter: f64,
}

pub fn find(_walks: &Walks, _source: Source, _aneurysms: &[Aneurysm]) -> Vec<Occlusion> {
    Vec::new()
}
