//! `mask.dcm`: the vessels as a binary Segmentation, with one frame on each slice of the source (PS3.3 section A.51).

use dicom_dictionary_std::{tags, uids};

use super::data_set::DataSet;
use super::{
    Kind, MANUFACTURER, Origin, WrittenInstance, codes, derived_image, derived_uid, finish, frame_of_reference_uid,
    pixels, source_reference, source_series,
};
use crate::algorithms::tree::Edit;
use crate::formats::dicom::series::Slice;
use crate::space::Mask;

const KIND: Kind =
    Kind { sop_class_uid: uids::SEGMENTATION_STORAGE, modality: "SEG", series_number: 9002, title: "vessel mask" };

pub(super) const SEGMENT: u16 = 1;
/// Red, as L*, a* and b* scaled to 16 bits.
const COLOUR: [u16; 3] = [32768, 49601, 43947];
/// Gaps between slices that differ by less than this fraction are even, but for the rounding in headers.
const EVEN: f64 = 0.05;

/// `mask` is on the grid of the volume that was read from `origin`.
pub fn segmentation(origin: &Origin, mask: &Mask, edits: &[Edit]) -> WrittenInstance {
    let frames = origin.slices.iter().zip(1..).map(|(slice, place)| frame(origin, slice, place));
    let source = source_series(origin, tags::REFERENCED_INSTANCE_SEQUENCE);
    let own = derived_image(origin, edits, "Lumen of the vessels")
        .text(tags::IMAGE_TYPE, "DERIVED\\PRIMARY")
        .text(tags::FRAME_OF_REFERENCE_UID, frame_of_reference_uid(origin))
        .text(tags::POSITION_REFERENCE_INDICATOR, "")
        .copy(&origin.header, &[tags::POSITION_REFERENCE_INDICATOR])
        .text(tags::CONTENT_LABEL, "VESSELS")
        .text(tags::CONTENT_DESCRIPTION, "Lumen of the vessels")
        .text(tags::CONTENT_CREATOR_NAME, "")
        .text(tags::SEGMENTATION_TYPE, "BINARY")
        .text(tags::SEGMENTS_OVERLAP, "NO")
        .item(tags::SEGMENT_SEQUENCE, segment(edits))
        .with(dimensions(origin))
        .text(tags::NUMBER_OF_FRAMES, origin.slices.len())
        .item(tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE, shared_geometry(&origin.slices))
        .items(tags::PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE, frames)
        .with(source.map(|series| DataSet::new().item(tags::REFERENCED_SERIES_SEQUENCE, series)))
        .with(pixels(origin.slices[0].size(), "MONOCHROME2", 1, 1, bits(&origin.slices, mask)));
    finish(origin, edits, &KIND, own)
}

fn segment(edits: &[Edit]) -> DataSet {
    DataSet::new()
        .short(tags::SEGMENT_NUMBER, SEGMENT)
        .text(tags::SEGMENT_LABEL, "Vessels")
        .text(tags::SEGMENT_ALGORITHM_TYPE, if edits.is_empty() { "AUTOMATIC" } else { "SEMIAUTOMATIC" })
        .text(tags::SEGMENT_ALGORITHM_NAME, MANUFACTURER)
        .item(tags::SEGMENTED_PROPERTY_CATEGORY_CODE_SEQUENCE, codes::ANATOMICAL_STRUCTURE.item())
        .item(tags::SEGMENTED_PROPERTY_TYPE_CODE_SEQUENCE, codes::BLOOD_VESSEL.item())
        .bytes(tags::RECOMMENDED_DISPLAY_CIE_LAB_VALUE, COLOUR.map(u16::to_le_bytes).concat())
}

/// Frames are ordered by segment, and then by position.
fn dimensions(origin: &Origin) -> DataSet {
    let uid = derived_uid("dimensions", &origin.fingerprint);
    let organisation = DataSet::new().text(tags::DIMENSION_ORGANIZATION_UID, uid);
    let indices = [
        (tags::SEGMENT_IDENTIFICATION_SEQUENCE, tags::REFERENCED_SEGMENT_NUMBER),
        (tags::PLANE_POSITION_SEQUENCE, tags::IMAGE_POSITION_PATIENT),
    ];
    let index = |(group, tag)| {
        organisation.clone().tag(tags::FUNCTIONAL_GROUP_POINTER, group).tag(tags::DIMENSION_INDEX_POINTER, tag)
    };
    DataSet::new()
        .items(tags::DIMENSION_INDEX_SEQUENCE, indices.map(index))
        .item(tags::DIMENSION_ORGANIZATION_SEQUENCE, organisation)
}

fn shared_geometry(slices: &[Slice]) -> DataSet {
    let (across, down) = (slices[0].plane.across, slices[0].plane.down);
    let normal = across.cross(down).normalize();
    let gaps = slices.windows(2).map(|pair| normal.dot(pair[1].plane.corner - pair[0].plane.corner));
    let (least, mean) = (gaps.clone().fold(f64::INFINITY, f64::min), gaps.clone().sum::<f64>() / gaps.len() as f64);
    let is_even = gaps.clone().all(|gap| (gap - mean).abs() < EVEN * mean);
    let measures = DataSet::new()
        .decimals(tags::PIXEL_SPACING, &[down.length(), across.length()])
        .decimals(tags::SLICE_THICKNESS, &[if is_even { mean } else { least }])
        .with(is_even.then(|| DataSet::new().decimals(tags::SPACING_BETWEEN_SLICES, &[mean])));
    let directions = [across, down].map(|step| step.normalize().to_array());
    let orientation = DataSet::new().decimals(tags::IMAGE_ORIENTATION_PATIENT, directions.as_flattened());
    DataSet::new().item(tags::PIXEL_MEASURES_SEQUENCE, measures).item(tags::PLANE_ORIENTATION_SEQUENCE, orientation)
}

fn frame(origin: &Origin, slice: &Slice, place: u32) -> DataSet {
    let indices = [SEGMENT.into(), place].map(u32::to_le_bytes).concat();
    let position = DataSet::new().decimals(tags::IMAGE_POSITION_PATIENT, &slice.plane.corner.to_array());
    DataSet::new()
        .item(tags::FRAME_CONTENT_SEQUENCE, DataSet::new().bytes(tags::DIMENSION_INDEX_VALUES, indices))
        .item(tags::PLANE_POSITION_SEQUENCE, position)
        .item(tags::SEGMENT_IDENTIFICATION_SEQUENCE, DataSet::new().short(tags::REFERENCED_SEGMENT_NUMBER, SEGMENT))
        .with((!origin.referable.is_empty()).then(|| derivation(slice)))
}

fn derivation(slice: &Slice) -> DataSet {
    let is_multi_frame = slice.instance.frames.len() > 1;
    let source = source_reference(&slice.instance)
        .with(is_multi_frame.then(|| DataSet::new().text(tags::REFERENCED_FRAME_NUMBER, slice.frame + 1)))
        .text(tags::SPATIAL_LOCATIONS_PRESERVED, "YES")
        .item(tags::PURPOSE_OF_REFERENCE_CODE_SEQUENCE, codes::SOURCE_IMAGE.item());
    let derivation = DataSet::new()
        .item(tags::DERIVATION_CODE_SEQUENCE, codes::SEGMENTATION.item())
        .item(tags::SOURCE_IMAGE_SEQUENCE, source);
    DataSet::new().item(tags::DERIVATION_IMAGE_SEQUENCE, derivation)
}

/// Each pixel takes the voxel nearest to it. Frames follow each other without padding, so one may start in mid-byte.
///
/// Even a resampled volume keeps the source's step along a row, so a row of pixels is a row of voxels, shifted.
fn bits(slices: &[Slice], mask: &Mask) -> Vec<u8> {
    let ([columns, rows], grid) = (slices[0].size(), mask.grid());
    let mut bytes = vec![0; (columns * rows * slices.len()).div_ceil(8)];
    let down = slices[0].plane.down;
    let starts = slices.iter().flat_map(|slice| (0..rows).map(move |row| slice.plane.corner + down * row as f64));
    for (row, start) in starts.enumerate() {
        let start = grid.to_grid(start).0.round();
        let [y, z] = [1, 2].map(|axis| (start[axis] as usize).min(grid.size()[axis] - 1));
        for (index, &word) in mask.row(y, z).iter().enumerate().filter(|(_, word)| **word != 0) {
            let voxels = (0..64).filter(|bit| word >> bit & 1 == 1).map(|bit| 64 * index + bit);
            for column in voxels.filter_map(|x| x.checked_sub(start.x as usize)).filter(|&column| column < columns) {
                let pixel = row * columns + column;
                bytes[pixel / 8] |= 1 << (pixel % 8);
            }
        }
    }
    bytes
}
