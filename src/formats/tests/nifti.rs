use super::*;
use crate::formats::volumes::nifti::{write_mask, write_volume};
use crate::space::Mask;

const DIM: usize = 40;
const DATATYPE: usize = 70;
const PIXDIM: usize = 76;
const VOX_OFFSET: usize = 108;
const RESCALE: usize = 112;
const UNITS: usize = 123;
const QFORM_CODE: usize = 252;
const SFORM_CODE: usize = 254;
const SFORM: usize = 280;
const MAGIC: usize = 344;

pub fn plain() -> Vec<u8> {
    write_volume(&ramp_volume(oblique()), false)
}

fn with<T: bytemuck::Pod>(mut bytes: Vec<u8>, offset: usize, field: T) -> Vec<u8> {
    bytes[offset..offset + size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&field));
    bytes
}

fn typed(datatype: i16, voxels: Vec<u8>) -> Vec<u8> {
    [&with(plain(), DATATYPE, datatype)[..352], &voxels].concat()
}

fn transformed(axes: DMat3) -> Grid {
    Grid::new(oblique().size(), ORIGIN, oblique().axes() * axes).unwrap()
}

#[test]
fn a_volume_comes_back_unchanged() {
    for gzip in [false, true] {
        let back = assert_ramp(read(write_volume(&ramp_volume(oblique()), gzip)), &[]);
        assert!(back.voxels() == ramp_volume(oblique()).voxels());
    }
}

#[test]
fn the_header_is_in_ras() {
    let grid = Grid::aligned([2; 3], Point::new(1.0, 2.0, 3.0), DVec3::new(0.5, 0.25, 2.0)).unwrap();
    let rows: [f32; 12] = bytemuck::pod_read_unaligned(&write_volume(&ramp_volume(grid), false)[SFORM..SFORM + 48]);
    assert_eq!(rows, [-0.5, 0.0, 0.0, -1.0, 0.0, -0.25, 0.0, -2.0, 0.0, 0.0, 2.0, 3.0]);
}

#[test]
fn the_qform_alone_places_a_left_handed_volume() {
    let mirrored = transformed(DMat3::from_diagonal(DVec3::new(1.0, 1.0, -1.0))).axes();
    let grid = Grid::new(oblique().size(), oblique().to_patient([0, 0, 11]), mirrored).unwrap();
    assert_ramp(read(with(write_volume(&ramp_volume(grid), false), SFORM_CODE, 0i16)), &[]);
}

#[test]
fn doubtful_geometry_is_reported() {
    assert_ramp(read(with(plain(), QFORM_CODE + 16, 500f32)), &["sform disagrees"]);
    let (bare, warnings) = volume(read(with(plain(), QFORM_CODE, [0i16; 2])));
    assert_warned(&warnings, &["no anatomical orientation"]);
    assert!(bare.grid().spacing().abs_diff_eq(oblique().spacing(), 1e-6));
}

#[test]
fn metres_are_converted() {
    let grid = Grid::new(oblique().size(), ORIGIN / 1000.0, oblique().axes() / 1000.0).unwrap();
    let bytes = write_volume(&Volume::new(grid, ramp_volume(oblique()).voxels().clone()), false);
    assert_ramp(read(with(bytes.clone(), UNITS, 1u8)), &[]);
    assert_warned(&volume(read(bytes)).1, &["may be in metres"]);
}

#[test]
fn a_sheared_sform_is_resampled() {
    let shear = DMat3::from_cols(DVec3::X, DVec3::new(0.1, 1.0, 0.0), DVec3::new(-0.2, 0.3, 1.0));
    let bytes = with(write_volume(&ramp_volume(transformed(shear)), false), QFORM_CODE, 0i16);
    let volume = assert_ramp(read(bytes), &["sheared"]);
    assert!(
        [[0, 0, 11], [19, 17, 0], [19, 17, 11]]
            .into_iter()
            .all(|corner| { volume.grid().voxel_at(transformed(shear).to_patient(corner)).is_some() })
    );
}

#[test]
fn rescales_apply_with_either_sign() {
    let doubled = typed(512, ramp_bytes(|value| (2 * (value + 3000) as u16).to_ne_bytes()));
    assert!(matches!(assert_ramp(read(with(doubled, RESCALE, [0.5f32, -3000.0])), &[]).voxels(), Voxels::U16(_)));
    assert_ramp(read(with(typed(4, ramp_bytes(|value| (7 - value).to_ne_bytes())), RESCALE, [-1f32, 7.0])), &[]);
    assert_ramp(read(with(plain(), RESCALE, [0f32, 99.0])), &[]);
}

#[test]
fn wide_types_are_narrowed_when_nothing_is_lost() {
    let wide = assert_ramp(read(typed(64, ramp_bytes(|value| f64::from(value).to_ne_bytes()))), &[]);
    assert!(matches!(wide.voxels(), Voxels::I16(_)));
    let mask = volume(read(typed(8, ramp_bytes(|value| i32::from(value > 0).to_ne_bytes())))).0;
    assert!(matches!(mask.voxels(), Voxels::U8(_)));
    let fractions = assert_ramp(read(typed(16, ramp_bytes(|value| (f32::from(value) + 0.25).to_ne_bytes()))), &[]);
    assert!(matches!(fractions.voxels(), Voxels::F32(_)));
}

#[test]
fn undefined_values_become_the_extremes() {
    let floats = typed(16, ramp_bytes(|value| f32::from(value.clamp(-200, 200)).to_ne_bytes()));
    let (volume, warnings) = volume(read(with(floats, 352, [f32::NAN, f32::INFINITY, f32::NEG_INFINITY])));
    assert_warned(&warnings, &["3 voxels are NaN or infinite"]);
    assert_eq!([0, 1, 2].map(|x| volume.intensity([x, 0, 0])), [-200.0, 200.0, -200.0]);
    assert_refused(read(typed(16, ramp_bytes(|_| f32::NAN.to_ne_bytes()))), "NaN");
}

#[test]
fn version_two_is_read_big_endian() {
    let mut header = vec![0; 544];
    let mut put = |offset: usize, bytes: &[u8]| header[offset..offset + bytes.len()].copy_from_slice(bytes);
    put(0, b"\0\0\x02\x1cn+2\0\r\n\x1a\n\0\x04\0\x10");
    put(16, [4i64, 20, 18, 12, 1].map(i64::to_be_bytes).as_flattened());
    put(104, [1.0, 0.4, 0.5, 0.8].map(f64::to_be_bytes).as_flattened());
    put(168, &544i64.to_be_bytes());
    put(348, &1i32.to_be_bytes());
    for (row, sign) in [-1.0, -1.0, 1.0].into_iter().enumerate() {
        let values = oblique().axes().row(row).extend(ORIGIN[row]) * sign;
        put(400 + 32 * row, values.to_array().map(f64::to_be_bytes).as_flattened());
    }
    assert_ramp(read([header, ramp_bytes(i16::to_be_bytes)].concat()), &[]);
}

#[test]
fn a_pair_is_read_by_its_header_or_its_folder() {
    let header = with(with(plain(), MAGIC, *b"ni1\0"), VOX_OFFSET, 0f32)[..348].to_vec();
    let image = ramp_bytes(i16::to_ne_bytes);
    let pair = folder(&[file("scan.hdr", header.clone()), file("scan.img", image.clone())]);
    assert_ramp(read_path(&pair.path().join("scan.hdr")), &[]);
    assert_ramp(read_folder(&[file("A.HDR.GZ", gzip(&header)), file("A.IMG.GZ", gzip(&image))]), &[]);
    assert_refused(read(header), "input.img\" is missing");
}

#[test]
fn gzip_may_have_several_members_and_padding_but_no_damage() {
    let bytes = plain();
    assert_ramp(read([gzip(&bytes[..999]), gzip(&bytes[999..]), vec![0; 3]].concat()), &[]);
    let packed = gzip(&bytes);
    assert_refused(read(with(packed.clone(), packed.len() - 8, 0u32)), "damaged");
    assert_refused(read(&packed[..packed.len() / 2]), "truncated");
}

#[test]
fn bad_headers_are_refused_with_their_cause() {
    for (bytes, cause) in [
        (plain()[..200].to_vec(), "truncated"),
        (plain()[..5000].to_vec(), "truncated"),
        (with(plain(), DIM, [3i16, 30000, 30000, 30000]), "too large"),
        (with(plain(), DIM, [3i16, 1024, 1024, 1024]), "promises 2147483648 bytes"),
        (gzip(&with(plain(), DIM, [3i16, 1024, 1024, 1024])), "promises 2147483648 bytes"),
        (with(plain(), DIM, [3i16, 20, -18, 12]), "impossible dimensions"),
        (with(plain(), DIM, 2i16), "2D"),
        (with(plain(), DIM, [4i16, 20, 18, 6, 2]), "time series"),
        (with(plain(), PIXDIM + 8, 0f32), "spacing"),
        (with(plain(), SFORM, [0f32; 12]), "spacing"),
        (with(plain(), DATATYPE, 128i16), "colour"),
        (with(plain(), VOX_OFFSET, 1e12f32), "offset"),
        (with(plain(), MAGIC, 0u32), "Analyze"),
    ] {
        assert_refused(read(bytes), cause);
    }
    survives_damage(&plain());
}

#[test]
fn a_mask_comes_back_voxel_for_voxel() {
    let mut random = fastrand::Rng::with_seed(1);
    for (columns, fraction) in [(64, 0.0), (70, 0.02), (128, 0.98), (67, 1.0)] {
        let mut mask = Mask::empty(Grid::new([columns, 9, 5], ORIGIN, oblique().axes()).unwrap());
        let voxels: Vec<_> =
            (0..columns * 45).map(|index| [index % columns, index / columns % 9, index / columns / 9]).collect();
        voxels.iter().filter(|_| random.f32() < fraction).for_each(|&voxel| mask.insert(voxel));
        let (back, warnings) = volume(read(write_mask(&mask)));
        assert_warned(&warnings, &[]);
        assert!(voxels.iter().all(|&voxel| back.intensity(voxel) == f32::from(mask.contains(voxel))));
        assert!(back.grid().to_patient([60, 8, 4]).abs_diff_eq(mask.grid().to_patient([60, 8, 4]), 1e-4));
    }
}

#[test]
fn a_volume_of_several_chunks_is_read_in_order() {
    let written = ramp_volume(Grid::aligned([200, 200, 60], ORIGIN, DVec3::ONE).unwrap());
    assert!(volume(read_folder(&[file("large", write_volume(&written, false))])).0 == written);
}
