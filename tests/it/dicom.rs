//! A small DICOM series of a forked vessel, and how a PACS posts it.

use dicom_core::value::PrimitiveValue;
use dicom_core::{DataElement, Tag, VR};
use dicom_dictionary_std::{tags, uids};
use dicom_object::{FileMetaTableBuilder, InMemDicomObject};
use glam::DVec3;
use reqwest::blocking::Response;
use reqwest::blocking::multipart::Form;
use serde_json::Value;

use crate::server::{Server, file};
use crate::support::eventually;

pub const STUDY: &str = "2.25.7001";
pub const SERIES: &str = "2.25.7002";
pub const ACCESSION: &str = "ACC 31&4";
pub const PATIENT: &str = "Quillfeather^Odalys";
pub const SLICES: usize = 24;
const SIDE: u16 = 32;

/// One file for each slice.
pub fn series() -> Vec<Vec<u8>> {
    series_with(SERIES, &[])
}

/// Another series of the study, with some text changed.
pub fn series_with(uid: &str, changes: &[(Tag, VR, &str)]) -> Vec<Vec<u8>> {
    (0..SLICES).map(|index| encode(slice(uid, index, changes))).collect()
}

pub fn slice(series: &str, index: usize, changes: &[(Tag, VR, &str)]) -> InMemDicomObject {
    let (instance, position) = (format!("{series}.{}", index + 1), format!("0\\0\\{}", index as f64 * 0.8));
    let texts = [
        (tags::SOP_CLASS_UID, VR::UI, uids::CT_IMAGE_STORAGE),
        (tags::SOP_INSTANCE_UID, VR::UI, &instance),
        (tags::STUDY_INSTANCE_UID, VR::UI, STUDY),
        (tags::SERIES_INSTANCE_UID, VR::UI, series),
        (tags::FRAME_OF_REFERENCE_UID, VR::UI, "2.25.7003"),
        (tags::ACCESSION_NUMBER, VR::SH, ACCESSION),
        (tags::PATIENT_NAME, VR::PN, PATIENT),
        (tags::MODALITY, VR::CS, "CT"),
        (tags::SERIES_DESCRIPTION, VR::LO, "Carotid angio"),
        (tags::PHOTOMETRIC_INTERPRETATION, VR::CS, "MONOCHROME2"),
        (tags::IMAGE_ORIENTATION_PATIENT, VR::DS, "1\\0\\0\\0\\1\\0"),
        (tags::IMAGE_POSITION_PATIENT, VR::DS, &position),
        (tags::PIXEL_SPACING, VR::DS, "0.6\\0.6"),
    ];
    let texts = texts.iter().chain(changes).map(|&(tag, vr, text)| DataElement::new(tag, vr, text));
    let mut object = InMemDicomObject::from_element_iter(texts);
    let sizes = [tags::COLUMNS, tags::ROWS, tags::BITS_ALLOCATED, tags::BITS_STORED, tags::PIXEL_REPRESENTATION];
    for (tag, value) in sizes.into_iter().zip([SIDE, SIDE, 16, 16, 0]) {
        object.put(DataElement::new(tag, VR::US, PrimitiveValue::from(value)));
    }
    let pixels = (0..SIDE * SIDE).map(|pixel| {
        grey(DVec3::new(f64::from(pixel % SIDE) * 0.6, f64::from(pixel / SIDE) * 0.6, index as f64 * 0.8))
    });
    object.put(DataElement::new(tags::PIXEL_DATA, VR::OW, PrimitiveValue::U16(pixels.collect())));
    object
}

fn grey(point: DVec3) -> u16 {
    let fork = DVec3::new(9.0, 9.0, 8.0);
    let arms =
        [(DVec3::new(9.0, 9.0, -2.0), 2.0), (DVec3::new(3.0, 8.0, 20.0), 1.3), (DVec3::new(15.0, 11.0, 20.0), 1.5)];
    let depths = arms.map(|(end, radius)| {
        let along = ((point - fork).dot(end - fork) / fork.distance_squared(end)).clamp(0.0, 1.0);
        radius - point.distance(fork.lerp(end, along))
    });
    (50.0 + 400.0 * (0.5 + depths.into_iter().fold(f64::MIN, f64::max)).clamp(0.0, 1.0)) as u16
}

pub fn encode(object: InMemDicomObject) -> Vec<u8> {
    let mut bytes = Vec::new();
    let meta = FileMetaTableBuilder::new().transfer_syntax(uids::EXPLICIT_VR_LITTLE_ENDIAN);
    object.with_meta(meta).unwrap().write_all(&mut bytes).unwrap();
    bytes
}

/// The series as the files of a job.
pub fn series_form() -> Form {
    series().into_iter().fold(Form::new(), |form, slice| form.part("file", file("slice.dcm", slice)))
}

pub const RELATED: &str = "multipart/related; type=\"application/dicom\"; boundary=cut";

/// A body of the type [`RELATED`].
pub fn related(files: &[Vec<u8>]) -> Vec<u8> {
    let parts = files.iter().flat_map(|file| [b"--cut\r\nContent-Type: application/dicom\r\n\r\n", &file[..], b"\r\n"]);
    parts.chain([&b"--cut--"[..]]).flatten().copied().collect()
}

impl Server {
    pub fn stow(&self, files: &[Vec<u8>]) -> Response {
        self.post("/dicom-web/studies").header("content-type", RELATED).body(related(files)).send().unwrap()
    }

    /// Waits until the newest job is on a series of this many files, and returns the job's URL.
    pub fn received_job(&self, files: usize) -> String {
        let mut job = Value::Null;
        eventually("the series starts a job", || {
            job = self.read("/v1/jobs")["items"][0].clone();
            let dataset = job["inputs"]["input"].as_str().map(|id| self.get(&format!("/v1/datasets/{id}")));
            dataset.is_some_and(|dataset| dataset.json::<Value>().unwrap()["file_count"] == files)
        });
        format!("/v1/jobs/{}", job["id"].as_str().unwrap())
    }
}
