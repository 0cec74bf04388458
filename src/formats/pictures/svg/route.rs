//! Draws a route as a casing behind its vessels: solid as far as the device gets, and dashed beyond. Nothing of it
//! covers a lumen, however thin, except the outlines of the rings at its ends.

use std::fmt::{self, Write};

use glam::DVec2;

use super::Plan;
use super::colours::{INK, PAPER, Rgb};
use super::outline::{Disc, sweep};
use super::page::Page;

pub const ROUTE: Rgb = Rgb(0x00857a);
pub const STOP: Rgb = Rgb(0xc8232c);

// Millimetres of paper.
/// Blank paper between a vessel's wall and the casing, so that the casing does not pass for its width.
const GAP: f64 = 0.35;
const CASING: f64 = 0.4;
const MIN_RING_RADIUS: f64 = 1.4;
const RING_LINE: f64 = 0.4;
const TOLERANCE: f64 = 0.015;

/// Goes before the vessels.
pub fn write_casing(out: &mut String, plan: &Plan, page: &Page) -> fmt::Result {
    let discs: Vec<Disc> = plan.route.nodes.iter().map(|&node| disc(plan, node, page)).collect();
    let stop = plan.stop.and_then(|stop| plan.route.nodes.iter().position(|&node| node == stop.node));
    let (reached, beyond) = stop.map_or((&discs[..], &[][..]), |index| (&discs[..=index], &discs[index..]));
    out.push_str(r#"<g id="route">"#);
    if beyond.len() > 1 {
        band(out, beyond, GAP + CASING, STOP)?;
        let width = 2.0 * beyond.iter().map(|disc| disc.radius + GAP + 2.0 * CASING).fold(0.0, f64::max);
        let gaps = format_args!(
            r#"fill="none" stroke="{PAPER}" stroke-width="{width:.2}" stroke-linejoin="bevel" stroke-dasharray="0.6 1.4""#
        );
        polyline(out, &beyond.iter().map(|disc| disc.centre).collect::<Vec<_>>(), gaps)?;
    }
    band(out, reached, GAP + CASING, ROUTE)?;
    band(out, &discs, GAP, PAPER)?;
    out.write_str("</g>\n")
}

/// Goes after the vessels: rings around the start, the target, and the place where the device stops.
pub fn write_marks(out: &mut String, plan: &Plan, page: &Page) -> fmt::Result {
    let nodes = &plan.route.nodes;
    let around = |node: usize| {
        let Disc { centre, radius } = disc(plan, node, page);
        (centre, (radius + GAP + CASING / 2.0).max(MIN_RING_RADIUS))
    };
    out.push_str(r#"<g id="route-marks">"#);
    let ends = [(Mark::Start, nodes[0]), (Mark::Target, nodes[nodes.len() - 1])];
    for (mark, node) in ends.into_iter().chain(plan.stop.map(|stop| (Mark::Stop, stop.node))) {
        let (centre, radius) = around(node);
        mark.write_around(out, centre, radius)?;
    }
    out.write_str("</g>\n")
}

/// A node's lumen on the paper.
fn disc(plan: &Plan, node: usize, page: &Page) -> Disc {
    Disc { centre: page.place(plan.map.positions[node]), radius: plan.tree.nodes()[node].radius * page.scale }
}

fn band(out: &mut String, discs: &[Disc], margin: f64, fill: Rgb) -> fmt::Result {
    write!(out, r#"<path fill="{fill}" d=""#)?;
    sweep(out, &discs.iter().map(|&disc| Disc { radius: disc.radius + margin, ..disc }).collect::<Vec<_>>(), TOLERANCE);
    out.write_str("\"/>\n")
}

/// They differ in shape, so a page in grey tells them apart too.
#[derive(Clone, Copy)]
pub enum Mark {
    /// A ring.
    Start,
    /// A ring with four ticks.
    Target,
    /// A bold octagon.
    Stop,
}

impl Mark {
    /// At its smallest, as in a key.
    pub fn write(self, out: &mut String, at: DVec2) -> fmt::Result {
        self.write_around(out, at, MIN_RING_RADIUS)
    }

    fn write_around(self, out: &mut String, at: DVec2, radius: f64) -> fmt::Result {
        let stroke = |colour: Rgb, width: f64| format!(r#"fill="none" stroke="{colour}" stroke-width="{width:.2}""#);
        let ring = |out: &mut String, colour| {
            let (DVec2 { x, y }, stroke) = (at, stroke(colour, RING_LINE));
            writeln!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {stroke}/>"#)
        };
        let eighth = |turn: f64| DVec2::from_angle(turn * std::f64::consts::FRAC_PI_4);
        match self {
            Self::Start => ring(out, ROUTE),
            Self::Target => {
                ring(out, INK)?;
                let tick = |turn: f64| [radius, radius + 0.8].map(|reach| at + reach * eighth(turn));
                [0.0, 2.0, 4.0, 6.0].into_iter().try_for_each(|turn| polyline(out, &tick(turn), stroke(INK, RING_LINE)))
            }
            Self::Stop => {
                // One side is drawn twice, which closes the last corner.
                let corners: Vec<DVec2> =
                    (0..10).map(|turn| at + 1.2 * radius * eighth(f64::from(turn) + 0.5)).collect();
                polyline(out, &corners, stroke(STOP, 1.5 * RING_LINE))
            }
        }
    }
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
