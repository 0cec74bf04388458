//! Maps a scan, prints its findings and writes the results: `cargo run --release --example map_scan SCAN FOLDER`.

use std::process::ExitCode;

use angiomap::{Error, Options, Scan};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [scan, folder] = arguments.as_slice() else {
        eprintln!("give a scan, and a folder for the results");
        return ExitCode::FAILURE;
    };
    match map(scan.as_ref(), folder.as_ref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn map(scan: &std::path::Path, folder: &std::path::Path) -> Result<(), Error> {
    let results = Scan::open(scan)?.map(&Options::default())?;
    for warning in results.warnings() {
        eprintln!("warning: {warning}");
    }
    println!("{} centreline nodes", results.nodes().len());
    for found in results.aneurysms() {
        println!("possible aneurysm: dome {:.1} mm, neck {:.1} mm", found.dome_diameter, found.neck_diameter);
    }
    for found in results.stenoses() {
        println!("possible stenosis: {:.0} % of {:.1} mm", found.diameter_percent, found.reference_diameter);
    }
    results.write(folder)
}
