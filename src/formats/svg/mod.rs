//! Draws a flat map as a page to print: vessels at true width, markers, orientation letters and a legend.

mod colours;
mod legend;
mod markers;
mod outline;
mod page;
mod room;
mod shading;
mod territories;
#[cfg(test)]
mod tests;
mod vessels;

use std::fmt::{self, Write};

use self::colours::INK;
use self::page::Page;
use self::shading::Shading;
use crate::findings::Findings;
use crate::layout::FlatMap;
use crate::tree::Tree;

/// What the colour of a vessel tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Colouring {
    #[default]
    Radius,
    /// How tightly the vessel bends in the patient.
    Curvature,
    /// Which of the largest subtrees it belongs to.
    Territory,
    /// Where the map changed an angle.
    Distortion,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub colouring: Colouring,
}

/// The page's unit is the millimetre of paper. The transform of the group `map` takes map millimetres to it.
pub fn draw(tree: &Tree, map: &FlatMap, findings: &Findings, style: &Style) -> String {
    let mut out = String::new();
    write_document(&mut out, tree, map, findings, style).expect("writing to a string cannot fail");
    out
}

fn write_document(out: &mut String, tree: &Tree, map: &FlatMap, findings: &Findings, style: &Style) -> fmt::Result {
    let page = Page::around(tree, map);
    let shading = Shading::new(tree, map, style.colouring);
    let strands = vessels::strands(tree, map, &shading, &page);
    let ([width, height], [x, y], scale) = (page.size.to_array(), page.origin.to_array(), page.scale);
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" "#)?;
    write!(out, r#"viewBox="0 0 {width} {height}" role="img" aria-label="Flat vessel map" "#)?;
    writeln!(out, r#"font-family="Inter, Helvetica, Arial, sans-serif" fill="{INK}">"#)?;
    writeln!(out, r##"<rect id="paper" width="{width}" height="{height}" fill="#fff"/>"##)?;
    writeln!(out, r#"<g id="map" transform="matrix({scale} 0 0 -{scale} {x} {y})">"#)?;
    vessels::write(out, tree, &strands, &shading, &page)?;
    out.push_str("</g>\n");
    markers::write(out, tree, map, findings, &strands, &shading, &page)?;
    legend::write(out, tree, map, findings, &shading, &page)?;
    out.write_str("</svg>\n")
}
