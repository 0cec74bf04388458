//! What is written on a fusion's picture: orientation letters, the view, a scale bar and the slab's settings.

use std::fmt::{self, Write};

use glam::DVec3;

use super::legend::{round_length, text};
use crate::formats::reports::fusion_json::Fusion;

/// The labels' own units across the picture.
const SIDE: f64 = 100.0;
const INSET: f64 = 2.0;
const MAX_SCALE_BAR: f64 = 22.0;
/// A direction is named after each axis that has more than this fraction in it.
const NAMED: f64 = 0.38;

/// Drawn twice, first as a dark outline, so that they are legible on both bone and air.
pub fn fusion_labels(fusion: &Fusion) -> String {
    super::document(|out| {
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE} {SIDE}" font-size="1.7">"#)?;
        for paint in [r##"stroke="#000" stroke-width="0.4" stroke-linejoin="round""##, r##"fill="#e8ecf2""##] {
            writeln!(out, "<g {paint}>")?;
            write_labels(out, fusion)?;
            out.push_str("</g>\n");
        }
        Ok(())
    })
}

fn write_labels(out: &mut String, Fusion { view, slab, .. }: &Fusion) -> fmt::Result {
    let (axes, middle, far) = (view.axes(), SIDE / 2.0, SIDE - INSET);
    out.push_str(r#"<g font-size="2.6">"#);
    text(out, INSET, middle + 1.0, "start", letters(-axes.right))?;
    text(out, far, middle + 1.0, "end", letters(axes.right))?;
    text(out, middle, INSET + 2.0, "middle", letters(axes.up))?;
    text(out, middle, far, "middle", letters(-axes.up))?;
    out.push_str("</g>\n");

    let [primary, secondary] = view.angles.map(f64::round);
    let (side, tilt) = (if primary < 0.0 { "RAO" } else { "LAO" }, if secondary < 0.0 { "CAU" } else { "CRA" });
    text(out, INSET, INSET + 1.4, "start", format_args!("{side} {}° {tilt} {}°", primary.abs(), secondary.abs()))?;
    let decimals = (2.0 - slab.window.width.log10().floor()).clamp(0.0, 9.0) as usize;
    let window = format!("Level {:.decimals$} · width {:.decimals$}", slab.window.level, slab.window.width);
    text(out, far, far - 2.4, "end", format_args!("Slab {} mm", (slab.thickness * 100.0).round() / 100.0))?;
    text(out, far, far, "end", window)?;

    let length = round_length(MAX_SCALE_BAR / SIDE * view.span);
    text(out, INSET, far - 1.2, "start", format_args!("{length} mm"))?;
    writeln!(out, r#"<rect x="{INSET}" y="{}" width="{}" height="0.3"/>"#, far - 0.3, length / view.span * SIDE)
}

/// The largest part first, as in "LA" for left and a little anterior.
fn letters(direction: DVec3) -> String {
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| direction[b].abs().total_cmp(&direction[a].abs()));
    let letter = |axis: usize| if direction[axis] > 0.0 { ['L', 'P', 'S'][axis] } else { ['R', 'A', 'I'][axis] };
    axes.into_iter().filter(|&axis| direction[axis].abs() > NAMED).map(letter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::CArmAxes;

    #[test]
    fn letters_name_the_right_and_the_top_of_each_view() {
        let named = [[0.0, 0.0], [90.0, 0.0], [0.0, -90.0], [-30.0, 0.0]].map(|[primary, secondary]| {
            let axes = CArmAxes::at(primary, secondary);
            format!("{} {}", letters(axes.right), letters(axes.up))
        });
        assert_eq!(named, ["L S", "P S", "L A", "LA S"]);
    }
}
