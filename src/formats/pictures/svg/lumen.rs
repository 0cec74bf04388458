//! The chart of a lumen's area along a pullback, and what is drawn on its longitudinal cuts.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colours::{INK, PLAIN, Rgb, SOFT_INK};
use super::legend::{round_length, text};
use super::route::{ROUTE, STOP, polyline};
use crate::formats::reports::lumen_json::Lumen;

const CHART: DVec2 = DVec2::new(200.0, 90.0);
const NARROWED: Rgb = Rgb(0xfbe6e1);
const OUTLINE: Rgb = Rgb(0xffd54a);

/// The longitudinal picture, in pixels.
pub const PICTURE: [usize; 2] = [1600, 960];
pub const CUT: [usize; 2] = [1480, 380];
/// For each cut: its corner in the picture, the direction in a frame that runs down it, and its name.
pub const CUTS: [([usize; 2], DVec2, &str); 2] =
    [([90, 50], DVec2::Y, "Top to bottom of the frames"), ([90, 490], DVec2::X, "Left to right of the frames")];

/// Without lengths, the frames' numbers run along it.
pub fn area_chart(lumen: &Lumen) -> String {
    super::document(|out| {
        super::open_page(out, CHART, "The lumen's area along the pullback")?;
        writeln!(out, r#"<g font-size="4">"#)?;
        text(out, 8.0, 9.0, "start", "Lumen area (mm²)")?;
        writeln!(out, r#"</g><g font-size="2.8" fill="{SOFT_INK}">"#)?;
        text(out, 8.0, 14.5, "start", lumen.describe_stenosis())?;
        write_areas(out, lumen, [16.0, CHART.x - 8.0], [20.0, CHART.y - 14.0])?;
        out.write_str("</g>\n")
    })
}

fn write_areas(out: &mut String, lumen: &Lumen, [left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> fmt::Result {
    let (sections, stenosis) = (&lumen.measures.sections, &lumen.measures.stenosis);
    let numbers = || (0..sections.len()).map(|index| (lumen.first_frame + index) as f64).collect();
    let (places, title) = lumen.distances().map_or_else(|| (numbers(), "Frame"), |mm| (mm, "mm along the pullback"));
    let (start, end) = (places[0], places[places.len() - 1].max(places[0] + 1.0));
    let highest = 1.1 * sections.iter().fold(stenosis.reference_area.max(0.1), |most, at| most.max(at.area));
    let x = |place: f64| left + (right - left) * (place - start) / (end - start);
    let y = |area: f64| bottom - (bottom - top) * area / highest;

    let [from, to] = stenosis.stretch(&places).map(x);
    writeln!(out, r#"<path d="M{from:.2} {top}H{to:.2}V{bottom}H{from:.2}z" fill="{NARROWED}"/>"#)?;
    for area in ticks(0.0, highest, round_length(highest / 4.0)) {
        writeln!(out, r#"<path d="M{left} {:.2}H{right}" stroke="{PLAIN}" stroke-width="0.2"/>"#, y(area))?;
        text(out, left - 1.5, y(area) + 1.0, "end", area as f32)?;
    }
    let finest = if lumen.planes.is_some() { 0.0 } else { 1.0 };
    for place in ticks(start, end, round_length((end - start) / 6.0).max(finest)) {
        writeln!(out, r#"<path d="M{:.2} {bottom}v1.2" stroke="{INK}" stroke-width="0.2"/>"#, x(place))?;
        text(out, x(place), bottom + 4.5, "middle", place as f32)?;
    }
    text(out, left.midpoint(right), bottom + 9.5, "middle", title)?;

    let dashes = format!(r#"stroke="{INK}" stroke-width="0.25" stroke-dasharray="1.4 0.9""#);
    writeln!(out, r#"<path d="M{left} {:.2}H{right}M{} 8h6" {dashes}/>"#, y(stenosis.reference_area), right - 6.0)?;
    text(out, right - 7.5, 9.0, "end", "Reference")?;
    let line: Vec<_> = places.iter().zip(sections).map(|(&place, at)| DVec2::new(x(place), y(at.area))).collect();
    polyline(out, &line, format_args!(r#"fill="none" stroke="{ROUTE}" stroke-width="0.45" stroke-linejoin="round""#))?;
    let DVec2 { x, y } = line[lumen.measures.smallest];
    writeln!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" r="0.9" fill="{STOP}"/>"#)
}

/// Axes, the lumen's outline and its smallest place, for cuts that reach `reach_mm` to either side of the transducer.
pub fn cut_labels(lumen: &Lumen, distances: &[f64], reach_mm: f64) -> String {
    let ([width, height], [columns, rows]) = (PICTURE, CUT.map(|side| side as f64));
    let (length, smallest) = (distances[distances.len() - 1], lumen.measures.smallest);
    super::document(|out| {
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" "#)?;
        writeln!(out, r#"font-size="19" fill="{PLAIN}">"#)?;
        for (corner, direction, name) in CUTS {
            let [left, top] = corner.map(|pixel| pixel as f64);
            let x = |distance: f64| left + columns * distance / length;
            let y = |mm: f64| top + rows * (1.0 + mm / reach_mm) / 2.0;
            text(out, left, top - 12.0, "start", format_args!("{name}, in mm from the transducer"))?;
            for mm in ticks(-reach_mm, reach_mm, round_length(reach_mm / 2.0)) {
                writeln!(out, r#"<rect x="{}" y="{:.1}" width="8" height="1.5"/>"#, left - 8.0, y(mm) - 0.75)?;
                text(out, left - 14.0, y(mm) + 7.0, "end", mm.abs() as f32)?;
            }
            for side in 0..2 {
                let cuts = lumen.measures.sections.iter().zip(distances);
                let wall = cuts.filter_map(|(at, &mm)| Some(DVec2::new(x(mm), y(at.cut(direction)?[side]))));
                let stroke = format_args!(r#"fill="none" stroke="{OUTLINE}" stroke-width="2" stroke-linejoin="round""#);
                polyline(out, &wall.collect::<Vec<_>>(), stroke)?;
            }
            let dashes = format_args!(r#"stroke="{STOP}" stroke-width="2" stroke-dasharray="9 6""#);
            writeln!(out, r#"<path d="M{:.1} {top}v{rows}" {dashes}/>"#, x(distances[smallest]))?;
        }
        let [left, top] = CUTS[1].0.map(|pixel| pixel as f64);
        for mm in ticks(0.0, length, round_length(length / 6.0)) {
            let x = left + columns * mm / length;
            writeln!(out, r#"<rect x="{:.1}" y="{}" width="1.5" height="8"/>"#, x - 0.75, top + rows)?;
            text(out, x, top + rows + 30.0, "middle", mm as f32)?;
        }
        let title = "mm along the straightened pullback; the two axes have different scales";
        text(out, left + columns / 2.0, top + rows + 64.0, "middle", title)?;
        let frame = lumen.first_frame + smallest;
        text(out, left + columns, 38.0, "end", format_args!("Dashed: the smallest lumen, in frame {frame}"))
    })
}

fn ticks(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step + 1e-9).floor() as i64).map(move |tick| tick as f64 * step)
}
