//! The caption of a printed map or plan, and the check that `route --scan` is given the scan that was mapped.

use std::fs;
use std::path::Path;

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use serde_json::Value;

use crate::dicom::{SERIES, series_with};
use crate::server::{Server, created, file, problem};
use crate::support::{FORK, files_in, run, workspace};

fn write_series(folder: &Path, changes: &[(Tag, VR, &str)]) {
    fs::create_dir(folder).unwrap();
    for (index, slice) in series_with(SERIES, changes).into_iter().enumerate() {
        fs::write(folder.join(index.to_string()), slice).unwrap();
    }
}

#[test]
fn only_the_scan_that_was_mapped_is_accepted_in_any_format() {
    let workspace = workspace();
    let folder = workspace.path();
    let route = |scan: &str, code| run(folder, &format!("route results --to 9 --out plan --scan {scan}"), code);
    write_series(
        &folder.join("scan"),
        &[(tags::RESCALE_SLOPE, VR::DS, "0.7"), (tags::RESCALE_INTERCEPT, VR::DS, "-30")],
    );
    run(folder, "map scan --out results", 0);
    run(folder, "convert scan scan.nii", 0);
    let mut other = fs::read(folder.join("scan.nii")).unwrap();
    other[352..].iter_mut().step_by(14).for_each(|low_byte| *low_byte ^= 1);
    fs::write(folder.join("noisy.nii"), other).unwrap();
    assert!(
        route("noisy.nii", 1).contains("not the scan that was mapped: it has the same grid, but other intensities")
    );
    assert!(!folder.join("plan").exists());
    assert!(!route("scan", 0).contains("warning") && !route("scan.nii", 0).contains("warning"));

    let path = folder.join("results/review.json");
    let mut review: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    review.as_object_mut().unwrap().remove("scan_fingerprint").unwrap();
    fs::write(&path, review.to_string()).unwrap();
    assert!(route("noisy.nii", 0).contains("do not say which scan was mapped"));

    fs::copy(folder.join("results/mask.nii.gz"), folder.join("mask.nii.gz")).unwrap();
    run(folder, "map mask.nii.gz --out results", 0);
    route("mask.nii.gz", 0);
    assert!(route("scan", 1).contains("with --mask"));
    run(folder, "map scan --mask mask.nii.gz --out results", 0);
    route("scan", 0);
}

#[test]
fn the_command_line_prints_the_patient_only_when_asked() {
    let workspace = workspace();
    let folder = workspace.path();
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    write_series(&folder.join("scan"), &[(tags::PATIENT_ID, VR::LO, "<7&>"), (tags::STUDY_DATE, VR::DA, "20240229")]);
    run(folder, "map scan --out results", 0);
    run(folder, "route results --to 9 --out results --caption", 2);
    run(folder, "route results --to 9 --out results --scan scan --caption", 0);
    for page in ["results/plan.svg", "results/route-map.svg"].map(read) {
        assert!(
            page.contains(">Quillfeather, Odalys · ID &lt;7&amp;&gt;<")
                && page.contains(">2024-02-29 · Carotid angio<")
        );
    }
    let said = run(folder, "route results --to 9 --out results --scan scan", 0);
    assert!(said.contains("route-map.svg in results is that of an earlier run"), "{said}");
    let names_patient =
        |file: &&std::path::PathBuf| String::from_utf8_lossy(&fs::read(file).unwrap()).contains("Quillfeather");
    let files = files_in(&folder.join("results"));
    let named: Vec<_> = files.iter().filter(names_patient).map(|file| file.file_name().unwrap()).collect();
    assert_eq!(named, ["map.dcm", "mask.dcm", "measures.dcm", "route-map.svg"]);
}

#[test]
fn the_api_captions_a_map_or_plan_when_asked_unless_identities_are_hidden() {
    for (flags, is_shown) in [(&[][..], true), (&["--hide-identity"], false)] {
        let server = Server::with_flags(flags);
        let form = reqwest::blocking::multipart::Form::new().part("file", file("left & right.swc", FORK));
        let job = created(server.post_form(form), 202);
        let id = server.ended(&job, "succeeded")["id"].as_str().unwrap().to_owned();
        let get = |query: &str| server.get(&format!("{job}/{query}")).error_for_status().unwrap().bytes().unwrap();
        for page in ["map.svg?colouring=radius", "map.svg?to=4", "plan.svg?to=4"] {
            let [plain, captioned] = ["false", "true"].map(|wanted| get(&format!("{page}&caption={wanted}")));
            let says = |page: &[u8], words: &str| String::from_utf8_lossy(page).contains(words);
            assert!(plain == get(page) && !says(&plain, &id) && !says(&plain, ".swc"));
            assert!(says(&captioned, &format!(">Job {id}<")));
            assert_eq!(says(&captioned, ">left &amp; right.swc<"), is_shown);
        }
        assert!(get("plan.png?to=4&caption=true") != get("plan.png?to=4"));
        problem(server.get(&format!("{job}/map.svg?caption=yes")), 400, "invalid_query");
        problem(server.get(&format!("{job}/route?to=4&caption=true")), 400, "invalid_query");
    }
}
