//! `angiomap roadmap`

use std::path::Path;

use super::job::JobCommand;
use super::{Error, output, terminal};
use crate::pipeline::roadmap::{self, RoadmapOptions};
use crate::pipeline::{JobKind, ResultFile};

pub fn run(JobCommand { out, inputs, options }: &JobCommand<RoadmapOptions>) -> Result<(), Error> {
    if output::is_among(out, &[&inputs.paths["xray"]]) {
        return Err("the results would mix with the X-ray's frames; write them to another folder".into());
    }
    terminal::run_pipeline(|progress| options.run(&inputs.paths, progress), |files| save(files, out, &inputs.all()))
}

fn save(files: &[ResultFile], out: &Path, read: &[&Path]) -> Result<String, Error> {
    let used_before = out.join(roadmap::DESCRIPTION).exists();
    output::write_into(out, files, read)?;
    let frames = (0..).take_while(|&index| files.iter().any(|file| file.name == roadmap::frame_name(index))).count();
    // The last frames of an earlier, longer run would pass for this one's.
    let later = (frames..).map(|index| out.join(roadmap::frame_name(index)));
    for stale in later.take_while(|file| used_before && file.is_file() && !output::is_among(file, read)) {
        std::fs::remove_file(&stale)
            .map_err(|error| format!("cannot remove {} of an earlier run: {error}", stale.display()))?;
    }
    let others: Vec<&str> = files[..files.len() - frames].iter().map(|file| file.name.as_str()).collect();
    Ok(format!("{} and the frames to {}", others.join(", "), out.display()))
}
