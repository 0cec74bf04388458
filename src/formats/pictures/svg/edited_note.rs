//! The note that a person edited the result: a small framed label, since it is no warning.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colours::{INK, PAPER};
use super::words::ems;
use crate::algorithms::tree::Tree;
use crate::formats::edited;

// Millimetres of paper.
const TEXT: f64 = 2.8;
const HEIGHT: f64 = 5.0;
const PADDING: f64 = 1.0;

/// `corner` is its lower right corner. Writes nothing for a tree that was not edited.
pub fn write(out: &mut String, tree: &Tree, corner: DVec2) -> fmt::Result {
    let Some(note) = edited::counted_note(tree) else { return Ok(()) };
    let width = TEXT * ems(&note) + 2.0 * PADDING;
    let DVec2 { x, y } = corner - DVec2::new(width, HEIGHT);
    write!(out, r#"<g id="edited" transform="translate({x:.2} {y:.2})"><rect width="{width:.2}" height="{HEIGHT}" "#)?;
    write!(out, r#"rx="1" fill="{PAPER}" stroke="{INK}" stroke-width="0.25"/>"#)?;
    let (middle, baseline) = (width / 2.0, HEIGHT / 2.0 + 0.35 * TEXT);
    write!(out, r#"<text x="{middle:.2}" y="{baseline:.2}" font-size="{TEXT}" fill="{INK}" text-anchor="middle">"#)?;
    writeln!(out, "{note}</text></g>")
}
