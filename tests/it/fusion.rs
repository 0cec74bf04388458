//! The fuse command and job.

use std::fs;
use std::path::Path;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, problem};
use crate::support::{run, workspace};
use crate::surfaces::{off_axis, volume};

/// The anatomy's coordinates lie 100 mm to the left of the angiogram's.
const SHIFT: &str = r#"{"moving_to_fixed": [[1,0,0,-100],[0,1,0,0],[0,0,1,0],[0,0,0,1]]}"#;
/// From the front, at eight pixels to the millimetre.
const VIEW: &str = "--angles 0,0 --centre 9.3,9.6,10 --span 32 --size 256 --window 50,100";

/// A vessel of radius 3 mm, and an anatomy whose grey rises by 4 for each millimetre to the left.
fn write_inputs(folder: &Path) {
    let ramp = volume(|[x, _, _]| 20.0 + 4.0 * x);
    let files = [
        ("mask", volume(|at| f64::from(off_axis(at) < 3.0))),
        ("far", ramp.replace("origin: (0,", "origin: (100,")),
        ("near", ramp),
        ("flat", volume(|_| 7.0)),
        ("shift.json", SHIFT.into()),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
}

fn read_json(folder: &Path, name: &str) -> Value {
    serde_json::from_slice(&fs::read(folder.join("out").join(name)).unwrap()).unwrap()
}

/// The pixels of the picture's middle row.
fn middle_row(folder: &Path) -> Vec<[u8; 3]> {
    let file = std::io::Cursor::new(fs::read(folder.join("out/fusion.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(reader.info().pixel_dims.unwrap().xppu, 8000);
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgb).unwrap();
    rgb.as_chunks().0[128 * 256..129 * 256].to_vec()
}

#[test]
fn the_anatomy_lies_where_the_transform_puts_it_and_a_hidden_vessel_keeps_its_width() {
    let workspace = workspace();
    let folder = workspace.path();
    write_inputs(folder);
    let fuse = |flags: &str| run(folder, &format!("fuse mask far --out out {VIEW} --slab-opacity 1 {flags}"), 0);
    let said = fuse("--transform shift.json --slab-centre 0,3,0 --slab-thickness 2");
    assert!(said.contains("the given transform") && !said.contains("warning"), "{said}");
    let row = middle_row(folder);
    for column in [70, 128, 190] {
        let expected = 2.55 * (20.0 + 4.0 * (9.3 + (column as f64 - 127.5) / 8.0));
        assert!(row[column].iter().all(|&part| (f64::from(part) - expected).abs() < 1.5), "{:?}", row[column]);
    }
    let outlined: Vec<usize> = (0..256).filter(|&at| row[at][0] > row[at][2].saturating_add(40)).collect();
    let width = (outlined[outlined.len() - 1] - outlined[0]) as f64 / 8.0;
    assert!(outlined.len() <= 6 && (width - 6.0).abs() < 0.5, "{outlined:?}");
    assert_eq!(read_json(folder, "transform.json")["moving_to_fixed"][0][3], -100.0);
    assert_eq!(read_json(folder, "fusion.json")["anatomy"]["to_voxels"][0], json!([1.0, 0.0, 0.0, 0.0]));

    fuse("--transform out/transform.json --slab-centre 0,17,0 --slab-thickness 2 --no-silhouette");
    let red = middle_row(folder).iter().filter(|pixel| pixel[0] > pixel[1]).count();
    assert!((45..=52).contains(&red), "{red}");
}

#[test]
fn a_mask_is_placed_by_the_headers_with_a_warning_unless_that_was_asked_for() {
    let workspace = workspace();
    let folder = workspace.path();
    write_inputs(folder);
    let said = run(folder, "fuse mask near --out out --size 128", 0);
    assert!(said.contains("warning: the angiogram shows only vessels"), "{said}");
    assert_eq!(read_json(folder, "fusion.json")["placement"], "headers");
    assert!(read_json(folder, "transform.json").get("fit").is_none());
    assert!(!run(folder, "fuse mask near --out out --size 128 --placement headers", 0).contains("warning"));
    assert!(run(folder, "fuse mask far --out out --size 128 --placement headers", 0).contains("no anatomy shows"));
}

#[test]
fn a_mask_beside_the_angiogram_says_which_vessel_is_meant() {
    let workspace = workspace();
    let folder = workspace.path();
    write_inputs(folder);
    let lumen = |at| (0.5 + (3.0 - off_axis(at)) / 2.0).clamp(0.0, 1.0);
    fs::write(folder.join("two"), volume(|at @ [x, y, z]| 400.0 * (lumen(at) + lumen([x + 7.0, y + 7.0, z])))).unwrap();
    run(folder, "fuse two near --mask mask --out out --size 128 --placement headers", 0);
    let centre = &read_json(folder, "fusion.json")["slab"]["centre"];
    assert!(off_axis([0, 1, 2].map(|axis| centre[axis].as_f64().unwrap())) < 0.3, "{centre}");
}

#[test]
fn what_cannot_be_fused_is_named() {
    let folder = workspace();
    write_inputs(folder.path());
    for (arguments, cause) in [
        ("mask flat --placement headers", "the anatomy has one intensity"),
        ("flat near", "the angiogram has one intensity"),
        ("fork.swc near", "the angiogram is a centreline tree"),
        ("mask near --transform fork.swc", "the transform is neither"),
        ("mask near --transform shift.json --placement headers", "leave one of them out"),
        ("mask near --slab-normal 0,0,0", "no direction"),
        ("mask near --slab-thickness 0", "thickness"),
        ("mask near --slab-opacity nan", "opacity"),
        ("mask near --window 40,-1", "width above 0"),
        ("mask near --angles 0,91", "secondary"),
        ("mask near --size 100000", "pixels"),
    ] {
        let said = run(folder.path(), &format!("fuse {arguments} --out out"), 1);
        assert!(said.contains(cause), "{arguments}: {said}");
    }
    assert!(!folder.path().join("out").exists());
}

#[test]
fn cli_and_api_give_the_same_bytes() {
    let server = Server::start();
    write_inputs(server.folder());
    let [angiogram, anatomy, transform] = ["mask", "far", "shift.json"].map(|name| {
        let form = Form::new().part("file", file(name, fs::read(server.folder().join(name)).unwrap()));
        body(server.post("/v1/datasets").multipart(form).send().unwrap(), 201)["id"].clone()
    });
    let inputs = json!({"angiogram": angiogram, "anatomy": anatomy, "transform": transform});
    let post = |options| server.post_json(&json!({"kind": "fuse", "inputs": inputs, "options": options}));
    let job = created(post(json!({"size": 200, "slab_normal": [1, -2, 0.5], "slab_thickness": 4})), 202);
    let flags = "--transform shift.json --size 200 --slab-normal 1,-2,0.5 --slab-thickness 4";
    run(server.folder(), &format!("fuse mask far --out out {flags}"), 0);
    let job = server.ended(&job, "succeeded");
    for name in ["fusion.png", "fusion.json", "mesh.glb", "transform.json", "fusion-anatomy.nii.gz"] {
        assert!(server.result(&job, name) == fs::read(server.folder().join("out").join(name)).unwrap(), "{name}");
    }
    assert!(problem(post(json!({"slab_width": 4})), 422, "invalid_options").contains("`slab_width`"));
    assert!(problem(post(json!({"slab_opacity": 2})), 422, "invalid_options").contains("from 0 to 1"));
}
