//! Draws a flat map as a page to print: vessels at true width, markers, orientation letters and a legend.

mod banner;
mod colour_map;
mod colours;
mod fusion;
mod label_placer;
mod legend;
pub mod lumen;
mod markers;
mod outline;
mod page;
mod plan;
mod route;
mod territories;
#[cfg(test)]
mod tests;
mod vessels;

use std::fmt::{self, Write};

use glam::DVec2;

use self::banner::Banner;
use self::colour_map::ColourMap;
use self::colours::INK;
pub use self::fusion::fusion_labels;
use self::page::{MARGIN, Page};
pub use self::plan::Plan;
use crate::algorithms::findings::Findings;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::tree::Tree;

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

/// The page's unit is the millimetre of paper. The transform of the group `map` takes map millimetres to it. `warnings`
/// are about the whole result, and are printed above the map.
pub fn draw(tree: &Tree, map: &FlatMap, findings: &Findings, warnings: &[String], style: &Style) -> String {
    document(|out| write_map(out, tree, map, findings, warnings, style, |_, _| Ok(())))
}

/// The same page, with a route over the vessels and under the labels.
pub fn draw_with_route(plan: &Plan, style: &Style) -> String {
    let stop = plan.stop.map(|stop| stop.node);
    let overlay = |out: &mut String, page: &Page| route::write(out, plan.map, plan.route, stop, page);
    document(|out| write_map(out, plan.tree, plan.map, plan.findings, plan.alerts, style, overlay))
}

/// The plan of a route, on A4.
pub fn draw_plan(plan: &Plan) -> String {
    document(|out| plan::write(out, plan))
}

fn document(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut out = String::new();
    write(&mut out).expect("writing to a string cannot fail");
    out + "</svg>\n"
}

fn open_page(out: &mut String, size: DVec2, name: &str) -> fmt::Result {
    let [width, height] = size.to_array();
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" "#)?;
    write!(out, r#"viewBox="0 0 {width} {height}" role="img" aria-label="{name}" "#)?;
    writeln!(out, r#"font-family="Inter, Helvetica, Arial, sans-serif" fill="{INK}">"#)?;
    writeln!(out, r##"<rect id="paper" width="{width}" height="{height}" fill="#fff"/>"##)
}

fn write_map(
    out: &mut String,
    tree: &Tree,
    map: &FlatMap,
    findings: &Findings,
    warnings: &[String],
    style: &Style,
    overlay: impl FnOnce(&mut String, &Page) -> fmt::Result,
) -> fmt::Result {
    let banner = Banner::new(warnings);
    let page = Page::around(tree, map, banner.room(MARGIN - 2.0));
    let colour_map = ColourMap::new(tree, map, style.colouring);
    let drawn_branches = vessels::drawn_branches(tree, map, &colour_map, &page);
    open_page(out, page.size, "Flat vessel map")?;
    banner.write(out, DVec2::splat(MARGIN), page.size.x - 2.0 * MARGIN)?;
    writeln!(out, r#"<g id="map" transform="{}">"#, page.transform())?;
    vessels::write(out, tree, &drawn_branches, &colour_map, &page)?;
    out.push_str("</g>\n");
    overlay(out, &page)?;
    markers::write(out, tree, map, findings, &drawn_branches, &colour_map, &page)?;
    legend::write(out, tree, map, findings, &colour_map, &page)
}
