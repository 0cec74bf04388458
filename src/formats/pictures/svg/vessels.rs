//! Draws the vessels in map millimetres.
//!
//! All walls are painted first, dark and at true width, and the lumens over them a little narrower, so no line runs
//! through a junction. A lumen is made of pieces of one colour, whose round ends overlap and leave no seam.

use std::fmt::{self, Write};

use rayon::prelude::*;

use super::colour_map::ColourMap;
use super::colours::Rgb;
use super::outline::{Disc, sweep};
use super::page::Page;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::tree::Tree;

// Millimetres of paper.
const WALL: f64 = 0.14;
const MIN_RADIUS: f64 = 0.07;
const MIN_STEP: f64 = 0.3;
const MAX_STEP: f64 = 1.0;
/// An error in an outline that no printer shows.
const TOLERANCE: f64 = 0.015;
/// The shortest piece of one colour in a thick vessel, and in a thin one, where steps of colour show less.
const MIN_PIECE_LENGTHS: [f64; 2] = [0.5, 1.8];

/// In a thin vessel the wall takes no more than this fraction of the radius, so that the colour still shows.
const WALL_SHARE: f64 = 0.22;
/// How far a junction's colour reaches into its branches, in its own radii.
const OSTIUM_RADII: f64 = 1.5;
/// Corners up to this turn, in radians, come from sampling a curve and are rounded off.
const GENTLE_TURN: f64 = 1.2;

/// A branch, or a node that has none, as it is drawn.
pub struct DrawnBranch {
    branch: Option<usize>,
    pub samples: Vec<Sample>,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub disc: Disc,
    value: f64,
}

impl Sample {
    fn distance(&self, other: &Self) -> f64 {
        self.disc.centre.distance(other.disc.centre)
    }

    fn towards(&self, other: &Self, fraction: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * fraction;
        let centre = self.disc.centre.lerp(other.disc.centre, fraction);
        Self {
            disc: Disc { centre, radius: mix(self.disc.radius, other.disc.radius) },
            value: mix(self.value, other.value),
        }
    }
}

/// Thinnest first, so that a side branch comes out from under its parent.
pub fn drawn_branches(tree: &Tree, map: &FlatMap, colour_map: &ColourMap, page: &Page) -> Vec<DrawnBranch> {
    let radius = |node: usize| tree.nodes()[node].radius;
    let sample = |branch: Option<usize>, node: usize| Sample {
        disc: Disc { centre: map.positions[node], radius: radius(node).max(MIN_RADIUS / page.scale) },
        value: colour_map.value(branch, node),
    };
    let branches = tree.branches().par_iter().enumerate().map(|(id, branch)| {
        let mut samples: Vec<Sample> = branch.nodes.iter().map(|&node| sample(Some(id), node)).collect();
        let (junction, first) = (branch.nodes[0], branch.nodes[1]);
        // A junction has the width of the vessel that runs through it, which a side branch must not take on.
        if radius(first) < radius(junction)
            && tree.children(junction).iter().any(|&other| radius(other) > radius(first))
        {
            samples[0] = Sample { disc: Disc { centre: samples[0].disc.centre, ..samples[1].disc }, ..samples[1] };
        }
        let mut samples = subdivided(&rounded(&rounded(&thinned(samples, page), page), page), page);
        if branch.parent.is_some() && colour_map.steps_at_junctions() {
            blend_ostium(&mut samples, sample(branch.parent, junction));
        }
        DrawnBranch { branch: Some(id), samples }
    });
    let mut drawn_branches: Vec<DrawnBranch> = branches.collect();
    let lone = tree.roots().filter(|&root| tree.children(root).is_empty());
    drawn_branches.extend(lone.map(|root| DrawnBranch { branch: None, samples: vec![sample(None, root)] }));
    // Positive floats sort like their bits.
    drawn_branches.sort_by_cached_key(|DrawnBranch { samples, .. }| {
        (samples.iter().map(|sample| sample.disc.radius).sum::<f64>() / samples.len() as f64).to_bits()
    });
    drawn_branches
}

/// Leaves out samples that lie too close to be told apart. The ends stay.
fn thinned(mut samples: Vec<Sample>, page: &Page) -> Vec<Sample> {
    let end = samples[samples.len() - 1];
    let close =
        |a: &Sample, b: &Sample| a.distance(b) < (MIN_STEP / page.scale).max(0.1 * a.disc.radius.min(b.disc.radius));
    samples.dedup_by(|sample, kept| close(sample, kept));
    if samples.len() > 1 {
        samples.pop();
    }
    samples.push(end);
    samples
}

/// Cuts each gentle corner, by so little that the centreline stays well inside the lumen.
fn rounded(samples: &[Sample], page: &Page) -> Vec<Sample> {
    let mut cut = vec![samples[0]];
    for [before, here, after] in samples.array_windows() {
        let heading = |from: &Sample, to: &Sample| (to.disc.centre - from.disc.centre).normalize_or_zero();
        let reach = (here.distance(before).min(here.distance(after)) / 4.0).min(here.disc.radius / 2.0);
        let turn = heading(before, here).distance(heading(here, after));
        if turn < GENTLE_TURN && reach * turn * page.scale > 2.0 * TOLERANCE {
            cut.extend([before, after].map(|next| here.towards(next, reach / here.distance(next))));
        } else {
            cut.push(*here);
        }
    }
    cut.extend(samples.last());
    cut
}

/// Divides long edges, so that their colour can change on the way.
fn subdivided(samples: &[Sample], page: &Page) -> Vec<Sample> {
    let steps = samples.array_windows().flat_map(|[from, to]| {
        let count = (from.distance(to) * page.scale / MAX_STEP) as u32 + 1;
        (0..count).map(move |step| from.towards(to, f64::from(step) / f64::from(count)))
    });
    steps.chain(samples.last().copied()).collect()
}

/// Lets the junction's colour run out into a branch, so that the parent's round end does not show as a bump.
fn blend_ostium(samples: &mut [Sample], junction: Sample) {
    for sample in samples {
        let fraction = sample.distance(&junction) / (OSTIUM_RADII * junction.disc.radius);
        if fraction >= 1.0 {
            break;
        }
        sample.value = junction.towards(sample, fraction).value;
    }
}

pub fn write(
    out: &mut String,
    tree: &Tree,
    drawn_branches: &[DrawnBranch],
    colour_map: &ColourMap,
    page: &Page,
) -> fmt::Result {
    let draw = |drawn_branch| Ok((wall(drawn_branch, page), lumen(tree, drawn_branch, colour_map, page)?));
    let drawn: Vec<(String, String)> = drawn_branches.par_iter().map(draw).collect::<Result<_, _>>()?;
    out.push_str("<g id=\"walls\">\n");
    out.extend(drawn.iter().map(|(wall, _)| wall.as_str()));
    out.push_str("</g>\n<g id=\"branches\">\n");
    out.extend(drawn.iter().map(|(_, lumen)| lumen.as_str()));
    out.write_str("</g>\n")
}

/// Paints a run of vessel again, in other colours for its wall and its lumen.
pub fn write_highlight(out: &mut String, discs: &[Disc], colours: [Rgb; 2], page: &Page) -> fmt::Result {
    let walls: Vec<Disc> =
        discs.iter().map(|&disc| Disc { radius: disc.radius.max(MIN_RADIUS / page.scale), ..disc }).collect();
    let lumens: Vec<Disc> = walls.iter().map(|&disc| inside_wall(disc, page)).collect();
    for (discs, colour) in [walls, lumens].iter().zip(colours) {
        write!(out, r#"<path fill="{colour}" d=""#)?;
        sweep(out, discs, TOLERANCE / page.scale);
        out.push_str("\"/>");
    }
    Ok(())
}

fn inside_wall(disc: Disc, page: &Page) -> Disc {
    Disc { radius: disc.radius - (WALL / page.scale).min(WALL_SHARE * disc.radius), ..disc }
}

fn wall(drawn_branch: &DrawnBranch, page: &Page) -> String {
    let mut out = String::from("<path d=\"");
    sweep(&mut out, &drawn_branch.samples.iter().map(|sample| sample.disc).collect::<Vec<_>>(), TOLERANCE / page.scale);
    out + "\"/>\n"
}

fn lumen(tree: &Tree, drawn_branch: &DrawnBranch, colour_map: &ColourMap, page: &Page) -> Result<String, fmt::Error> {
    let mut out = String::new();
    match drawn_branch.branch {
        Some(id) => {
            let length: f64 = tree.branches()[id].nodes[1..].iter().map(|&node| tree.edge_length(node)).sum();
            write!(out, r#"<g id="branch-{id}"><title>Branch {id}, {length:.1} mm long</title>"#)?;
        }
        None => out.push_str("<g>"),
    }
    let discs: Vec<Disc> = drawn_branch.samples.iter().map(|sample| inside_wall(sample.disc, page)).collect();
    let mut pieces = pieces(&drawn_branch.samples, colour_map, page);
    pieces.sort_by_key(|piece| piece.level);
    for alike in pieces.chunk_by(|a, b| a.level == b.level) {
        write!(out, r#"<path fill="{}" d=""#, colour_map.colour(alike[0].level))?;
        alike.iter().for_each(|piece| sweep(&mut out, &discs[piece.first..=piece.last], TOLERANCE / page.scale));
        out.push_str("\"/>");
    }
    Ok(out + "</g>\n")
}

/// A run of samples in one colour. Neighbours share a sample.
struct Piece {
    first: usize,
    last: usize,
    level: usize,
}

fn pieces(samples: &[Sample], colour_map: &ColourMap, page: &Page) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut first = 0;
    for (last, sample) in samples.iter().enumerate() {
        let [thick, thin] = MIN_PIECE_LENGTHS;
        let shortest = (thin - 1.5 * sample.disc.radius * page.scale).max(thick);
        if last + 1 < samples.len() && sample.distance(&samples[first]) * page.scale < shortest {
            continue;
        }
        let run = &samples[first..=last];
        let level = colour_map.level(run.iter().map(|sample| sample.value).sum::<f64>() / run.len() as f64);
        match pieces.last_mut() {
            Some(piece) if piece.level == level => piece.last = last,
            _ => pieces.push(Piece { first, last, level }),
        }
        first = last;
    }
    pieces
}
