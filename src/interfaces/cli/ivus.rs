//! `angiomap ivus`

use super::job::JobCommand;
use super::{Error, output};
use crate::pipeline::ivus::{self, IvusOptions};

pub fn run(command: &JobCommand<IvusOptions>) -> Result<(), Error> {
    if output::is_among(&command.out, &[&command.inputs.paths["input"]]) {
        return Err("the results would mix with the pullback's frames; write them to another folder".into());
    }
    command.run(ivus::DESCRIPTION, &ivus::SPATIAL)
}
