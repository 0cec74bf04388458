//! `checkerboard.png`: a registration's three planes, with their names and the patient's sides.

use super::png::{self, RenderError};
use crate::algorithms::register::{Checkerboard, Fit, PANEL_PIXELS};

/// Each plane's name, and the patient's directions at its top and its left.
const PLANES: [[&str; 3]; 3] = [["Axial", "A", "R"], ["Coronal", "S", "R"], ["Sagittal", "S", "A"]];

/// A poor fit is written on the picture, which may travel without the job's warnings.
pub fn write(Checkerboard { rgb, pixel_mm }: Checkerboard, fit: &Fit) -> Result<Vec<u8>, RenderError> {
    let (side, width) = (PANEL_PIXELS, PLANES.len() * PANEL_PIXELS);
    let text = |x: usize, y: usize, colour: &str, words: &str| {
        format!(r#"<text x="{x}" y="{y}" fill="{colour}">{words}</text>"#)
    };
    let mut labels = vec![text(10, side - 10, "#fff", "Fixed"), text(60, side - 10, "#ffcd82", "Moving")];
    for (panel, [name, top, left]) in PLANES.into_iter().enumerate() {
        let places = [(10, 20, name), (side / 2 - 5, 20, top), (10, side / 2 + 5, left)];
        labels.extend(places.map(|(x, y, words)| text(panel * side + x, y, "#fff", words)));
        labels.push(format!(r##"<path d="M{} 0v{side}" stroke="#000" stroke-width="6"/>"##, panel * side));
    }
    if !fit.is_good() {
        labels.push(text(125, side - 10, "#ff7b72", "Poor fit: do not rely on this registration"));
    }
    let style = r##"font-size="15" stroke="#000" stroke-width="3" paint-order="stroke""##;
    let page = format!(r#"xmlns="http://www.w3.org/2000/svg" width="{width}" height="{side}""#);
    png::render_over(&format!("<svg {page} {style}>{}</svg>", labels.concat()), rgb, width, pixel_mm)
}
