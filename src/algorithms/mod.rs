//! Computation on volumes, trees and meshes, with no I/O, async code or wire types.

pub mod checklist;
pub mod edit;
pub mod findings;
pub mod ivus;
pub mod layout;
pub mod motion;
pub mod phantom;
pub mod plan;
pub mod register;
pub mod render;
pub mod segment;
pub mod surface;
pub mod trace;
pub mod tree;
