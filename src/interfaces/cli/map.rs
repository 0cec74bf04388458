//! `angiomap map`

use super::Error;
use super::job::JobCommand;
use crate::pipeline::map::{ALWAYS_WRITTEN, MapOptions, SOMETIMES_WRITTEN};

pub fn run(command: &JobCommand<MapOptions>) -> Result<(), Error> {
    command.options.check()?;
    command.run(ALWAYS_WRITTEN, &SOMETIMES_WRITTEN)
}
