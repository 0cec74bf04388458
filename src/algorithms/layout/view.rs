//! The standard views of a patient.

use glam::DVec2;

use crate::algorithms::tree::Tree;
use crate::space::Point;

/// A standard view, in radiological orientation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// Coronal: facing the patient, head up.
    Front,
    /// Sagittal: head up and face to the left.
    Side,
    /// Axial: face up and the patient's right on the left.
    Top,
}

/// The patient's direction at each side of a map: left, right, anterior, posterior, superior or inferior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrientationLetters {
    pub left: char,
    pub right: char,
    pub top: char,
    pub bottom: char,
}

/// The front view is the familiar one, so another must show this many times its spread to be chosen.
const FRONT_PREFERENCE: f64 = 1.1;

impl View {
    pub fn letters(self) -> OrientationLetters {
        match self {
            Self::Front => OrientationLetters { left: 'R', right: 'L', top: 'S', bottom: 'I' },
            Self::Side => OrientationLetters { left: 'A', right: 'P', top: 'S', bottom: 'I' },
            Self::Top => OrientationLetters { left: 'R', right: 'L', top: 'A', bottom: 'P' },
        }
    }

    /// Where a point appears in this view, x to the right and y up.
    pub fn project(self, point: Point) -> DVec2 {
        match self {
            Self::Front => DVec2::new(point.x, point.z),
            Self::Side => DVec2::new(point.y, point.z),
            Self::Top => DVec2::new(point.x, -point.y),
        }
    }

    pub(super) fn towards_viewer(self) -> Point {
        match self {
            Self::Front => Point::NEG_Y,
            Self::Side => Point::X,
            Self::Top => Point::NEG_Z,
        }
    }

    /// The view in which the tree spreads most.
    pub(super) fn best_for(tree: &Tree) -> Self {
        let positions = || tree.nodes().iter().map(|node| node.position);
        let centre = positions().sum::<Point>() / tree.nodes().len() as f64;
        let spread = |view: Self| positions().map(|point| view.project(point - centre).length_squared()).sum::<f64>();
        let (side, top) = (spread(Self::Side), spread(Self::Top));
        if FRONT_PREFERENCE * spread(Self::Front) >= side.max(top) {
            Self::Front
        } else if side > top {
            Self::Side
        } else {
            Self::Top
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_name_the_directions_of_the_projection() {
        let towards = |letter| match letter {
            'L' => Point::X,
            'R' => Point::NEG_X,
            'P' => Point::Y,
            'A' => Point::NEG_Y,
            'S' => Point::Z,
            _ => Point::NEG_Z,
        };
        for view in [View::Front, View::Side, View::Top] {
            let OrientationLetters { left, right, top, bottom } = view.letters();
            let seen = [left, right, top, bottom].map(|letter| view.project(towards(letter)));
            assert_eq!(seen, [DVec2::NEG_X, DVec2::X, DVec2::Y, DVec2::NEG_Y]);
        }
    }
}
