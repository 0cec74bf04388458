//! One DICOM image: which series it belongs to, and where each of its frames lies in the patient.

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use dicom_object::InMemDicomObject;
use dicom_object::mem::InMemElement;
use glam::DVec3;

use super::MANUFACTURER;
use super::parser::Parser;
use super::pixels::{PixelLayout, Pixels};
use super::syntax::TransferSyntax;
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::source::Source;
use crate::formats::limits::{MAX_DICOM_FRAME_PIXELS, MAX_SIDE};
use crate::space::Point;

/// What is kept of a header. The pixels stay in the file.
#[derive(Debug)]
pub struct Instance {
    pub uid: String,
    pub sop_class_uid: String,
    pub study_uid: String,
    pub frame_of_reference_uid: String,
    pub series_uid: String,
    pub series_number: Option<i64>,
    /// The series' number, modality and description, for a person to choose by.
    pub series_label: String,
    /// A localizer, a mosaic or a picture in colour: never a slice of a volume.
    pub is_overview: bool,
    /// MONOCHROME1: low values are displayed bright.
    pub is_inverted: bool,
    pub frames: Vec<Frame>,
    pub pixels: Pixels,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Absent for a projection, a screenshot, or a slice whose geometry was stripped.
    pub plane: Option<Plane>,
    pub slope: f32,
    pub intercept: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// Image Position (Patient): the centre of the first pixel.
    pub corner: Point,
    /// The step to the next column.
    pub across: DVec3,
    /// The step to the next row.
    pub down: DVec3,
}

impl Instance {
    /// `None` for an object without pixels, such as a DICOMDIR or a report, and for a result of our own.
    pub fn read(file: &Source) -> Result<Option<Self>, ReadError> {
        let syntax = TransferSyntax::of(file)?;
        let (header, pixel_data) = Parser::new(syntax.open(file)?, syntax.encoding).header()?;
        if is_ours(&header) {
            return Ok(None);
        }
        let Some(data) = pixel_data else {
            return match header.get(tags::BITS_STORED) {
                Some(_) => Err(ReadError::Truncated("a DICOM image ends before its pixels".into())),
                None => Ok(None),
            };
        };
        let layout = layout(&header)?;
        let (kind, photometric) = (text(&header, tags::IMAGE_TYPE), text(&header, tags::PHOTOMETRIC_INTERPRETATION));
        let label = [tags::SERIES_NUMBER, tags::MODALITY, tags::SERIES_DESCRIPTION].map(|tag| text(&header, tag));
        Ok(Some(Self {
            uid: text(&header, tags::SOP_INSTANCE_UID),
            sop_class_uid: text(&header, tags::SOP_CLASS_UID),
            study_uid: text(&header, tags::STUDY_INSTANCE_UID),
            frame_of_reference_uid: text(&header, tags::FRAME_OF_REFERENCE_UID),
            series_uid: text(&header, tags::SERIES_INSTANCE_UID),
            series_number: label[0].trim().parse().ok(),
            series_label: excerpt(&label.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")),
            is_overview: kind.split('\\').any(|value| matches!(value, "LOCALIZER" | "MOSAIC"))
                || layout.samples != 1
                || photometric.starts_with("PALETTE"),
            is_inverted: photometric == "MONOCHROME1",
            frames: frames(&header, layout.frames)?,
            pixels: Pixels::new(file.clone(), syntax, data, layout)?,
        }))
    }
}

pub fn is_own_result(file: &Source) -> bool {
    let header = TransferSyntax::of(file).and_then(|syntax| Parser::new(syntax.open(file)?, syntax.encoding).header());
    header.is_ok_and(|(header, _)| is_ours(&header))
}

pub fn is_ours(header: &InMemDicomObject) -> bool {
    text(header, tags::MANUFACTURER) == MANUFACTURER
}

pub fn layout(header: &InMemDicomObject) -> Result<PixelLayout, ReadError> {
    let count = |tag, default: Option<usize>| match numbers(header, tag)? {
        Some([count]) if (0.0..=f64::from(u32::MAX)).contains(&count) => Ok(count as usize),
        None => default.ok_or_else(|| ReadError::Damaged(format!("a DICOM image lacks the element {tag}"))),
        Some(_) => Err(invalid(header, tag)),
    };
    let (columns, rows) = (count(tags::COLUMNS, None)?, count(tags::ROWS, None)?);
    let frames = count(tags::NUMBER_OF_FRAMES, Some(1))?.max(1);
    if columns * rows > MAX_DICOM_FRAME_PIXELS || frames > MAX_SIDE {
        return Err(ReadError::TooLarge(format!("a DICOM image claims {frames} frames of {columns} × {rows} pixels")));
    }
    let bits_allocated = count(tags::BITS_ALLOCATED, None)?;
    if bits_allocated > 64 {
        return Err(invalid(header, tags::BITS_ALLOCATED));
    }
    let bits = count(tags::BITS_STORED, Some(bits_allocated))?;
    if !(1..=bits_allocated).contains(&bits) {
        return Err(invalid(header, tags::BITS_STORED));
    }
    let high_bit = count(tags::HIGH_BIT, Some(bits - 1))?;
    Ok(PixelLayout {
        columns,
        rows,
        frames,
        samples: count(tags::SAMPLES_PER_PIXEL, Some(1))?,
        bits_allocated: bits_allocated as u32,
        bits: bits as u32,
        lowest_bit: if (bits..bits_allocated).contains(&high_bit) { (high_bit + 1 - bits) as u32 } else { 0 },
        signed: count(tags::PIXEL_REPRESENTATION, Some(0))? == 1,
    })
}

fn frames(header: &InMemDicomObject, count: usize) -> Result<Vec<Frame>, ReadError> {
    let shared = items(header, tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE).first();
    let per_frame = items(header, tags::PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE);
    if !per_frame.is_empty() && per_frame.len() != count {
        return Err(ReadError::Damaged(format!("a DICOM image has {count} frames and describes {}", per_frame.len())));
    }
    (0..count).map(|index| frame(&FunctionalGroups { own: per_frame.get(index), shared, header }, count == 1)).collect()
}

/// Where a frame's attributes are looked up: the per-frame functional groups, the shared ones, and then the data set.
struct FunctionalGroups<'a> {
    own: Option<&'a InMemDicomObject>,
    shared: Option<&'a InMemDicomObject>,
    header: &'a InMemDicomObject,
}

impl FunctionalGroups<'_> {
    fn find<const N: usize>(&self, group: Tag, tag: Tag) -> Result<Option<[f64; N]>, ReadError> {
        let groups = [self.own, self.shared].into_iter().flatten().flat_map(|groups| items(groups, group).first());
        // Philips writes the rescale of its rotational volumes into the description of their reconstruction.
        let reconstruction = items(self.header, tags::X_RAY3_D_RECONSTRUCTION_SEQUENCE).first();
        groups.chain([self.header]).chain(reconstruction).find_map(|scope| numbers(scope, tag).transpose()).transpose()
    }
}

fn frame(scopes: &FunctionalGroups, only_frame: bool) -> Result<Frame, ReadError> {
    let rescale = |tag| scopes.find(tags::PIXEL_VALUE_TRANSFORMATION_SEQUENCE, tag);
    let slope = rescale(tags::RESCALE_SLOPE)?.map(|[slope]| slope as f32).filter(|slope| slope.is_normal());
    let [intercept] = rescale(tags::RESCALE_INTERCEPT)?.unwrap_or([0.0]);
    // One position for many frames says nothing about the second of them.
    let placed = only_frame || scopes.own.is_some_and(|own| own.get(tags::PLANE_POSITION_SEQUENCE).is_some());
    let plane = if placed { plane(scopes)? } else { None };
    Ok(Frame { plane, slope: slope.unwrap_or(1.0), intercept: intercept as f32 })
}

fn plane(scopes: &FunctionalGroups) -> Result<Option<Plane>, ReadError> {
    let (Some(corner), Some(orientation), Some([row_spacing, column_spacing])) = (
        scopes.find(tags::PLANE_POSITION_SEQUENCE, tags::IMAGE_POSITION_PATIENT)?,
        scopes.find::<6>(tags::PLANE_ORIENTATION_SEQUENCE, tags::IMAGE_ORIENTATION_PATIENT)?,
        scopes.find(tags::PIXEL_MEASURES_SEQUENCE, tags::PIXEL_SPACING)?,
    ) else {
        return Ok(None);
    };
    if row_spacing.min(column_spacing) < 1e-6 {
        return Err(ReadError::Geometry(format!(
            "the DICOM pixel spacing {row_spacing} × {column_spacing} mm is zero or negative; export the series again"
        )));
    }
    let (across, down) = (DVec3::from_slice(&orientation), DVec3::from_slice(&orientation[3..]));
    if [across.length() - 1.0, down.length() - 1.0, across.dot(down)].iter().any(|error| error.abs() > 0.02) {
        return Err(ReadError::Geometry(format!(
            "the DICOM orientation {orientation:?} is not two unit vectors at a right angle; export the series again"
        )));
    }
    let (across, down) = (across.normalize() * column_spacing, down.normalize() * row_spacing);
    Ok(Some(Plane { corner: Point::from_array(corner), across, down }))
}

pub fn items(object: &InMemDicomObject, tag: Tag) -> &[InMemDicomObject] {
    object.get(tag).and_then(|element| element.items()).unwrap_or_default()
}

pub fn text(object: &InMemDicomObject, tag: Tag) -> String {
    object.get(tag).and_then(|element| element.to_str().ok()).unwrap_or_default().into_owned()
}

/// Exactly `N` finite numbers, or `None` if the element is absent or blank.
fn numbers<const N: usize>(object: &InMemDicomObject, tag: Tag) -> Result<Option<[f64; N]>, ReadError> {
    let Some(element) = object.get(tag) else { return Ok(None) };
    if !is_short(element) {
        return Err(invalid(object, tag));
    }
    match element.to_multi_float64() {
        Ok(values) if values.len() == N && values.iter().all(|&value| (value as f32).is_finite()) => {
            Ok(values.try_into().ok())
        }
        _ if text(object, tag).trim_matches('\\').is_empty() => Ok(None),
        _ => Err(invalid(object, tag)),
    }
}

/// What is parsed again for each frame must be short, or a small file could take hours.
pub fn is_short(element: &InMemElement) -> bool {
    const MAX_VALUES: u32 = 16;
    const MAX_BYTES: usize = 512;
    let value = element.value().primitive();
    value.is_none_or(|value| value.multiplicity() <= MAX_VALUES && value.calculate_byte_len() <= MAX_BYTES)
}

fn invalid(object: &InMemDicomObject, tag: Tag) -> ReadError {
    ReadError::Damaged(format!("the DICOM element {tag} has the invalid value {:?}", excerpt(&text(object, tag))))
}
