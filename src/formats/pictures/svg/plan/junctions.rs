//! The table of junctions, in two columns.

use std::fmt;

use glam::DVec2;

use super::{BODY, HEADING, LEFT, RIGHT, SMALL, TextStyle, WIDTH, rule};
use crate::algorithms::plan::{Choice, Junction, Route};
use crate::formats::pictures::svg::colours::PAPER;
use crate::formats::pictures::svg::route::{ROUTE, circle};
use crate::util::statistics::greatest;

const MAX_ROWS: usize = 8;
const ROW: f64 = 4.5;
const HEAD: f64 = 9.2;
const COLUMN: f64 = (WIDTH - 8.0) / 2.0;
/// The right edges of the figures, and the left edge of the last cell.
const TABS: [f64; 4] = [19.0, 30.0, 48.0, 53.0];
pub const BADGE: f64 = 1.75;

/// The junctions that fit, with their numbers along the route. The easiest are left out first.
pub fn listed(route: &Route) -> Vec<(usize, &Junction)> {
    let mut listed: Vec<(usize, &Junction)> = (1..).zip(&route.junctions).collect();
    listed.sort_by(|a, b| difficulty(b.1).total_cmp(&difficulty(a.1)));
    listed.truncate(2 * MAX_ROWS);
    listed.sort_by_key(|&(number, _)| number);
    listed
}

/// A sharp turn is hard, and so is passing a wide opening.
fn difficulty(junction: &Junction) -> f64 {
    let (taken, other) = ways(junction);
    let ratio = taken.zip(other).map_or(0.0, |(taken, other)| other.diameter / taken.diameter.max(0.1));
    (junction.turn + 30.0) * ratio
}

/// The way taken, and the widest of the others.
fn ways(junction: &Junction) -> (Option<&Choice>, Option<&Choice>) {
    let others = junction.choices.iter().filter(|choice| !choice.taken);
    (junction.choices.iter().find(|choice| choice.taken), greatest(others, |choice| choice.diameter))
}

pub fn height(listed: &[(usize, &Junction)]) -> f64 {
    if listed.is_empty() { HEAD } else { HEAD + ROW * listed.len().div_ceil(2) as f64 }
}

pub fn write(out: &mut String, route: &Route, listed: &[(usize, &Junction)], top: f64) -> fmt::Result {
    HEADING.write(out, LEFT, top + 2.8, "Junctions")?;
    if listed.is_empty() {
        return BODY.write(out, LEFT, top + 7.7, "The route passes no junction.");
    }
    if listed.len() < route.junctions.len() {
        let (shown, all) = (listed.len(), route.junctions.len());
        let note = format_args!("The {shown} of {all} with the sharpest turns and widest side openings");
        SMALL.ending().write(out, RIGHT, top + 2.8, note)?;
    }
    for (column, left) in listed.chunks(listed.len().div_ceil(2)).zip([LEFT, RIGHT - COLUMN]) {
        write_row(
            out,
            SMALL,
            left,
            top + HEAD,
            ["Distance", "Turn", "Way taken", "Widest other way"].map(String::from),
        )?;
        for (&(number, junction), row) in column.iter().zip(1..) {
            let bottom = top + HEAD + ROW * f64::from(row);
            let (taken, other) = ways(junction);
            let more = match junction.choices.len().saturating_sub(2) {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let cells = [
                format!("{:.0} mm", junction.distance),
                format!("{:.0}°", junction.turn),
                taken.map_or(String::new(), |way| format!("{:.1} mm", way.diameter)),
                other.map_or(String::new(), |way| format!("{:.1} mm at {:.0}°{more}", way.diameter, way.turn)),
            ];
            badge(out, DVec2::new(left + 2.0, bottom - ROW / 2.0), number)?;
            write_row(out, BODY, left, bottom, cells)?;
        }
    }
    Ok(())
}

fn write_row(out: &mut String, style: TextStyle, left: f64, bottom: f64, cells: [String; 4]) -> fmt::Result {
    let styles = [style.ending(), style.ending(), style.ending(), style];
    (0..cells.len()).try_for_each(|cell| styles[cell].write(out, left + TABS[cell], bottom - 1.25, &cells[cell]))?;
    rule(out, left, bottom, COLUMN)
}

/// A junction's number, as it appears in the table and on the map.
pub fn badge(out: &mut String, at: DVec2, number: usize) -> fmt::Result {
    circle(out, at, BADGE, PAPER, ROUTE)?;
    let size = if number < 100 { 2.1 } else { 1.5 };
    TextStyle { size, colour: ROUTE, ..BODY }.centred().write(out, at.x, at.y + 0.36 * size, number)
}
