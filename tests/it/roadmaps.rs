//! The roadmap command and job, on PNG frames. The Python suites cover DICOM.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, problem};
use crate::support::{FORK, files_in, run, workspace};

const SIZE: [usize; 2] = [81, 101];
/// From the front, two pixels for each millimetre at the isocentre.
const ARM: &str =
    "--primary-angle 0 --secondary-angle 0 --source-to-detector 1000 --source-to-isocentre 500 --pixel-mm 1";
/// A block of even tissue beside the fork's trunk.
const BLOCK: &str = "NRRD0004\ntype: float\ndimension: 3\nspace: LPS\nspace directions: (4,0,0) (0,9,0) (0,0,4)\n\
                     space origin: (8,-4.5,-12)\nsizes: 2 2 2\nencoding: ascii\n\n90 90 90 90 90 90 90 91";

fn flat(grey: u8) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, SIZE[0] as u32, SIZE[1] as u32).write_header().unwrap();
    writer.write_image_data(&[grey; SIZE[0] * SIZE[1]]).unwrap();
    writer.finish().unwrap();
    file
}

fn write_run(folder: &Path) {
    fs::create_dir(folder.join("run")).unwrap();
    for (name, grey) in [("10.png", 200), ("9.png", 150), ("1.png", 100)] {
        fs::write(folder.join("run").join(name), flat(grey)).unwrap();
    }
}

/// Each frame of a result.
fn pictures(file: &Path) -> Vec<Vec<u8>> {
    let mut reader = png::Decoder::new(Cursor::new(fs::read(file).unwrap())).read_info().unwrap();
    let count = reader.info().animation_control.map_or(1, |control| control.num_frames);
    let mut next = || {
        let mut rgb = vec![0; 3 * SIZE[0] * SIZE[1]];
        reader.next_frame(&mut rgb).unwrap();
        rgb
    };
    (0..count).map(|_| next()).collect()
}

fn colour(picture: &[u8], column: usize, row: usize) -> [u8; 3] {
    picture.as_chunks().0[row * SIZE[0] + column]
}

fn described(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join("out/roadmap.json")).unwrap()).unwrap()
}

#[test]
fn frames_come_in_counting_order_with_the_vessels_where_the_projection_puts_them() {
    let workspace = workspace();
    let folder = workspace.path();
    write_run(folder);
    run(folder, &format!("roadmap fork.swc run --out out {ARM} --primary-step -45 --isocentre -5,0,0"), 0);
    let (animation, frames) = (pictures(&folder.join("out/roadmap.png")), &described(folder)["frames"]);
    assert_eq!(animation.iter().map(|picture| colour(picture, 0, 0)).collect::<Vec<_>>(), [[60; 3], [90; 3], [120; 3]]);
    assert_eq!(frames[0]["projection"][0], json!([1000.0, -40.0, 0.0, 25000.0]));
    for (index, (angle, column)) in [(0.0, 50), (-45.0, 47), (-90.0, 40)].into_iter().enumerate() {
        assert_eq!(frames[index]["pose"]["primary_angle"], angle);
        assert!(pictures(&folder.join("out").join(frames[index]["image"].as_str().unwrap()))[0] == animation[index]);
        let [red, green, _] = colour(&animation[index], column, 40);
        assert!(red > green + 40, "{index}: {red} {green}");
    }

    run(folder, &format!("roadmap fork.swc run/1.png --out out {ARM}"), 0);
    assert_eq!(files_in(&folder.join("out")).len(), 4, "the later frames of the earlier run are gone");
}

#[test]
fn the_anatomy_the_route_and_the_calibration_each_show() {
    let workspace = workspace();
    let folder = workspace.path();
    write_run(folder);
    fs::write(folder.join("block"), BLOCK).unwrap();
    fs::write(folder.join("table"), "primary_angle,secondary_angle,centre_across\n-10,20,0\n30,20,8").unwrap();
    let flags = "--anatomy block --window 0,1 --slab-opacity 1 --to -9,-3,25 --calibration table";
    let said = run(folder, &format!("roadmap fork.swc run --out out {ARM} {flags}"), 0);
    assert!(said.contains("20° beyond the calibration") && said.contains("cannot be registered"), "{said}");
    assert_eq!(described(folder)["frames"][0]["projection"][0][3], 42.0 * 500.0);
    for picture in pictures(&folder.join("out/roadmap.png")) {
        assert_eq!(colour(&picture, 62, 70), [255; 3]);
        let is_route = |column, row| matches!(colour(&picture, column, row), [red, _, blue] if blue > red);
        assert!(is_route(42, 40) && is_route(36, 22) && !is_route(49, 23));
    }
}

#[test]
fn what_cannot_be_followed_is_said() {
    let workspace = workspace();
    let folder = workspace.path();
    write_run(folder);
    fs::write(folder.join("cut.png"), &flat(9)[..60]).unwrap();
    for (arguments, code, cause) in [
        (
            "run --out out --pixel-mm 1 --primary-angle 3".into(),
            1,
            "give --secondary-angle, --source-to-detector, --source-to-isocentre (",
        ),
        ("run --out out --source-to-detector 1.2".into(), 1, "`source_to_detector` is from"),
        (format!("fork.swc --out out {ARM}"), 1, "the X-ray holds no frames"),
        (format!("cut.png --out out {ARM}"), 1, "the X-ray is damaged"),
        (format!("run --out run {ARM}"), 1, "another folder"),
        (format!("run --out out {ARM} --calibration fork.swc"), 1, "in the calibration: there is no column"),
        (format!("run --out out {ARM} --to 99"), 1, "there is no node 99"),
        (format!("run --out out {ARM} --isocentre 300,0,0"), 0, "no vessel lies within the X-ray"),
        (format!("run --out out {ARM} --correct-motion"), 0, "motion was not corrected"),
    ] {
        let said = run(folder, &format!("roadmap fork.swc {arguments}"), code);
        assert!(said.contains(cause) && folder.join("out").exists() == (code == 0), "{arguments}: {said}");
    }
    assert_eq!(described(folder)["frames"][0]["projection"][0], json!([1000.0, -40.0, 0.0, 20000.0]));
}

#[test]
fn cli_and_api_give_the_same_bytes() {
    let server = Server::start();
    let folder = server.folder();
    write_run(folder);
    fs::write(folder.join("fork.swc"), FORK).unwrap();
    fs::write(folder.join("block"), BLOCK).unwrap();
    let [vessels, xray, anatomy] =
        [vec![folder.join("fork.swc")], files_in(&folder.join("run")), vec![folder.join("block")]].map(|paths| {
            let part = |path: &Path| file(path.file_name().unwrap().to_str().unwrap(), fs::read(path).unwrap());
            let form = paths.iter().fold(Form::new(), |form, path| form.part("file", part(path)));
            body(server.post("/v1/datasets").multipart(form).send().unwrap(), 201)["id"].clone()
        });
    let inputs = json!({"vessels": vessels, "xray": xray, "anatomy": anatomy});
    let submit = |options| server.post_json(&json!({"kind": "roadmap", "inputs": inputs, "options": options}));
    let job = submit(json!({
        "primary_angle": 0, "secondary_angle": 0, "secondary_step": 7.5, "source_to_detector": 1000,
        "source_to_isocentre": 500, "pixel_mm": 1, "to": "7,2,17.1", "slab_thickness": 6,
    }));
    run(
        folder,
        &format!(
            "roadmap fork.swc run --out out {ARM} --secondary-step 7.5 --to 7,2,17.1 --anatomy block --slab-thickness 6"
        ),
        0,
    );
    let (job, written) = (server.ended(&created(job, 202), "succeeded"), files_in(&folder.join("out")));
    assert_eq!(job["results"].as_object().unwrap().len(), written.len());
    for path in written {
        assert!(
            server.result(&job, path.file_name().unwrap().to_str().unwrap()) == fs::read(&path).unwrap(),
            "{path:?}"
        );
    }
    assert!(problem(submit(json!({"pixel": 1})), 422, "invalid_options").contains("`pixel`"));
    assert_eq!(server.ended(&created(submit(json!({})), 202), "failed")["error"]["code"], "missing_geometry");
}
