//! Findings with round figures, on a tree of three nodes along x, for the tests of what reports them.

use crate::algorithms::findings::{Aneurysm, Morphology, Reference, ReferenceKind, Shape, Stenosis};
use crate::space::Point;

pub fn sac(confidence: f64) -> Aneurysm {
    Aneurysm {
        shape: Shape::Saccular,
        node: 1,
        neck_centre: Point::X,
        neck_normal: Point::X,
        neck_diameter: 3.0,
        dome_node: 2,
        dome_centre: 2.0 * Point::X,
        dome_diameter: 6.0,
        height: 4.5,
        volume: 90.0,
        confidence: Some(confidence),
        morphology: Some(Morphology {
            neck_width: 3.5,
            max_diameter: 6.5,
            aspect_ratio: 1.5,
            dome_to_neck_ratio: 2.0,
            size_ratio: 1.25,
            parent_diameter_before: 4.0,
            parent_diameter_after: None,
        }),
        is_confirmed: false,
    }
}

pub fn stenosis(confidence: f64) -> Stenosis {
    Stenosis {
        node: 1,
        nodes: [0, 1],
        position: Point::X,
        diameter: 2.0,
        reference_diameter: 4.0,
        diameter_percent: 50.0,
        area_percent: 75.0,
        length: 1.0,
        confidence: Some(confidence),
        reference: Some(Reference { kind: ReferenceKind::Distal, node: 2 }),
    }
}
