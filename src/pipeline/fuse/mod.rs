//! The fuse job: an angiogram and a CT or MR in; the vessels inside a slab of that anatomy out.

mod slab;

pub use slab::SlabOptions;
