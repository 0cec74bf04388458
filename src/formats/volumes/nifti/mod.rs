//! NIfTI: versions 1 and 2 are read, version 1 is written. Its coordinates are RAS.

mod header;
mod read;
mod write;

pub use header::recognise;
pub use read::{locate, read};
pub use write::{write_edited_mask, write_mask, write_volume};
