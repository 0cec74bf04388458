//! The step of the fuse job that decides from where the scene is seen, and how much of it.

use glam::DVec3;

use super::FuseOptions;
use super::slab::bounds_centre;
use crate::formats::reports::fusion_json::View;
use crate::space::{CArmAxes, Mesh, Point};
use crate::util::statistics::least;

const SIZE: u32 = 1024;
/// The picture is this many times as wide as the vessels, to show what lies around them.
const MARGIN_FACTOR: f64 = 1.3;
const MIN_SPAN_MM: f64 = 20.0;
/// The radiological standard views: from the front, from the left, and from the feet.
const STANDARD_VIEWS: [[f64; 2]; 3] = [[0.0, 0.0], [90.0, 0.0], [0.0, -90.0]];

pub fn choose(options: &FuseOptions, mesh: &Mesh) -> View {
    let angles = options.angles.or(options.slab.normal().map(facing)).unwrap_or_else(|| view_of_least_depth(mesh));
    let centre = options.centre.map_or_else(|| bounds_centre(mesh), Point::from);
    let span = options.span.unwrap_or_else(|| {
        let CArmAxes { right, up, .. } = CArmAxes::at(angles[0], angles[1]);
        let reach = offsets(mesh, centre).map(|offset| offset.dot(right).abs().max(offset.dot(up).abs()));
        (2.0 * MARGIN_FACTOR * reach.fold(0.0, f64::max)).ceil().max(MIN_SPAN_MM)
    });
    View { angles, centre, span, size: options.size.unwrap_or(SIZE) as usize }
}

/// The angles that face the slab, from the side that is nearer a standard view.
fn facing(normal: DVec3) -> [f64; 2] {
    let axis = normal.abs().max_position();
    // Adding zero removes negative zeros, which would turn an axial view upside down.
    let towards = normal * (normal[axis] * [1.0, -1.0, -1.0][axis]).signum() + 0.0;
    [towards.x.atan2(0.0 - towards.y), towards.z.clamp(-1.0, 1.0).asin()].map(f64::to_degrees)
}

/// The standard view along which the vessels spread least, so that the slab meets most of them.
fn view_of_least_depth(mesh: &Mesh) -> [f64; 2] {
    let centre = bounds_centre(mesh);
    let depth = |&[primary, secondary]: &[f64; 2]| {
        let towards = CArmAxes::at(primary, secondary).towards_detector;
        offsets(mesh, centre).map(|offset| offset.dot(towards).abs()).sum()
    };
    least(STANDARD_VIEWS, depth).unwrap_or_default()
}

fn offsets(mesh: &Mesh, centre: Point) -> impl Iterator<Item = DVec3> {
    mesh.positions.iter().map(move |position| position.as_dvec3() - centre)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::fibonacci_directions;

    #[test]
    fn a_slab_is_seen_square_on_and_as_scans_are_read() {
        for sign in [1.0, -1.0] {
            assert_eq!([DVec3::Y, DVec3::X, DVec3::Z].map(|normal| facing(normal * sign)), STANDARD_VIEWS);
        }
        for normal in fibonacci_directions(50) {
            let [primary, secondary] = facing(normal);
            assert!(CArmAxes::at(primary, secondary).towards_detector.cross(normal).length() < 1e-9);
        }
    }
}
