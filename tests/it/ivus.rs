//! The ivus command and job.

use std::f64::consts::PI;
use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, problem};
use crate::support::{files_in, run, workspace};

const SIDE: u32 = 96;
const PATH: &str = r#"{"points": [{"frame": 0, "position": [0, 0, 0]}, {"frame": 12, "position": [1, 0, 6]},
    {"frame": 24, "position": [4, 0, 11]}]}"#;

/// 25 frames with pixels of 0.1 mm, of a tube whose radius falls from 2.5 mm to 1.5 mm at frame 12.
fn write_inputs(folder: &Path) {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for frame in 0..25 {
        let radius = 2.0 - 0.5 * (PI * (f64::from(frame - 12) / 6.0).clamp(-1.0, 1.0)).cos();
        let grey = |pixel: u32| match 0.1 * (f64::from(pixel % SIDE) - 47.5).hypot(f64::from(pixel / SIDE) - 47.5) {
            ..0.4 => 0,
            ..0.55 => 200,
            mm if mm < radius => 18,
            mm if mm < radius + 1.0 => 150,
            _ => 70,
        };
        zip.start_file(format!("{frame}.png"), zip::write::SimpleFileOptions::default()).unwrap();
        let mut picture = Vec::new();
        let pixels: Vec<u8> = (0..SIDE * SIDE).map(grey).collect();
        png::Encoder::new(&mut picture, SIDE, SIDE).write_header().unwrap().write_image_data(&pixels).unwrap();
        zip.write_all(&picture).unwrap();
    }
    fs::write(folder.join("frames.zip"), zip.finish().unwrap().into_inner()).unwrap();
    fs::write(folder.join("path.json"), PATH).unwrap();
}

fn read_json(file: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} for {expected}");
}

#[test]
fn a_straight_pullback_is_measured_mapped_and_routed() {
    let folder = workspace();
    let folder = folder.path();
    write_inputs(folder);
    assert!(run(folder, "ivus frames.zip --pixel-mm 0.1 --frame-mm 0.5 --out out", 0).contains("straight"));
    let lumen = read_json(folder.join("out/lumen.json"));
    assert_eq!(lumen["path"], "straight");
    assert_near(&lumen["length"], 12.0, 1e-3);
    assert_near(&lumen["smallest"]["frame"], 12.0, 1.0);
    assert_near(&lumen["smallest"]["min_diameter"], 3.0, 0.2);
    assert_near(&lumen["narrowing"]["diameter_percent"], 40.0, 4.0);
    assert_near(&lumen["volume"], PI * (6.0 * 6.25 + 6.0 * 4.125), 12.0);
    let [offset, length]: [usize; 2] = serde_json::from_value(lumen["frames"][7]["image"].clone()).unwrap();
    let jpeg = &fs::read(folder.join("out/frames.bin")).unwrap()[offset..][..length];
    assert!(jpeg.starts_with(b"\xFF\xD8") && jpeg.ends_with(b"\xFF\xD9"));
    let echo = &lumen["echo"];
    let slice = echo["columns"].as_u64().unwrap() * echo["rows"].as_u64().unwrap();
    let voxels = fs::metadata(folder.join("out/echo.bin")).unwrap().len();
    assert_eq!(voxels, slice * echo["slices"].as_array().unwrap().len() as u64);

    run(folder, "map out/tree.json --out map", 0);
    for results in ["map", "out"] {
        run(folder, &format!("route {results} --to 24 --out plan"), 0);
        assert_near(&read_json(folder.join("plan/route.json"))["length"], 12.0, 0.1);
    }
}

#[test]
fn a_part_of_a_pullback_keeps_its_place_on_the_path() {
    let folder = workspace();
    write_inputs(folder.path());
    run(folder.path(), "ivus frames.zip --pixel-mm 0.1 --path path.json --frames 12,15 --out out", 0);
    let first = &read_json(folder.path().join("out/lumen.json"))["frames"][0];
    assert_eq!(
        [&first["frame"], &first["position"], &first["distance"]],
        [&json!(12), &json!([1.0, 0.0, 6.0]), &json!(0.0)]
    );
}

#[test]
fn without_lengths_there_are_only_areas_and_nothing_of_an_earlier_run() {
    let folder = workspace();
    let folder = folder.path();
    write_inputs(folder);
    run(folder, "ivus frames.zip --pixel-mm 0.1 --frame-mm 0.5 --frames 0,2 --out out", 0);
    let square = json!({"frames": [{"frame": 11, "contour": [[38, 38], [58, 38], [58, 58], [38, 58]]}]});
    fs::write(folder.join("own.json"), square.to_string()).unwrap();
    let said = run(folder, "ivus frames.zip --pixel-mm 0.1 --frames 10,14 --contours own.json --out out", 0);
    assert!(said.contains("warning") && said.contains("--frame-mm"), "{said}");
    assert_eq!(files_in(&folder.join("out")).len(), 4);
    let lumen = read_json(folder.join("out/lumen.json"));
    assert_eq!(lumen["smallest"], json!({"frame": 11, "area": 4.0, "min_diameter": 2.0}));
    assert!(lumen.get("volume").is_none() && lumen["frames"][0].get("position").is_none());
    let table = fs::read_to_string(folder.join("out/lumen.csv")).unwrap();
    assert!(table.lines().nth(2).unwrap().starts_with("11,,,,,4.0000,2.0000,"), "{table}");
}

#[test]
fn what_is_missing_or_out_of_range_is_named_with_its_option() {
    let folder = workspace();
    write_inputs(folder.path());
    fs::write(folder.path().join("long.json"), PATH.replace("24", "25")).unwrap();
    for (flags, cause, option) in [
        ("", "no pixel size", "--pixel-mm"),
        ("--pixel-mm 0.1 --frames 3,25", "0 to 24", "--frames"),
        ("--pixel-mm 0.1 --path long.json", "frame 25", "--path"),
        ("--pixel-mm 0.1 --centre 200,40", "96 × 96", "--centre"),
    ] {
        let said = run(folder.path(), format!("ivus frames.zip --out out {flags}").trim_end(), 1);
        assert!(said.contains(cause) && said.contains(option), "{said}");
    }
}

#[test]
fn cli_and_api_give_the_same_bytes() {
    let server = Server::start();
    write_inputs(server.folder());
    let [input, path] = ["frames.zip", "path.json"].map(|name| {
        let form = Form::new().part("file", file(name, fs::read(server.folder().join(name)).unwrap()));
        body(server.post("/v1/datasets").multipart(form).send().unwrap(), 201)["id"].clone()
    });
    let inputs = json!({"input": input, "path": path});
    let post = |options| server.post_json(&json!({"kind": "ivus", "inputs": inputs, "options": options}));
    let job = created(post(json!({"pixel_mm": 0.1, "filter": "median", "iso_value": 80})), 202);
    run(server.folder(), "ivus frames.zip --path path.json --pixel-mm 0.1 --filter median --iso-value 80 --out out", 0);
    let (job, files) = (server.ended(&job, "succeeded"), files_in(&server.folder().join("out")));
    assert_eq!(files.len(), 11);
    for name in files.iter().map(|path| path.file_name().unwrap().to_str().unwrap()) {
        assert!(server.result(&job, name) == fs::read(server.folder().join("out").join(name)).unwrap(), "{name}");
    }
    let route = server.read(&format!("/v1/jobs/{}/route?to=24", job["id"].as_str().unwrap()));
    assert_near(&route["min_diameter"], 3.0, 0.2);
    assert!(problem(post(json!({"pixel_mm": 0})), 422, "invalid_options").contains("`pixel_mm`"));
}
