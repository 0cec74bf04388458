//! Which slices make the volume, and where they lie.

use zip::CompressionMethod;

use super::super::containers::zip;
use super::*;

fn in_series(uid: &str, mut objects: Vec<Object>) -> Vec<Object> {
    objects.iter_mut().for_each(|object| put(object, tags::SERIES_INSTANCE_UID, VR::UI, uid));
    objects
}

fn coronal(count: usize) -> Vec<Object> {
    let turn =
        |object: &mut Object, _| put_decimals(object, tags::IMAGE_ORIENTATION_PATIENT, &[1., 0., 0., 0., 0., -1.]);
    each(turn)[..count].to_vec()
}

#[test]
fn slices_are_ordered_by_position_and_pixel_spacing_is_row_spacing_first() {
    let volume = assert_ramp(read_series(slices(even())), &[]);
    assert!(volume.grid().spacing().abs_diff_eq(DVec3::new(0.4, 0.5, 0.8), 1e-5));
    assert!(volume.voxels() == ramp_volume(oblique()).voxels());
    assert_ramp(read(zip(&named(slices(even()).into_iter().map(explicit)), CompressionMethod::Deflated)), &[]);
}

#[test]
fn secondary_capture_with_geometry_is_a_volume() {
    let capture =
        |object: &mut Object, _| put(object, tags::SOP_CLASS_UID, VR::UI, uids::SECONDARY_CAPTURE_IMAGE_STORAGE);
    assert_ramp(read_series(each(capture)), &[]);
}

#[test]
fn positions_rounded_to_two_decimals_need_no_resampling() {
    let round = |object: &mut Object, corner: Point| {
        put_decimals(object, tags::IMAGE_POSITION_PATIENT, &((corner * 100.0).round() / 100.0).to_array());
    };
    assert_eq!(assert_ramp(read_series(each(round)), &[]).grid().size(), [20, 18, 12]);
}

#[test]
fn gantry_tilt_and_uneven_spacing_are_resampled() {
    let tilted = even().into_iter().zip(0..).map(|(corner, z)| corner - oblique().axes().y_axis * 0.53 * f64::from(z));
    assert_eq!(assert_ramp(read_series(slices(tilted.collect())), &["gantry tilt"]).grid().size(), [20, 24, 12]);
    let uneven = corners([0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0]);
    assert_eq!(assert_ramp(read_series(slices(uneven)), &["unevenly spaced"]).grid().size(), [20, 18, 15]);
}

#[test]
fn missing_slices_are_refused() {
    for missing in [&[5][..], &[1], &[10], &[4, 6], &[3, 4, 5, 6]] {
        let kept = (0..12).filter(|step| !missing.contains(step)).map(f64::from);
        assert_refused(read_series(slices(corners(kept))), "slices are missing");
    }
}

#[test]
fn repeats_are_dropped_but_a_second_phase_is_refused() {
    let mut copies = slices(even())[3..5].to_vec();
    put(&mut copies[0], tags::SOP_INSTANCE_UID, VR::UI, "2.25.77");
    assert_ramp(read_series([slices(even()), copies.clone()].concat()), &["repeated slices were left out: 2"]);
    put_pixels(&mut copies[0], [0; 360]);
    assert_refused(read_series([slices(even()), copies].concat()), "time series");
}

#[test]
fn localizers_scouts_and_reports_are_left_out() {
    let mut localizers = coronal(12);
    localizers.iter_mut().for_each(|object| put(object, tags::IMAGE_TYPE, VR::CS, "ORIGINAL\\PRIMARY\\LOCALIZER"));
    let mut report = slice(ORIGIN);
    report.retain(|element| element.header().tag.group() < 0x28);
    let study = [slices(even()), localizers, in_series("2.25.9", coronal(2)), vec![report]].concat();
    assert_ramp(read_series(study), &["were left out: 14"]);
}

#[test]
fn mixed_orientations_are_split_with_a_warning() {
    assert_ramp(read_series([coronal(8), slices(even())].concat()), &["mixes orientations", "left out: 8"]);
}

#[test]
fn two_series_are_listed_and_not_chosen_between() {
    let delayed = each(|object, _| put(object, tags::SERIES_DESCRIPTION, VR::LO, "Delayed"));
    let study = [slices(even()), in_series("2.25.4", delayed[..10].to_vec())].concat();
    assert_refused(read_series(study), "series \"XA Delayed\" (10 slices of 20 × 18)");
}

#[test]
fn a_multi_frame_object_takes_its_spacing_from_its_frames() {
    assert_ramp(read(explicit(multi_frame())), &[]);
    let mut without_positions = slice(ORIGIN);
    put(&mut without_positions, tags::NUMBER_OF_FRAMES, VR::IS, "12");
    put_pixels(&mut without_positions, even().into_iter().flat_map(plane));
    assert_refused(read(explicit(without_positions)), "never guessed");
}

#[test]
fn unusable_geometry_is_refused() {
    assert_refused(read(explicit(slice(ORIGIN))), "single 2D");
    assert_refused(read_series(each(|object, _| _ = object.take(tags::PIXEL_SPACING))), "never guessed");
    assert_refused(read_series(each(|object, _| put_decimals(object, tags::PIXEL_SPACING, &[0.0; 2]))), "spacing");
    let flat = each(|object, _| put_decimals(object, tags::IMAGE_ORIENTATION_PATIENT, &[1., 0., 0., 1., 0., 0.]));
    assert_refused(read_series(flat), "right angle");
    let mut scattered = slices(even());
    put_decimals(
        &mut scattered[4],
        tags::IMAGE_POSITION_PATIENT,
        &(even()[4] + oblique().axes().x_axis * 900.0).to_array(),
    );
    assert_refused(read_series(scattered), "too far beside each other");
}

#[test]
fn a_series_is_chosen_by_its_uid_or_its_number() {
    let series = |uid: &str, number: &str, count: usize| {
        in_series(uid, each(|object, _| put(object, tags::SERIES_NUMBER, VR::IS, number))[..count].to_vec())
    };
    let study =
        [series("2.25.4", "02", 12), series("2.25.5", "3", 2), series("2.25.6", "7", 11), series("2.25.7", "7", 2)];
    let study = folder(&named(study.concat().into_iter().map(explicit)));
    let slices_of = |name| match read_input(study.path(), name, &Progress::default(), &mut Vec::new()) {
        Ok(Input::Volume(volume)) => Ok(volume.grid().size()[2]),
        Ok(Input::Tree(_)) => panic!("a study is no tree"),
        Err(error) => Err(error.to_string()),
    };
    assert_eq!(["2", "2.25.4", " 3 ", "2.25.6"].map(|name| slices_of(Some(name))), [12, 12, 2, 11].map(Ok));
    for (name, cause) in [(None, "4 DICOM volumes"), (Some("7"), "2 DICOM volumes"), (Some("9"), "no DICOM volume has")]
    {
        let message = slices_of(name).unwrap_err();
        assert!(message.contains(cause) && message.contains("with the UID 2.25.6"), "{message}");
    }
}
