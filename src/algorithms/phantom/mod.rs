//! Synthetic angiograms whose right answer is known, for the demo and the tests.

#[cfg(test)]
pub mod findings;
mod fluoroscopy;
mod grow;
mod head;
mod pullback;
mod scan;
#[cfg(test)]
pub mod shapes;

pub use fluoroscopy::{Fluoroscopy, film};
pub use grow::grow;
pub use head::Head;
pub use pullback::{FRAME_MM, pull_back};
#[cfg(any(test, feature = "internals"))]
pub use scan::scan_on;
pub use scan::{ScanParams, scan};
