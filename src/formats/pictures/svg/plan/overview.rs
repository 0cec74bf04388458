//! The part of the map that the route runs through, in grey, with the route's own vessels in colour.

use std::fmt::{self, Write};

use glam::DVec2;

use super::junctions::{BADGE, badge};
use super::{BODY, LEFT, Plan, RIGHT, SMALL, WIDTH, rect, round_step};
use crate::algorithms::plan::Junction;
use crate::formats::pictures::svg::colour_map::ColourMap;
use crate::formats::pictures::svg::colours::{INK, PLAIN, Rgb};
use crate::formats::pictures::svg::label_placer::LabelPlacer;
use crate::formats::pictures::svg::outline::Disc;
use crate::formats::pictures::svg::page::{Page, extent};
use crate::formats::pictures::svg::route::{self, Mark, ROUTE};
use crate::formats::pictures::svg::{markers, vessels};
use crate::formats::trees::map_json::view_name;

const KEY: f64 = 6.0;
const PADDING: f64 = 9.0;
/// The whole map is shown unless the route could be drawn this many times larger without it.
const MIN_ZOOM_GAIN: f64 = 1.4;
/// Bounds the work of drawing the vessels outside the frame.
const MAX_ZOOM: f64 = 30.0;
const MAX_SCALE: f64 = 5.0;
const WALL: Rgb = Rgb(0xa3aab8);
const LUMEN: Rgb = Rgb(0x9adfd6);

pub fn write(out: &mut String, plan: &Plan, listed: &[(usize, &Junction)], top: f64, bottom: f64) -> fmt::Result {
    let Plan { tree, map, route, .. } = *plan;
    let height = bottom - KEY - top;
    let page = framing(plan, DVec2::new(LEFT, top), DVec2::new(WIDTH, height));
    let colour_map = ColourMap::Territories { territories: Vec::new(), of_branches: vec![None; tree.branches().len()] };
    let drawn_branches = vessels::drawn_branches(tree, map, &colour_map, &page);
    let frame = format!(r#"x="{LEFT}" y="{top}" width="{WIDTH}" height="{height:.2}""#);
    writeln!(out, r#"<clipPath id="frame"><rect {frame}/></clipPath><g clip-path="url(#frame)">"#)?;
    route::write_casing(out, plan, &page)?;
    writeln!(out, r#"<g id="map" transform="{}" fill="{WALL}">"#, page.transform())?;
    vessels::write(out, tree, &drawn_branches, &colour_map, &page)?;
    let disc = |&node: &usize| Disc { centre: map.positions[node], radius: tree.nodes()[node].radius };
    vessels::write_highlight(out, &route.nodes.iter().map(disc).collect::<Vec<_>>(), [INK, LUMEN], &page)?;
    out.push_str("</g>\n");

    let (low, high) = (DVec2::new(LEFT, top), DVec2::new(RIGHT, top + height));
    let mut placer = LabelPlacer::around(&drawn_branches, &page).within([low + 1.0, high - 1.0]);
    let place = |node: usize| page.place(map.positions[node]);
    route.nodes.iter().for_each(|&node| placer.reserve(place(node), DVec2::splat(1.0)));
    let shown = |node: usize| place(node).clamp(low, high) == place(node);
    markers::write_findings(out, tree, map, plan.findings, &page, &mut placer, shown)?;
    route::write_marks(out, plan, &page)?;
    for &(number, junction) in listed {
        let from = place(junction.node);
        let to = placer.place_label(from, tree.nodes()[junction.node].radius * page.scale, DVec2::splat(BADGE + 0.2));
        route::polyline(out, &[from, to], format_args!(r#"stroke="{ROUTE}" stroke-width="0.2""#))?;
        badge(out, to, number)?;
    }
    writeln!(out, r#"</g><rect {frame} fill="none" stroke="{PLAIN}" stroke-width="0.2"/>"#)?;
    let (letters, middle) = (map.view.letters(), DVec2::new(LEFT + WIDTH / 2.0, top + height / 2.0));
    let reach = DVec2::new(WIDTH, height) / 2.0 - 3.0;
    let sides = [DVec2::NEG_X, DVec2::X, DVec2::NEG_Y, DVec2::Y].map(|side| middle + side * reach);
    for (letter, at) in [letters.left, letters.right, letters.top, letters.bottom].into_iter().zip(sides) {
        BODY.centred().write(out, at.x, at.y + 1.0, letter)?;
    }
    write_key(out, plan, page.scale, bottom - 1.5)
}

fn framing(plan: &Plan, corner: DVec2, size: DVec2) -> Page {
    // A long caption, warnings and full lists together leave only a strip.
    let padding = PADDING.min(size.y / 4.0);
    let fit = |[low, high]: [DVec2; 2]| {
        (((size - 2.0 * padding) / (high - low)).min_element().min(MAX_SCALE), (low + high) / 2.0)
    };
    let whole = fit(extent(plan.tree, plan.map, 0..plan.tree.nodes().len()));
    let close = fit(extent(plan.tree, plan.map, plan.route.nodes.iter().copied()));
    let (scale, middle) = if close.0 > MIN_ZOOM_GAIN * whole.0 { close } else { whole };
    let scale = scale.min(MAX_ZOOM * whole.0);
    let origin = corner + size / 2.0 - middle * DVec2::new(scale, -scale);
    Page { size: corner + size + LEFT, top: 0.0, origin, scale }
}

fn write_key(out: &mut String, plan: &Plan, scale: f64, baseline: f64) -> fmt::Result {
    let mark = |x: f64| DVec2::new(LEFT + x, baseline - 0.9);
    Mark::Start.write(out, mark(1.5))?;
    SMALL.write(out, LEFT + 4.0, baseline, "Start")?;
    Mark::Target.write(out, mark(15.5))?;
    SMALL.write(out, LEFT + 18.5, baseline, "Target")?;
    if plan.stop.is_some() {
        Mark::Stop.write(out, mark(31.2))?;
        SMALL.write(out, LEFT + 34.2, baseline, "The device stops")?;
    }
    let length = round_step(30.0 / scale);
    let (left, view) = (RIGHT - length * scale, view_name(plan.map.view));
    rect(out, [left, baseline - 1.2], [length * scale, 0.6], INK)?;
    let caption = format_args!("Flat map with true lengths and widths, {view} view · {length} mm");
    SMALL.ending().write(out, left - 1.5, baseline, caption)
}
