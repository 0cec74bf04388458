//! A vessel's width along its length, with the branches that leave it.

use super::ostium;
use super::params::StenosisParams;
use crate::algorithms::findings::walk::VesselWalker;
use crate::algorithms::findings::{Aneurysm, Source};
use crate::algorithms::tree::polyline::along;
use crate::space::Point;
use crate::util::statistics::{least, median};

pub struct Profile {
    pub samples: Vec<Sample>,
    /// Each sample's distance from the vessel's start.
    pub arc: Vec<f64>,
    /// The vessel that this one branches from.
    pub trunk: Option<Trunk>,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub node: usize,
    pub position: Point,
    pub width: Width,
    /// The running median of the width, which a junction or a short contact does not raise.
    pub calibre: Width,
    /// The diameter of the widest vessel that leaves or joins here, or 0.
    pub branch: f64,
    pub in_sac: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Width {
    /// The smallest diameter. A second vessel that lies alongside does not add to it.
    pub diameter: f64,
    /// Of the circle with the lumen's area.
    pub radius: f64,
}

#[derive(Clone, Copy)]
pub struct Trunk {
    pub width: Width,
    /// The first sample outside its lumen.
    pub ostium: usize,
}

impl Profile {
    pub fn new(
        walker: &VesselWalker,
        vessel: &[usize],
        source: Option<Source>,
        aneurysms: &[Aneurysm],
        params: &StenosisParams,
    ) -> Self {
        let nodes = walker.tree.nodes();
        let mut walked = 0.0;
        let steps = vessel.iter().map(|&node| {
            walked += walker.tree.edge_length(node);
            (node, walked)
        });
        let steps: Vec<(usize, f64)> = steps.collect();
        let (mut samples, mut arc) = (Vec::new(), Vec::new());
        let mut branch = 0.0;
        for group in steps.chunk_by(|a, b| (a.1 / params.step_mm).floor() == (b.1 / params.step_mm).floor()) {
            branch = group.iter().map(|step| widest_branch(walker, step.0, params)).fold(branch, f64::max);
            // In a supplied tree, a radius of zero stands for one that is not known.
            let known = group.iter().filter(|step| walker.radius(step.0) > 0.0);
            let Some(&(node, distance)) = least(known, |step| nodes[step.0].min_diameter()) else { continue };
            let (position, width) = (nodes[node].position, width(walker, node));
            let in_sac = aneurysms.iter().any(|sac| is_in_sac(sac, position));
            samples.push(Sample { node, position, width, calibre: width, branch: std::mem::take(&mut branch), in_sac });
            arc.push(distance);
        }
        let trunk = nodes[vessel[0]].parent.map(|junction| {
            let is_inside =
                |sample: &&Sample| sample.position.distance(nodes[junction].position) < walker.radius(junction);
            Trunk { width: width(walker, junction), ostium: samples.iter().take_while(is_inside).count() }
        });
        if let (Some(Trunk { ostium: first, .. }), Some(source)) = (trunk, source) {
            ostium::measure(&mut samples[first..], &arc[first..], source, params);
        }
        let mut profile = Self { samples, arc, trunk };
        profile.smooth(params);
        profile
    }

    /// The first sample that is this vessel's own.
    pub fn first(&self) -> usize {
        self.trunk.map_or(0, |trunk| trunk.ostium)
    }

    /// The local minima of the diameter. The ostium is one if the vessel widens from it.
    pub fn waists(&self) -> impl Iterator<Item = usize> {
        let diameter = |at: usize| self.samples[at].width.diameter;
        (self.first()..self.samples.len().saturating_sub(1)).filter(move |&at| {
            (at == self.first() || diameter(at) <= diameter(at - 1))
                && diameter(at) < diameter(at + 1)
                && !self.samples[at].in_sac
        })
    }

    fn smooth(&mut self, params: &StenosisParams) {
        let (diameters, radii): (Vec<f64>, Vec<f64>) =
            self.samples.iter().map(|sample| (sample.width.diameter, sample.width.radius)).unzip();
        for (sample, &middle) in self.samples.iter_mut().zip(&self.arc) {
            let window = params.min_window_mm.max(params.window_diameters * sample.width.diameter);
            let typical = |values: &[f64]| {
                let mut near =
                    [-0.5, -0.25, 0.0, 0.25, 0.5].map(|fraction| along(values, &self.arc, middle + fraction * window));
                *near.select_nth_unstable_by(2, f64::total_cmp).1
            };
            sample.calibre = Width { diameter: typical(&diameters), radius: typical(&radii) };
        }
    }
}

fn width(walker: &VesselWalker, node: usize) -> Width {
    Width { diameter: walker.tree.nodes()[node].min_diameter(), radius: walker.radius(node) }
}

/// A connection that was cut to open a loop counts as a branch. A stub that hardly leaves the lumen does not.
fn widest_branch(walker: &VesselWalker, node: usize, params: &StenosisParams) -> f64 {
    let (nodes, radius) = (walker.tree.nodes(), walker.radius(node));
    let diameter = |first: usize| {
        let [_, branch] = walker.around(first, 2.0 * radius + params.branch_mm);
        let joins_another = branch.last().is_some_and(|step| walker.joined(step.0).is_some());
        let outside = branch.iter().filter(|step| joins_another || step.1 > 2.0 * radius);
        median(outside.map(|step| nodes[step.0].min_diameter()))
    };
    let joined = walker.joined(node).map(|other| nodes[other].min_diameter());
    walker.side_branches(node).filter_map(diameter).chain(joined).fold(0.0, f64::max)
}

/// In its dome or at its neck.
fn is_in_sac(sac: &Aneurysm, point: Point) -> bool {
    point.distance(sac.dome_centre) < 0.5 * sac.dome_diameter.max(sac.height)
        || point.distance(sac.neck_centre) < 0.5 * sac.neck_diameter
}
