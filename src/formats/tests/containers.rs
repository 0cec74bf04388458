//! Folders, zips, and what is no input at all.

use std::io::Cursor;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::nifti::plain;
use super::*;

pub fn zip(files: &[File], method: CompressionMethod) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn one_volume_is_found_among_clutter_whatever_its_name() {
    let files = [
        file("export/scan.txt", gzip(&plain())),
        file("export/scan.json", r#"{"Modality": "MR"}"#),
        file("export/scan.bval", "0 0 0 1000 1000 1000 1000"),
        file("__MACOSX/._scan.txt", b"\0\x05\x16\x07"),
        file("empty", ""),
    ];
    assert_ramp(read_folder(&files), &[]);
    assert_ramp(read(zip(&files, CompressionMethod::Stored)), &[]);
    assert_ramp(read(zip(&files, CompressionMethod::Deflated)), &[]);
}

#[test]
fn two_inputs_are_not_chosen_between() {
    let tree = file("b.swc", "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1\n");
    assert_refused(read_folder(&[file("a.nii", plain()), tree]), "\"a.nii\" and \"b.swc\"");
}

#[test]
fn what_is_no_input_is_named_as_such() {
    assert_refused(read(""), "empty");
    assert_refused(read_folder(&[]), "empty");
    assert_refused(read(zip(&[], CompressionMethod::Stored)), "empty");
    assert_refused(read("Dear colleague, please find the scan attached."), "not a volume");
    assert_refused(read(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), "not a volume");
    assert_refused(read_path(&folder(&[]).path().join("absent")), "cannot be opened");
}

#[test]
fn bad_zips_are_refused_with_their_cause() {
    let good = zip(&[file("scan.nii", plain())], CompressionMethod::Stored);
    assert_refused(read(&good[..good.len() - 40]), "truncated");
    let mut flipped = good.clone();
    flipped[2000] ^= 1;
    assert_refused(read(flipped), "checksum");
    assert_refused(read(zip(&[file("../scan.nii", plain())], CompressionMethod::Stored)), "outside its own folder");
    survives_damage(&zip(&[file("scan.nii", &plain()[..600])], CompressionMethod::Deflated));
}

#[test]
fn a_zip_bomb_is_refused_by_its_directory() {
    let files: Vec<_> = (0..10).map(|index| file(&format!("{index}"), [0; 64])).collect();
    let mut bytes = zip(&files, CompressionMethod::Deflated);
    let records: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(b"PK\x01\x02")).collect();
    records.iter().for_each(|at| bytes[at + 24..at + 28].copy_from_slice(&4_000_000_000u32.to_le_bytes()));
    assert_refused(read(bytes), "unpacks to more than");
}

#[test]
fn a_cancelled_job_stops_reading() {
    let progress = Progress::default();
    progress.cancel();
    let result = read_input(folder(&[file("scan", plain())]).path(), None, &progress, &mut Vec::new());
    assert!(matches!(result, Err(ReadError::Cancelled(_))));
}
