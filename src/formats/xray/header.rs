//! What the header of an X-ray run says about the C-arm (PS3.3 C.8.7.5, and C.8.19.6 for enhanced images).

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use glam::DVec3;

use super::clip::Clip;
use crate::formats::dicom::Cine;
use crate::space::CArmAxes;

/// The geometry of one frame, as far as it is stated. Degrees and millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HeaderGeometry {
    /// Primary and secondary, in the first frame of the run.
    pub first_angles: [Option<f64>; 2],
    /// How far the arm has turned since.
    pub turned: [Option<f64>; 2],
    pub source_to_detector: Option<f64>,
    pub source_to_isocentre: Option<f64>,
    /// Across and down.
    pub pixel_mm: Option<[f64; 2]>,
}

const ANGLES: [(Tag, Tag); 2] = [
    (tags::POSITIONER_PRIMARY_ANGLE, tags::POSITIONER_PRIMARY_ANGLE_INCREMENT),
    (tags::POSITIONER_SECONDARY_ANGLE, tags::POSITIONER_SECONDARY_ANGLE_INCREMENT),
];
const TABLE_POSITIONS: [(Tag, Tag); 6] = [
    (tags::TABLE_POSITION_SEQUENCE, tags::TABLE_TOP_VERTICAL_POSITION),
    (tags::TABLE_POSITION_SEQUENCE, tags::TABLE_TOP_LONGITUDINAL_POSITION),
    (tags::TABLE_POSITION_SEQUENCE, tags::TABLE_TOP_LATERAL_POSITION),
    (tags::ISOCENTER_REFERENCE_SYSTEM_SEQUENCE, tags::TABLE_X_POSITION_TO_ISOCENTER),
    (tags::ISOCENTER_REFERENCE_SYSTEM_SEQUENCE, tags::TABLE_Y_POSITION_TO_ISOCENTER),
    (tags::ISOCENTER_REFERENCE_SYSTEM_SEQUENCE, tags::TABLE_Z_POSITION_TO_ISOCENTER),
];
/// A table that reports less movement than this stands still.
const STILL_MM: f64 = 0.2;

/// One for each frame.
pub fn geometry(clip: &Clip, warnings: &mut Vec<String>) -> Vec<HeaderGeometry> {
    let motions: Vec<_> = clip.images.iter().map(PositionerMotion::of).collect();
    let frames: Vec<_> = (clip.images.iter().zip(&motions))
        .flat_map(|(image, motion)| (0..image.frame_count()).map(move |index| Frame { image, motion, index }))
        .collect();
    let Some(first) = frames.first() else {
        return vec![HeaderGeometry { turned: [Some(0.0); 2], ..HeaderGeometry::default() }; clip.frames.len()];
    };
    warnings.extend(unmodelled_motion(&frames));
    let (first_angles, first_offsets) = (first.angles(), first.offsets());
    let stated = |frame: &Frame| {
        let (angles, offsets) = (frame.angles(), frame.offsets());
        let turned = |axis: usize| {
            let moved = if first_angles[axis].is_some() { angles[axis]? - first_angles[axis]? } else { 0.0 };
            Some(moved + offsets[axis]? - first_offsets[axis]?)
        };
        let source_to_detector = frame.length(tags::DISTANCE_SOURCE_TO_DETECTOR);
        let by_magnification = source_to_detector.zip(frame.length(tags::ESTIMATED_RADIOGRAPHIC_MAGNIFICATION_FACTOR));
        HeaderGeometry {
            first_angles: [0, 1].map(|axis| Some(first_angles[axis]? + first_offsets[axis].unwrap_or(0.0))),
            turned: [0, 1].map(turned),
            source_to_detector,
            source_to_isocentre: (frame.length(tags::DISTANCE_SOURCE_TO_ISOCENTER))
                .or(frame.length(tags::DISTANCE_SOURCE_TO_PATIENT))
                .or(by_magnification.map(|(distance, factor)| distance / factor)),
            pixel_mm: frame.pixel_mm(),
        }
    };
    frames.iter().map(stated).collect()
}

/// What an image says about the arm's movement, for all its frames.
struct PositionerMotion {
    increments: [Vec<f64>; 2],
    turns: bool,
    states_angle: bool,
}

impl PositionerMotion {
    fn of(image: &Cine) -> Self {
        Self {
            increments: ANGLES.map(|(_, increment)| image.numbers(0, None, increment)),
            turns: image.text(0, None, tags::POSITIONER_MOTION) == "DYNAMIC",
            states_angle: !image.text(0, None, ANGLES[0].0).is_empty(),
        }
    }
}

struct Frame<'a> {
    image: &'a Cine,
    motion: &'a PositionerMotion,
    index: usize,
}

impl Frame<'_> {
    fn numbers(&self, group: Tag, tag: Tag) -> Vec<f64> {
        self.image.numbers(self.index, Some(group), tag)
    }

    fn number(&self, group: Tag, tag: Tag) -> Option<f64> {
        self.numbers(group, tag).first().copied()
    }

    /// Some systems write 0 for a length that they do not know.
    fn length(&self, tag: Tag) -> Option<f64> {
        self.number(tags::X_RAY_GEOMETRY_SEQUENCE, tag).filter(|&length| length > 0.0)
    }

    fn angles(&self) -> [Option<f64>; 2] {
        ANGLES.map(|(angle, _)| self.number(tags::POSITIONER_POSITION_SEQUENCE, angle))
    }

    /// What the increments add to the angles: one value is a step, and one for each frame is an offset.
    fn offsets(&self) -> [Option<f64>; 2] {
        let PositionerMotion { ref increments, turns, states_angle } = *self.motion;
        let described = !self.image.text(self.index, Some(tags::POSITIONER_POSITION_SEQUENCE), ANGLES[0].0).is_empty()
            && !states_angle;
        let unknown = turns && !described && self.index > 0 && increments.iter().all(Vec::is_empty);
        let offset = |increments: &[f64]| match increments {
            [] => Some(0.0),
            [step] => Some(step * self.index as f64),
            offsets => (offsets.len() == self.image.frame_count()).then(|| offsets[self.index]),
        };
        [offset(&increments[0]).filter(|_| !unknown), offset(&increments[1])]
    }

    fn pixel_mm(&self) -> Option<[f64; 2]> {
        let [columns, rows] = self.image.size().map(|side| side as f64);
        let field = |tag| match self.numbers(tags::FIELD_OF_VIEW_SEQUENCE, tag)[..] {
            [diameter] => Some([diameter / columns.min(rows); 2]),
            [height, width] => Some([width / columns, height / rows]),
            _ => None,
        };
        let stated = match self.numbers(tags::FRAME_PIXEL_DATA_PROPERTIES_SEQUENCE, tags::IMAGER_PIXEL_SPACING)[..] {
            [down, across] => Some([across, down]),
            _ => None,
        };
        let all = [stated, field(tags::FIELD_OF_VIEW_DIMENSIONS_IN_FLOAT), field(tags::FIELD_OF_VIEW_DIMENSIONS)];
        all.into_iter().flatten().find(|size| size.iter().all(|&side| side > 0.0))
    }

    /// Whether Patient Orientation has the rows and columns run as the angles do, if both are stated.
    fn is_upright(&self) -> Option<bool> {
        let axes = CArmAxes::at(self.angles()[0]?, self.angles()[1]?);
        let orientation =
            self.image.text(self.index, Some(tags::PATIENT_ORIENTATION_IN_FRAME_SEQUENCE), tags::PATIENT_ORIENTATION);
        let (across, down) = orientation.split_once('\\')?;
        let direction = |letters: &str| {
            let index = "LPHRAF".find(letters.chars().next()?)?;
            Some(DVec3::AXES[index % 3] * if index < 3 { 1.0 } else { -1.0 })
        };
        Some(direction(across)?.dot(axes.right) > 0.3 && direction(down)?.dot(-axes.up) > 0.3)
    }
}

/// Warnings for the movements in the header that the projection does not model.
fn unmodelled_motion(frames: &[Frame]) -> impl Iterator<Item = String> {
    let first = &frames[0];
    let text = |tag| first.image.text(0, Some(tags::FIELD_OF_VIEW_SEQUENCE), tag);
    let is_set = |group, tag| first.number(group, tag).is_some_and(|value| value.abs() > 0.5);
    let table_moved = |frame: &Frame| {
        let mut positions =
            TABLE_POSITIONS.iter().filter_map(|&(group, tag)| frame.number(group, tag).zip(first.number(group, tag)));
        positions.any(|(now, before)| (now - before).abs() > STILL_MM)
    };
    let turned = text(tags::FIELD_OF_VIEW_HORIZONTAL_FLIP) == "YES"
        || is_set(tags::FIELD_OF_VIEW_SEQUENCE, tags::FIELD_OF_VIEW_ROTATION);
    let upright = first.is_upright();
    let tilted = [
        tags::DETECTOR_PRIMARY_ANGLE,
        tags::DETECTOR_SECONDARY_ANGLE,
        tags::POSITIONER_ISOCENTER_DETECTOR_ROTATION_ANGLE,
    ];
    [
        (text(tags::TABLE_MOTION) == "DYNAMIC" || frames.iter().any(table_moved), "the table moves during the run"),
        (upright.map_or(turned, |upright| !upright), "the X-ray is flipped or rotated"),
        (
            upright.is_none() && !matches!(&text(tags::PATIENT_POSITION)[..], "" | "HFS"),
            "the patient does not lie head first and supine, so the X-ray may be flipped or rotated",
        ),
        (
            tilted.iter().any(|&tag| is_set(tags::ISOCENTER_REFERENCE_SYSTEM_SEQUENCE, tag)),
            "the detector is tilted or turned",
        ),
    ]
    .into_iter()
    .filter(|(found, _)| *found)
    .map(|(_, what)| {
        format!("by the header, {what}; the overlay does not follow this, so check it against the picture")
    })
}
