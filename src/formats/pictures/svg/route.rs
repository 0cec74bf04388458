//! Draws a route over a map: solid as far as the device gets, and dashed beyond.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colours::{INK, PAPER, Rgb};
use super::page::Page;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::plan::Route;

pub const ROUTE: Rgb = Rgb(0x00857a);
pub const STOP: Rgb = Rgb(0xc8232c);
/// Millimetres of paper.
const LINE: f64 = 0.7;

/// `stop` is the node at which a device stops.
pub fn write(out: &mut String, map: &FlatMap, route: &Route, stop: Option<usize>, page: &Page) -> fmt::Result {
    let points: Vec<DVec2> = route.nodes.iter().map(|&node| page.place(map.positions[node])).collect();
    let last = points.len() - 1;
    let stop = route.nodes.iter().position(|&node| Some(node) == stop);
    let reached = stop.unwrap_or(last);
    out.push_str(r#"<g id="route" fill="none" stroke-linejoin="round">"#);
    polyline(out, &points, format_args!(r#"stroke="{PAPER}" stroke-width="{:.2}""#, LINE + 0.5))?;
    polyline(out, &points[..=reached], format_args!(r#"stroke="{ROUTE}" stroke-width="{LINE}""#))?;
    let dashed = format_args!(r#"stroke="{STOP}" stroke-width="{LINE}" stroke-dasharray="1.2 0.8""#);
    polyline(out, &points[reached..], dashed)?;
    start_mark(out, points[0])?;
    target_mark(out, points[last])?;
    stop.into_iter().try_for_each(|index| stop_mark(out, points[index]))?;
    out.write_str("</g>\n")
}

pub fn polyline(out: &mut String, points: &[DVec2], attributes: impl fmt::Display) -> fmt::Result {
    if points.len() < 2 {
        return Ok(());
    }
    write!(out, r#"<polyline {attributes} points=""#)?;
    points.iter().try_for_each(|point| write!(out, "{:.2},{:.2} ", point.x, point.y))?;
    out.write_str("\"/>\n")
}

pub fn circle(out: &mut String, at: DVec2, radius: f64, fill: Rgb, stroke: Rgb) -> fmt::Result {
    let DVec2 { x, y } = at;
    write!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="0.35"/>"#)
}

pub fn start_mark(out: &mut String, at: DVec2) -> fmt::Result {
    circle(out, at, 1.3, ROUTE, PAPER)
}

pub fn target_mark(out: &mut String, at: DVec2) -> fmt::Result {
    circle(out, at, 1.5, PAPER, INK)?;
    circle(out, at, 0.55, INK, INK)
}

pub fn stop_mark(out: &mut String, at: DVec2) -> fmt::Result {
    circle(out, at, 1.7, STOP, PAPER)?;
    write!(out, r#"<rect x="{:.2}" y="{:.2}" width="2" height="0.6" fill="{PAPER}"/>"#, at.x - 1.0, at.y - 0.3)
}
