//! The plan of a route, as one A4 page. Lengths are millimetres of paper, and y runs down.

mod charts;
mod figures;
mod junctions;
mod overview;

use std::fmt::{self, Display, Write};

use glam::DVec2;

use super::banner::Banner;
use super::caption::Caption;
use super::colours::{INK, PLAIN, Rgb, SOFT_INK};
use super::open_page;
use super::page::A4;
use crate::algorithms::findings::Findings;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::plan::{Device, Route, Stop};
use crate::algorithms::tree::Tree;

const LEFT: f64 = 12.0;
const WIDTH: f64 = A4.x - 2.0 * LEFT;
const RIGHT: f64 = LEFT + WIDTH;
const CAPTION_TOP: f64 = 10.0;
/// Without a caption.
const MAP_TOP: f64 = 55.0;
/// The baseline of the small print.
const FOOT: f64 = 286.0;
const GAP: f64 = 5.0;
const PANEL: Rgb = Rgb(0xf3f5f8);

/// A route, and what is shown with it.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub tree: &'a Tree,
    pub map: &'a FlatMap,
    pub findings: &'a Findings,
    /// Warnings about the whole result.
    pub alerts: &'a [String],
    /// Lines that say whose scan it is; may be empty.
    pub caption: &'a [String],
    pub route: &'a Route,
    pub device: Option<&'a Device>,
    pub stop: Option<&'a Stop>,
}

/// The lists take the room that they need, from the foot upwards, and the map gets the rest.
pub fn write(out: &mut String, plan: &Plan) -> fmt::Result {
    let (listed, notes) = (junctions::listed(plan.route), figures::findings_on_route(plan));
    let notes_top = FOOT - GAP - 3.0 - figures::notes_height(&notes);
    let table_top = notes_top - GAP - junctions::height(&listed);
    let charts_top = table_top - GAP - charts::HEIGHT;
    open_page(out, A4, "Plan of a catheter's route")?;
    let (caption, banner) = (Caption::new(plan.caption), Banner::new(plan.alerts));
    caption.write(out, DVec2::new(LEFT, CAPTION_TOP), WIDTH)?;
    writeln!(out, r#"<g transform="translate(0 {})">"#, caption.room())?;
    figures::write_head(out, plan)?;
    out.push_str("</g>\n");
    let map_top = MAP_TOP + caption.room();
    banner.write(out, DVec2::new(LEFT, map_top), WIDTH)?;
    overview::write(out, plan, &listed, map_top + banner.room(3.0), charts_top - GAP)?;
    charts::write(out, plan, &listed, &notes, charts_top)?;
    junctions::write(out, plan.route, &listed, table_top)?;
    figures::write_notes(out, plan, &notes, notes_top)?;
    rule(out, LEFT, FOOT - 4.0, WIDTH)?;
    let caution = "angiomap is not a certified medical device. Check every figure against the source images.";
    BODY.write(out, LEFT, FOOT, caution)?;
    SMALL.ending().write(out, RIGHT, FOOT, concat!("angiomap ", env!("CARGO_PKG_VERSION")))
}

/// A text style. The words are always our own, so nothing needs escaping.
#[derive(Clone, Copy)]
struct TextStyle {
    size: f64,
    colour: Rgb,
    anchor: &'static str,
}

const HEADING: TextStyle = TextStyle { size: 3.5, colour: INK, anchor: "start" };
const BODY: TextStyle = TextStyle { size: 2.8, ..HEADING };
const SMALL: TextStyle = TextStyle { size: 2.5, colour: SOFT_INK, ..HEADING };

impl TextStyle {
    fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    fn ending(self) -> Self {
        Self { anchor: "end", ..self }
    }

    fn write(self, out: &mut String, x: f64, y: f64, words: impl Display) -> fmt::Result {
        let Self { size, colour, anchor } = self;
        write!(out, r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" fill="{colour}" text-anchor="{anchor}">"#)?;
        writeln!(out, "{words}</text>")
    }
}

fn rect(out: &mut String, [x, y]: [f64; 2], [width, height]: [f64; 2], fill: Rgb) -> fmt::Result {
    writeln!(out, r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}"/>"#)
}

fn rule(out: &mut String, x: f64, y: f64, width: f64) -> fmt::Result {
    rect(out, [x, y - 0.1], [width, 0.2], PLAIN)
}

/// The longest of 1, 2 and 5 times a power of ten that is no longer than a length.
fn round_step(longest: f64) -> f64 {
    let exponent = longest.log10().floor() as i32;
    let step = |digit: f64| if exponent < 0 { digit / 10_f64.powi(-exponent) } else { digit * 10_f64.powi(exponent) };
    [5.0, 2.0].map(step).into_iter().find(|&step| step <= longest).unwrap_or(step(1.0))
}
