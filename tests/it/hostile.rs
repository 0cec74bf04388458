//! Decompression bombs and other hostile inputs. Each is refused with its own error, within 1 GB of memory.

use std::fs;
use std::io::Write;
use std::process::Command;

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

use crate::support::files_in;

const MIB: usize = 1 << 20;
const EXPLICIT: &str = "1.2.840.10008.1.2.1\0";
const DEFLATED: &str = "1.2.840.10008.1.2.1.99";

/// A deflate stream, and what it unpacks to.
struct Deflated {
    bytes: Vec<u8>,
    crc: u32,
    size: u64,
}

/// Packs `head` and then `body` many times, without ever holding the whole.
fn pack(head: &[u8], body: &[u8], times: usize) -> Deflated {
    let [head_blocks, body_blocks] = [head, body].map(|bytes| {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.flush_finish().unwrap()
    });
    let (mut crc, mut of_body) = (Crc::new(), Crc::new());
    crc.update(head);
    of_body.update(body);
    (0..times).for_each(|_| crc.combine(&of_body));
    let bytes = [head_blocks, body_blocks.repeat(times), vec![3, 0]].concat();
    Deflated { bytes, crc: crc.sum(), size: head.len() as u64 + body.len() as u64 * times as u64 }
}

fn once(bytes: &[u8]) -> Deflated {
    pack(bytes, &[], 0)
}

fn gzip(Deflated { bytes, crc, size }: &Deflated) -> Vec<u8> {
    [b"\x1f\x8b\x08\0\0\0\0\0\0\xff", &bytes[..], &crc.to_le_bytes(), &(*size as u32).to_le_bytes()].concat()
}

/// A zip of `count` files with one content, of which only the first `stored` have bytes of their own.
fn zip(name: &str, content: &Deflated, count: usize, stored: usize) -> Vec<u8> {
    let sizes = [content.crc, content.bytes.len() as u32, content.size as u32].map(u32::to_le_bytes).concat();
    let fields = [b"\x14\0\0\0\x08\0\0\0\x21\0", &sizes[..], &(name.len() as u32 + 7).to_le_bytes()].concat();
    let (mut files, mut directory, mut start) = (Vec::new(), Vec::new(), [0; 4]);
    for index in 0..count {
        let name = format!("{name}{index:07}").into_bytes();
        if index < stored {
            start = (files.len() as u32).to_le_bytes();
            files.extend_from_slice(&[b"PK\x03\x04", &fields[..], &name, &content.bytes].concat());
        }
        directory.extend_from_slice(&[b"PK\x01\x02\x14\0", &fields[..], &[0; 10], &start, &name].concat());
    }
    let numbers = [count, count, directory.len(), files.len()].map(|number| (number as u64).to_le_bytes()).concat();
    let end = [b"PK\x06\x06\x2c\0\0\0\0\0\0\0\x2d\0\x2d\0", &[0; 8][..], &numbers].concat();
    let locator = [b"PK\x06\x07\0\0\0\0", &((files.len() + directory.len()) as u64).to_le_bytes()[..], b"\x01\0\0\0"];
    [files, directory, end, locator.concat(), [b"PK\x05\x06\0\0\0\0", &[0xFF; 12][..], &[0; 2]].concat()].concat()
}

fn zip_of(content: &Deflated) -> Vec<u8> {
    zip("scan", content, 1, 1)
}

/// A valid NIfTI file with so many MiB of 16-bit zeros.
fn blank_nifti(mebibytes: usize) -> Deflated {
    let mut header = [0; 352];
    let mut put = |at: usize, bytes: &[u8]| header[at..at + bytes.len()].copy_from_slice(bytes);
    put(0, &348_u32.to_le_bytes());
    put(40, &[3, 1024, 512, mebibytes as u16].map(u16::to_le_bytes).concat());
    put(70, &[4, 0, 16]);
    put(76, &1_f32.to_le_bytes().repeat(4));
    put(344, b"n+1");
    pack(&header, &vec![0; MIB], mebibytes)
}

fn dicom(transfer_syntax: &str, data_set: &[u8]) -> Vec<u8> {
    let length = [transfer_syntax.len() as u8, 0];
    [&[0; 128][..], b"DICM\x02\0\x10\0UI", &length, transfer_syntax.as_bytes(), data_set].concat()
}

/// The header of an image of 8,192² bytes for each frame, which ends where the fragments begin.
fn huge_image(frames: usize) -> Vec<u8> {
    let size = b"\x28\0\x10\0US\x02\0\0\x20\x28\0\x11\0US\x02\0\0\x20\x28\0\0\x01US\x02\0\x08\0";
    let frames = format!("\x28\0\x08\0IS\x06\0{frames:6}");
    [frames.as_bytes(), size, b"\xE0\x7F\x10\0OB\0\0\xFF\xFF\xFF\xFF"].concat()
}

/// Runs a command on the folder `in`, which holds `file` and lies beside the file `secret`.
#[track_caller]
fn assert_refused_by(command: &str, file: &[u8], cause: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("in")).unwrap();
    fs::write(folder.path().join("in/file"), file).unwrap();
    fs::write(folder.path().join("secret"), "12345678").unwrap();
    let script = format!("ulimit -d {} && exec \"$0\" {command} in --out out", 1 << 20);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_angiomap")]).env("RAYON_NUM_THREADS", "2").current_dir(&folder);
    let output = shell.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && said.contains(cause), "{}: {said}", output.status);
    assert_eq!(files_in(folder.path()).len(), 2, "a file was written");
}

#[track_caller]
fn assert_refused(file: &[u8], cause: &str) {
    assert_refused_by("map", file, cause);
}

#[test]
fn zips_that_multiply_their_content_are_refused() {
    let zeros = pack(&[], &vec![0; MIB], 4000);
    assert_refused(&zip("", &zeros, 9, 9), "unpacks to more than 32 GiB");
    assert_refused(&zip_of(&zeros), "not a volume");
    assert_refused(&zip("", &blank_nifti(2), 10_000, 1), "overlap");
    assert_refused(&(0..4).fold(zip_of(&zeros), |inner, _| zip("", &once(&inner), 16, 16)), "not a volume");
}

#[test]
fn zips_of_very_many_files_are_refused() {
    assert_refused(&zip("", &once(b"1"), 1_000_000, 1), "more than 100000 files");
    assert_refused(&zip("", &once(&[b' '; 70_000]), 99_999, 99_999), "not a volume");
}

#[test]
fn gigabytes_of_blank_voxels_are_refused() {
    let blank = blank_nifti(4000);
    assert_refused(&gzip(&blank), "do not fit in this machine's memory");
    assert_refused(&zip_of(&blank), "do not fit in this machine's memory");
    assert_refused(&zip_of(&once(&gzip(&blank))), "do not fit in this machine's memory");
    assert_refused(&gzip(&blank_nifti(900)), "do not fit in this machine's memory");
    assert_refused(&gzip(&blank_nifti(16_000)), "the limit is 2147483648 voxels");
}

#[test]
fn text_and_padding_without_end_are_refused() {
    let endless = |head: &str, body: &str| gzip(&pack(head.as_bytes(), body.repeat(MIB / body.len()).as_bytes(), 250));
    let voxels = "NRRD0004\ndimension: 3\nsizes: 2 2 2\nspacings: 1 1 1\nencoding: text\n\n";
    assert_refused(&endless("1 1 0 0 0 1 -1\n", "1 "), "unpacks to far more");
    assert_refused(&endless("NRRD0004\n", "#\n"), "over 100000 lines");
    assert_refused(&endless("NRRD0004\n", "#"), "unpacks to far more");
    assert_refused(&endless(voxels, " "), "unpacks to far more");
    assert_refused(&zip_of(&pack(&[], &gzip(&once(&[])).repeat(30_000), 4000)), "little but padding");
}

#[test]
fn paths_that_leave_the_input_are_refused() {
    for name in ["../scan", "a/../../scan", "..\\scan", "/scan", "C:scan"] {
        assert_refused(&zip(name, &blank_nifti(2), 1, 1), "outside its own folder");
    }
    for name in ["../secret", "/secret"] {
        let nrrd = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\nspacings: 1 1 1\nencoding: raw\ndata file: ";
        let metaimage =
            "NDims = 3\nDimSize = 2 2 2\nElementSpacing = 1 1 1\nElementType = MET_UCHAR\nElementDataFile = ";
        for header in [nrrd, metaimage].map(|start| format!("{start}{name}\n").into_bytes()) {
            assert_refused(&header, "outside its own folder");
            assert_refused(&zip_of(&once(&header)), "outside its own folder");
        }
    }
}

#[test]
fn dicom_that_nests_or_repeats_without_end_is_refused() {
    let nested = b"\x08\0\x15\x11SQ\0\0\xFF\xFF\xFF\xFF\xFE\xFF\0\xE0\xFF\xFF\xFF\xFF".repeat(100_000);
    assert_refused(&dicom(EXPLICIT, &nested), "nested more than 32 deep");
    assert_refused(&dicom(DEFLATED, &pack(&[], &nested, 1000).bytes), "nested more than 32 deep");

    let items = dicom(DEFLATED, &pack(&nested[..12], &b"\xFE\xFF\0\xE0\0\0\0\0".repeat(MIB / 8), 15).bytes);
    assert_refused(&zip("", &once(&items), 1000, 1000), "unpacks to far more");
    let text = [b"\x08\0\x19\x01UT\0\0\0\0\x10\0", &vec![0x80; MIB][..]].concat();
    assert_refused(&zip("", &once(&dicom(DEFLATED, &pack(&[], &text, 250).bytes)), 1000, 1000), "unpacks to far more");
}

#[test]
fn dicom_that_claims_many_huge_frames_is_refused() {
    assert_refused(&zip("", &once(&dicom(EXPLICIT, &huge_image(32_767))), 1000, 1000), "more than 100000 DICOM images");
    for command in ["ivus", "roadmap secret"] {
        assert_refused_by(command, &dicom("1.2.840.10008.1.2.4.70", &huge_image(16)), "truncated");
        let file = dicom("1.2.840.10008.1.2.4.80", &[huge_image(16), vec![0; 1000]].concat());
        assert_refused_by(command, &file, "do not fit in this machine's memory");
    }
}
