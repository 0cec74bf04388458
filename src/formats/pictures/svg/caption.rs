//! The lines at the top of a page that say whose scan it shows. Lengths are millimetres of paper.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colours::{INK, PLAIN};
use super::words::{ems, escaped};

/// The first line names the patient, and is larger.
const FIRST_TEXT: f64 = 3.6;
const TEXT: f64 = 2.8;
const LINE_SPACING: f64 = 1.4;
/// It fits the narrowest page.
const LINE_WIDTH: f64 = 180.0;
/// What a line may wrap to. More would leave a plan no room for its map.
const MAX_ROWS: usize = 2;
const BELOW_RULE: f64 = 3.0;

pub struct Caption {
    /// With the size of their text.
    rows: Vec<(String, f64)>,
}

impl Caption {
    pub fn new(lines: &[String]) -> Self {
        let sizes = std::iter::once(FIRST_TEXT).chain(std::iter::repeat(TEXT));
        let rows =
            |(line, size): (&String, f64)| wrapped(line, LINE_WIDTH / size).into_iter().map(move |row| (row, size));
        Self { rows: lines.iter().zip(sizes).flat_map(rows).collect() }
    }

    /// Its height with the gap below it, or 0 if it is empty.
    pub fn room(&self) -> f64 {
        if self.rows.is_empty() { 0.0 } else { (self.height() + BELOW_RULE).ceil() }
    }

    fn height(&self) -> f64 {
        self.rows.iter().map(|(_, size)| LINE_SPACING * size).sum::<f64>() + 1.0
    }

    pub fn write(&self, out: &mut String, corner: DVec2, width: f64) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let (DVec2 { x, y }, height) = (corner, self.height());
        // Widths are estimates, and a reader's font may have letters of any size.
        writeln!(out, r#"<clipPath id="caption-box"><rect width="{width}" height="{height:.2}"/></clipPath>"#)?;
        writeln!(out, r#"<g id="caption" transform="translate({x} {y})" clip-path="url(#caption-box)" fill="{INK}">"#)?;
        let mut top = 0.0;
        for (row, size) in &self.rows {
            writeln!(out, r#"<text y="{:.2}" font-size="{size}">{}</text>"#, top + size, escaped(row))?;
            top += LINE_SPACING * size;
        }
        writeln!(out, r#"<rect y="{:.2}" width="{width}" height="0.2" fill="{PLAIN}"/></g>"#, height - 0.2)
    }
}

/// Breaks at a space where there is one. What is too long loses its middle, so an ID after a name is still shown.
fn wrapped(line: &str, max_ems: f64) -> Vec<String> {
    let (mut rows, mut rest) = (Vec::new(), line.trim());
    while ems(rest) > max_ems && rows.len() + 1 < MAX_ROWS {
        let fitting = &rest[..fitting_bytes(rest.chars(), max_ems)];
        let end = fitting.rfind(' ').filter(|&space| 2 * space > fitting.len()).unwrap_or(fitting.len());
        rows.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    if ems(rest) > max_ems {
        rows.push(format!("…{}", &rest[rest.len() - fitting_bytes(rest.chars().rev(), max_ems - ems("…"))..]));
    } else {
        rows.push(rest.to_owned());
    }
    rows
}

fn fitting_bytes(letters: impl Iterator<Item = char>, mut room: f64) -> usize {
    let fits = |letter: &char| {
        room -= ems(letter.encode_utf8(&mut [0; 4]));
        room >= 0.0
    };
    letters.take_while(fits).map(char::len_utf8).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_wraps_at_a_space_and_then_loses_its_middle() {
        assert_eq!(wrapped("aaaa bbbb", 10.0), ["aaaa bbbb"]);
        assert_eq!(wrapped("aaaa bbbb cccc", 6.5), ["aaaa bbbb", "cccc"]);
        assert_eq!(wrapped(&format!("{} ID 7", "山".repeat(500)), 6.5), ["山山山山山山", "…山山 ID 7"]);
    }
}
