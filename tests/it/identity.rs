//! Whose scan a job is: how that is read and searched, and who gets to see it.

use std::fs;
use std::io::{Cursor, Write};

use dicom_core::VR;
use dicom_dictionary_std::tags;
use reqwest::Method;
use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::dicom::{SLICES, series_with};
use crate::mock_server::{MockServer, status};
use crate::server::{Server, body, created, file, problem};
use crate::support::{FORK, files_in, run, workspace};

/// Parts of each field of [`identity`], and of the uploaded file's name.
const SECRETS: [&str; 6] = ["Пушкин", "ZQ_4711", "1999-12-31", "19991231", "Carotid", "Wardrobe"];

fn named_series(uid: &str, name: &str, description: &str) -> Vec<Vec<u8>> {
    let changes = [
        (tags::SPECIFIC_CHARACTER_SET, VR::CS, "ISO_IR 144"),
        (tags::PATIENT_NAME, VR::PN, name),
        (tags::PATIENT_ID, VR::LO, "ZQ_4711"),
        (tags::STUDY_DATE, VR::DA, "19991231"),
        (tags::SERIES_DESCRIPTION, VR::LO, description),
    ];
    series_with(uid, &changes)
}

fn series() -> Vec<Vec<u8>> {
    named_series("2.25.1", "Пушкин^Александр", "Carotid\t<b>angio 50%")
}

fn identity(file_name: Option<&str>) -> Value {
    json!({
        "patient_name": "Пушкин, Александр", "patient_id": "ZQ_4711", "study_date": "1999-12-31",
        "series_description": "Carotid <b>angio 50%", "file_name": file_name,
    })
}

fn zip_form(files: &[Vec<u8>]) -> Form {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (index, content) in files.iter().enumerate() {
        zip.start_file(format!("{index:03}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    Form::new().part("file", file("Wardrobe.zip", zip.finish().unwrap().into_inner()))
}

fn search_url(words: &str) -> String {
    format!("/v1/jobs?search={}", words.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>())
}

fn found(server: &Server, words: &str) -> Vec<Value> {
    server.read(&search_url(words))["items"].as_array().unwrap().iter().map(|job| job["id"].clone()).collect()
}

#[track_caller]
fn assert_names_nobody(text: &str) {
    assert_eq!(SECRETS.iter().find(|secret| text.contains(**secret)), None, "{text}");
}

#[test]
fn a_job_names_the_series_that_it_maps() {
    let server = Server::start();
    let scan = |form: Form, status| server.ended(&created(server.post_form(form), 202), status)["scan"].clone();
    let other = named_series("2.25.0", "Other^Patient", "Scout");
    assert_eq!(scan(zip_form(&[&other[..2], &series()].concat()), "succeeded"), identity(Some("Wardrobe.zip")));

    let study = [other, series()].concat();
    let folder = study.iter().fold(Form::new(), |form, slice| form.part("file", file("study/a/1", slice.clone())));
    let chosen = scan(folder.text("options", r#"{"series": "2.25.0"}"#), "succeeded");
    assert_eq!((&chosen["patient_name"], &chosen["series_description"]), (&json!("Other, Patient"), &json!("Scout")));
    let ambiguous = scan(zip_form(&study), "failed");
    assert_eq!((&ambiguous["patient_name"], &ambiguous["patient_id"]), (&Value::Null, &json!("ZQ_4711")));

    body(server.stow(&series()), 200);
    assert_eq!(server.ended(&server.received_job(SLICES), "succeeded")["scan"], identity(None));
}

#[test]
fn without_dicom_a_job_of_any_kind_has_its_files_name_from_the_start() {
    let server = Server::with_flags(&["--workers", "0"]);
    let job = body(server.post_form(Form::new().part("file", file("trees/Müller.swc", FORK))), 202);
    let expected = json!({
        "patient_name": null, "patient_id": null, "study_date": null, "series_description": null,
        "file_name": "Müller.swc",
    });
    assert_eq!(job["scan"], expected);
    let anatomy = body(server.post("/v1/datasets").multipart(zip_form(&[])).send().unwrap(), 201);
    let inputs = json!({"angiogram": job["inputs"]["input"], "anatomy": anatomy["id"]});
    assert_eq!(body(server.post_json(&json!({"kind": "fuse", "inputs": inputs})), 202)["scan"], expected);
    assert_eq!(found(&server, "MÜLLER").len(), 2);
}

#[test]
fn a_search_needs_all_its_words_in_any_case_and_takes_them_as_text() {
    let server = Server::start();
    let dicom = server.ended(&created(server.post_form(zip_form(&series())), 202), "succeeded")["id"].clone();
    let tree = body(server.post_form(Form::new().part("file", file("Straße!x4711.swc", FORK))), 202)["id"].clone();
    let id = dicom.as_str().unwrap();
    for words in [
        "ПУШКИН",
        "александр  пуш",
        "Пушкин^Александр",
        "zq_4711",
        "_4711",
        "1999-12",
        "19991231",
        "CAROTID пушкин",
        "%",
        "wardrobe.ZIP",
        &id.to_uppercase(),
        &format!("{} angio", &id[28..]),
    ] {
        assert_eq!(found(&server, words), std::slice::from_ref(&dicom), "{words}");
    }
    for words in ["STRASSE", "!", "e!x"] {
        assert_eq!(found(&server, words), std::slice::from_ref(&tree), "{words}");
    }
    for words in ["пушкин straße", "c%d", "c_rotid", "\\", "' OR ''='", "null", "patient_name", "\0"] {
        assert_eq!(found(&server, words).len(), 0, "{words}");
    }
    assert_eq!(found(&server, " "), [tree.clone(), dicom.clone()]);
    let next = server.read("/v1/jobs?search=4711&limit=1")["next"].clone();
    assert_eq!(server.read(next.as_str().unwrap())["items"][0]["id"], dicom);
    problem(server.get(&search_url(&"a".repeat(257))), 400, "invalid_query");
}

#[test]
fn only_callers_who_may_read_the_job_learn_whose_it_is() {
    let hook = MockServer::start(|_| status(204));
    // Each key is its own secret. Two have the same name, and so the same jobs.
    let keys = [("ann", "ann", "'read', 'write'"), ("feeder", "ann", "'write'"), ("bob", "bob", "'read', 'write'")];
    let keys = keys.into_iter().chain([("root", "root", "'admin'")]).map(|(key, name, rights)| {
        let digest: String = Sha256::digest(key).iter().map(|byte| format!("{byte:02x}")).collect();
        format!("[[keys]]\nname = '{name}'\nsha256 = '{digest}'\nrights = [{rights}]\n")
    });
    let webhook = format!("[[webhooks]]\nurl = '{}/'\nsecret = 'a plain secret'\n", hook.origin);
    let server = Server::with_config(&(keys.collect::<String>() + &webhook), &[]);
    let get = |key: &str, path: &str| server.request(Method::GET, path).bearer_auth(key).send().unwrap();
    let url = created(server.post("/v1/jobs").bearer_auth("ann").multipart(zip_form(&series())).send().unwrap(), 202);
    let job = body(get("ann", &format!("{url}?wait=100")), 200);
    assert_eq!(job["scan"], identity(Some("Wardrobe.zip")));

    for words in SECRETS.into_iter().chain(job["id"].as_str()) {
        let counts = ["ann", "root", "bob"]
            .map(|key| body(get(key, &search_url(words)), 200)["items"].as_array().unwrap().len());
        assert_eq!(counts, [1, 1, 0], "{words}");
        problem(get("feeder", &search_url(words)), 403, "forbidden");
    }
    let edits = json!({"edits": [{"action": "remove", "at": [5, 8.3, 16]}]});
    let edit = |key: &str| server.post(&format!("{url}/edits")).bearer_auth(key).json(&edits).send().unwrap();
    problem(edit("bob"), 404, "job_not_found");
    assert_eq!(body(edit("ann"), 202)["scan"], job["scan"]);
    assert_names_nobody(&body(edit("feeder"), 202).to_string());
    let children = format!("/v1/jobs?parent={}", job["id"].as_str().unwrap());
    assert_eq!(body(get("bob", &children), 200)["items"], json!([]));

    for call in hook.await_calls(3) {
        assert_names_nobody(&format!("{:?}{}", call.headers, String::from_utf8_lossy(&call.body)));
    }
    for path in ["/v1/audit", "/metrics"] {
        assert_names_nobody(&get("root", path).error_for_status().unwrap().text().unwrap());
    }
    assert_names_nobody(&server.log());
    assert!(!server.log().contains("search="));
}

#[test]
fn one_setting_hides_it_even_for_earlier_jobs_and_from_a_search() {
    let mut server = Server::start();
    let url = created(server.post_form(zip_form(&series())), 202);
    let id = server.ended(&url, "succeeded")["id"].clone();
    body(server.stow(&series()), 200);
    server.ended(&server.received_job(SLICES), "succeeded");
    fs::write(server.folder().join("angiomap.toml"), "[settings]\nhide_identity = true").unwrap();
    server.restart();

    assert_eq!(server.read(&url)["scan"], Value::Null);
    for path in ["/v1/jobs", "/v1/datasets", &format!("{url}/map.svg?caption=true")] {
        assert_names_nobody(&server.get(path).error_for_status().unwrap().text().unwrap());
    }
    assert!(SECRETS.iter().all(|words| found(&server, words).is_empty()));
    assert_eq!(found(&server, id.as_str().unwrap()), [id]);
}

#[test]
fn it_is_backed_up_with_its_job_and_deleted_with_it() {
    let server = Server::start();
    let url = created(server.post_form(zip_form(&series())), 202);
    server.ended(&url, "succeeded");
    let edits = json!({"edits": [{"action": "remove", "at": [5, 8.3, 16]}]});
    let child = created(server.post(&format!("{url}/edits")).json(&edits).send().unwrap(), 202);
    server.ended(&child, "succeeded");
    assert!(server.command("backup copy").output().unwrap().status.success());

    let folder = workspace();
    run(folder.path(), &format!("restore {} --data-dir data", server.folder().join("copy").display()), 0);
    let restored = Server::local(folder, "");
    assert_eq!(restored.read(&search_url("пушкин")), server.read("/v1/jobs"));
    assert_eq!([&url, &child].map(|job| restored.delete(job).status()), [204, 204]);
    for path in files_in(restored.folder()) {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).to_lowercase();
        assert!(SECRETS.iter().all(|secret| !text.contains(&secret.to_lowercase())), "{}", path.display());
    }
}
