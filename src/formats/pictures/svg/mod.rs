//! Draws a flat map as a page to print: vessels at true width, markers, orientation letters and a legend.

mod banner;
mod caption;
mod colour_map;
mod colours;
mod edited_note;
mod fusion;
mod label_placer;
mod legend;
pub mod lumen;
mod markers;
mod outline;
mod page;
mod plan;
mod route;
#[cfg(test)]
mod route_tests;
mod territories;
#[cfg(test)]
mod tests;
mod vessels;
mod words;

use std::fmt::{self, Write};

use glam::DVec2;

use self::banner::Banner;
use self::caption::Caption;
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

/// What the page of a map shows.
#[derive(Clone, Copy)]
pub struct Sheet<'a> {
    pub tree: &'a Tree,
    pub map: &'a FlatMap,
    pub findings: &'a Findings,
    /// Warnings about the whole result.
    pub alerts: &'a [String],
    /// Lines that say whose scan it is. A stored result has none.
    pub caption: &'a [String],
}

/// The page's unit is the millimetre of paper. The transform of the group `map` takes map millimetres to it. `warnings`
/// are about the whole result, and are printed above the map.
pub fn draw(tree: &Tree, map: &FlatMap, findings: &Findings, warnings: &[String], style: &Style) -> String {
    draw_sheet(&Sheet { tree, map, findings, alerts: warnings, caption: &[] }, style)
}

/// The same page, with any caption.
pub fn draw_sheet(sheet: &Sheet, style: &Style) -> String {
    document(|out| write_map(out, sheet, None, style))
}

/// The same page, with a route behind the vessels.
pub fn draw_with_route(plan: &Plan, style: &Style) -> String {
    let Plan { tree, map, findings, alerts, caption, .. } = *plan;
    document(|out| write_map(out, &Sheet { tree, map, findings, alerts, caption }, Some(plan), style))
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

fn write_map(out: &mut String, sheet: &Sheet, plan: Option<&Plan>, style: &Style) -> fmt::Result {
    let Sheet { tree, map, findings, .. } = *sheet;
    let (caption, banner) = (Caption::new(sheet.caption), Banner::new(sheet.alerts));
    // Both start at the margin, where the letter for the top of the map would otherwise stand.
    let top = caption.room() + banner.room(MARGIN - 2.0).max(caption.room().min(MARGIN - 5.0));
    let page = Page::around(tree, map, top);
    let colour_map = ColourMap::new(tree, map, style.colouring);
    let drawn_branches = vessels::drawn_branches(tree, map, &colour_map, &page);
    open_page(out, page.size, "Flat vessel map")?;
    let width = page.size.x - 2.0 * MARGIN;
    caption.write(out, DVec2::splat(MARGIN), width)?;
    banner.write(out, DVec2::new(MARGIN, MARGIN + caption.room()), width)?;
    plan.iter().try_for_each(|plan| route::write_casing(out, plan, &page))?;
    writeln!(out, r#"<g id="map" transform="{}">"#, page.transform())?;
    vessels::write(out, tree, &drawn_branches, &colour_map, &page)?;
    out.push_str("</g>\n");
    plan.iter().try_for_each(|plan| route::write_marks(out, plan, &page))?;
    markers::write(out, tree, map, findings, &drawn_branches, &colour_map, &page)?;
    legend::write(out, tree, map, findings, &colour_map, &page)
}
