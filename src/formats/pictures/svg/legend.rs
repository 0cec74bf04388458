//! What a reader needs around the map: orientation letters, a caption, a scale bar and the key to the colours.

use std::fmt::{self, Display, Write};

use glam::DVec2;

use super::colour_map::{ColourMap, Scale};
use super::colours::{INK, PLAIN, SOFT_INK};
use super::edited_note;
use super::markers::{Label, other_root, ring};
use super::page::{MARGIN, Page};
use super::territories::Territory;
use crate::algorithms::findings::Findings;
use crate::algorithms::layout::{FlatMap, OrientationLetters};
use crate::algorithms::tree::Tree;
use crate::formats::trees::map_json::view_name;

// Millimetres of paper.
const KEY_WIDTH: f64 = 62.0;
const MAX_SCALE_BAR: f64 = 32.0;
const TEXT: f64 = 2.8;
/// The baselines of the legend's three lines, below its rule.
const LINES: [f64; 3] = [6.5, 11.6, 16.4];

pub fn write(
    out: &mut String,
    tree: &Tree,
    map: &FlatMap,
    findings: &Findings,
    colour_map: &ColourMap,
    page: &Page,
) -> fmt::Result {
    orientation(out, map.view.letters(), page)?;
    let (top, width) = (page.legend_top(), page.size.x - 2.0 * MARGIN);
    writeln!(out, r#"<g id="legend" transform="translate({MARGIN} {top})" font-size="{TEXT}" fill="{SOFT_INK}">"#)?;
    writeln!(out, r#"<rect width="{width}" height="0.2" fill="{PLAIN}"/>"#)?;
    caption(out, tree, map)?;
    if *findings != Findings::default() {
        ring(out, DVec2::new(1.5, -3.0), 1.3)?;
        text(out, 4.2, -2.0, "start", "Possible aneurysm (A) or narrowing (N)")?;
    }
    edited_note::write(out, tree, DVec2::new(width, -1.2))?;
    let key_left = width - KEY_WIDTH;
    scale_bar(out, key_left - 10.0, page.scale)?;
    match colour_map {
        ColourMap::Scale { scale, .. } => colour_bar(out, key_left, scale, colour_map)?,
        ColourMap::Territories { territories, .. } => territory_key(out, key_left, territories, colour_map)?,
    }
    out.write_str("</g>\n")
}

pub fn text(out: &mut String, x: f64, y: f64, anchor: &str, words: impl Display) -> fmt::Result {
    writeln!(out, r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}">{words}</text>"#)
}

fn orientation(out: &mut String, letters: OrientationLetters, page: &Page) -> fmt::Result {
    const INSET: f64 = 8.5;
    let (right, bottom) = (page.size.x, page.legend_top());
    let middle = (page.top + bottom) / 2.0;
    writeln!(out, r#"<g id="orientation" font-size="5" fill="{SOFT_INK}">"#)?;
    for (letter, x, y) in [
        (letters.left, INSET + 1.0, middle),
        (letters.right, right - INSET - 1.0, middle),
        (letters.top, right / 2.0, page.top + INSET),
        (letters.bottom, right / 2.0, bottom - INSET + 2.0),
    ] {
        text(out, x, y + 1.8, "middle", letter)?;
    }
    out.write_str("</g>\n")
}

fn caption(out: &mut String, tree: &Tree, map: &FlatMap) -> fmt::Result {
    let view = view_name(map.view);
    writeln!(out, r#"<text y="{}" font-size="4" fill="{INK}">Flat vessel map, {view} view</text>"#, LINES[0])?;
    let (length, branches, trees) = (tree.length(), tree.branches().len(), tree.roots().count());
    let decimals = usize::from(length < 100.0);
    let branches = if branches == 1 { "1 branch".into() } else { format!("{branches} branches") };
    let in_trees = if trees == 1 { String::new() } else { format!(" of {trees} trees") };
    text(out, 0.0, LINES[1], "start", format_args!("{length:.decimals$} mm of vessel in {branches}{in_trees}"))?;
    let (mut left, middle) = (0.0, LINES[2] - 1.0);
    if !tree.loops().is_empty() {
        [1.7, 5.6].into_iter().try_for_each(|x| Label::of_loop(0, 2.2).write(out, DVec2::new(x, middle)))?;
        text(out, 8.6, LINES[2], "start", "Ends of a cut loop")?;
        left = 37.0;
    }
    if trees > 1 {
        other_root(out, DVec2::new(left + 0.9, middle))?;
        text(out, left + 3.0, LINES[2], "start", "Root of a separate tree")?;
    }
    Ok(())
}

fn scale_bar(out: &mut String, right: f64, scale: f64) -> fmt::Result {
    let length = round_length(MAX_SCALE_BAR / scale);
    let (width, baseline) = (length * scale, LINES[1] + 0.6);
    let left = right - width;
    write!(out, r#"<g id="scale-bar"><path d="M{left:.3} {:.2}v1.6h{width:.3}v-1.6" "#, baseline - 1.6)?;
    writeln!(out, r#"fill="none" stroke="{INK}" stroke-width="0.35"/>"#)?;
    text(out, right - width / 2.0, LINES[2], "middle", format_args!("{length} mm"))?;
    text(out, right - width / 2.0, LINES[0], "middle", "Length and width")?;
    out.write_str("</g>\n")
}

/// The largest of 1, 2, 5, 10, 20… that is at most `longest`.
pub fn round_length(longest: f64) -> f64 {
    let decade = 10_f64.powi(longest.log10().floor() as i32);
    [5.0, 2.0].map(|digit| digit * decade).into_iter().find(|&length| length <= longest).unwrap_or(decade)
}

fn colour_bar(out: &mut String, left: f64, scale: &Scale, colour_map: &ColourMap) -> fmt::Result {
    const HEIGHT: f64 = 3.6;
    const MIN_TICK_GAP: f64 = 5.5;
    text(out, left, LINES[0], "start", scale.title)?;
    let (top, levels) = (LINES[0] + 2.1, scale.levels().collect::<Vec<_>>());
    // Each colour runs to the end of the bar and is covered by the next, which leaves no seams.
    for (index, &level) in levels.iter().enumerate() {
        let start = KEY_WIDTH * index as f64 / levels.len() as f64;
        let (x, width, fill) = (left + start, KEY_WIDTH - start, colour_map.colour(level));
        write!(out, r#"<rect x="{x:.2}" y="{top:.2}" width="{width:.2}" height="{HEIGHT}" fill="{fill}"/>"#)?;
    }
    let mut free_from = 0.0;
    for (index, &tick) in scale.ticks.iter().enumerate() {
        let (x, last) = (KEY_WIDTH * scale.fraction(tick), index + 1 == scale.ticks.len());
        if last || (free_from..=KEY_WIDTH - MIN_TICK_GAP).contains(&x) {
            write!(out, r#"<rect x="{:.2}" y="{:.2}" width="0.2" height="1"/>"#, left + x - 0.1, top + HEIGHT)?;
            let or_more = if last && scale.is_open_ended() { "≥" } else { "" };
            text(out, left + x, LINES[2], "middle", format_args!("{or_more}{tick}"))?;
            free_from = x + MIN_TICK_GAP;
        }
    }
    Ok(())
}

fn territory_key(out: &mut String, left: f64, territories: &[Territory], colour_map: &ColourMap) -> fmt::Result {
    const PITCH: f64 = 9.3;
    text(out, left, LINES[0], "start", "Territory, with its length (mm)")?;
    for (index, territory) in territories.iter().enumerate() {
        let x = left + 3.0 + PITCH * index as f64;
        Label::of_territory(index, colour_map).write(out, DVec2::new(x, LINES[1] - 1.0))?;
        text(out, x, LINES[2], "middle", format_args!("{:.0}", territory.length))?;
    }
    Ok(())
}
