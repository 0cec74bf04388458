//! Reading, tested through `read_input`. A test volume's intensity is a linear function of the position in the
//! patient, so that a mirror, a swapped spacing or a wrong slice order all show.

mod containers;
mod dicom;
mod extents;
mod nifti;
mod text_headers;
mod trees;

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use glam::{DMat3, DVec3, EulerRot};
use tempfile::TempDir;

use super::volumes::samples::shaped;
use super::{Extent, Input, ReadError, read_input};
use crate::space::{Grid, Point, Volume, Voxels};
use crate::util::progress::Progress;

type File = (String, Vec<u8>);
type Reading = Result<(Input, Vec<String>), ReadError>;

const ORIGIN: Point = Point::new(-12.0, 30.0, -85.0);

fn oblique() -> Grid {
    let axes = DMat3::from_euler(EulerRot::XYZ, 0.2, -0.1, 0.45) * DMat3::from_diagonal(DVec3::new(0.4, 0.5, 0.8));
    Grid::new([20, 18, 12], ORIGIN, axes).unwrap()
}

fn ramp(point: Point) -> f32 {
    (point - ORIGIN).dot(DVec3::new(21.0, -34.0, 47.0)) as f32 - 100.0
}

fn ramp_values(grid: &Grid) -> Vec<i16> {
    let [columns, rows, _] = grid.size();
    let voxel = |index: usize| [index % columns, index / columns % rows, index / columns / rows];
    (0..grid.voxel_count()).map(|index| ramp(grid.to_patient(voxel(index))).round() as i16).collect()
}

fn ramp_volume(grid: Grid) -> Volume {
    let voxels = Voxels::I16(shaped(grid.size(), ramp_values(&grid)));
    Volume::new(grid, voxels)
}

fn ramp_bytes<const N: usize>(encode: impl Fn(i16) -> [u8; N]) -> Vec<u8> {
    ramp_values(&oblique()).into_iter().flat_map(encode).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> File {
    (name.to_owned(), bytes.into())
}

fn folder(files: &[File]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

fn read_path(path: &Path) -> Reading {
    let mut warnings = Vec::new();
    read_input(path, None, &Progress::default(), &mut warnings).map(|input| (input, warnings))
}

fn read_folder(files: &[File]) -> Reading {
    read_path(folder(files).path())
}

fn extent(files: &[File], series: Option<&str>) -> Extent {
    Extent::of(folder(files).path(), series)
}

/// Reads a file directly and as the service does, in a folder, and insists that both agree.
fn read(bytes: impl Into<Vec<u8>>) -> Reading {
    let folder = folder(&[file("input", bytes)]);
    let [direct, enclosed] = [&folder.path().join("input"), folder.path()].map(read_path);
    assert!(direct.as_ref().map_err(ReadError::to_string) == enclosed.as_ref().map_err(ReadError::to_string));
    direct
}

#[track_caller]
fn volume(reading: Reading) -> (Volume, Vec<String>) {
    match reading.unwrap() {
        (Input::Volume(volume), warnings) => (volume, warnings),
        (Input::Tree(_), _) => panic!("read as a tree"),
    }
}

/// `warned` holds a part of each warning that is expected.
#[track_caller]
fn assert_ramp(reading: Reading, warned: &[&str]) -> Volume {
    let (volume, warnings) = volume(reading);
    assert_warned(&warnings, warned);
    let axes = volume.grid().axes();
    let cosines = [(0, 1), (1, 2), (2, 0)].map(|(a, b)| axes.col(a).normalize().dot(axes.col(b).normalize()));
    assert!(cosines.iter().all(|cosine| cosine.abs() < 1e-6), "{cosines:?}");
    for voxel in [[8, 7, 4], [12, 7, 5], [9, 11, 6], [11, 10, 7]] {
        let point = oblique().to_patient(voxel);
        assert!((volume.sample(point) - ramp(point)).abs() < 1.1, "{} at {voxel:?}", volume.sample(point));
    }
    volume
}

#[track_caller]
fn assert_warned(warnings: &[String], parts: &[&str]) {
    assert_eq!(warnings.len(), parts.len(), "{warnings:?}");
    assert!(warnings.iter().zip(parts).all(|(warning, part)| warning.contains(part)), "{warnings:?}");
}

#[track_caller]
fn assert_refused(reading: Reading, cause: &str) {
    let message = reading.map(drop).expect_err("it was accepted").to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

/// Whatever a few changed bytes do to a file, they cause no panic.
fn survives_damage(bytes: &[u8]) {
    let mut random = fastrand::Rng::with_seed(bytes.len() as u64);
    for _ in 0..100 {
        let mut damaged = bytes.to_vec();
        for _ in 0..3 {
            damaged[random.usize(..bytes.len().min(1200))] = [0, 0xFF, b'9', random.u8(..)][random.usize(..4)];
        }
        if let Ok((Input::Volume(volume), _)) = read_folder(&[file("damaged", damaged)]) {
            assert!(volume.grid().axes().is_finite());
        }
    }
}
