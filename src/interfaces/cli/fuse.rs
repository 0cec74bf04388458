//! `angiomap fuse`

use super::job::JobCommand;
use super::{Error, output, terminal};
use crate::pipeline::JobKind;
use crate::pipeline::fuse::{FuseOptions, Placement};
use crate::pipeline::register::TRANSFORM;

pub fn run(JobCommand { out, inputs, options }: &JobCommand<FuseOptions>) -> Result<(), Error> {
    let read = inputs.all();
    terminal::run_pipeline(
        |progress| options.run(&inputs.paths, progress),
        |files| {
            // To draw another view, people give the transform from the same folder. It stays, with its fit.
            let is_given = |name: &str| name == TRANSFORM && output::is_among(&out.join(name), &read);
            let refined = options.placement == Placement::Register;
            let new: Vec<_> = files.iter().filter(|file| refined || !is_given(&file.name)).cloned().collect();
            Ok(output::write_into(out, &new, &read)?)
        },
    )
}
