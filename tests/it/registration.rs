//! The register command and job.

use std::fs;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, problem};
use crate::support::{angiomap, run, workspace};

const SIDE: usize = 20;
const START: &str = r#"{"moving_to_fixed": [[1,0,0,-499], [0,1,0,1], [0,0,1,0], [0,0,0,1]]}"#;

/// A cube of 1 mm voxels as NRRD, whose header places it at `x`.
fn volume(x: f64, gain: f64) -> String {
    let value = |at: usize| {
        let [x, y, z] = [at % SIDE, at / SIDE % SIDE, at / SIDE / SIDE].map(|at| at as f64);
        format!(
            "{:.2}",
            gain * ((0.7 * x + 0.02 * y * y).sin() + (0.6 * y - 0.3 * z).sin() + (0.04 * z * z + 0.2 * x).sin())
        )
    };
    let header = "NRRD0004\ntype: float\ndimension: 3\nspace: LPS\nspace directions: (1,0,0) (0,1,0) (0,0,1)";
    let values = (0..SIDE.pow(3)).map(value).collect::<Vec<_>>().join(" ");
    format!("{header}\nspace origin: ({x},0,0)\nsizes: {SIDE} {SIDE} {SIDE}\nencoding: ascii\n\n{values}")
}

#[test]
fn cli_and_api_give_the_same_bytes_with_any_number_of_threads() {
    let server = Server::start();
    let inputs = [("fixed", volume(0.0, 100.0)), ("moving", volume(500.0, -40.0)), ("start", START.into())];
    let [fixed, moving, start] = inputs.map(|(name, text)| {
        fs::write(server.folder().join(name), &text).unwrap();
        let form = Form::new().part("file", file(name, text));
        body(server.post("/v1/datasets").multipart(form).send().unwrap(), 201)["id"].clone()
    });
    let inputs = json!({"fixed": fixed, "moving": moving, "start": start});
    let job =
        created(server.post_json(&json!({"kind": "register", "inputs": inputs, "options": {"resample": true}})), 202);
    let mut command = angiomap(server.folder());
    command.args("register fixed moving --start start --resample --out out".split(' ')).env("RAYON_NUM_THREADS", "1");
    assert!(command.output().unwrap().status.success());
    let job = server.ended(&job, "succeeded");
    for name in ["transform.json", "transform.tfm", "checkerboard.png", "resampled.nii.gz"] {
        assert!(
            server.result(&job, name) == fs::read(server.folder().join("out").join(name)).unwrap(),
            "{name} differs"
        );
    }
    let found: Value = serde_json::from_slice(&server.result(&job, "transform.json")).unwrap();
    let row: [f64; 4] = serde_json::from_value(found["moving_to_fixed"][0].clone()).unwrap();
    assert!((510.0 * row[0] + 10.0 * (row[1] + row[2]) + row[3] - 10.0).abs() < 0.1, "{found}");
    assert_eq!((&found["fit"]["good"], &job["warnings"]), (&json!(true), &json!([])));

    // This start leaves the volumes apart.
    let said = run(server.folder(), "register fixed fixed --start start --out out", 0);
    assert!(said.contains("warning: poor fit") && !server.folder().join("out/resampled.nii.gz").exists(), "{said}");
    let lacking = json!({"kind": "register", "inputs": {"fixed": fixed}});
    assert!(problem(server.post_json(&lacking), 422, "missing_input").contains("`moving`"));
}

#[test]
fn a_refusal_names_the_input_at_fault() {
    let folder = workspace();
    fs::write(folder.path().join("scan"), volume(0.0, 1.0)).unwrap();
    fs::write(folder.path().join("flat"), volume(0.0, 0.0)).unwrap();
    for (arguments, cause) in [
        ("scan flat", "the moving volume is constant"),
        ("fork.swc scan", "the fixed volume is a centreline tree"),
        ("scan absent", "the moving volume cannot be opened"),
        ("scan scan --start fork.swc", "the transform is neither"),
    ] {
        let said = run(folder.path(), &format!("register {arguments} --out out"), 1);
        assert!(said.contains(cause), "{arguments}: {said}");
    }
    assert!(!folder.path().join("out").exists());
}
