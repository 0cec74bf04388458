//! The library's API. Every public item here is a compatibility promise, so its types are its own and only grow.

mod results;

use std::fmt;
use std::path::{Path, PathBuf};

pub use results::{Aneurysm, Node, Results, Stenosis};

use crate::pipeline::Failure;
use crate::pipeline::map::{self, MapOptions, OpenedInput};
use crate::util::progress::Progress;

/// An angiogram, a mask or a centreline tree, read into memory.
pub struct Scan {
    path: PathBuf,
    input: OpenedInput,
}

impl Scan {
    /// Reads a file, a folder or a zip: NIfTI, NRRD, MetaImage, DICOM, SWC or `tree.json`.
    ///
    /// ```
    /// let error = angiomap::Scan::open("no-such-scan.nii").unwrap_err();
    /// eprintln!("{}: {error}", error.code());
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(path.as_ref(), None)
    }

    /// Reads one series of a DICOM study, chosen by its Series Instance UID or its number.
    pub fn open_series(path: impl AsRef<Path>, series: &str) -> Result<Self, Error> {
        Self::read(path.as_ref(), Some(series))
    }

    fn read(path: &Path, series: Option<&str>) -> Result<Self, Error> {
        Ok(Self { path: path.into(), input: map::open(path, series, &Progress::default()).map_err(Error::new)? })
    }

    /// Traces the vessels, looks for findings, lays the tree flat and makes its mesh, as `angiomap map` does.
    ///
    /// It blocks for seconds, and uses the current rayon thread pool.
    pub fn map(self, options: &Options) -> Result<Results, Error> {
        let Options { mask, labels, root, seeds } = options.clone();
        let options = MapOptions { label: labels, root, seed: seeds, ..MapOptions::default() };
        options.check().map_err(Error::new)?;
        let outcome = map::run_on(self.input, mask.as_deref(), &options, &Progress::default()).map_err(Error::new)?;
        Results::new(outcome, std::iter::once(self.path).chain(mask).collect()).map_err(Error::new)
    }
}

impl fmt::Debug for Scan {
    // Neither the path nor the header, which may name the patient.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Scan").finish_non_exhaustive()
    }
}

/// What a caller may decide about a map. Whatever is left out is found from the scan.
///
/// ```
/// let mut options = angiomap::Options::default();
/// options.root = Some([12.0, -30.5, 4.0]);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// A file with the vessels, if they are already segmented.
    pub mask: Option<PathBuf>,
    /// The values of a label map that are vessel. Without any, all but 0 are.
    pub labels: Vec<u32>,
    /// The main tree starts at the centreline point nearest to this position.
    pub root: Option<[f64; 3]>,
    /// Only the vessels connected to these positions are kept, if any are given.
    pub seeds: Vec<[f64; 3]>,
}

/// Why a scan could not be read or mapped, or its results not written.
///
/// Its message names the cause. It may quote the input, so keep it out of logs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: &'static str,
    message: String,
}

impl Error {
    fn new(failure: Failure) -> Self {
        Self { code: failure.code(), message: failure.to_string() }
    }

    /// A stable name for the cause: a code of a failed job in the HTTP API, such as `no_vessels`, or `write_failed`.
    pub fn code(&self) -> &str {
        self.code
    }
}
