//! The plan's text: its title, key figures and verdict, and the findings on the route.

use std::fmt;

use glam::DVec2;

use super::{BODY, HEADING, LEFT, PANEL, Plan, RIGHT, SMALL, TextStyle, WIDTH, rect};
use crate::algorithms::findings::ReferenceKind;
use crate::formats::edited::is_edited;
use crate::formats::pictures::svg::colours::{FINDING, Rgb, SOFT_INK};
use crate::formats::pictures::svg::edited_note;
use crate::formats::pictures::svg::route::STOP;
use crate::formats::reports::route_words::{device, figures, verdict};

const REACHES: Rgb = Rgb(0x12713f);
const LINE: f64 = 4.2;
const MAX_NOTES: usize = 4;

pub fn write_head(out: &mut String, plan: &Plan) -> fmt::Result {
    let route = plan.route;
    TextStyle { size: 6.4, ..HEADING }.write(out, LEFT, 17.5, "Catheter route plan")?;
    edited_note::write(out, plan.tree, DVec2::new(LEFT + 108.0, 17.9))?;
    for (name, node, y) in [("From", route.nodes[0], 14.0), ("To", route.nodes[route.nodes.len() - 1], 17.5)] {
        let at = plan.tree.nodes()[node].position;
        let place = format_args!("{name} node {node} at {:.1}, {:.1}, {:.1} mm (LPS)", at.x, at.y, at.z);
        SMALL.ending().write(out, RIGHT, y, place)?;
    }
    let figures = figures(route);
    let pitch = (WIDTH + 1.5) / figures.len() as f64;
    for (index, (name, value)) in figures.iter().enumerate() {
        let x = LEFT + pitch * index as f64;
        rect(out, [x, 22.0], [pitch - 1.5, 15.0], PANEL)?;
        SMALL.write(out, x + 3.0, 27.0, name)?;
        TextStyle { size: 5.2, ..HEADING }.write(out, x + 3.0, 33.8, value)?;
    }
    let (colour, tint) = match (plan.device, plan.stop) {
        (None, _) => (SOFT_INK, PANEL),
        (_, None) => (REACHES, Rgb(0xe8f5ed)),
        (_, Some(_)) => (STOP, Rgb(0xfcecec)),
    };
    let [headline, detail] = plan.device.map_or_else(
        || {
            ["No device was checked", "Give a diameter, a working length or a bend radius to see how far it gets."]
                .map(String::from)
        },
        |given| [verdict(route, plan.stop), device(given)],
    );
    rect(out, [LEFT, 38.5], [WIDTH, 13.0], tint)?;
    rect(out, [LEFT, 38.5], [0.9, 13.0], colour)?;
    TextStyle { colour, ..HEADING }.write(out, LEFT + 3.0, 44.0, headline)?;
    BODY.write(out, LEFT + 3.0, 48.8, detail)
}

/// A finding that the route passes or ends at.
pub struct Note {
    /// Along the route.
    pub distance: f64,
    pub name: String,
    detail: String,
}

/// Aneurysms first, then stenoses from the worst down. They are numbered as on the map.
pub fn findings_on_route(plan: &Plan) -> Vec<Note> {
    let distance = |nodes: &[usize]| {
        let index = nodes.iter().find_map(|node| plan.route.nodes.iter().position(|passed| passed == node));
        index.map(|index| plan.route.distances[index])
    };
    let aneurysms = plan.findings.aneurysms.iter().zip(1..).filter_map(|(sac, number)| {
        let (neck, dome, height) = (sac.neck_diameter, sac.dome_diameter, sac.height);
        let marked = if sac.is_confirmed { " (marked by a person)" } else { "" };
        let detail = format!("Aneurysm: neck {neck:.1} mm, dome {dome:.1} mm, height {height:.1} mm{marked}");
        // A sac on the side of the route has nodes of its own, which hang from a node near its neck.
        let nodes = plan.tree.nodes();
        let near = |&node: &usize| nodes[node].position.distance(sac.neck_centre) < neck + nodes[node].radius;
        let stalk: Vec<usize> =
            std::iter::successors(Some(sac.node), |&node| nodes[node].parent.filter(near)).collect();
        Some(Note { distance: distance(&stalk).or(distance(&[sac.dome_node]))?, name: format!("A{number}"), detail })
    });
    let stenoses = plan.findings.stenoses.iter().zip(1..).filter_map(|(found, number)| {
        let (percent, left, length) = (found.diameter_percent, found.diameter, found.length);
        let against = found.reference.map_or("", |reference| match reference.kind {
            ReferenceKind::Proximal => " (proximal reference)",
            ReferenceKind::Distal => " (distal reference)",
        });
        let detail =
            format!("Narrowing: {percent:.0} % by diameter{against}, down to {left:.2} mm, over {length:.1} mm");
        Some(Note {
            distance: distance(&[found.node, found.nodes[0], found.nodes[1]])?,
            name: format!("N{number}"),
            detail,
        })
    });
    aneurysms.chain(stenoses).collect()
}

pub fn notes_height(notes: &[Note]) -> f64 {
    3.5 + LINE * notes.len().clamp(1, MAX_NOTES) as f64
}

pub fn write_notes(out: &mut String, plan: &Plan, notes: &[Note], top: f64) -> fmt::Result {
    HEADING.write(out, LEFT, top + 2.8, "Findings on the way")?;
    let more = notes.len().saturating_sub(MAX_NOTES);
    let rest = if more > 0 { format!("; {more} more in findings.json") } else { String::new() };
    SMALL.ending().write(out, RIGHT, top + 2.8, format_args!("Candidates for a person to judge{rest}"))?;
    if notes.is_empty() {
        // A person may have dismissed one that was detected.
        let verb = if is_edited(plan.tree) { "is listed" } else { "was detected" };
        BODY.write(out, LEFT, top + 3.5 + LINE, format_args!("No narrowing or aneurysm {verb} on this route."))?;
    }
    for (note, line) in notes.iter().take(MAX_NOTES).zip(1..) {
        let y = top + 3.5 + LINE * f64::from(line);
        TextStyle { colour: FINDING, ..BODY }.write(out, LEFT, y, &note.name)?;
        BODY.ending().write(out, LEFT + 21.0, y, format_args!("at {:.0} mm", note.distance))?;
        BODY.write(out, LEFT + 25.0, y, &note.detail)?;
    }
    Ok(())
}
