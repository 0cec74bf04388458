//! The frames of a pullback, and where their pixels lie.

use glam::{DVec2, DVec3};

use crate::space::Point;

/// A closed outline as columns and rows, clockwise on the screen. Pixel centres are at whole numbers.
pub type Contour = Vec<DVec2>;

#[derive(Clone, Debug, PartialEq)]
pub struct Pullback {
    /// Columns and rows; neither is zero.
    pub size: [usize; 2],
    /// A pixel's width and height.
    pub pixel_mm: DVec2,
    /// At least one. Echoes are bright.
    pub frames: Vec<Vec<u8>>,
}

/// The catheter's geometry, which is the same in every frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Catheter {
    /// The transducer's column and row.
    pub centre: DVec2,
    /// Within this, a frame shows the catheter and its ring-down artefact.
    pub radius_mm: f64,
    /// Beyond this, a frame shows no echoes.
    pub depth_mm: f64,
}

/// Where a frame lies in the patient.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// The transducer's position.
    pub position: Point,
    /// The image's directions, of unit length.
    pub right: DVec3,
    pub up: DVec3,
    /// Millimetres along the path from the first frame.
    pub distance: f64,
}

impl Plane {
    /// `offset` is in millimetres from the transducer, to the right and down.
    pub fn point(&self, offset: DVec2) -> Point {
        self.position + self.right * offset.x - self.up * offset.y
    }
}
