//! The surface command and job.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, problem};
use crate::support::{run, workspace};

const SIDE: usize = 20;

/// A cube of 1 mm voxels as NRRD.
pub fn volume(value: impl Fn([f64; 3]) -> f64) -> String {
    let values = (0..SIDE.pow(3)).map(|at| value([at % SIDE, at / SIDE % SIDE, at / SIDE / SIDE].map(|at| at as f64)));
    let header = "NRRD0004\ntype: float\ndimension: 3\nspace: LPS\nspace directions: (1,0,0) (0,1,0) (0,0,1)";
    let values: Vec<String> = values.map(|value| format!("{value:.3}")).collect();
    format!("{header}\nspace origin: (0,0,0)\nsizes: {SIDE} {SIDE} {SIDE}\nencoding: ascii\n\n{}", values.join(" "))
}

/// From the axis of a vessel that both ends of the volume cut.
pub fn off_axis([x, y, _]: [f64; 3]) -> f64 {
    (x - 9.3).hypot(y - 9.6)
}

const AXIS: &str = "1 3 9.3 9.6 0 4 -1\n2 3 9.3 9.6 19 4 1\n";

/// Runs the command on a volume, checks that its STL is closed, and gives the figures.
#[track_caller]
fn figures(folder: &Path, volume: &str, flags: &str) -> Value {
    fs::write(folder.join("in"), volume).unwrap();
    let said = run(folder, format!("surface in --out out.STL {flags}").trim(), 0);
    assert!(said.contains("area: ") && said.contains("deviation from the mask"), "{said}");
    let stl = fs::read(folder.join("out.STL")).unwrap();
    let corners = stl[84..].chunks(50).map(|triangle| [12, 24, 36].map(|at| &triangle[at..at + 12]));
    let edges: HashSet<_> = corners.flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))), "the mesh is open");
    let figures: Value = serde_json::from_slice(&fs::read(folder.join("out.surface.json")).unwrap()).unwrap();
    assert_eq!(figures["triangles"], edges.len() / 3);
    figures
}

#[test]
fn one_voxel_a_full_volume_and_a_cut_vessel_give_closed_meshes_without_cavities() {
    let folder = workspace();
    let hollow = volume(|at| f64::from(at.iter().all(|at| (3.0..15.0).contains(at)) && at != [8.0; 3]));
    let cut = volume(|at| f64::from(off_axis(at) < 4.0));
    let cut_voxels = cut.matches("1.000").count();
    let masks =
        [(volume(|at| f64::from(at == [5.0; 3])), 1), (volume(|_| 255.0), 8000), (hollow, 1728), (cut, cut_voxels)];
    for (mask, voxels) in masks {
        for method in ["mpu", "marching-cubes"] {
            let figures = figures(folder.path(), &mask, &format!("--method {method}"));
            assert_eq!(figures["mask_volume"], voxels as f64);
            let share = figures["volume"].as_f64().unwrap() / voxels as f64;
            assert!(share > 0.0 && (voxels == 1 || (share - 1.0).abs() < 0.06), "{method}: {figures}");
        }
    }
}

#[test]
fn labels_probabilities_and_grey_values_each_give_the_vessel() {
    let folder = workspace();
    let labels = volume(|at| if off_axis(at) < 4.0 { 2.0 } else { f64::from(at[0] < 2.0) });
    fs::write(folder.path().join("labels"), &labels).unwrap();
    let soft = |at| (0.5 + (4.0 - off_axis(at)) / 3.0).clamp(0.0, 1.0);
    let grey = volume(|at| 400.0 * soft(at));
    for (input, flags) in [(&labels, "--label 2"), (&volume(soft), ""), (&grey, ""), (&grey, "--mask labels --label 2")]
    {
        let share =
            figures(folder.path(), input, flags)["volume"].as_f64().unwrap() / (16.0 * 20.0 * std::f64::consts::PI);
        assert!((share - 1.0).abs() < 0.06, "{flags}: {share}");
    }
}

#[test]
fn an_error_or_a_budget_reduces_the_mesh() {
    let (folder, mask) = (workspace(), volume(|at| f64::from(off_axis(at) < 4.0)));
    let triangles = |flags| figures(folder.path(), &mask, flags)["triangles"].as_u64().unwrap();
    assert!(3 * triangles("--max-error 0.4") < triangles(""));
    assert!((150..=200).contains(&triangles("--max-triangles 200")));
}

#[test]
fn a_failure_names_its_cause_and_writes_nothing() {
    let folder = workspace();
    fs::write(folder.path().join("empty"), volume(|_| 0.0)).unwrap();
    for (arguments, cause) in [
        ("empty --out a.glb", "the mask is empty"),
        ("fork.swc --out a.glb", "centreline tree"),
        ("empty --out a.obj", ".glb, .stl or .ply"),
        ("empty --out a.glb --tree empty", "the tree is a volume"),
        ("empty --out a.stl --tree fork.swc", "STL has no room"),
        ("empty --out a.glb --max-error -1", "above 0"),
        ("empty --out a.glb --max-triangles 3", "at least 4"),
    ] {
        let said = run(folder.path(), &format!("surface {arguments}"), 1);
        assert!(said.contains(cause), "{arguments}: {said}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn cli_and_api_give_the_same_bytes() {
    let server = Server::start();
    let [input, tree] =
        [("in", volume(|at| f64::from(off_axis(at) < 4.0))), ("axis.swc", AXIS.into())].map(|(name, text)| {
            fs::write(server.folder().join(name), &text).unwrap();
            let form = Form::new().part("file", file(name, text));
            body(server.post("/v1/datasets").multipart(form).send().unwrap(), 201)["id"].clone()
        });
    let cases = [
        (json!({"input": input}), json!({}), "glb", ""),
        (
            json!({"input": input}),
            json!({"format": "stl", "method": "marching-cubes"}),
            "stl",
            " --method marching-cubes",
        ),
        (
            json!({"input": input, "tree": tree}),
            json!({"format": "ply", "max_error": 0.1}),
            "ply",
            " --tree axis.swc --max-error 0.1",
        ),
    ];
    for (inputs, options, format, flags) in cases {
        let job = created(server.post_json(&json!({"kind": "surface", "inputs": inputs, "options": options})), 202);
        run(server.folder(), &format!("surface in --out mesh.{format}{flags}"), 0);
        let (job, mesh) = (server.ended(&job, "succeeded"), format!("mesh.{format}"));
        for (result, written) in [(mesh.as_str(), mesh.as_str()), ("surface.json", "mesh.surface.json")] {
            assert!(
                server.result(&job, result) == fs::read(server.folder().join(written)).unwrap(),
                "{result} differs"
            );
        }
        let has_places = String::from_utf8_lossy(&server.result(&job, "mesh.glb")).contains("_BRANCH");
        assert_eq!(has_places, inputs["tree"].is_string());
    }
    let wrong = json!({"kind": "surface", "inputs": {"input": input}, "options": {"format": "obj"}});
    assert!(problem(server.post_json(&wrong), 422, "invalid_options").contains("`format`"));
}

#[test]
fn a_map_has_the_surface_that_is_asked_for_with_its_places() {
    let folder = workspace();
    fs::write(folder.path().join("in"), volume(|at| 400.0 * (0.5 + (3.0 - off_axis(at)) / 3.0).clamp(0.0, 1.0)))
        .unwrap();
    let [smooth, cubes] = ["mpu", "marching-cubes"].map(|method| {
        run(folder.path(), &format!("map in --out out --surface {method}"), 0);
        run(folder.path(), &format!("surface in --out alone.glb --method {method} --tree out/tree.json"), 0);
        let [of_map, alone] = ["out/mesh.glb", "alone.glb"].map(|name| fs::read(folder.path().join(name)).unwrap());
        // The tree's file is rounded, so only what comes before the places can be equal.
        let before_places = of_map.len() * 3 / 4;
        assert!(of_map.len() == alone.len() && of_map[..before_places] == alone[..before_places], "{method}");
        assert!(String::from_utf8_lossy(&of_map).contains("_ALONG"));
        of_map
    });
    assert!(smooth != cubes);
}
