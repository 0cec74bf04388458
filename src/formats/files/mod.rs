//! Finds and opens the files of an input, in folders, zips and gzip streams, and decodes their text.

pub mod archive;
pub mod gzip;
pub mod listing;
pub mod source;
pub mod text;
pub mod unpacker;
