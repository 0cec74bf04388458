//! NRRD and MetaImage.

use flate2::write::ZlibEncoder;

use super::*;

/// Later lines override earlier ones.
fn nrrd(lines: &str, to_file: DVec3, data: &[u8]) -> Vec<u8> {
    let vector = |v: DVec3| format!("({},{}, {})", v.x * to_file.x, v.y * to_file.y, v.z * to_file.z);
    let directions = [0, 1, 2].map(|axis| vector(oblique().axes().col(axis))).join(" ");
    let header = format!(
        "NRRD0004\n# note: made for a test\ntype: short\ndimension: 3\nspace: left-posterior-superior\n\
         sizes: 20 18 12\nspace directions: {directions}\nspace origin: {}\nendian: little\nencoding: raw\n\
         sizes:=free text\n{lines}\n",
        vector(ORIGIN)
    );
    [header.as_bytes(), data].concat()
}

fn metaimage(lines: &str, data_file: &str, data: &[u8]) -> Vec<u8> {
    let matrix =
        [0, 1, 2].map(|axis| oblique().axes().col(axis).normalize()).map(|v| format!("{} {} {}", v.x, v.y, v.z));
    let header = format!(
        "ObjectType = Image\r\nNDims = 3\r\nTransformMatrix = {}\r\nOffset = -12 30 -85\r\n\
         ElementSpacing = 0.4 0.5 0.8\r\nDimSize = 20 18 12\r\nElementType = MET_SHORT\r\n{lines}\
         ElementDataFile = {data_file}\r\n",
        matrix.join(" ")
    );
    [header.as_bytes(), data].concat()
}

fn little() -> Vec<u8> {
    ramp_bytes(i16::to_le_bytes)
}

fn as_text() -> Vec<u8> {
    let lines: Vec<_> =
        ramp_values(&oblique()).chunks(8).map(|line| format!("{line:?}").replace(['[', ']', ','], "")).collect();
    lines.join("\n").into_bytes()
}

fn edited(bytes: Vec<u8>, from: &str, to: &str) -> Vec<u8> {
    let at = bytes.windows(from.len()).position(|window| window == from.as_bytes()).unwrap();
    [&bytes[..at], to.as_bytes(), &bytes[at + from.len()..]].concat()
}

#[test]
fn nrrd_is_read_in_each_space_unit_and_encoding() {
    let lps = DVec3::ONE;
    for bytes in [
        nrrd("", lps, &little()),
        nrrd("space: RAS\nendian: big\n", DVec3::new(-1.0, -1.0, 1.0), &ramp_bytes(i16::to_be_bytes)),
        nrrd("space: left-anterior-superior\n", DVec3::new(1.0, -1.0, 1.0), &little()),
        nrrd("space units: \"m\" \"m\" \"cm\"\n", DVec3::new(0.001, 0.001, 0.1), &little()),
        nrrd("encoding: gzip\nbyte skip: 2\n", lps, &gzip(&[vec![1, 2], little()].concat())),
        nrrd("Encoding: ASCII\n", lps, &as_text()),
        nrrd("type: signed long long int\n", lps, &ramp_bytes(|value| i64::from(value).to_le_bytes())),
        edited(nrrd("dimension: 4\nsizes: 1 20 18 12\n", lps, &little()), "directions: ", "directions: none "),
    ] {
        assert_ramp(read(bytes), &[]);
    }
}

#[test]
fn detached_headers_find_their_data() {
    let prefixed = [b"one line\nmore".to_vec(), little()].concat();
    for (header, data) in [
        (nrrd("data file: ./Scan.raw\nline skip: 1\nbyte skip: 4\n", DVec3::ONE, &[]), prefixed.clone()),
        (nrrd("datafile: Scan.raw\nencoding: text\n", DVec3::ONE, &[]), as_text()),
        (metaimage("HeaderSize = -1\n", "Scan.raw", &[]), prefixed),
    ] {
        let pair = folder(&[file("header", header.clone()), file("Scan.raw", data.clone())]);
        assert_ramp(read_path(&pair.path().join("header")), &[]);
        assert_ramp(read_folder(&[file("a/header", header.clone()), file("a/SCAN.RAW", data)]), &[]);
        assert_refused(read(header), "Scan.raw\" is missing");
    }
}

#[test]
fn a_header_cannot_name_a_file_outside_its_folder() {
    let outer = folder(&[file("other.raw", little()), file("inner/placeholder", "")]);
    let absolute = outer.path().join("other.raw");
    for name in ["../other.raw", "a\\..\\..\\other.raw", absolute.to_str().unwrap()] {
        for header in [metaimage("", name, &[]), nrrd(&format!("data file: {name}\n"), DVec3::ONE, &[])] {
            fs::write(outer.path().join("inner/header"), header).unwrap();
            assert_refused(read_path(&outer.path().join("inner/header")), "outside its own folder");
        }
    }
}

#[test]
fn metaimage_is_read_in_each_encoding() {
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
    zlib.write_all(&little()).unwrap();
    for bytes in [
        metaimage("", "LOCAL", &little()),
        metaimage("CompressedData = True\n", "LOCAL", &zlib.finish().unwrap()),
        metaimage("ElementByteOrderMSB = True\n", "Local", &ramp_bytes(i16::to_be_bytes)),
        metaimage("BinaryData = False\n", "LOCAL", &as_text()),
        edited(metaimage("", "LOCAL", &little()), "Offset", "Position"),
    ] {
        assert_ramp(read(bytes), &[]);
    }
}

#[test]
fn spacing_is_never_assumed() {
    let bare = |lines| edited(nrrd(lines, DVec3::ONE, &little()), "space directions", "#");
    assert_refused(read(bare("")), "no voxel spacing");
    assert_refused(read(edited(metaimage("", "LOCAL", &little()), "ElementSpacing", "Note")), "no voxel spacing");
    let (volume, warnings) = volume(read(bare("spacings: 1 2 3\n")));
    assert_eq!(volume.grid().spacing(), DVec3::new(1.0, 2.0, 3.0));
    assert_warned(&warnings, &["no anatomical orientation"]);
}

#[test]
fn bad_headers_are_refused_with_their_cause() {
    for (lines, cause) in [
        ("sizes: 99999 99999 99999\n", "too large"),
        ("sizes: 20 18 13\n", "truncated"),
        ("sizes: 20 18 x\n", "\"sizes\" has the invalid value"),
        ("dimension: 2\nsizes: 20 18\n", "2D"),
        ("dimension: 4\nsizes: 20 18 6 2\n", "time series"),
        ("space directions: (1,0,0) (0,0,0) (0,0,1)\n", "spacing"),
        ("encoding: bzip2\n", "\"bzip2\" is not supported"),
        ("encoding: text\n", "no grey value"),
    ] {
        assert_refused(read(nrrd(lines, DVec3::ONE, &little())), cause);
    }
    for (lines, cause) in [
        ("DimSize = 18446744073709551615 9 9\n", "too large"),
        ("ElementSpacing = 1 0 1\n", "spacing"),
        ("ElementNumberOfChannels = 3\n", "vector image"),
        ("CompressedData = True\n", "damaged"),
    ] {
        assert_refused(read(metaimage(lines, "LOCAL", &little())), cause);
    }
    assert_refused(read(nrrd("encoding: text\n", DVec3::ONE, b"1 2 3")), "holds 3 of its 4320 voxels");
    survives_damage(&nrrd("", DVec3::ONE, &little()));
    survives_damage(&metaimage("", "LOCAL", &little()));
}
