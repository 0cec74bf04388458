//! Finds sacs, which are short blind branches with a round dome, and stretches where a vessel itself swells.

use std::f64::consts::PI;

use glam::DVec3;

use super::Source;
use super::sac;
use super::walk::{Step, Walks};
use crate::space::Point;
use crate::statistics::{least, median};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Saccular,
    /// The vessel swells all round. Its neck is where the swelling starts, and its height is its length.
    Fusiform,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aneurysm {
    pub shape: Shape,
    /// The node nearest to the neck.
    pub node: usize,
    pub neck_centre: Point,
    /// Towards the dome.
    pub neck_normal: DVec3,
    pub neck_diameter: f64,
    pub dome_node: usize,
    pub dome_centre: Point,
    pub dome_diameter: f64,
    /// From the neck to the top of the dome.
    pub height: f64,
    pub volume: f64,
    /// From 0 to 1. Results of the first release have neither this nor `morphology`.
    pub confidence: Option<f64>,
    pub morphology: Option<Morphology>,
}

/// The lengths that clinicians take with callipers, and their ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Morphology {
    /// The longest chord of the neck.
    pub neck_width: f64,
    /// The longest chord of the sac.
    pub max_diameter: f64,
    /// Height over the neck's diameter.
    pub aspect_ratio: f64,
    /// The dome's diameter over the neck's.
    pub dome_to_neck_ratio: f64,
    /// The distance from the neck's centre to the farthest point of the dome, over the parent's mean diameter.
    pub size_ratio: f64,
    /// Upstream of the neck.
    pub parent_diameter_before: f64,
    /// Of the widest vessel that leads on; none if the parent ends in the sac.
    pub parent_diameter_after: Option<f64>,
}

/// Smaller domes cannot be told from the stump of a branch.
const LEAST_RADIUS_MM: f64 = 1.0;
const LEAST_RADIUS_VOXELS: f64 = 2.5;
/// The usual definition of an aneurysm: half as wide again as the vessel.
const SWELLING: f64 = 1.5;
/// What leaves a sac with less than this share of its radius is a twig on its wall, not the way on.
const TWIG: f64 = 0.2;
const MOST: usize = 100;

pub fn find(walks: &Walks, source: Option<Source>, voxel_mm: f64) -> Vec<Aneurysm> {
    let nodes = walks.tree.nodes();
    let least_radius = LEAST_RADIUS_MM.max(LEAST_RADIUS_VOXELS * voxel_mm);
    let widest_here =
        |&id: &usize| nodes[id].radius >= least_radius && walks.beside(id).all(|radius| radius <= nodes[id].radius);
    let blind_end = |&id: &usize| walks.tree.children(id).is_empty() && nodes[id].radius >= least_radius;
    let mut domes: Vec<usize> = (0..nodes.len()).filter(|id| widest_here(id) || blind_end(id)).collect();
    domes.sort_by(|&a, &b| nodes[b].radius.total_cmp(&nodes[a].radius));
    let mut found: Vec<Aneurysm> = Vec::new();
    for dome in domes {
        let known =
            found.iter().any(|other| nodes[dome].position.distance(other.dome_centre) < 0.75 * other.dome_diameter);
        let cut_off = source
            .is_some_and(|source| source.mask.grid().distance_to_border(nodes[dome].position) < nodes[dome].radius);
        if !known && !cut_off && found.len() < MOST {
            found.extend(examine(walks, source, dome));
        }
    }
    found.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    found
}

fn examine(walks: &Walks, source: Option<Source>, dome: usize) -> Option<Aneurysm> {
    let (nodes, radius) = (walks.tree.nodes(), walks.radius(dome));
    let [up, down] = walks.around(dome, 8.0 * radius);
    let beyond =
        |side: &[Step]| median(side.iter().filter(|step| step.1 > 2.5 * radius).map(|step| walks.radius(step.0)));
    let Some(after) = beyond(&down).filter(|&after| after > TWIG * radius) else {
        // A sac hangs from a junction close by, or swells at a vessel's blind end.
        let junction = up.iter().find(|step| step.1 > 0.5 * radius && walks.tree.children(step.0).len() > 1);
        let parent = beyond(&up).or(junction.map(|step| walks.radius(step.0)))?;
        let stubby = junction.is_some_and(|step| step.1 < walks.radius(step.0) + 2.5 * radius) && radius > 0.5 * parent;
        let ends_abruptly =
            down.iter().filter(|step| walks.radius(step.0) > 0.3 * radius).all(|step| step.1 < 2.0 * radius);
        if !(ends_abruptly && (stubby || radius > SWELLING * parent)) {
            return None;
        }
        let reaches_on = |node: usize| {
            let [_, down] = walks.around(node, 8.0 * radius);
            let far = |step: &&Step| nodes[step.0].position.distance(nodes[dome].position) > 2.0 * radius;
            median(down.iter().filter(far).map(|step| walks.radius(step.0))).is_some_and(|far| far > TWIG * radius)
        };
        let neck = sac::measure(walks.tree, source, dome, parent, reaches_on)?;
        let node = least(&up, |step| nodes[step.0].position.distance(neck.centre))?.0;
        // A stump is as wide at its base as anywhere, and longer than it is wide; a bump is flat.
        let is_sac = neck.height > 0.5 * neck.diameter
            && (neck.dome_diameter > 1.1 * neck.diameter || neck.height < 1.2 * neck.diameter);
        return is_sac.then_some(Aneurysm {
            shape: Shape::Saccular,
            node,
            neck_centre: neck.centre,
            neck_normal: neck.normal,
            neck_diameter: neck.diameter,
            dome_node: dome,
            dome_centre: neck.dome_centre,
            dome_diameter: neck.dome_diameter,
            height: neck.height,
            volume: neck.volume,
            confidence: Some(1.0),
            morphology: None,
        });
    };
    swelling(walks, dome, beyond(&up)?.max(after), [&up, &down])
}

fn swelling(walks: &Walks, dome: usize, healthy: f64, sides: [&[Step]; 2]) -> Option<Aneurysm> {
    let (nodes, radius) = (walks.tree.nodes(), walks.radius(dome));
    if radius < SWELLING * healthy || radius < healthy + LEAST_RADIUS_MM {
        return None;
    }
    let [up, down] =
        sides.map(|side| &side[..side.iter().take_while(|step| walks.radius(step.0) > 1.1 * healthy).count()]);
    let (first, last) = (*up.last()?, *down.last()?);
    let slice = |step: &Step| PI * walks.radius(step.0).powi(2) * walks.tree.edge_length(step.0);
    Some(Aneurysm {
        shape: Shape::Fusiform,
        node: first.0,
        neck_centre: nodes[first.0].position,
        neck_normal: (nodes[dome].position - nodes[first.0].position).try_normalize()?,
        neck_diameter: 2.0 * walks.radius(first.0),
        dome_node: dome,
        dome_centre: nodes[dome].position,
        dome_diameter: 2.0 * radius,
        height: first.1 + last.1,
        volume: up.iter().chain(&down[1..]).map(slice).sum(),
        confidence: Some(1.0),
        morphology: None,
    })
}
