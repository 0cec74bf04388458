//! One program for all fuzz targets. `FUZZ_TARGET` names the one to run; `fuzz/run` builds and starts it.

#![cfg_attr(fuzzing, no_main)]

mod files;
mod messages;

use std::sync::OnceLock;

type Target = fn(&[u8]);

const TARGETS: [(&str, Target); 10] = [
    ("volumes", files::volumes),
    ("zips", files::zips),
    ("dicom", files::dicom),
    ("codecs", files::codecs),
    ("clips", files::clips),
    ("trees", files::trees),
    ("results", files::results),
    ("tables", files::tables),
    ("http", messages::http),
    ("dimse", messages::dimse),
];

/// Divides one input into several files, or into the pieces in which a message arrives.
fn parts(mut data: &[u8]) -> Vec<&[u8]> {
    const DIVIDER: &[u8] = b"<next>";
    let mut parts = Vec::new();
    while let Some(end) = data.windows(DIVIDER.len()).position(|bytes| bytes[0] == b'<' && bytes == DIVIDER) {
        parts.push(&data[..end]);
        data = &data[end + DIVIDER.len()..];
    }
    parts.push(data);
    parts
}

fn start() -> Target {
    // On one thread an input always takes the same path.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let name = std::env::var("FUZZ_TARGET").unwrap_or_default();
    let target = TARGETS.iter().find(|target| target.0 == name);
    target.unwrap_or_else(|| panic!("set FUZZ_TARGET to one of {:?}", TARGETS.map(|target| target.0))).1
}

static TARGET: OnceLock<Target> = OnceLock::new();

/// Without libFuzzer, the target runs once on each file that is named.
#[cfg(not(fuzzing))]
fn main() {
    for path in std::env::args_os().skip(1) {
        TARGET.get_or_init(start)(&std::fs::read(path).unwrap());
    }
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|data: &[u8]| TARGET.get_or_init(start)(data));
