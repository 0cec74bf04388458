//! How data sets are laid out, and malformed ones.

use flate2::write::DeflateEncoder;

use super::*;

const BIG_ENDIAN: &str = "1.2.840.10008.1.2.2";

/// The file header, and the data set after it.
fn split(mut bytes: Vec<u8>) -> (Vec<u8>, Vec<u8>) {
    let data_set = bytes.split_off(144 + u32::from_le_bytes(*bytes[140..].first_chunk().unwrap()) as usize);
    (bytes, data_set)
}

/// The multi-frame ramp with more elements just before its pixels.
fn with_elements(elements: &[u8]) -> Vec<u8> {
    let bytes = explicit(multi_frame());
    let (header, pixels) = bytes.split_at(bytes.len() - 12 - 2 * oblique().voxel_count());
    [header, elements, pixels].concat()
}

#[test]
fn each_native_syntax_is_read_with_or_without_its_file_header() {
    let (explicit_header, _) = split(explicit(multi_frame()));
    for syntax in [uids::IMPLICIT_VR_LITTLE_ENDIAN, uids::EXPLICIT_VR_LITTLE_ENDIAN, BIG_ENDIAN] {
        let bytes = encode(multi_frame(), syntax);
        let (_, data_set) = split(bytes.clone());
        let mislabelled = [&explicit_header[..], &data_set].concat();
        for form in [&bytes, &bytes[128..], &bytes[132..], &data_set, &mislabelled] {
            assert_ramp(read(form), &[]);
        }
    }
}

#[test]
fn a_deflated_data_set_is_read() {
    let mut bytes =
        [&[0; 128][..], b"DICM\x02\0\x10\0UI\x16\0", uids::DEFLATED_EXPLICIT_VR_LITTLE_ENDIAN.as_bytes()].concat();
    let mut encoder = DeflateEncoder::new(&mut bytes, Compression::fast());
    encoder.write_all(&split(explicit(multi_frame())).1).unwrap();
    encoder.finish().unwrap();
    assert_ramp(read(bytes), &[]);
}

#[test]
fn private_sequences_and_icons_are_passed_over() {
    let item = b"\xFE\xFF\0\xE0\xFF\xFF\xFF\xFF";
    let ends = b"\xFE\xFF\x0D\xE0\0\0\0\0\xFE\xFF\xDD\xE0\0\0\0\0";
    let implicit_rows = b"\x28\0\x10\0\x02\0\0\0\x63\0";
    let private = [&b"\x01\x60\x01\x10UN\0\0\xFF\xFF\xFF\xFF"[..], item, implicit_rows, ends].concat();
    let fragments = b"\xE0\x7F\x10\0OB\0\0\xFF\xFF\xFF\xFF\xFE\xFF\0\xE0\x02\0\0\0ab\xFE\xFF\xDD\xE0\0\0\0\0";
    let icon = [&b"\x88\0\0\x02SQ\0\0\xFF\xFF\xFF\xFF"[..], item, fragments, ends].concat();
    assert_ramp(read(with_elements(&[icon, private].concat())), &[]);
}

#[test]
fn descriptions_are_decoded_in_their_character_set() {
    let other = each(|object, _| {
        put(object, tags::SPECIFIC_CHARACTER_SET, VR::CS, "ISO_IR 144");
        put(object, tags::SERIES_DESCRIPTION, VR::LO, "Артерии");
        put(object, tags::SERIES_INSTANCE_UID, VR::UI, "2.25.4");
    });
    assert_refused(read_series([slices(even()), other].concat()), "Артерии");
}

#[test]
fn malformed_files_are_refused_with_their_cause() {
    let nested = b"\x40\0\x30\xA7SQ\0\0\xFF\xFF\xFF\xFF\xFE\xFF\0\xE0\xFF\xFF\xFF\xFF".repeat(100_000);
    assert_refused(read(with_elements(&nested)), "nested more than");
    assert_refused(read(with_elements(b"\x40\0\x60\xA1UT\0\0\xF0\xFF\xFF\xFF")), "longer than the rest");
    let whole = explicit(multi_frame());
    for length in [140, 400, 1000, whole.len() - 2] {
        assert_refused(read(&whole[..length]), "truncated");
    }
    let mut huge = multi_frame();
    [tags::ROWS, tags::COLUMNS].into_iter().for_each(|tag| put(&mut huge, tag, VR::US, 60000u16));
    assert_refused(read(explicit(huge)), "too large");
    survives_damage(&whole);
}

#[test]
fn a_broken_slice_is_never_passed_over_in_silence() {
    let broken = |index: usize, length: usize| {
        let mut files = named(slices(even()).into_iter().map(explicit));
        files[index].1.truncate(length);
        read_folder(&files)
    };
    assert_refused(broken(11, 900), "truncated");
    assert_refused(broken(5, 150), "missing");
    assert_ramp(broken(11, 150), &["unreadable DICOM files were left out: 1"]);
}
