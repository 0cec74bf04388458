//! `angiomap roadmap`

use std::path::{Path, PathBuf};

use super::{Error, output, terminal};
use crate::pipeline::ResultFile;
use crate::pipeline::roadmap::{self, RoadmapInputs, RoadmapOptions};

#[derive(clap::Args)]
pub struct Roadmap {
    /// An angiogram, a mask or a centreline tree
    vessels: PathBuf,
    /// The X-ray run: a DICOM image, or PNG frames in a folder or a zip
    xray: PathBuf,
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// A CT or MR scan, of which a slab is shown
    #[arg(long, value_name = "INPUT")]
    anatomy: Option<PathBuf>,
    /// The transform from `register`, with the vessels fixed and the anatomy moving
    #[arg(long, value_name = "FILE", requires = "anatomy")]
    transform: Option<PathBuf>,
    /// A CSV table of the C-arm's deviations over its angles
    #[arg(long, value_name = "FILE")]
    calibration: Option<PathBuf>,
    #[command(flatten)]
    options: RoadmapOptions,
}

impl Roadmap {
    pub fn run(self) -> Result<(), Error> {
        let Self { vessels, xray, out, anatomy, transform, calibration, options } = self;
        if output::is_among(&out, &[&xray]) {
            return Err("the results would mix with the X-ray's frames; write them to another folder".into());
        }
        let inputs = RoadmapInputs { vessels, xray, anatomy, transform, calibration };
        terminal::run_pipeline(|progress| roadmap::run(&inputs, &options, progress), |files| save(files, &out, &inputs))
    }
}

fn save(files: &[ResultFile], out: &Path, inputs: &RoadmapInputs) -> Result<String, Error> {
    let RoadmapInputs { vessels, xray, anatomy, transform, calibration } = inputs;
    let read = [vessels, xray].into_iter().chain([anatomy, transform, calibration].into_iter().flatten());
    let read: Vec<&Path> = read.map(PathBuf::as_path).collect();
    let used_before = out.join(roadmap::DESCRIPTION).exists();
    output::write_into(out, files, &read)?;
    let frames = (0..).take_while(|&index| files.iter().any(|file| file.name == roadmap::frame_name(index))).count();
    // The last frames of an earlier, longer run would pass for this one's.
    let later = (frames..).map(|index| out.join(roadmap::frame_name(index)));
    for stale in later.take_while(|file| used_before && file.is_file() && !output::is_among(file, &read)) {
        std::fs::remove_file(&stale)
            .map_err(|error| format!("cannot remove {} of an earlier run: {error}", stale.display()))?;
    }
    let others: Vec<&str> = files[..files.len() - frames].iter().map(|file| file.name.as_str()).collect();
    Ok(format!("{} and the frames to {}", others.join(", "), out.display()))
}
