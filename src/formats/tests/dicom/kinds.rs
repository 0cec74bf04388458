//! The kind of scan that a header states.

use super::*;
use crate::algorithms::segment::ScanKind::{ConeBeam, Ct, Mra, Subtracted};

#[test]
fn modality_class_image_type_and_unit_give_the_kind() {
    let (ct, mr, xa) = (uids::CT_IMAGE_STORAGE, uids::MR_IMAGE_STORAGE, uids::X_RAY3_D_ANGIOGRAPHIC_IMAGE_STORAGE);
    let plain = r"ORIGINAL\PRIMARY\AXIAL";
    for (modality, class, image_type, unit, expected) in [
        ("CT", ct, plain, "", Some(Ct)),
        ("CT", ct, r"DERIVED\SECONDARY\SUBVOLUME", "HU", Some(Ct)),
        ("CT", ct, plain, "MGML", None),
        ("CT", ct, r"DERIVED\PRIMARY\ANGIO\SUBTRACTION", "US", Some(Subtracted)),
        ("XA", ct, plain, "HU", Some(ConeBeam)),
        ("", xa, plain, "US", Some(ConeBeam)),
        ("", ct, plain, "", None),
        ("MR", mr, plain, "normalized", Some(Mra)),
        ("OT", mr, plain, "", Some(Mra)),
        ("MR", mr, r"DERIVED\PRIMARY\M\SUB", "", Some(Subtracted)),
        ("PT", uids::POSITRON_EMISSION_TOMOGRAPHY_IMAGE_STORAGE, r"DERIVED\PRIMARY\SUB", "", None),
    ] {
        let series = each(|object, _| {
            put(object, tags::MODALITY, VR::CS, modality);
            put(object, tags::SOP_CLASS_UID, VR::UI, class);
            put(object, tags::IMAGE_TYPE, VR::CS, image_type);
            put(object, tags::RESCALE_TYPE, VR::LO, unit);
        });
        assert_eq!(origin_of(series).scan_kind(), expected, "{modality} {class} {image_type} {unit}");
    }
}

#[test]
fn an_enhanced_ct_states_its_unit_in_a_functional_group() {
    for (unit, expected) in [("HU", Some(Ct)), ("US", None)] {
        let (mut object, mut transformation) = (multi_frame(), Object::new_empty());
        put(&mut object, tags::MODALITY, VR::CS, "CT");
        put(&mut transformation, tags::RESCALE_TYPE, VR::LO, unit);
        let mut shared = object.take(tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE).unwrap().items().unwrap()[0].clone();
        put_items(&mut shared, tags::PIXEL_VALUE_TRANSFORMATION_SEQUENCE, vec![transformation]);
        put_items(&mut object, tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE, vec![shared]);
        assert_eq!(origin_of(vec![object]).scan_kind(), expected);
    }
}
