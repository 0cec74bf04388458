//! Marks roots, cut loops and territories. Labels go in free space, with a leader line to their node.

use std::fmt::{self, Write};

use glam::DVec2;

use super::colour_map::ColourMap;
use super::colours::{FINDING, INK, LOOP, PAPER, Rgb};
use super::label_placer::LabelPlacer;
use super::page::Page;
use super::territories;
use super::vessels::DrawnBranch;
use crate::algorithms::findings::Findings;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::tree::Tree;

/// Only the loops between the widest vessels get a full label; more would hide the map.
const MAIN_LOOPS: usize = 12;
/// Further findings of a kind are ringed, without a label.
const MAIN_FINDINGS: usize = 6;
const ROOT_DOT: f64 = 1.1;

pub fn write(
    out: &mut String,
    tree: &Tree,
    map: &FlatMap,
    findings: &Findings,
    drawn_branches: &[DrawnBranch],
    colour_map: &ColourMap,
    page: &Page,
) -> fmt::Result {
    let mut placer = LabelPlacer::around(drawn_branches, page);
    let place = |node: usize| page.place(map.positions[node]);
    tree.roots().for_each(|root| placer.reserve(place(root), DVec2::splat(ROOT_DOT)));
    tree.loops().iter().flat_map(|cut| cut.nodes).for_each(|node| placer.reserve(place(node), DVec2::ZERO));
    // The root's label is placed first and painted last.
    let mut root = String::new();
    let name = Label { text: "Root".into(), size: 3.0, fill: INK, stroke: INK, ink: PAPER, framed: true };
    name.attach(&mut root, tree, map, 0, page, &mut placer)?;
    dot(&mut root, place(0), ROOT_DOT, INK, PAPER)?;
    out.push_str("<g id=\"markers\">\n");
    write_findings(out, tree, map, findings, page, &mut placer, |_| true)?;
    let mut label =
        |out: &mut String, node: usize, label: &Label| label.attach(out, tree, map, node, page, &mut placer);
    if let ColourMap::Territories { territories, .. } = colour_map {
        for (index, territory) in territories.iter().enumerate() {
            let nodes = &tree.branches()[territory.branch].nodes;
            label(out, nodes[nodes.len() / 2], &Label::of_territory(index, colour_map))?;
        }
    }
    for root in tree.roots().skip(1) {
        other_root(out, place(root))?;
    }
    let calibre =
        |id: usize| tree.loops()[id].nodes.iter().map(|&node| tree.nodes()[node].radius).fold(f64::MAX, f64::min);
    let mut widest_first: Vec<usize> = (0..tree.loops().len()).collect();
    widest_first.sort_by(|&a, &b| calibre(b).total_cmp(&calibre(a)));
    for (rank, id) in widest_first.into_iter().enumerate() {
        let mark = if rank < MAIN_LOOPS {
            Label::of_loop(id, 2.2)
        } else {
            Label { framed: false, ..Label::of_loop(id, 1.3) }
        };
        write!(out, "\n<g id=\"loop-{id}\">")?;
        for node in tree.loops()[id].nodes {
            label(out, node, &mark)?;
            dot(out, place(node), 0.16 * mark.size, LOOP, LOOP)?;
        }
        out.push_str("</g>");
    }
    writeln!(out, "\n<g id=\"root\">{root}</g></g>")
}

/// Rings and names the findings at the nodes that are shown.
pub fn write_findings(
    out: &mut String,
    tree: &Tree,
    map: &FlatMap,
    findings: &Findings,
    page: &Page,
    placer: &mut LabelPlacer,
    shown: impl Fn(usize) -> bool,
) -> fmt::Result {
    let aneurysms = findings.aneurysms.iter().enumerate().map(|(id, sac)| {
        ("aneurysm", id, sac.dome_node, sac.dome_diameter, format!("A{} · {:.1} mm", id + 1, sac.dome_diameter))
    });
    let stenoses = findings.stenoses.iter().enumerate().map(|(id, stenosis)| {
        (
            "narrowing",
            id,
            stenosis.node,
            1.3 * stenosis.reference_diameter,
            format!("N{} · {:.0} %", id + 1, stenosis.diameter_percent),
        )
    });
    for (kind, id, node, diameter, text) in aneurysms.chain(stenoses).filter(|&(_, _, node, ..)| shown(node)) {
        write!(out, "<g id=\"{kind}-{id}\">")?;
        ring(out, page.place(map.positions[node]), 0.5 * diameter * page.scale)?;
        if id < MAIN_FINDINGS {
            let label = Label { text, size: 2.4, fill: FINDING, stroke: FINDING, ink: PAPER, framed: true };
            label.attach(out, tree, map, node, page, placer)?;
        }
        out.push_str("</g>\n");
    }
    Ok(())
}

/// The start of a tree that is not the main one.
pub fn other_root(out: &mut String, at: DVec2) -> fmt::Result {
    dot(out, at, 0.7, PAPER, INK)
}

/// Marks a finding, in dashes that show on any colour.
pub fn ring(out: &mut String, at: DVec2, radius: f64) -> fmt::Result {
    let circle =
        format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}" fill="none" stroke-width="0.35""#, at.x, at.y);
    write!(out, r#"{circle} stroke="{PAPER}"/>{circle} stroke="{FINDING}" stroke-dasharray="0.9 0.45"/>"#)
}

fn dot(out: &mut String, at: DVec2, radius: f64, fill: Rgb, stroke: Rgb) -> fmt::Result {
    write!(out, r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}" "#, at.x, at.y)?;
    write!(out, r#"fill="{fill}" stroke="{stroke}" stroke-width="{:.2}"/>"#, 0.35 * radius)
}

/// A few characters in a circle, or in a pill if they need one.
pub struct Label {
    text: String,
    size: f64,
    fill: Rgb,
    stroke: Rgb,
    ink: Rgb,
    framed: bool,
}

impl Label {
    /// People count loops from one.
    pub fn of_loop(id: usize, size: f64) -> Self {
        Self { text: (id + 1).to_string(), size, fill: PAPER, stroke: LOOP, ink: LOOP, framed: true }
    }

    pub fn of_territory(index: usize, colour_map: &ColourMap) -> Self {
        let fill = colour_map.colour(index + 1);
        Self {
            text: territories::letter(index).into(),
            size: 3.2,
            fill,
            stroke: INK,
            ink: fill.text_colour(),
            framed: true,
        }
    }

    /// Writes the label in free space, with a leader line to its node.
    fn attach(
        &self,
        out: &mut String,
        tree: &Tree,
        map: &FlatMap,
        node: usize,
        page: &Page,
        placer: &mut LabelPlacer,
    ) -> fmt::Result {
        let (from, clearance) = (page.place(map.positions[node]), tree.nodes()[node].radius * page.scale);
        let to = placer.place_label(from, clearance, self.half_size());
        let (colour, width) = (self.stroke, if self.framed { 0.18 } else { 0.08 });
        // Without a frame to hide its end, the line stops short of the figures.
        let end = if self.framed { to } else { to - (to - from).normalize_or_zero() * 0.8 * self.half_size() };
        write!(
            out,
            r#"<path d="M{:.2} {:.2}L{:.2} {:.2}" stroke="{colour}" stroke-width="{width}"/>"#,
            from.x, from.y, end.x, end.y
        )?;
        self.write(out, to)
    }

    fn half_size(&self) -> DVec2 {
        DVec2::new((0.3 * self.text.chars().count() as f64 + 0.25).max(0.75), 0.75) * self.size
    }

    pub fn write(&self, out: &mut String, centre: DVec2) -> fmt::Result {
        let Self { text, size, fill, stroke, ink, framed } = self;
        let half = self.half_size();
        let ([x, y], [width, height]) = ((centre - half).to_array(), (2.0 * half).to_array());
        if *framed {
            write!(out, r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" rx="{:.2}" "#, half.y)?;
            write!(out, r#"fill="{fill}" stroke="{stroke}" stroke-width="0.18"/>"#)?;
        }
        let (x, baseline) = (centre.x, centre.y + 0.35 * size);
        write!(
            out,
            r#"<text x="{x:.2}" y="{baseline:.2}" font-size="{size}" text-anchor="middle" fill="{ink}">{text}</text>"#
        )
    }
}
