//! DICOM files for the tests, written by dicom-rs.

mod encodings;
mod extents;
mod geometry;
mod kinds;
mod report;
mod structure;

use dicom_core::value::{DataSetSequence, PrimitiveValue};
use dicom_core::{DataElement, Length, Tag, VR};
use dicom_dictionary_std::{tags, uids};
use dicom_object::{FileMetaTableBuilder, InMemDicomObject as Object};

use super::*;
use crate::formats::dicom::Origin;
use crate::formats::read_with_origin;

fn put(object: &mut Object, tag: Tag, vr: VR, value: impl Into<PrimitiveValue>) {
    object.put(DataElement::new(tag, vr, value.into()));
}

fn put_decimals(object: &mut Object, tag: Tag, values: &[f64]) {
    put(object, tag, VR::DS, values.iter().map(|value| format!("{value:.6}")).collect::<Vec<_>>().join("\\"));
}

fn put_items(object: &mut Object, tag: Tag, items: Vec<Object>) {
    object.put(DataElement::new(tag, VR::SQ, DataSetSequence::new(items, Length::UNDEFINED)));
}

fn put_pixels(object: &mut Object, values: impl IntoIterator<Item = i16>) {
    put(object, tags::PIXEL_DATA, VR::OW, PrimitiveValue::U16(values.into_iter().map(|value| value as u16).collect()));
}

/// The corners of slices at these multiples of the usual spacing.
fn corners(steps: impl IntoIterator<Item = f64>) -> Vec<Point> {
    steps.into_iter().map(|step| ORIGIN + oblique().axes().z_axis * step).collect()
}

fn even() -> Vec<Point> {
    corners((0..12).map(f64::from))
}

fn plane(corner: Point) -> Vec<i16> {
    ramp_values(&Grid::new([20, 18, 1], corner, oblique().axes()).unwrap())
}

fn slice(corner: Point) -> Object {
    let mut object = Object::new_empty();
    put(&mut object, tags::SOP_CLASS_UID, VR::UI, uids::CT_IMAGE_STORAGE);
    put(&mut object, tags::SOP_INSTANCE_UID, VR::UI, format!("2.25.{}", corner.z.to_bits()));
    put(&mut object, tags::SERIES_INSTANCE_UID, VR::UI, "2.25.3");
    put(&mut object, tags::MODALITY, VR::CS, "XA");
    put(&mut object, tags::PHOTOMETRIC_INTERPRETATION, VR::CS, "MONOCHROME2");
    let sizes = [tags::COLUMNS, tags::ROWS, tags::BITS_ALLOCATED, tags::BITS_STORED, tags::PIXEL_REPRESENTATION];
    sizes.into_iter().zip([20u16, 18, 16, 16, 1]).for_each(|(tag, value)| put(&mut object, tag, VR::US, value));
    let orientation = [0, 1].map(|axis| oblique().axes().col(axis).normalize().to_array());
    put_decimals(&mut object, tags::IMAGE_ORIENTATION_PATIENT, orientation.as_flattened());
    put_decimals(&mut object, tags::IMAGE_POSITION_PATIENT, &corner.to_array());
    put_decimals(&mut object, tags::PIXEL_SPACING, &[0.5, 0.4]);
    put_decimals(&mut object, tags::SLICE_THICKNESS, &[2.0]);
    put_pixels(&mut object, plane(corner));
    object
}

fn slices(corners: Vec<Point>) -> Vec<Object> {
    corners.into_iter().map(slice).collect()
}

/// The even series, with a change to each slice.
fn each(change: impl Fn(&mut Object, Point)) -> Vec<Object> {
    let mut objects = slices(even());
    objects.iter_mut().zip(even()).for_each(|(object, corner)| change(object, corner));
    objects
}

/// An enhanced object, with its frames from the last to the first.
fn multi_frame() -> Object {
    let mut object = slice(ORIGIN);
    let mut shared = Object::new_empty();
    for (group, tag) in [
        (tags::PIXEL_MEASURES_SEQUENCE, tags::PIXEL_SPACING),
        (tags::PLANE_ORIENTATION_SEQUENCE, tags::IMAGE_ORIENTATION_PATIENT),
    ] {
        put_items(&mut shared, group, vec![Object::from_element_iter(object.take(tag))]);
    }
    let frames = even().into_iter().rev().map(|corner| {
        let mut groups = Object::new_empty();
        let position = Object::from_element_iter(slice(corner).take(tags::IMAGE_POSITION_PATIENT));
        put_items(&mut groups, tags::PLANE_POSITION_SEQUENCE, vec![position]);
        groups
    });
    put_items(&mut object, tags::SHARED_FUNCTIONAL_GROUPS_SEQUENCE, vec![shared]);
    put_items(&mut object, tags::PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE, frames.collect());
    put(&mut object, tags::NUMBER_OF_FRAMES, VR::IS, "12");
    put_pixels(&mut object, even().into_iter().rev().flat_map(plane));
    object
}

fn encode(object: Object, transfer_syntax: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    object
        .with_meta(FileMetaTableBuilder::new().transfer_syntax(transfer_syntax))
        .unwrap()
        .write_all(&mut bytes)
        .unwrap();
    bytes
}

fn explicit(object: Object) -> Vec<u8> {
    encode(object, uids::EXPLICIT_VR_LITTLE_ENDIAN)
}

/// Under names whose order is not that of the slices.
fn named(files: impl IntoIterator<Item = Vec<u8>>) -> Vec<File> {
    files.into_iter().zip(0..).map(|(bytes, index)| file(&format!("IM{}", index * 37 % 101), bytes)).collect()
}

fn origin_of(objects: Vec<Object>) -> Origin {
    let folder = tempfile::tempdir().unwrap();
    for (index, object) in objects.into_iter().enumerate() {
        std::fs::write(folder.path().join(index.to_string()), explicit(object)).unwrap();
    }
    read_with_origin(folder.path(), None, &Progress::default(), &mut Vec::new()).unwrap().1.unwrap()
}

fn read_series(objects: Vec<Object>) -> Reading {
    read_folder(&named(objects.into_iter().map(explicit)))
}
