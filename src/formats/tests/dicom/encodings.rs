//! Stored values, rescales and compression.

use dicom_core::value::PixelFragmentSequence;

use super::*;

/// 12 × 10 pixels of `20 + 9x + 11y`, by libjpeg at quality 95 with a restart marker after each block.
const BASELINE_JPEG: &[u8] = include_bytes!("../fixtures/ramp.jpg");
/// 36 × 32 signed pixels of `30x + 20y - 900`, lossless, by OpenJPEG.
const JPEG_2000: &[u8] = include_bytes!("../fixtures/ramp.j2k");

fn put_fragments(object: &mut Object, mut fragments: Vec<Vec<u8>>) {
    fragments.iter_mut().for_each(|fragment| fragment.resize(fragment.len().next_multiple_of(2), 0));
    object.put(DataElement::new(tags::PIXEL_DATA, VR::OB, PixelFragmentSequence::new(Vec::new(), fragments)));
}

/// The multi-frame ramp, each frame compressed and cut into fragments of `fragment_bytes`.
fn compressed(transfer_syntax: &str, fragment_bytes: usize, compress: impl Fn(&[i16]) -> Vec<u8>) -> Vec<u8> {
    let mut object = multi_frame();
    let frames: Vec<_> = even().into_iter().rev().map(|corner| compress(&plane(corner))).collect();
    put_fragments(&mut object, frames.iter().flat_map(|frame| frame.chunks(fragment_bytes)).map(Vec::from).collect());
    encode(object, transfer_syntax)
}

fn assert_exact(bytes: Vec<u8>) {
    assert!(assert_ramp(read(bytes), &[]).voxels() == ramp_volume(oblique()).voxels());
}

/// Two slices that both hold one compressed picture; `sizes` are its columns, rows, bits and sign.
fn pictured(transfer_syntax: &str, picture: &[u8], [columns, rows, bits, signed]: [u16; 4]) -> Reading {
    read_folder(&named(slices(corners([0.0, 1.0])).into_iter().map(|mut object| {
        let sizes = [tags::COLUMNS, tags::ROWS, tags::BITS_ALLOCATED, tags::BITS_STORED, tags::PIXEL_REPRESENTATION];
        sizes
            .into_iter()
            .zip([columns, rows, bits, bits, signed])
            .for_each(|(tag, size)| put(&mut object, tag, VR::US, size));
        put_fragments(&mut object, vec![picture.into()]);
        encode(object, transfer_syntax)
    })))
}

fn worst_error(reading: Reading, expected: impl Fn(f32, f32) -> f32) -> f32 {
    let (volume, _) = volume(reading);
    let [columns, rows, _] = volume.grid().size();
    let pixels = (0..columns).flat_map(|x| (0..rows).map(move |y| (x, y)));
    pixels.map(|(x, y)| (volume.intensity([x, y, 1]) - expected(x as f32, y as f32)).abs()).fold(0.0, f32::max)
}

fn rle(values: &[i16]) -> Vec<u8> {
    let high: Vec<u8> = values.iter().map(|value| (value >> 8) as u8).collect();
    let runs = high.chunk_by(u8::eq).flat_map(|run| run.chunks(128));
    let high: Vec<u8> = runs.flat_map(|run| [(257 - run.len()) as u8, run[0]]).collect();
    let literals =
        |chunk: &[i16]| [vec![chunk.len() as u8 - 1], chunk.iter().map(|&value| value as u8).collect()].concat();
    let mut header = [0u32; 16];
    header[..3].copy_from_slice(&[2, 64, 64 + high.len() as u32]);
    [header.map(u32::to_le_bytes).concat(), high, values.chunks(128).flat_map(literals).collect()].concat()
}

/// Sixteen bits, with a restart marker every two rows, and the size of each difference as a five-bit code.
fn lossless_jpeg(values: &[i16], predictor: u8) -> Vec<u8> {
    let mut out = b"\xFF\xD8\xFF\xC3\0\x0B\x10\0\x12\0\x14\x01\x01\x11\0\xFF\xDD\0\x04\0\x28\xFF\xC4\0\x24\0".to_vec();
    out.extend((1..=16).map(|length| if length == 5 { 17 } else { 0 }).chain(0..=16));
    out.extend([0xFF, 0xDA, 0, 8, 1, 1, 0, predictor, 0, 0]);
    for (band, number) in values.chunks(40).zip(0..) {
        let at = |index: usize| i32::from(band[index] as u16);
        let mut bits = String::new();
        for index in 0..40 {
            let prediction = match index {
                0 => 1 << 15,
                1..20 => at(index - 1),
                20 => at(0),
                _ => {
                    let (a, b, c) = (at(index - 1), at(index - 20), at(index - 21));
                    [a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) / 2][predictor as usize - 1]
                }
            };
            let difference = i32::from((at(index) - prediction) as i16);
            let size = 32 - difference.abs().leading_zeros() as usize;
            bits += &format!("{size:05b}");
            bits += &format!("{:032b}", difference - i32::from(difference < 0))[32 - size % 16..];
        }
        bits += &"1".repeat(bits.len().next_multiple_of(8) - bits.len());
        for byte in (0..bits.len()).step_by(8).map(|at| u8::from_str_radix(&bits[at..at + 8], 2).unwrap()) {
            out.extend(&[byte, 0][..if byte == 0xFF { 2 } else { 1 }]);
        }
        out.extend([0xFF, if number == 8 { 0xD9 } else { 0xD0 + number }]);
    }
    out
}

#[test]
fn rle_gives_the_same_values_as_no_compression() {
    assert_exact(compressed(uids::RLE_LOSSLESS, 9999, rle));
    assert_refused(read(compressed(uids::RLE_LOSSLESS, 9999, |values| rle(values)[..300].to_vec())), "truncated");
}

#[test]
fn signed_jpeg_ls_takes_its_sign_from_its_own_precision() {
    for fill in 0..3 {
        assert_exact(compressed(uids::JPEGLS_LOSSLESS, 100, |values| {
            let twelve_bits: Vec<u16> = values.iter().map(|&value| value as u16 & 0xFFF).collect();
            let mut options = jpegls::EncodeOptions::default();
            options.precision = Some(12);
            let mut out = Vec::new();
            jpegls::encode_with_options(&twelve_bits, 20, 18, &options, &mut out).unwrap();
            // Fill bytes before the last marker, as dcmtk writes them.
            let (scan, marker) = out.split_at(out.len() - 2);
            [scan, &vec![0xFF; fill], marker].concat()
        }));
    }
}

#[test]
fn lossless_jpeg_is_exact_with_every_predictor_and_restart_markers() {
    for predictor in 1..=7 {
        assert_exact(compressed(uids::JPEG_LOSSLESS, 200, |values| lossless_jpeg(values, predictor)));
    }
    let cut = compressed(uids::JPEG_LOSSLESS, 9999, |values| lossless_jpeg(values, 1)[..300].to_vec());
    assert_refused(read(cut), "truncated");
}

#[test]
fn lossy_jpeg_stays_within_its_quantisation() {
    let reading = pictured(uids::JPEG_BASELINE8_BIT, BASELINE_JPEG, [12, 10, 8, 0]);
    assert!(worst_error(reading, |x, y| 20.0 + 9.0 * x + 11.0 * y) <= 1.0);
    // The same coefficients in a 12-bit stream differ only by the larger level shift.
    let mut twelve_bits = BASELINE_JPEG.to_vec();
    let frame = twelve_bits.windows(2).position(|marker| marker == b"\xFF\xC0").unwrap();
    (twelve_bits[frame + 1], twelve_bits[frame + 4]) = (0xC1, 12);
    let reading = pictured(uids::JPEG_EXTENDED12_BIT, &twelve_bits, [12, 10, 16, 0]);
    assert!(worst_error(reading, |x, y| 1940.0 + 9.0 * x + 11.0 * y) <= 1.0);
}

#[test]
fn jpeg_2000_is_exact_and_checked_against_its_header() {
    let syntax = uids::JPEG2000_LOSSLESS;
    assert_eq!(worst_error(pictured(syntax, JPEG_2000, [36, 32, 16, 1]), |x, y| 30.0 * x + 20.0 * y - 900.0), 0.0);
    assert_refused(pictured(syntax, JPEG_2000, [32, 36, 16, 1]), "size");
    assert_refused(pictured(syntax, &JPEG_2000[..200], [36, 32, 16, 1]), "truncated");
}

#[test]
fn an_unknown_compression_is_named() {
    assert_refused(pictured(uids::MPEG2MPML, &[0; 8], [4, 4, 8, 0]), uids::MPEG2MPML);
}

#[test]
fn bits_beyond_bits_stored_are_ignored() {
    let series = each(|object, corner| {
        put(object, tags::BITS_STORED, VR::US, 12u16);
        put_pixels(object, plane(corner).into_iter().map(|value| value & 0x0FFF | 0x5000));
    });
    assert_ramp(read_series(series), &[]);
}

#[test]
fn each_slice_may_have_its_own_rescale() {
    let series = each(|object, corner| {
        let intercept = (corner.z * 10.0).round();
        put_decimals(object, tags::RESCALE_SLOPE, &[0.5]);
        put_decimals(object, tags::RESCALE_INTERCEPT, &[intercept]);
        put_pixels(object, plane(corner).into_iter().map(|value| (value - intercept as i16) * 2));
    });
    assert!(assert_ramp(read_series(series), &[]).voxels() == ramp_volume(oblique()).voxels());
}

#[test]
fn the_rescale_may_sit_in_the_reconstruction_sequence() {
    let (mut object, mut reconstruction) = (multi_frame(), Object::new_empty());
    put_decimals(&mut reconstruction, tags::RESCALE_INTERCEPT, &[-15000.0]);
    put_items(&mut object, tags::X_RAY3_D_RECONSTRUCTION_SEQUENCE, vec![reconstruction]);
    put_pixels(&mut object, even().into_iter().rev().flat_map(plane).map(|value| value + 15000));
    assert_ramp(read(explicit(object)), &[]);
}
