//! Reads DICOM in three steps, each usable alone: the header of an [`Instance`](instance::Instance), the volumes
//! that a [`Study`](study::Study) holds, and the voxels of one of them.

mod codec;
pub mod envelope;
mod fragments;
mod instance;
mod jpeg;
mod parser;
mod pixels;
mod series;
mod study;
mod syntax;

use super::ReadError;
use super::source::Source;
use crate::progress::Progress;
use crate::space::Volume;

pub use syntax::recognise;

/// The one volume among some DICOM files, or among those of the series with the given UID or number.
pub fn read(
    files: &[&Source],
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Volume, ReadError> {
    let mut study = study::Study::scan(files, progress)?;
    if let Some(series) = series {
        study.keep_series(series.trim())?;
    }
    study.into_only_volume(warnings)?.read(progress, warnings)
}
