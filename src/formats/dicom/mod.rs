//! Reads DICOM in three steps, each usable alone: the header of an [`Instance`](instance::Instance), the volumes
//! that a [`Study`](study::Study) holds, and the voxels of one of them. [`write`] makes results in DICOM.

mod charset;
mod cine;
mod codec;
mod colour;
mod extent;
mod fragments;
mod instance;
pub mod instance_info;
mod jpeg;
mod kind;
mod origin;
mod parser;
mod pixels;
mod series;
mod study;
mod syntax;
pub mod ultrasound;
pub mod write;

use super::ReadError;
use super::files::source::Source;
use crate::space::Volume;
use crate::util::progress::Progress;

pub use cine::Cine;
pub use extent::extent;
pub use instance::is_own_result;
pub use origin::Origin;
pub use syntax::recognise;

/// Our results name this as their manufacturer, and are known by it.
pub const MANUFACTURER: &str = "angiomap";
/// How we name ourselves in a file's header and in an association.
pub const IMPLEMENTATION_CLASS: &str = "2.25.201887436410978135521846092745310698273";
pub const IMPLEMENTATION_VERSION: &str = concat!("angiomap ", env!("CARGO_PKG_VERSION"));
const _: () = assert!(IMPLEMENTATION_VERSION.len() <= 16, "DICOM has no room for a longer name");

/// The one volume among some DICOM files, or among those of the series with the given UID or number.
pub fn read(
    files: &[&Source],
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Volume, Origin), ReadError> {
    let mut study = study::Study::scan(files, progress)?;
    if let Some(series) = series {
        study.keep_series(series.trim())?;
    }
    study.into_only_volume(warnings)?.read(progress, warnings)
}
