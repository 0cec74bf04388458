//! Holds the source to its layers: none imports from a higher one, and the modules of one layer form no cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Lowest first.
const LAYERS: [&str; 7] = ["util", "space", "algorithms", "formats", "pipeline", "service", "interfaces"];

type ModulePath = Vec<String>;

/// Every path that starts with `crate` or `super` in a module's source, made absolute. Groups are expanded.
fn imports(source: &str, module: &[String]) -> Vec<ModulePath> {
    let code: Vec<&str> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    let starts = code.match_indices("crate::").chain(code.match_indices("super::")).map(|(at, _)| at);
    let starts = starts.filter(|&at| !code[..at].ends_with(|letter: char| letter == ':' || letter.is_alphanumeric()));
    let absolute = |path: ModulePath| {
        let supers = path.iter().take_while(|name| *name == "super").count();
        let base = if supers == 0 { &[] } else { &module[..module.len() - supers] };
        [base, &path[supers.max(1)..]].concat()
    };
    starts.flat_map(|at| expand(&mut &code[at..], Vec::new())).map(absolute).collect()
}

/// Reads one use tree from the start of `rest`.
fn expand(rest: &mut &str, mut path: ModulePath) -> Vec<ModulePath> {
    *rest = rest.trim_start();
    if rest.starts_with('{') {
        let mut paths = Vec::new();
        while !rest.starts_with('}') {
            *rest = &rest[1..];
            paths.extend(expand(rest, path.clone()));
            *rest = &rest[rest.find([',', '}']).unwrap()..];
        }
        *rest = &rest[1..];
        return paths;
    }
    let (name, after) = rest.split_at(rest.find(|letter: char| letter != '_' && !letter.is_alphanumeric()).unwrap());
    path.push(name.into());
    *rest = after.strip_prefix("::").unwrap_or(after);
    if after.starts_with("::") { expand(rest, path) } else { vec![path] }
}

/// The importing module and the imported path, for all code under `folder` that is not a test.
fn imports_under(folder: &Path, module: &[String]) -> Vec<(ModulePath, ModulePath)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = entry.file_stem().unwrap().to_string_lossy().into_owned();
        if name == "tests" || name == "fixtures" {
            continue;
        }
        let own: ModulePath = module.iter().cloned().chain((name != "mod").then_some(name)).collect();
        if entry.is_dir() {
            found.extend(imports_under(&entry, &own));
        } else if entry.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(&entry).unwrap().replace('\r', "");
            let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            found.extend(imports(product, &own).into_iter().map(|path| (own.clone(), path)));
        }
    }
    found
}

fn imports_of(layer: &str) -> Vec<(ModulePath, ModulePath)> {
    imports_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), &[layer.into()])
}

#[test]
fn imports_are_read_through_groups_and_parents() {
    let source = "// crate::no\nuse crate::a::{b as c, d::{e, f}};\nfn g() { super::super::h::i(); }\n";
    let found: Vec<String> =
        imports(source, &["x", "y", "z"].map(String::from)).iter().map(|path| path.join(" ")).collect();
    assert_eq!(found, ["a b", "a d e", "a d f", "x h i"]);
}

#[test]
fn no_layer_imports_from_a_higher_one() {
    for (level, layer) in LAYERS.into_iter().enumerate() {
        for (module, path) in imports_of(layer) {
            assert!(LAYERS[..=level].contains(&path[0].as_str()), "{} imports {}", module.join("::"), path.join("::"));
        }
    }
}

#[test]
fn the_modules_of_a_layer_form_no_cycle() {
    for layer in LAYERS {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (module, path) in imports_of(layer) {
            if let ([_, user, ..], [used_layer, used, ..]) = (&module[..], &path[..])
                && used_layer == layer
                && user != used
            {
                uses.entry(user.clone()).or_default().insert(used.clone());
            }
        }
        // What is left when modules that use none of the rest are taken away is in a cycle, or uses one.
        while let Some(free) = uses.keys().find(|user| uses[*user].iter().all(|used| !uses.contains_key(used))).cloned()
        {
            uses.remove(&free);
        }
        assert!(uses.is_empty(), "a cycle in {layer}: {uses:#?}");
    }
}
