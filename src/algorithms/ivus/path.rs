//! The position and orientation of each frame along the catheter's path.
//!
//! An image is seen from the catheter's hub, looking towards its tip. Later frames lie nearer the viewer, so right, up
//! and the direction of the pullback form a right-handed set.

use std::ops::RangeInclusive;

use glam::{DQuat, DVec3};

use super::spline::Spline;
use super::{Agreement, Plane};
use crate::algorithms::tree::polyline::along;
use crate::space::Point;

const ANTERIOR: DVec3 = DVec3::NEG_Y;
const MIN_STEP_MM: f64 = 1e-3;
/// No catheter turns by more between two stretches: the points are in the wrong order.
const MAX_TURN_DEGREES: f64 = 150.0;
/// An up direction nearer the path than this does not say how the image is turned.
const MIN_UP_DEGREES: f64 = 5.0;
/// A motor keeps its rate better than this fraction.
const LENGTH_TOLERANCE: f64 = 0.1;
const EXTRAPOLATION_WARNING_MM: f64 = 2.0;
const VIEW_MISMATCH_WARNING_MM: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyPoint {
    pub frame: usize,
    pub position: Point,
}

/// What is known of the path.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct KeyPoints {
    pub points: Vec<KeyPoint>,
    /// Where twelve o'clock points in the first frame.
    pub up: Option<DVec3>,
    /// The images are seen from the catheter's tip instead.
    pub mirrored: bool,
    /// For points that were found from two views.
    pub agreement: Option<Agreement>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PathError {
    #[error("the path needs at least two key frames; add points to it, or leave out --path for a straight pullback")]
    TooFew,
    #[error("the path's key frames are out of order: {1} follows {0}; list each once in --path, in rising order")]
    OutOfOrder(usize, usize),
    #[error(
        "the path's key frame {frame} is out of range: the pullback has frames {first} to {last}, counted from 0; \
         correct or remove that point in --path"
    )]
    OutOfRange { frame: usize, first: usize, last: usize },
    #[error("the path's key frames {0} and {1} have the same position; remove one of them from --path")]
    Standstill(usize, usize),
    #[error("the path turns back on itself at key frame {0}; check the positions around it in --path")]
    TurnsBack(usize),
    #[error("the path's \"up\" is zero or runs along the start of the path; give a direction across it in --path")]
    Up,
    #[error("the path's two views are {0:.0}° from parallel, which gives no depth; give others in --path")]
    ViewsAlike(f64),
}

/// A plane for each of `frames`; `None` when neither a path nor a frame spacing gives lengths.
pub fn place(
    keys: Option<&KeyPoints>,
    frames: RangeInclusive<usize>,
    frame_mm: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<Plane>>, PathError> {
    let Some(keys) = keys else { return Ok(frame_mm.map(|frame_mm| straight(frames.count(), frame_mm))) };
    check(&keys.points, &frames)?;
    let spline = Spline::through(&keys.points.iter().map(|key| key.position).collect::<Vec<_>>());
    let distances = distances(&keys.points, &spline, frames, frame_mm, warnings);
    if let Some(Agreement { worst_mm, worst_frame, .. }) = keys.agreement
        && worst_mm > VIEW_MISMATCH_WARNING_MM
    {
        warnings.push(format!(
            "the two X-ray views disagree by {worst_mm:.1} mm at key frame {worst_frame}; \
             check the tip's positions and the views' geometry"
        ));
    }
    let mut heading = spline.at(distances[0]).1;
    let mut up = first_up(keys.up, heading)?;
    let plane = |&distance: &f64| {
        let (position, direction) = spline.at(distance);
        // The least rotation from one direction to the next adds no twist.
        up = (DQuat::from_rotation_arc(heading, direction) * up).reject_from_normalized(direction).normalize();
        heading = direction;
        let right = if keys.mirrored { direction.cross(up) } else { up.cross(direction) };
        Plane { position, right, up, distance: distance - distances[0] }
    };
    Ok(Some(distances.iter().map(plane).collect()))
}

/// Whether right, up and the direction of the pullback form a right-handed set.
pub(super) fn is_right_handed(planes: &[Plane]) -> bool {
    let [first, second, ..] = planes else { return true };
    first.right.cross(first.up).dot(second.position - first.position) >= 0.0
}

fn straight(count: usize, frame_mm: f64) -> Vec<Plane> {
    let plane = |distance| Plane { position: DVec3::Z * distance, right: DVec3::NEG_X, up: ANTERIOR, distance };
    (0..count).map(|frame| plane(frame as f64 * frame_mm)).collect()
}

fn check(keys: &[KeyPoint], frames: &RangeInclusive<usize>) -> Result<(), PathError> {
    if keys.len() < 2 {
        return Err(PathError::TooFew);
    }
    if let Some(two) = keys.windows(2).find(|two| two[0].frame >= two[1].frame) {
        return Err(PathError::OutOfOrder(two[0].frame, two[1].frame));
    }
    if let Some(key) = keys.iter().find(|key| !frames.contains(&key.frame)) {
        return Err(PathError::OutOfRange { frame: key.frame, first: *frames.start(), last: *frames.end() });
    }
    let step = |two: &[KeyPoint]| two[1].position - two[0].position;
    if let Some(two) = keys.windows(2).find(|two| step(two).length() < MIN_STEP_MM) {
        return Err(PathError::Standstill(two[0].frame, two[1].frame));
    }
    let turn = |three: &[KeyPoint]| step(three).angle_between(step(&three[1..])).to_degrees();
    match keys.windows(3).find(|three| turn(three) > MAX_TURN_DEGREES) {
        Some(three) => Err(PathError::TurnsBack(three[1].frame)),
        None => Ok(()),
    }
}

/// Each frame's distance along the spline from the first key frame.
fn distances(
    keys: &[KeyPoint],
    spline: &Spline,
    frames: RangeInclusive<usize>,
    frame_mm: Option<f64>,
    warnings: &mut Vec<String>,
) -> Vec<f64> {
    let numbers: Vec<f64> = keys.iter().map(|key| key.frame as f64).collect();
    let arc: Vec<f64> = (0..keys.len()).map(|key| spline.distance_to(key)).collect();
    let (first, last, length) = (numbers[0], numbers[keys.len() - 1], arc[keys.len() - 1]);
    if let Some(pulled) = frame_mm.map(|frame_mm| frame_mm * (last - first))
        && (length - pulled).abs() > LENGTH_TOLERANCE * pulled
    {
        warnings.push(format!(
            "the path is {length:.1} mm long from frame {first} to frame {last}, but the frame spacing gives \
             {pulled:.1} mm; lengths follow the path, so check its scale and the pullback rate"
        ));
    }
    let spacing = length / (last - first);
    let beyond = |frame: usize| (frame as f64 - (frame as f64).clamp(first, last)) * spacing;
    for (end, side) in [(*frames.start(), "before the first"), (*frames.end(), "after the last")] {
        let guessed = beyond(end).abs();
        if guessed > EXTRAPOLATION_WARNING_MM {
            warnings.push(format!("the {guessed:.1} mm {side} key frame have no path, and are drawn straight"));
        }
    }
    frames.map(|frame| along(&arc, &numbers, frame as f64) + beyond(frame)).collect()
}

fn first_up(given: Option<DVec3>, heading: DVec3) -> Result<DVec3, PathError> {
    let across = |up: DVec3| {
        let across = up.normalize_or_zero().reject_from_normalized(heading);
        (across.length() > MIN_UP_DEGREES.to_radians().sin()).then(|| across.normalize())
    };
    given.map_or_else(|| across(ANTERIOR).or(across(DVec3::Z)), across).ok_or(PathError::Up)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Radius 12 mm and a rise of 5 mm a radian, so 13 mm of length a radian.
    fn helix(frame: usize) -> Point {
        let angle = frame as f64 * 0.25 / 13.0;
        Point::new(12.0 * angle.cos(), 12.0 * angle.sin(), 5.0 * angle)
    }

    fn keys(frames: &[usize], position: impl Fn(usize) -> Point) -> KeyPoints {
        let points = frames.iter().map(|&frame| KeyPoint { frame, position: position(frame) }).collect();
        KeyPoints { points, ..KeyPoints::default() }
    }

    fn line(frame: usize) -> Point {
        Point::Z * frame as f64
    }

    #[test]
    fn uneven_key_frames_give_a_helix_back_without_twist() {
        let keys = KeyPoints { up: Some(DVec3::X), ..keys(&[0, 15, 35, 38, 60, 80, 85, 105, 120], helix) };
        let mut warnings = Vec::new();
        let planes = place(Some(&keys), 0..=120, Some(0.25), &mut warnings).unwrap().unwrap();
        assert_eq!(warnings, [""; 0]);
        for (frame, plane) in planes.iter().enumerate() {
            assert!(plane.position.distance(helix(frame)) < 0.05, "frame {frame}");
            assert!((plane.distance - frame as f64 * 0.25).abs() < 0.02);
            // Without twist, up falls behind the helix's own normal by its torsion, 5/169 a millimetre.
            let outwards = helix(frame).with_z(0.0).normalize();
            assert!((plane.up.angle_between(outwards) - plane.distance * 5.0 / 169.0).abs() < 0.04, "frame {frame}");
        }
    }

    #[test]
    fn frames_beyond_the_key_frames_run_straight_on_and_warnings_are_given() {
        let mut warnings = Vec::new();
        let planes = place(Some(&keys(&[15, 20], line)), 10..=21, Some(0.5), &mut warnings).unwrap().unwrap();
        assert!(planes.iter().zip(10..).all(|(plane, frame)| plane.position.distance(line(frame)) < 1e-9));
        assert!((planes[11].distance - 11.0).abs() < 1e-9);
        assert!(matches!(&warnings[..], [a, b] if a.contains("gives 2.5 mm") && b.contains("5.0 mm before")));
    }

    #[test]
    fn later_frames_lie_nearer_the_viewer_unless_mirrored() {
        let placed = |keys: Option<&KeyPoints>, mm| place(keys, 0..=4, mm, &mut Vec::new()).unwrap();
        let plain = keys(&[0, 4], line);
        let mirrored = KeyPoints { mirrored: true, ..plain.clone() };
        for (keys, towards_viewer) in [(None, DVec3::Z), (Some(&plain), DVec3::Z), (Some(&mirrored), -DVec3::Z)] {
            let plane = placed(keys, Some(1.0)).unwrap()[3];
            assert_eq!((plane.up, plane.right.cross(plane.up)), (ANTERIOR, towards_viewer));
        }
        assert_eq!(placed(None, None), None);
    }

    #[test]
    fn faults_are_named() {
        for (keys, error) in [
            (keys(&[3], line), PathError::TooFew),
            (keys(&[0, 5, 4], line), PathError::OutOfOrder(5, 4)),
            (keys(&[0, 10], line), PathError::OutOfRange { frame: 10, first: 0, last: 9 }),
            (keys(&[0, 4], |_| Point::ONE), PathError::Standstill(0, 4)),
            (keys(&[0, 4, 6], |frame| line(frame % 5)), PathError::TurnsBack(4)),
            (KeyPoints { up: Some(DVec3::Z), ..keys(&[0, 4], line) }, PathError::Up),
        ] {
            assert_eq!(place(Some(&keys), 0..=9, None, &mut Vec::new()), Err(error));
        }
    }
}
