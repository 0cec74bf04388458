//! Planning queries on a finished map, over HTTP and on the command line.

use serde_json::{Value, json};

use crate::server::{Server, created, form, problem};
use crate::support::{FORK, angiomap, run, workspace};

/// A server that has mapped the fork and a separate vessel of nodes 5 and 6, and the job's URL.
fn mapped() -> (Server, String) {
    let server = Server::start();
    let job = server.submit(format!("{FORK}6 3 40 0 0 1 -1\n7 3 40 0 5 1 6\n"));
    server.ended(&job, "succeeded");
    (server, job)
}

#[track_caller]
fn download(server: &Server, url: &str) -> Vec<u8> {
    server.get(url).error_for_status().unwrap().bytes().unwrap().into()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_route_agrees_with_the_tree() {
    let (server, job) = mapped();
    let tree = server.read(&format!("{job}/results/tree.json"));
    let position = |node: usize, axis: usize| number(&tree["nodes"][node]["position"][axis]);
    let edge = |ends: &[usize]| (0..3).map(|axis| (position(ends[0], axis) - position(ends[1], axis)).powi(2)).sum();
    for (query, nodes) in [("to=4", &[0, 1, 2, 4][..]), ("to=-9,-3,24&from=3", &[3, 1, 2, 4]), ("to=0", &[0])] {
        let route = server.read(&format!("{job}/route?{query}"));
        assert_eq!(route["nodes"], json!(nodes));
        let length = nodes.windows(2).map(edge).map(f64::sqrt).fold(0.0, |sum, edge| sum + edge);
        assert!((number(&route["length"]) - length).abs() < 1e-3, "{route}");
        let plan = String::from_utf8(download(&server, &format!("{job}/plan.svg?{query}"))).unwrap();
        assert!(plan.contains(&format!(">{length:.1} mm<")) && plan.contains("not a certified medical device"));
        assert!(!plan.contains("NaN") && plan.chars().all(|letter| letter.is_ascii() || "°·×–≤≥".contains(letter)));
    }
    let device = |query: &str| server.read(&format!("{job}/route?to=4&{query}"))["device"].clone();
    assert_eq!(device("french=3")["reaches"], true);
    assert_eq!(device("french=5.4")["stop"]["node"], 4);
    assert_eq!(device("working_length=12")["stop"]["reason"], "too_short");
}

#[test]
fn the_map_is_drawn_again_with_a_route_and_safe_headers() {
    let (server, job) = mapped();
    let plain = download(&server, &format!("{job}/map.svg"));
    assert!(plain == download(&server, &format!("{job}/results/map.svg")));
    assert!(plain != download(&server, &format!("{job}/map.svg?colouring=territory")));
    let response = server.get(&format!("{job}/map.svg?colouring=distortion&to=4&diameter=3"));
    assert_eq!(response.headers()["content-type"], "image/svg+xml");
    assert_eq!(response.headers()["cache-control"], "private, no-cache");
    assert!(response.headers()["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'"));
    assert!(response.text().unwrap().contains(r#"<g id="route""#));
}

#[test]
fn territories_feeders_and_working_angles_are_answered() {
    let (server, job) = mapped();
    assert_eq!(server.read(&format!("{job}/territory?from=1"))["tips"], 2);
    let by_sphere = server.read(&format!("{job}/feeders?centre=7,2,17&radius=1"));
    assert_eq!(by_sphere["feeders"][0]["node"], 3);
    let header = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 3 3 3\nspace: LPS\nspace origin: (6,1,16)\n\
                  space directions: (1,0,0) (0,1,0) (0,0,1)\nencoding: raw\n\n";
    let mask = form([header.as_bytes(), &[0; 9], &[1; 18]].concat());
    let dataset = created(server.post("/v1/datasets").multipart(mask).send().unwrap(), 201);
    let by_mask = format!("{job}/feeders?mask={}", dataset.rsplit('/').next().unwrap());
    assert_eq!(server.read(&by_mask)["feeders"][0]["node"], 3);
    server.delete(&dataset);
    problem(server.get(&by_mask), 422, "unknown_dataset");

    let angles = server.read(&format!("{job}/working-angle?from=0&to=1&max_primary=10"));
    assert!(
        number(&angles["views"][0]["foreshortening"]) < 0.01 && number(&angles["views"][0]["primary"]).abs() <= 10.0
    );
}

#[test]
fn a_question_without_an_answer_says_why() {
    let (server, job) = mapped();
    let unreadable = "route route?to=x route?to=-1 route?to=1,2,nan route?to=1&french=0 route?to=1&diameter=nan \
        route?to=1&french=3&diameter=1 route?to=1&bend_radius=-1 route?to=1&working_length=inf route?to=1&frensh=3 \
        map.svg?colouring=pink map.svg?french=3 territory feeders?radius=1 feeders?centre=1,2&radius=1 \
        feeders?centre=0,0,0&radius=nan working-angle?from=1 working-angle?junction=1&max_secondary=91 \
        reformat.png?to=1&rotation=nan reformat.png?to=1&level=3 section.png?at=1&width=0";
    for question in unreadable.split_whitespace() {
        problem(server.get(&format!("{job}/{question}")), 400, "invalid_query");
    }
    for (question, code) in [
        ("route?to=7", "unknown_target"),
        ("plan.png?to=500,0,0", "unknown_target"),
        ("working-angle?aneurysm=9", "unknown_target"),
        ("route?to=6", "unreachable_target"),
        ("working-angle?junction=6", "no_junction"),
        ("working-angle?from=1&to=1", "empty_route"),
        ("reformat.png?to=4", "no_volume"),
        ("section.png?at=4", "no_volume"),
    ] {
        problem(server.get(&format!("{job}/{question}")), 422, code);
    }
    assert!(problem(server.get(&format!("{job}/route?to=1&from=7")), 422, "unknown_target").contains("start"));
    server.delete(&job);
    problem(server.get(&format!("{job}/route?to=4")), 404, "job_not_found");
    let failed = server.submit("");
    server.ended(&failed, "failed");
    problem(server.get(&format!("{failed}/route?to=0")), 409, "job_not_succeeded");
}

#[test]
fn cli_and_api_give_the_same_plan_of_a_scan() {
    let server = Server::start();
    let read = |name: &str| std::fs::read(server.folder().join(name)).unwrap();
    run(server.folder(), "phantom scan.nii", 0);
    let job = server.submit(read("scan.nii"));
    run(server.folder(), "map scan.nii --out results", 0);
    let said = run(server.folder(), "route results --to 400 --french 90 --out plan --scan scan.nii", 0);
    assert!(said.contains("too narrow"), "{said}");
    let dataset = server.ended(&job, "succeeded")["inputs"]["input"].clone();
    for (file, question) in [
        ("route.json", "route?to=400&french=90"),
        ("plan.svg", "plan.svg?to=400&french=90"),
        ("plan.png", "plan.png?to=400&french=90"),
        ("reformat.png", "reformat.png?to=400"),
    ] {
        assert!(read(&format!("plan/{file}")) == download(&server, &format!("{job}/{question}")), "{file} differs");
    }
    let sac = &server.read(&format!("{job}/results/findings.json"))["aneurysms"][0];
    let tree = server.read(&format!("{job}/results/tree.json"));
    let mut branches = tree["branches"].as_array().unwrap().iter();
    let holds_sac = |branch: &Value| branch["nodes"].as_array().unwrap()[1..].contains(&sac["dome_node"]);
    let parent = &branches.clone().find(|branch| holds_sac(branch)).unwrap()["parent"];
    let onward = branches.find(|branch| branch["parent"] == *parent && !holds_sac(branch)).unwrap();
    let beyond = onward["nodes"].as_array().unwrap().last().unwrap();
    assert!(server.get(&format!("{job}/plan.svg?to={beyond}")).text().unwrap().contains("Aneurysm: neck"));
    let printed = angiomap(server.folder()).args("route results --to 400 --french 90".split(' ')).output().unwrap();
    assert!(printed.stdout == read("plan/route.json"));

    let section = format!("{job}/section.png?at=400&width=24&level=100&window=50");
    let headers = server.get(&section).headers().clone();
    assert_eq!(["pixel-size", "grey-level", "grey-window"].map(|name| &headers[name]), ["0.0625", "100", "50"]);
    server.delete(&format!("/v1/datasets/{}", dataset.as_str().unwrap()));
    problem(server.get(&section), 422, "no_volume");
}

#[test]
fn the_command_line_names_the_file_at_fault() {
    let folder = workspace();
    let fails = |arguments: &str| run(folder.path(), arguments, 1);
    run(folder.path(), "map fork.swc --out results", 0);
    assert!(fails("route nowhere --to 1").contains("nowhere: the results have no tree.json"));
    assert!(fails("route results --to 9").contains("no node 9"));
    assert!(fails("route results --to 4 --out plan --scan gone.nii").contains("the scan cannot be opened"));
    assert!(!folder.path().join("plan").exists());
    let volume = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\nspacings: 1 1 1\nencoding: raw\n\n12345678";
    std::fs::write(folder.path().join("other.nrrd"), volume).unwrap();
    assert!(fails("route results --to 4 --out plan --scan other.nrrd").contains("the scan that was mapped"));
    assert!(fails("map other.nrrd --mask gone.nii --out out").contains("the mask cannot be opened"));
}
