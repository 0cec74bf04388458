//! The warning banner above a map whose tracing may be unreliable. Lengths are millimetres of paper.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colours::{INK, Rgb};
use super::words::{ems, escaped};

const TEXT: f64 = 3.4;
const LINE: f64 = 4.6;
const PADDING: DVec2 = DVec2::new(3.5, 2.2);
/// It fits the narrowest page.
const LINE_WIDTH: f64 = 175.0;
/// More would leave a plan no room for its map.
const MAX_LINES: usize = 7;
const STROKE: Rgb = Rgb(0xc8232c);
const TINT: Rgb = Rgb(0xfdeee6);

pub struct Banner {
    lines: Vec<String>,
}

impl Banner {
    pub fn new(warnings: &[String]) -> Self {
        let mut lines: Vec<String> =
            warnings.iter().flat_map(|warning| wrapped(&format!("Warning: {warning}"))).collect();
        if lines.len() > MAX_LINES {
            lines.truncate(MAX_LINES - 1);
            lines.push("The warnings go on in review.json.".into());
        }
        Self { lines }
    }

    /// Its height with a gap beside it, or 0 if there are no warnings.
    pub fn room(&self, gap: f64) -> f64 {
        if self.lines.is_empty() { 0.0 } else { (self.height() + gap).ceil() }
    }

    fn height(&self) -> f64 {
        LINE * self.lines.len() as f64 + 2.0 * PADDING.y
    }

    pub fn write(&self, out: &mut String, corner: DVec2, width: f64) -> fmt::Result {
        if self.lines.is_empty() {
            return Ok(());
        }
        let (DVec2 { x, y }, height) = (corner, self.height());
        writeln!(out, r#"<g id="warnings" transform="translate({x} {y})" font-size="{TEXT}" fill="{INK}">"#)?;
        writeln!(
            out,
            r#"<rect width="{width}" height="{height:.2}" fill="{TINT}" stroke="{STROKE}" stroke-width="0.6"/>"#
        )?;
        for (index, line) in self.lines.iter().enumerate() {
            let baseline = PADDING.y + LINE * (index as f64 + 0.75);
            writeln!(out, r#"<text x="{}" y="{baseline:.2}">{}</text>"#, PADDING.x, escaped(line))?;
        }
        out.write_str("</g>\n")
    }
}

fn wrapped(sentence: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in sentence.split_whitespace() {
        match lines.last_mut() {
            Some(line) if TEXT * ems(line) + TEXT * ems(" ") + TEXT * ems(word) <= LINE_WIDTH => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}
