//! The targets that read files. Beside running to an end, what is accepted must be as the reader promises.

use std::fs;

use tempfile::TempDir;

use angiomap::internals::formats::meshes::glb;
use angiomap::internals::formats::reports::transform;
use angiomap::internals::formats::trees::tree_json;
use angiomap::internals::formats::ultrasound::{catheter_path, pullback};
use angiomap::internals::formats::xray::{calibration_csv, clip, header};
use angiomap::internals::formats::{self, Extent, Input, InstanceInfo};
use angiomap::internals::pipeline::plan::MapResults;
use angiomap::internals::remote::part10;
use angiomap::internals::{Progress, ivus};

use crate::parts;

/// A folder that holds the parts of an input under these names.
fn folder(data: &[u8], names: &[&str]) -> TempDir {
    let folder = TempDir::new().unwrap();
    names.iter().zip(parts(data)).for_each(|(name, part)| fs::write(folder.path().join(name), part).unwrap());
    folder
}

fn read(folder: &TempDir) {
    match formats::read_input(folder.path(), None, &Progress::default(), &mut Vec::new()) {
        Ok(Input::Volume(volume)) => {
            assert!(volume.grid().axes().is_finite() && volume.grid().origin().is_finite());
            assert!(!volume.intensity(volume.grid().size().map(|side| side - 1)).is_nan());
        }
        Ok(Input::Tree(tree)) => {
            let again = tree_json::read(str::from_utf8(&tree_json::write(&tree)).unwrap(), &mut Vec::new());
            assert_eq!(again.unwrap().nodes().len(), tree.nodes().len());
        }
        Err(_) => {}
    }
}

pub fn volumes(data: &[u8]) {
    read(&folder(data, &["scan.hdr", "scan.img"]));
}

pub fn zips(data: &[u8]) {
    let folder = folder(data, &["one.zip", "two.zip"]);
    Extent::of(folder.path(), None);
    read(&folder);
}

pub fn dicom(data: &[u8]) {
    let folder = folder(data, &["1", "2", "3", "4"]);
    InstanceInfo::read(&folder.path().join("1")).ok();
    formats::series_ids(folder.path(), Some("1"));
    Extent::of(folder.path(), None);
    read(&folder);
}

/// Four bytes choose the codec, the size and the depth of a DICOM image, and the rest is its one compressed frame.
pub fn codecs(data: &[u8]) {
    let [codec, columns, rows, depth, frame @ ..] = data else { return };
    let syntax = ["5", "4.70", "4.80", "4.90"][usize::from(codec % 4)];
    let mut file = part10::header("1.2", "1.3", &format!("1.2.840.10008.1.2.{syntax}"));
    let (allocated, signed) = (8 << (depth % 3), depth >> 7);
    for (element, value) in [(0x10_u16, *rows), (0x11, *columns), (0x100, allocated), (0x103, signed)] {
        file.extend([b"\x28\0", &element.to_le_bytes()[..], b"US\x02\0", &[value, 0]].concat());
    }
    file.extend(b"\xE0\x7F\x10\0OB\0\0\xFF\xFF\xFF\xFF\xFE\xFF\0\xE0\0\0\0\0\xFE\xFF\0\xE0");
    file.extend([&(frame.len() as u32).to_le_bytes(), frame, b"\xFE\xFF\xDD\xE0\0\0\0\0"].concat());
    if let Ok(clip) = clip::read(folder(&file, &["1"]).path(), &Progress::default()) {
        assert_eq!(clip.frames[0].pixels.len(), usize::from(*columns) * usize::from(*rows));
    }
}

pub fn clips(data: &[u8]) {
    let folder = folder(data, &["1", "2", "4"]);
    if let Ok(clip) = clip::read(folder.path(), &Progress::default()) {
        assert!(clip.frames.iter().all(|frame| frame.pixels.len() == frame.size[0] * frame.size[1]));
        assert_eq!(header::geometry(&clip, &mut Vec::new()).len(), clip.frames.len());
        clip.images.first().map(|image| image.frames_per_second());
    }
    if let Ok(found) = pullback::read(folder.path(), None, &Progress::default(), &mut Vec::new()) {
        assert!(found.frames.iter().all(|frame| frame.len() == found.size[0] * found.size[1]));
        assert!(found.range.map_or(0, |range| *range.end()) < found.frames.len());
        assert!(found.frame_mm.is_none_or(|step| step.is_finite() && step > 0.0));
    }
}

pub fn trees(data: &[u8]) {
    read(&folder(data, &["tree.swc"]));
}

/// `tree.json`, `map.json`, `findings.json` and `review.json`, or else `mesh.glb`.
pub fn results(data: &[u8]) {
    let files = parts(data);
    MapResults::read([0, 1, 2, 3].map(|index| files.get(index).map(|file| file.to_vec()))).ok();
    if let Some(mesh) = glb::read_own(data) {
        assert_eq!(mesh.normals.len(), mesh.positions.len());
        assert!(mesh.triangles.as_flattened().iter().all(|&corner| (corner as usize) < mesh.positions.len()));
    }
}

/// The small files that go with a scan.
pub fn tables(data: &[u8]) {
    let folder = folder(data, &["table"]);
    if let Ok(motion) = transform::read(folder.path()) {
        assert!(motion.is_finite());
    }
    if let Ok(calibration) = calibration_csv::read(folder.path()) {
        assert!(calibration.at([10.0, -5.0].into()).angles.is_finite());
    }
    if let Ok(Ok(keys)) = catheter_path::read(folder.path()).map(|path| path.key_points())
        && let Ok(Some(planes)) = ivus::place(Some(&keys), 0..=20, Some(0.5), &mut Vec::new())
    {
        assert!(planes.iter().all(|plane| plane.position.is_finite() && plane.up.is_finite()));
    }
    pullback::read_contours(folder.path(), [64, 48], 4).ok();
}
