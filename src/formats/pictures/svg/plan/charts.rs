//! Diameter and curvature along the route, one above the other, with the device's limits.

use std::fmt::{self, Write};

use glam::DVec2;

use super::figures::Note;
use super::{HEADING, LEFT, Plan, RIGHT, SMALL, TextStyle, rect, round_step, rule};
use crate::algorithms::plan::Junction;
use crate::formats::pictures::svg::colours::{FINDING, INK, PLAIN, Rgb};
use crate::formats::pictures::svg::route::{Mark, ROUTE, STOP, polyline};

const TITLE: f64 = 7.0;
const PLOT: f64 = 18.0;
const GAP: f64 = 3.5;
const AXIS: f64 = 4.5;
pub const HEIGHT: f64 = 2.0 * (TITLE + PLOT) + GAP + AXIS;
const PLOT_LEFT: f64 = LEFT + 8.0;
const PLOT_WIDTH: f64 = RIGHT - PLOT_LEFT;
const FILL: Rgb = Rgb(0xd9f1ee);
/// The least distance between the middles of two labels.
const LABEL_PITCH: f64 = 3.6;

struct Chart<'a> {
    title: &'static str,
    values: &'a [f64],
    /// The least height of the scale, so that a nearly flat profile looks flat.
    least: f64,
    limit: Option<(f64, String)>,
}

pub fn write(out: &mut String, plan: &Plan, listed: &[(usize, &Junction)], notes: &[Note], top: f64) -> fmt::Result {
    let (route, length) = (plan.route, plan.route.length.max(0.1));
    let x = |distance: f64| PLOT_LEFT + PLOT_WIDTH * distance / length;
    let diameter = plan.device.and_then(|device| device.diameter);
    let bend = plan.device.and_then(|device| device.bend_radius);
    let charts = [
        Chart {
            title: "Diameter (mm)",
            values: &route.diameters,
            least: 1.0,
            limit: diameter.map(|mm| (mm, format!("Device: {mm:.2} mm; the vessel must stay above"))),
        },
        Chart {
            title: "Curvature (1/mm)",
            values: &route.curvatures,
            least: 0.05,
            limit: bend.map(|mm| (1.0 / mm, format!("Device: bend radius {mm} mm; the vessel must stay below"))),
        },
    ];
    let tops = [top + TITLE, top + 2.0 * TITLE + PLOT + GAP];
    let places: Vec<f64> = route.distances.iter().map(|&distance| x(distance)).collect();
    for (chart, top) in charts.iter().zip(tops) {
        listed.iter().try_for_each(|(_, junction)| rect(out, [x(junction.distance) - 0.1, top], [0.2, PLOT], PLAIN))?;
        chart.write(out, &places, top)?;
        plan.stop.iter().try_for_each(|stop| rect(out, [x(stop.distance) - 0.15, top], [0.3, PLOT], STOP))?;
    }
    let numbers = listed.iter().map(|(number, junction)| (x(junction.distance), number.to_string()));
    write_labels(out, numbers, ROUTE, tops[0] - 1.0)?;
    write_labels(out, notes.iter().map(|note| (x(note.distance), note.name.clone())), FINDING, tops[0] + PLOT - 1.0)?;
    plan.stop.iter().try_for_each(|stop| Mark::Stop.write(out, DVec2::new(x(stop.distance), tops[0] + 2.0)))?;
    let (step, baseline) = (round_step(length / 5.0), tops[1] + PLOT + AXIS - 0.6);
    let ticks = (0..).map(|tick| step * f64::from(tick)).take_while(|&distance| x(distance) < RIGHT - 32.0);
    for distance in ticks {
        rect(out, [x(distance) - 0.1, tops[1] + PLOT], [0.2, 1.0], INK)?;
        SMALL.centred().write(out, x(distance), baseline, distance as f32)?;
    }
    SMALL.ending().write(out, RIGHT, baseline, "mm from the start")
}

/// Leaves out those that would touch an earlier one.
fn write_labels(out: &mut String, labels: impl Iterator<Item = (f64, String)>, colour: Rgb, y: f64) -> fmt::Result {
    let mut taken: Vec<f64> = Vec::new();
    for (x, words) in labels {
        if taken.iter().all(|other| (other - x).abs() >= LABEL_PITCH) {
            TextStyle { size: 2.3, colour, ..SMALL }.centred().write(out, x.min(RIGHT - 2.0), y, words)?;
            taken.push(x);
        }
    }
    Ok(())
}

impl Chart<'_> {
    fn write(&self, out: &mut String, places: &[f64], top: f64) -> fmt::Result {
        let values = self.values.iter().chain(self.limit.as_ref().map(|(value, _)| value));
        let highest = 1.08 * values.fold(self.least, |highest, &value| highest.max(value));
        let y = |value: f64| top + PLOT * (1.0 - value / highest);
        HEADING.write(out, LEFT, top - TITLE + 2.8, self.title)?;
        let line: Vec<DVec2> = places.iter().zip(self.values).map(|(&x, &value)| DVec2::new(x, y(value))).collect();
        let corners = [places[places.len() - 1], places[0]].map(|x| DVec2::new(x, y(0.0)));
        polyline(out, &[&line[..], &corners].concat(), format_args!(r#"fill="{FILL}" fill-opacity="0.75""#))?;
        let step = round_step(highest / 2.0);
        for value in (0..=(highest / step) as u32).map(|tick| step * f64::from(tick)) {
            rule(out, PLOT_LEFT, y(value), PLOT_WIDTH)?;
            SMALL.ending().write(out, PLOT_LEFT - 1.5, y(value) + 0.9, value as f32)?;
        }
        let stroke = format_args!(r#"fill="none" stroke="{ROUTE}" stroke-width="0.4" stroke-linejoin="round""#);
        polyline(out, &line, stroke)?;
        let Some((value, words)) = &self.limit else { return Ok(()) };
        let key = format_args!("M{} {:.2}h6", RIGHT - 6.0, top - TITLE + 1.9);
        write!(out, r#"<path d="M{PLOT_LEFT} {:.2}H{RIGHT}{key}" "#, y(*value))?;
        writeln!(out, r#"stroke="{STOP}" stroke-width="0.3" stroke-dasharray="1.4 0.9"/>"#)?;
        TextStyle { colour: STOP, ..SMALL }.ending().write(out, RIGHT - 7.5, top - TITLE + 2.8, words)
    }
}
