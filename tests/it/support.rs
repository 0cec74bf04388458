//! Inputs, and the program as a command.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// A trunk with two branches, as SWC: the quickest job there is.
pub const FORK: &str = "1 3 0 0 0 2 -1\n2 3 0 0 10 2 1\n3 3 -6 -1 18 1 2\n4 3 7 2 17 1.2 2\n5 3 -9 -3 25 0.8 3\n";

/// Only a hang should reach this.
pub const TIMEOUT: Duration = Duration::from_secs(120);

/// A winding trunk with a side branch at every tenth node, as SWC.
pub fn comb(nodes: usize) -> String {
    let line = |node: usize| {
        let (tooth, step) = (node / 20, node % 20);
        let along = (tooth * 10 + step.min(9)) as f64;
        let out = step.saturating_sub(9) as f64;
        let parent = match (tooth, step) {
            (0, 0) => -1,
            (_, 0) => node as i64 - 10,
            _ => node as i64,
        };
        let (x, y) = (5.0 * (along / 7.0).sin() + out * along.cos(), out * along.sin());
        format!("{} 3 {x:.3} {y:.3} {along} 0.4 {parent}\n", node + 1)
    };
    (0..nodes).map(line).collect()
}

/// The program, unaffected by the settings of whoever runs the tests.
pub fn angiomap(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_angiomap"));
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("ANGIOMAP_")) {
        command.env_remove(name);
    }
    command.env_remove("RUST_LOG").current_dir(folder);
    command
}

/// Runs a command that should end with this code and print only on standard error, and returns what it printed.
#[track_caller]
pub fn run(folder: &Path, arguments: &str, code: i32) -> String {
    let output = angiomap(folder).args(arguments.split(' ')).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(code), "{arguments}: {said}");
    assert!(output.stdout.is_empty());
    said
}

/// A new folder holding `fork.swc`.
pub fn workspace() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("fork.swc"), FORK).unwrap();
    folder
}

/// Every file below a folder, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<_> = paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < TIMEOUT, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
