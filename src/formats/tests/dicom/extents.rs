//! The size of a series, told from some of its headers.

use super::*;

#[test]
fn only_one_series_of_a_study_counts() {
    let series = |number: u32, count: u32| {
        slices(corners((0..count).map(f64::from))).into_iter().zip(0..).map(move |(mut object, index)| {
            put(&mut object, tags::SERIES_INSTANCE_UID, VR::UI, format!("2.25.{number}"));
            put(&mut object, tags::SERIES_NUMBER, VR::IS, number.to_string());
            file(&format!("{number}/{index}"), explicit(object))
        })
    };
    let study: Vec<_> = series(1, 100).chain(series(2, 250)).collect();
    for (chosen, slices) in [(None, 250), (Some("1"), 100), (Some("2.25.2"), 250)] {
        let Extent { voxels, bytes, .. } = extent(&study, chosen);
        assert!((voxels / (20 * 18)).abs_diff(slices) <= slices / 10 && bytes == 2 * voxels, "{voxels}, {bytes}");
    }
}

#[test]
fn frames_count_only_if_the_file_can_hold_them() {
    let whole = explicit(multi_frame());
    assert_eq!(extent(&[file("whole", &*whole)], None), Extent::of_voxels(oblique().voxel_count(), 2));
    assert_eq!(extent(&[file("cut", &whole[..whole.len() - 100])], None), Extent::default());
}

#[test]
fn sizes_beyond_the_limits_count_as_nothing() {
    for (bits, syntax) in [(16, uids::JPEGLS_LOSSLESS), (u32::MAX, uids::EXPLICIT_VR_LITTLE_ENDIAN)] {
        let mut object = slice(ORIGIN);
        let sizes =
            [(tags::COLUMNS, 8192), (tags::ROWS, 8192), (tags::NUMBER_OF_FRAMES, 5000), (tags::BITS_ALLOCATED, bits)];
        sizes.into_iter().for_each(|(tag, value)| put(&mut object, tag, VR::UL, value));
        put_pixels(&mut object, vec![0; 50_000]);
        assert_eq!(extent(&[file("huge", encode(object, syntax))], None), Extent::default());
    }
}
