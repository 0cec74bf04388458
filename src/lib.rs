//! angiomap turns a 3D angiogram into a vessel tree, a flat map with true lengths and bends, and a surface mesh.
//!
//! Open a [`Scan`], map it, and read or write its [`Results`]. Positions are DICOM patient coordinates (LPS), and all
//! lengths are in millimetres.
//!
//! ```
//! use angiomap::{Options, Scan};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let folder = tempfile::tempdir()?;
//! # let (input, output) = (folder.path().join("tree.swc"), folder.path().join("results"));
//! # std::fs::write(&input, "1 0 0 0 0 2 -1\n2 0 0 0 20 2 1\n3 0 9 0 32 1 2\n4 0 -9 0 32 1 2\n")?;
//! let results = Scan::open(input)?.map(&Options::default())?;
//! assert_eq!(results.nodes()[0].parent, None);
//! for aneurysm in results.aneurysms() {
//!     println!("{:.1} mm wide, at {:?}", aneurysm.dome_diameter, aneurysm.dome_centre);
//! }
//! results.write(&output)?;
//! assert!(output.join("map.svg").exists());
//! # Ok(())
//! # }
//! ```
//!
//! # Features
//!
//! - `server`, on by default, is the `angiomap` program with its service, and the function `run`. Without it, the crate
//!   needs no tokio, axum or sqlx.
//! - `internals` exposes the modules to this project's benchmarks and fuzzers. They may change in any release.

// Much of the lower layers serves only the commands and the service.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod algorithms;
mod formats;
mod interfaces;
mod pipeline;
#[cfg(feature = "server")]
mod service;
mod space;
mod util;

#[cfg(feature = "server")]
pub use interfaces::cli::run;
pub use interfaces::library::{Aneurysm, Error, Node, Options, Results, Scan, Stenosis};

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
