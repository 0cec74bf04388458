//! `map.dcm`: the map's picture as a Secondary Capture, which every viewer shows.

use dicom_dictionary_std::{tags, uids};

use super::{Kind, Origin, WrittenInstance, derived_image, finish, pixels};
use crate::algorithms::tree::Edit;
use crate::formats::pictures::png::Picture;

const KIND: Kind = Kind {
    sop_class_uid: uids::SECONDARY_CAPTURE_IMAGE_STORAGE,
    modality: "OT",
    series_number: 9001,
    title: "vessel map",
};

/// It states no pixel spacing: a ruler laid across the map would measure nothing that exists in the patient.
pub fn capture(origin: &Origin, picture: &Picture, edits: &[Edit]) -> WrittenInstance {
    let own = derived_image(origin, edits, "Flat map of the vessels")
        .text(tags::IMAGE_TYPE, "DERIVED\\SECONDARY")
        .text(tags::CONVERSION_TYPE, "WSD")
        .text(tags::BURNED_IN_ANNOTATION, "NO")
        .text(tags::PATIENT_ORIENTATION, "")
        .text(tags::LATERALITY, "")
        .copy(&origin.header, &[tags::LATERALITY])
        .short(tags::PLANAR_CONFIGURATION, 0)
        .with(pixels([picture.columns, picture.rows()], "RGB", 3, 8, picture.rgb.clone()));
    finish(origin, edits, &KIND, own)
}
