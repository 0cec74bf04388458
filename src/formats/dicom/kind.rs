//! Infers the kind of scan from a DICOM header.

use dicom_core::Tag;
use dicom_dictionary_std::{tags, uids};
use dicom_object::InMemDicomObject;

use super::instance::items;
use super::origin::{Origin, ascii};
use crate::algorithms::segment::ScanKind;

/// The standard's value of Image Type (PS3.3 section C.8.16.1.4), and a short form that manufacturers use.
const SUBTRACTED: [&str; 2] = ["SUBTRACTION", "SUB"];

impl Origin {
    /// `None` if the header leaves it open.
    pub fn scan_kind(&self) -> Option<ScanKind> {
        let kind = modality(&self.header)?;
        if self.text(tags::IMAGE_TYPE).split('\\').any(|value| SUBTRACTED.contains(&value.trim())) {
            return Some(ScanKind::Subtracted);
        }
        // A CT states its unit only if that is not HU, as in an iodine map.
        let is_hounsfield = || rescale_type(&self.header).is_none_or(|unit| unit.starts_with("HU"));
        (kind != ScanKind::Ct || is_hounsfield()).then_some(kind)
    }
}

/// Rotational angiograms are also stored as CT images, so the modality counts for more than that class.
fn modality(header: &InMemDicomObject) -> Option<ScanKind> {
    match (ascii(header, tags::MODALITY).as_str(), ascii(header, tags::SOP_CLASS_UID).trim_end_matches('\0')) {
        ("XA", _) | (_, uids::X_RAY3_D_ANGIOGRAPHIC_IMAGE_STORAGE) => Some(ScanKind::ConeBeam),
        ("CT", _) => Some(ScanKind::Ct),
        ("MR", _) | (_, uids::MR_IMAGE_STORAGE | uids::ENHANCED_MR_IMAGE_STORAGE) => Some(ScanKind::Mra),
        _ => None,
    }
}

fn rescale_type(header: &InMemDicomObject) -> Option<String> {
    let group = |groups: Tag| items(items(header, groups).first()?, tags::PIXEL_VALUE_TRANSFORMATION_SEQUENCE).first();
    let groups = [tags::PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE, tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE].map(group);
    let scopes = groups.into_iter().flatten().chain([header]);
    scopes.map(|scope| ascii(scope, tags::RESCALE_TYPE)).find(|unit| !unit.is_empty())
}
