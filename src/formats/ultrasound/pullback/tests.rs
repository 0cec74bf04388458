use std::fs;

use dicom_core::value::{DataSetSequence, PixelFragmentSequence, PrimitiveValue};
use dicom_core::{DataElement, Length, Tag, VR};
use dicom_dictionary_std::{tags, uids};
use dicom_object::{FileMetaTableBuilder, InMemDicomObject as Object};
use tempfile::TempDir;

use super::*;
use crate::formats::pictures::echo_intensity;
use crate::formats::pictures::png::frames;

const SIZE: [usize; 2] = [24, 16];
const COUNT: usize = 6;

type Reading = Result<(Recording, Vec<String>), ReadError>;

fn frame(index: usize) -> Vec<u8> {
    (0..SIZE[0] * SIZE[1]).map(|at| (40 + 3 * (at % SIZE[0]) + 2 * (at / SIZE[0]) + 9 * index) as u8).collect()
}

fn all_frames() -> Vec<Vec<u8>> {
    (0..COUNT).map(frame).collect()
}

fn png(index: usize) -> Vec<u8> {
    frames::encode(&frame(index).iter().flat_map(|&grey| [grey; 3]).collect::<Vec<_>>(), SIZE).unwrap()
}

fn read_files(files: &[(&str, Vec<u8>)], series: Option<&str>) -> Reading {
    let (folder, mut warnings) = (TempDir::new().unwrap(), Vec::new());
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    read(folder.path(), series, &Progress::default(), &mut warnings).map(|recording| (recording, warnings))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, ReadError>, words: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn put(object: &mut Object, tag: Tag, vr: VR, value: impl Into<PrimitiveValue>) {
    object.put(DataElement::new(tag, vr, value.into()));
}

fn image(photometric: &str, samples: u16, pixels: Vec<u8>) -> Object {
    let mut object = Object::new_empty();
    put(&mut object, tags::SOP_CLASS_UID, VR::UI, uids::ULTRASOUND_MULTI_FRAME_IMAGE_STORAGE);
    put(&mut object, tags::SOP_INSTANCE_UID, VR::UI, "2.25.1");
    put(&mut object, tags::PHOTOMETRIC_INTERPRETATION, VR::CS, photometric);
    put(&mut object, tags::NUMBER_OF_FRAMES, VR::IS, COUNT.to_string());
    let sizes = [tags::COLUMNS, tags::ROWS, tags::BITS_ALLOCATED, tags::SAMPLES_PER_PIXEL];
    sizes.into_iter().zip([24, 16, 8, samples]).for_each(|(tag, value)| put(&mut object, tag, VR::US, value));
    put(&mut object, tags::PIXEL_DATA, VR::OB, pixels);
    object
}

fn grey(texts: &[(Tag, VR, &str)]) -> Object {
    let mut object = image("MONOCHROME2", 1, all_frames().concat());
    texts.iter().for_each(|&(tag, vr, value)| put(&mut object, tag, vr, value));
    object
}

fn encode(object: Object, syntax: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    object.with_meta(FileMetaTableBuilder::new().transfer_syntax(syntax)).unwrap().write_all(&mut bytes).unwrap();
    bytes
}

fn read_image(object: Object) -> (Recording, Vec<String>) {
    read_files(&[("IM1", encode(object, uids::EXPLICIT_VR_LITTLE_ENDIAN))], None).unwrap()
}

#[test]
fn pictures_are_ordered_by_number_and_clutter_is_ignored() {
    let files = [("f10.png", png(2)), ("f9.PNG", png(1)), ("f8.png", png(0)), ("._f8.png", vec![0; 9])];
    let clutter = [("logo.png", frames::encode(&[0; 3], [1, 1]).unwrap()), ("notes 1.txt", b"BMI 24".into())];
    let (recording, warnings) = read_files(&[&files[..], &clutter].concat(), None).unwrap();
    assert_eq!(recording, Recording { size: SIZE, frames: all_frames()[..3].into(), ..Recording::default() });
    assert!(matches!(&warnings[..], [only] if only.contains("logo.png")), "{warnings:?}");
}

#[test]
fn faults_among_pictures_are_named() {
    let beside = |name, bytes| read_files(&[("1.png", png(0)), ("2.png", png(1)), (name, bytes)], None);
    assert_refused(beside("3.jpg", write_frame([8, 8], &[0; 64])), &["\"3.jpg\" has 8 × 8", "24 × 16", "remove"]);
    assert_refused(beside("02.png", png(1)), &["02.png", "order"]);
    assert_refused(beside("3.png", Vec::new()), &["3.png", "damaged"]);
    let jpeg = write_frame(SIZE, &frame(2));
    assert_refused(beside("3.jpg", jpeg[..jpeg.len() - 20].into()), &["3.jpg", "truncated"]);
    assert!(beside("5.png", png(2)).unwrap().1[0].contains("jump from \"2.png\" to \"5.png\""));
    assert_refused(read_files(&[], None), &["no frames"]);
}

#[test]
fn every_kind_of_dicom_colour_gives_the_same_echoes() {
    let values = all_frames().concat();
    let spread = |pixel: fn(u8) -> [u8; 3]| values.iter().flat_map(|&value| pixel(value)).collect::<Vec<_>>();
    let mut planar = image("RGB", 3, all_frames().iter().flat_map(|frame| frame.repeat(3)).collect());
    put(&mut planar, tags::PLANAR_CONFIGURATION, VR::US, 1u16);
    let reversed: Vec<_> = values.iter().map(|value| !value).collect();
    let mut palette = image("PALETTE COLOR", 1, reversed.clone());
    put(&mut palette, tags::RED_PALETTE_COLOR_LOOKUP_TABLE_DESCRIPTOR, VR::US, [256u16, 0, 16]);
    for element in 0x1201..=0x1203 {
        let ramp = PrimitiveValue::U16((0..256).rev().map(|entry| entry << 8).collect());
        put(&mut palette, Tag(0x28, element), VR::OW, ramp);
    }
    let forms = [
        grey(&[]),
        image("MONOCHROME1", 1, reversed),
        image("RGB", 3, spread(|value| [value; 3])),
        image("YBR_FULL", 3, spread(|value| [value, 128, 128])),
        image("YBR_FULL_422", 3, values.chunks(2).flat_map(|pair| [pair[0], pair[1], 128, 128]).collect()),
        planar,
        palette,
    ];
    for (index, form) in forms.into_iter().enumerate() {
        assert!(read_image(form).0.frames == all_frames(), "form {index}");
    }
}

#[test]
fn frames_for_display_read_back_from_dicom() {
    let even = |jpeg: Vec<u8>| [&jpeg[..], &[0][..jpeg.len() % 2]].concat();
    let fragments: Vec<_> = all_frames().iter().map(|frame| even(write_frame(SIZE, frame))).collect();
    let mut object = grey(&[]);
    object.put(DataElement::new(tags::PIXEL_DATA, VR::OB, PixelFragmentSequence::new_fragments(fragments)));
    let (recording, _) = read_files(&[("IM1", encode(object, uids::JPEG_BASELINE8_BIT))], None).unwrap();
    let errors = recording.frames.concat().into_iter().zip(all_frames().concat()).map(|(a, b)| a.abs_diff(b));
    assert!(recording.frames.len() == COUNT && errors.max() <= Some(2));
}

#[test]
fn colour_in_rle_is_read_to_its_last_frame() {
    let pack = |frame: &Vec<u8>| {
        let segment: Vec<_> = frame.chunks(96).flat_map(|run| [&[95], run].concat()).collect();
        let mut header = [0; 16];
        header[..4].copy_from_slice(&[3, 64, 64 + segment.len() as u32, 64 + 2 * segment.len() as u32]);
        [header.map(u32::to_le_bytes).as_flattened(), &segment.repeat(3)].concat()
    };
    let read = |frames: &[Vec<u8>]| {
        let (mut object, fragments) = (image("RGB", 3, Vec::new()), frames.iter().map(pack).collect::<Vec<_>>());
        object.put(DataElement::new(tags::PIXEL_DATA, VR::OB, PixelFragmentSequence::new_fragments(fragments)));
        read_files(&[("IM1", encode(object, uids::RLE_LOSSLESS))], None)
    };
    assert_eq!(read(&all_frames()).unwrap().0.frames, all_frames());
    assert_refused(read(&all_frames()[1..]), &["states 6 frames"]);
}

#[test]
fn coloured_marks_turn_dark_and_tinted_echoes_stay_bright() {
    let mut pixels = vec![[90; 3]; 32 * 32];
    pixels[..3].copy_from_slice(&[[255, 255, 0], [0, 255, 0], echo_intensity::from_ybr([76, 85, 255])]);
    assert_eq!(echo_intensity::of_frame(&pixels, [32, 32])[..4], [0, 0, 0, 90]);
    assert_eq!(echo_intensity::of_frame(&[[240, 160, 0]; 32 * 32], [32, 32])[0], 165);
}

#[test]
fn the_cross_section_gives_pixel_size_and_centre() {
    let region = |corners: [u32; 4], centimetres: f64| {
        let mut item = Object::new_empty();
        (0x6018..).step_by(2).zip(corners).for_each(|(element, at)| put(&mut item, Tag(0x18, element), VR::UL, at));
        for (axis, reference) in [(0, 7), (2, 6)] {
            put(&mut item, Tag(0x18, 0x6020 + axis), VR::SL, reference);
            put(&mut item, Tag(0x18, 0x6024 + axis), VR::US, 3u16);
            put(&mut item, Tag(0x18, 0x602C + axis), VR::FD, centimetres);
        }
        item
    };
    let with = |regions: Vec<Object>| {
        let (mut object, regions) = (grey(&[]), DataSetSequence::new(regions, Length::UNDEFINED));
        object.put(DataElement::new(tags::SEQUENCE_OF_ULTRASOUND_REGIONS, VR::SQ, regions));
        let (recording, _) = read_image(object);
        (recording.pixel_mm, recording.centre)
    };
    let both = vec![region([0, 13, 23, 15], 0.01), region([4, 0, 18, 12], 0.002)];
    assert_eq!(with(both), (Some(DVec2::splat(0.02)), Some(DVec2::new(11.0, 6.0))));
    assert_eq!(with(vec![region([0, 0, 47, 31], 0.002)]), (None, None), "the frames were halved");
    let spaced = |spacing| read_image(grey(&[(tags::PIXEL_SPACING, VR::DS, spacing)])).0.pixel_mm;
    assert_eq!([spaced("0.02\\0.03"), spaced("1\\1")], [Some(DVec2::new(0.03, 0.02)), None]);
}

#[test]
fn a_distance_between_frames_is_never_guessed() {
    let spacing = |acquisition, timing: Tag, times| {
        let rates = [(tags::IVUS_PULLBACK_RATE, VR::DS, "0.5"), (tags::IVUS_GATED_RATE, VR::DS, "0.2")];
        let rest = [(tags::IVUS_ACQUISITION, VR::CS, acquisition), (timing, VR::DS, times)];
        let (recording, warnings) = read_image(grey(&[rates, rest].concat()));
        assert_eq!(recording.frame_mm.is_some(), warnings.is_empty());
        recording.frame_mm
    };
    assert_eq!(spacing("MOTOR_PULLBACK", tags::FRAME_TIME, "40"), Some(0.02));
    assert_eq!(spacing("MOTORIZED", tags::FRAME_TIME_VECTOR, "0\\39\\41\\40\\40\\40"), Some(0.02));
    assert_eq!(spacing("MOTORIZED", tags::FRAME_TIME_VECTOR, "0\\40\\40\\900\\40\\40"), None);
    assert_eq!(spacing("MOTORIZED", tags::RECOMMENDED_DISPLAY_FRAME_RATE, "25"), None);
    assert_eq!(spacing("MANUAL_PULLBACK", tags::FRAME_TIME, "40"), None);
    assert_eq!(spacing("GATED_PULLBACK", tags::FRAME_TIME, "850"), Some(0.2));
    assert_eq!(spacing("GATED_PULLBACK", tags::FRAME_TIME, "40"), None);
}

#[test]
fn an_absurd_distance_between_frames_is_not_used() {
    for number in ["1e300", "1e-300"] {
        let (recording, warnings) =
            read_image(grey(&[(tags::IVUS_PULLBACK_RATE, VR::DS, number), (tags::FRAME_TIME, VR::DS, number)]));
        assert!(recording.frame_mm.is_none() && warnings[0].contains("implausible"), "{warnings:?}");
    }
}

#[test]
fn the_range_counts_from_zero() {
    let range = |start, stop| {
        let ends = [(Tag(0x18, 0x3103), VR::IS, start), (Tag(0x18, 0x3104), VR::IS, stop)];
        read_image(grey(&ends)).0.range
    };
    assert_eq!(
        [range("2", "5"), range("3", "99"), range("0", "0"), range("5", "2")],
        [Some(1..=4), Some(2..=5), None, None]
    );
}

#[test]
fn one_of_several_pullbacks_is_chosen_by_series() {
    let series = |number, uid, spacing| {
        let names = [(tags::SERIES_NUMBER, VR::IS, number), (tags::SERIES_INSTANCE_UID, VR::UI, uid)];
        let object = grey(&[names[0], names[1], (tags::PIXEL_SPACING, VR::DS, spacing)]);
        (number, encode(object, uids::IMPLICIT_VR_LITTLE_ENDIAN))
    };
    let files = [series("1", "2.25.7", "0.02\\0.02"), series("2", "2.25.8", "0.03\\0.03")];
    assert_refused(read_files(&files, None), &["2.25.7", "2.25.8", "`series`"]);
    assert_refused(read_files(&files, Some("3")), &["no series"]);
    assert_eq!(read_files(&files, Some("2")).unwrap().0.pixel_mm, Some(DVec2::splat(0.03)));
}

#[test]
fn a_stack_keeps_only_a_spacing_that_is_plausible() {
    let stack = |sizes: &str, spacing: &str, voxels: Vec<u8>| {
        let header =
            format!("NRRD0004\ntype: uint8\ndimension: 3\nsizes: {sizes}\nspacings: {spacing}\nencoding: raw\n\n");
        read_files(&[("stack.nrrd", [header.into_bytes(), voxels].concat())], None).unwrap().0
    };
    let spaced = |spacing| {
        let recording = stack("24 16 6", spacing, all_frames().concat());
        assert_eq!(recording.frames, all_frames());
        (recording.pixel_mm.map(|pixel| pixel.x), recording.frame_mm)
    };
    assert_eq!(spaced("0.03125 0.03125 0.5"), (Some(0.03125), Some(0.5)));
    assert_eq!(spaced("0.03125 0.03125 1"), (Some(0.03125), None));
    assert_eq!(spaced("1 1 1"), (None, None));
    let frames_first = stack("2 3 3", "1 1 1", (0..18).collect());
    assert_eq!((frames_first.size, &frames_first.frames[1][..4]), ([3, 3], &[1, 7, 13, 3][..]));
}

#[test]
fn contours_are_made_clockwise_and_checked() {
    let read = |frames: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, format!("\u{feff}{{\"frames\": [{frames}]}}")).unwrap();
        read_contours(file.path(), SIZE, COUNT)
    };
    let triangle = r#""contour": [[1, 9], [9, 1], [1, 1], [1, 9]]"#;
    let contours = read(&format!(r#"{{"area": 1}}, {{{triangle}}}, {{"frame": 5, {triangle}}}"#)).unwrap();
    let clockwise = [[1.0, 1.0], [9.0, 1.0], [1.0, 9.0]].map(DVec2::from_array).to_vec();
    assert_eq!(contours, [(1, clockwise.clone()), (5, clockwise)].into());
    assert_refused(read(&format!(r#"{{"frame": 6, {triangle}}}"#)), &["no frame 6"]);
    assert_refused(read(r#"{"contour": [[1, 1], [9, 9], [9, 1], [1, 9]]}"#), &["frame 0", "in order"]);
    assert_refused(read(r#"{"contour": [[1, 1], [90, 1], [1, 9]]}"#), &["outside"]);
    assert_refused(read(r#"{"contour": [1, 2]}"#), &["[[column, row]"]);
}
